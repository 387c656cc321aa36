// The fields that hold the set-up, which the browser keeps at every change.

import { byId, field, html } from './dom.js';
import { showScript } from './editor.js';
import { defaults, fileName, scriptName, tidy } from './setup.js';
import { keep, recall } from './storage.js';
import { supplies } from './supplies.js';

/** @import { Setup } from './setup.js' */

const maxEarlier = 10;

/** @param {string} key */
export const input = (key) => field('workshop', key);

/** @returns {Setup} */
export const read = () => tidy(Object.fromEntries(Object.keys(defaults).map((key) => [key, input(key).value])));

/**
 * Set-ups that a link, a file or an example has replaced, the latest last.
 * @type {Setup[]}
 */
let earlier = [recall('earlier') ?? []].flat().map(tidy);

/** @param {Setup} setup */
function write(setup) {
  /** @type {(names: string[], title: (name: string) => string) => HTMLElement[]} */
  const options = (names, title) => [...new Set(names)].filter(Boolean).map((value) => html('option', { value }, title(value)));
  const strategies = [scriptName, ...supplies.strategies.map(({ name }) => name)];
  input('topo').replaceChildren(...options([setup.filePath, ...supplies.topologies.map(({ name }) => name), setup.topo], fileName));
  input('strategy').replaceChildren(...options([...strategies, setup.strategy], (name) => (name === scriptName ? `${name} (your script)` : name)));
  for (const [key, value] of Object.entries(setup)) input(key).value = value;
  byId('rivals').replaceChildren(...strategies.map((value) => html('label', { title: summary(supplies.strategies, value) },
    html('input', { type: 'checkbox', value, ...(setup.rivals.split(',').includes(value) && { checked: '' }) }), value)));
  showScript();
  changed();
}

/** @type {(choices: {name: string, summary: string}[], name: string) => string} */
const summary = (choices, name) => choices.find((choice) => choice.name === name)?.summary ?? '';

function changed() {
  input('rivals').value = [...byId('rivals').querySelectorAll('input')].filter((box) => box.checked).map((box) => box.value).join(',');
  const setup = read();
  byId('topo-summary').textContent = summary(supplies.topologies, setup.topo);
  byId('strategy-summary').textContent = summary(supplies.strategies, setup.strategy);
  byId('undo').hidden = !earlier.length;
  // Where there is no room for the student's topology, the script is kept all the same.
  const whole = keep('setup', setup);
  const partly = whole || keep('setup', { ...setup, filePath: '', fileBytes: '' });
  byId('unkept').textContent = whole ? '' : `This browser will not keep your ${partly ? 'topology' : 'work'} across a reload.`;
}

/** @param {Partial<Setup>} changes */
export const update = (changes) => write({ ...read(), ...changes });

/**
 * Like update, but it can be undone. It is for changes that may overwrite the student's work.
 * @param {Partial<Setup>} changes
 */
export function replace(changes) {
  const was = read();
  update(changes);
  if (![read(), defaults].some((setup) => JSON.stringify(setup) === JSON.stringify(was))) setEarlier([...earlier, was].slice(-maxEarlier));
}

export function undo() {
  write(earlier.at(-1) ?? read());
  setEarlier(earlier.slice(0, -1));
}

/** @param {Setup[]} setups */
function setEarlier(setups) {
  earlier = setups;
  keep('earlier', setups);
  changed();
}

export function restore() {
  write(tidy(recall('setup')));
  byId('workshop').addEventListener('input', ({ target }) => {
    // Options belong to the topology or strategy that they were typed for.
    for (const key of ['topo', 'strategy']) if (target === input(key)) input(`${key}Options`).value = '';
    changed();
  });
}
