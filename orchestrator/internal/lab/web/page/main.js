// Keeps the page up to date with the lab, and handles its forms.

import { Contents } from './contents.js';
import { hint, linkBody, linkHeading, routerBody, routerHeading, showDetails } from './details.js';
import { byId, count, field, figures, html, number, percent } from './dom.js';
import { call, open } from './home.js';
import { NetworkMap } from './map.js';
import { keep, recall } from './storage.js';
import { StoryPlayer } from './story.js';

/** @import { Choice, Figure, Lab, Network, Point, Router } from './types.js' */

const refreshEvery = 1000;

const map = new NetworkMap(choose);
const contents = new Contents(map, call);
const player = new StoryPlayer(map, (past, ahead) => {
  contents.rewind(past, ahead);
  showRouter();
});
/** @type {Router | null} the chosen one, as the lab last described it */
let router = null;
/** @type {Choice} */
let chosen = {};
/** @type {AbortController | null} */
let replaying = null;
let started = '';
let lastStory = 0;
let refreshes = Promise.resolve();

// Refreshes take turns, so an older answer is never drawn over a newer one.
const refresh = () => (refreshes = refreshes.then(show).then(report, (error) => error.name === 'AbortError' || report(error.message)));

/** @param {string} trouble */
function report(trouble) {
  byId('trouble').textContent = trouble;
  byId('trouble').hidden = !trouble;
}

async function show() {
  const network = await call('network');
  if (network.lab.started !== started) begin(network, await call('layout'));
  map.update(network, chosen);
  showAbout(network.lab);
  showTotals(network);
  const newStory = network.latest && network.latest.number > lastStory ? network.latest : null;
  if (newStory) contents.follow(newStory.name);
  await contents.read(network);
  if (newStory) {
    lastStory = newStory.number;
    player.load(newStory);
  } else if (!network.latest) {
    player.clear(); // the lab may have been reset
  }
  contents.draw();
  const { node, link } = chosen;
  router = node == null ? null : await call('show', node);
  showRouter();
  if (link != null) showDetails(linkHeading(network.links[link], change), linkBody(network.links[link]));
  return network.outdated?.join('. ') ?? '';
}

function showRouter() {
  if (router) showDetails(routerHeading(router, change), routerBody(contents.routerThen(router), locate, change));
}

/** @type {(network: Network, layout: Point[]) => void} */
function begin(network, layout) {
  const { lab, nodes } = network;
  router = null;
  player.clear();
  contents.follow('');
  map.load(network, layout);
  [started, lastStory, chosen] = [lab.started, network.latest?.number ?? 0, {}];
  document.title = `${lab.name} – cachenet lab`;
  byId('lab-name').textContent = lab.name;
  byId('refusal').textContent = byId('replayed').textContent = '';
  const routers = nodes.filter((node) => !node.gateway);
  byId('routers').replaceChildren(...routers.map((node) => html('option', { value: node.id })));
  const consumerField = field('get', 'nodes');
  if (!routers.some((node) => node.id === consumerField.value && node.consumer)) consumerField.value = (routers.findLast((node) => node.consumer && !node.origin) ?? routers[0]).id;
  showDetails(hint(), []);
}

/** @param {Lab} lab */
function showAbout(lab) {
  byId('about').textContent = `${lab.topo} · ${count(lab.routers, 'router')}, ${count(lab.links, 'link')} · ${lab.strategy} with ${lab.policy} · ${lab.runtime}`;
  byId('about').append(html('span', {}, lab.description));
}

/** @param {Network} network */
function showTotals({ nodes }) {
  /** @param {Figure} name */
  const sum = (name) => nodes.reduce((total, node) => total + (node[name] ?? 0), 0);
  const answered = sum('hits') + sum('origin_hits');
  byId('totals').replaceChildren(...figures([
    ['answers from caches', answered ? percent(sum('hits') / answered) : '–'], ['cache hits', number(sum('hits'))], ['origin hits', number(sum('origin_hits'))],
    ['evictions', number(sum('evictions'))], ['caches full', percent(sum('capacity_bytes') ? sum('stored_bytes') / sum('capacity_bytes') : sum('stored') / (sum('capacity') || 1))]]));
}

/** @param {Choice} what */
function choose(what) {
  chosen = what;
  if (what.node != null && !map.nodes.get(what.node)?.node.gateway) field('get', 'nodes').value = what.node;
  refresh();
}

/** @param {() => Promise<unknown>} action */
async function attempt(action) {
  byId('refusal').textContent = '';
  try {
    await action();
  } catch (error) {
    if (error instanceof Error && error.name !== 'AbortError') byId('refusal').textContent = error.message;
  }
  contents.outdate();
  await refresh();
}

/** @param {string[]} words */
const change = (...words) => attempt(() => call('change', words));

/** @param {string} content */
async function follow(content) {
  player.clear();
  contents.follow((await call('where', content)).name);
}

/** @param {string} content */
const locate = (content) => attempt(() => follow(content));

byId('get').onsubmit = (event) => {
  event.preventDefault();
  const [nodes, name] = [field('get', 'nodes').value.trim(), field('get', 'content').value.trim()];
  attempt(async () => {
    await follow(name);
    await refresh(); // the map shows the trails that the request meets, and who waits if it is slow
    await call('get', { nodes, name });
  });
};

byId('where').onclick = () => locate(field('get', 'content').value.trim());
byId('reset').onclick = () => attempt(() => call('reset'));

byId('replay').onsubmit = async (event) => {
  event.preventDefault();
  if (replaying) return replaying.abort();
  const button = byId('replay').getElementsByTagName('button')[0];
  const { signal } = replaying = new AbortController();
  button.textContent = 'Stop';
  byId('replayed').textContent = '';
  player.clear();
  await attempt(async () => {
    const { summary, fidelity, error, notes = [] } = await call('replay', { requests: field('replay', 'requests').value, rate: field('replay', 'rate').value }, signal);
    byId('replayed').textContent = [`${count(summary.requests, 'request')}: hit ratio ${percent(summary.hit_ratio)}, hops saved ${percent(summary.hop_reduction)}, ` +
      `${number(summary.failed)} failed.${fidelity.ok ? '' : ' The machine could not keep this pace.'}`, ...notes].join('\n');
    if (error) throw new Error(error);
  });
  replaying = null;
  button.textContent = 'Replay';
};

/** @param {boolean} large */
function enlarge(large) {
  document.documentElement.classList.toggle('large', large);
  byId('large').ariaPressed = String(large);
  byId('large').onclick = () => {
    keep('large', !large);
    enlarge(!large);
  };
}

enlarge(recall('large') === true);
await open(refresh);
for (;;) {
  if (!document.hidden || !started) await refresh();
  await new Promise((resolve) => setTimeout(resolve, refreshEvery));
}
