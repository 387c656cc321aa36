// Compares strategies in a program of its own, which leaves the lab alone, and plots the results.

import { byId, html, number, percent } from './dom.js';
import { showCommand } from './command.js';
import { markErrorLine } from './editor.js';
import { read } from './form.js';
import { Program } from './program.js';
import { save } from './save.js';
import { filesOf, scriptName, settingsOf, withOptions } from './setup.js';

/**
 * @typedef {{Mean: number, Margin: number, Runs: number}} Estimate
 * @typedef {{name: string, title: string, share: boolean, tabulated: boolean, estimates: Estimate[]}} Metric
 * @typedef {{command: string, labels: string[], metrics: Metric[], notes: string[], faults?: string, json: string, csv: string}} Comparison
 */

const chooser = /** @type {HTMLSelectElement} */ (byId('metric'));
/** @type {Program | null} */
let running = null;

/** @param {SubmitEvent} event */
export async function compare(event) {
  event.preventDefault();
  if (running) return running.end();
  const setup = read();
  const rivals = setup.rivals.split(',').filter(Boolean).map((name) => withOptions(name, name === setup.strategy ? setup.strategyOptions : ''));
  if (!rivals.length) return showError('Tick the strategies to compare.');
  const fixed = [...rivals.map((name) => ['strategy', name]), ...setup.sizes.split(/[\s,]+/).map((size) => ['cache', size]),
    ['requests', setup.counted], ['warmup', setup.warmup], ['repetitions', setup.repetitions], ['replay', setup.replay]];
  running = new Program(filesOf(setup));
  running.onProgress = (share) => byId('progress').setAttribute('value', String(share));
  showRunning(true);
  showError('');
  try {
    show(await running.call('compare', settingsOf(setup, fixed)));
  } catch (error) {
    if (error instanceof Error && error.name !== 'AbortError') showError(error.message);
  }
  running.end();
  running = null;
  showRunning(false);
}

/** @param {boolean} busy */
function showRunning(busy) {
  byId('compare').textContent = busy ? 'Stop' : 'Compare';
  byId('progress').hidden = !busy;
  byId('progress').removeAttribute('value');
  if (busy) byId('results').hidden = true;
}

/** @param {string} message */
function showError(message) {
  byId('faults').textContent = message;
  markErrorLine(message);
}

/** @param {Comparison} comparison */
function show({ command, labels, metrics, notes, faults = '', json, csv }) {
  showError(faults);
  if (!labels.length) return;
  const before = chooser.value || 'hit_ratio';
  const measured = metrics.filter(({ name, estimates }) => name === before || estimates.some(({ Mean }) => Mean));
  chooser.replaceChildren(...measured.map(({ name, title }) => html('option', { value: name }, title)));
  chooser.value = before;
  const draw = () => plot(labels, measured[chooser.selectedIndex]);
  chooser.onchange = draw;
  draw();
  const columns = metrics.filter(({ name, tabulated, estimates }) => tabulated && (name === 'cache_hits' || estimates.some(({ Mean }) => Mean)));
  byId('counters').replaceChildren(html('tr', {}, html('th'), columns.map(({ title }) => html('th', {}, title))),
    ...labels.map((label, i) => html('tr', {}, html('th', {}, label), columns.map((metric) => html('td', {}, format(metric, metric.estimates[i].Mean))))));
  showCommand('run-command', command);
  byId('run-notes').textContent = notes.join('\n');
  byId('save-json').onclick = () => save('results.json', json);
  byId('save-csv').onclick = () => save('runs.csv', csv);
  byId('results').hidden = false;
  byId('plot').scrollIntoView({ block: 'nearest' });
}

/** @type {(metric: Metric, value: number) => string} */
const format = ({ share }, value) => (share ? percent(value) : number(+value.toFixed(value < 100 ? 2 : 1)));

/** @type {(labels: string[], metric: Metric) => void} */
function plot(labels, metric) {
  const { estimates } = metric;
  const min = Math.min(0, ...estimates.map(({ Mean }) => Mean));
  const range = Math.max(0, ...estimates.map(({ Mean, Margin }) => Mean + Margin)) - min || 1;
  /** @type {(kind: string, from: number, to: number) => HTMLElement} */
  const stretch = (kind, from, to) => {
    const element = html('i', { class: kind });
    const left = Math.max(min, Math.min(from, to));
    Object.assign(element.style, { left: `${100 * (left - min) / range}%`, width: `${100 * (Math.max(from, to) - left) / range}%` });
    return element;
  };
  byId('plot').replaceChildren(...estimates.flatMap(({ Mean, Margin }, i) => [
    html('span', {}, labels[i]),
    html('div', { class: labels[i].includes(scriptName) ? 'mine' : '' }, stretch('bar', 0, Mean), Margin > 0 && stretch('whisker', Mean - Margin, Mean + Margin)),
    html('b', {}, format(metric, Mean))]));
  const { Runs } = estimates[0];
  byId('plot-note').textContent = Runs > 1 ? `Means of ${Runs} seeds. A black line is the 95% confidence interval.` : 'One seed. With several, the plot shows how far they differ.';
}
