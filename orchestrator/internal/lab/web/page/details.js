// The side panel's view of one router or one link. A heading is made once, and the rest at each refresh.

import { byId, contentOf, count, figures, html, number, percent, table, tenths } from './dom.js';

/** @import { Link, Route, Router } from './types.js' */
/** @typedef {(...words: string[]) => void} Change */

/**
 * Only what changed is replaced, which keeps what the user is typing and how far they have scrolled.
 * @type {(heading: HTMLElement, body: HTMLElement[]) => void}
 */
export function showDetails(heading, body) {
  const panel = byId('details');
  const parts = [heading, ...body];
  while (panel.children.length > parts.length) panel.lastElementChild?.remove();
  parts.forEach((part, i) => {
    const old = panel.children[i];
    if (!old) return panel.append(part);
    if (old.isEqualNode(part)) return;
    const scrolled = old.scrollTop;
    old.replaceWith(part);
    part.scrollTop = scrolled;
  });
}

export const hint = () => html('p', { class: 'note' }, 'Choose a router on the map to see its tables and to ask from it, or a link to slow or break it.');

/** @type {(name: string, note: string, body: HTMLElement) => HTMLElement[]} */
const titled = (name, note, body) => [html('h3', {}, name, html('small', {}, note)), body];

/** @type {(node: Router, change: Change) => HTMLElement} */
export function routerHeading(node, change) {
  const verb = node.stopped ? 'start' : 'stop';
  const toggle = () => (node.gateway ? change('origin', node.gateway, verb) : change('node', node.id, verb));
  const about = [node.label, node.origin && 'origin', node.consumer && 'consumer', node.stopped && 'stopped'].filter(Boolean).join(', ');
  return html('div', { class: 'heading' }, html('h2', {}, node.id, html('small', {}, about)),
    (!node.gateway || node.origin) && html('button', { id: 'toggle', click: toggle }, node.stopped ? 'Start' : 'Stop'));
}

/**
 * Names that share a prefix are listed under it.
 * @type {(names: string[], locate: (name: string) => void) => HTMLElement}
 */
function store(names, locate) {
  const groups = Map.groupBy(names, (name) => name.slice(0, name.lastIndexOf('/') + 1));
  return html('div', { class: 'scroll' }, [...groups].flatMap(([prefix, members]) => [
    html('p', { class: 'note' }, prefix),
    html('ul', { class: 'items' }, members.map((name) => html('li', {}, html('button', { title: `Where is ${name}?`, click: () => locate(name) }, name.slice(prefix.length))))),
  ]));
}

/** @param {Route} route */
function way(route) {
  if (!route.next) return 'no route';
  if (!route.hops) return route.next;
  return (route.next_hops ?? [route]).map((hop) => `via ${hop.next}, ${count(hop.hops, 'hop')}`).join(', or ');
}

/** @type {(router: Router, route: Route, change: Change) => HTMLElement | string} */
function moveHere({ id, gateway }, { origin, next, hops }, change) {
  const isHere = next && !hops;
  if (!origin || isHere) return '';
  const click = () => change('origin', origin, 'move', gateway || id);
  return html('button', { class: 'move', title: `Move the origin ${origin} here`, click }, 'Move here');
}

/** @param {Router} router */
function place({ id, centrality, cluster }) {
  const facts = [];
  if (centrality != null) facts.push(`Centrality ${number(centrality)}.`);
  if (cluster) facts.push(cluster.head === id ? `Cluster head of ${cluster.members.join(', ') || 'no members'}.` : `In the cluster of ${cluster.head}.`);
  return html('p', { class: 'note' }, facts.length ? facts.join(' ') : null);
}

/** @param {Link} link */
const condition = (link) => `${link.down ? 'down' : 'up'}, ${link.back ? `to ${link.b} ${shape(link)}; to ${link.a} ${shape(link.back)}` : shape(link)}`;

/** @param {{delay_ms: number, loss: number}} direction */
const shape = (direction) => `${tenths(direction.delay_ms)} ms${direction.loss ? `, loss ${percent(direction.loss)}` : ''}`;

/** @type {(router: Router, locate: (name: string) => void, change: Change) => HTMLElement[]} */
export function routerBody(router, locate, change) {
  const counters = /** @type {const} */ (['interests', 'hits', 'misses', 'aggregated', 'insertions', 'evictions', 'nacks']).map((name) => [name, number(router[name])]);
  return [
    ...titled('PIT', `who waits for what: ${router.pit.length} pending`, table(router.pit.map((entry) => [entry.name, `from ${entry.from.join(', ')}`, `sent to ${entry.to}`]))),
    ...titled('FIB', 'the way to each origin', table(router.fib.map((route) => [route.prefix, way(route), moveHere(router, route, change)]))),
    ...titled('Store', router.capacity_bytes ? `${number(router.stored_bytes ?? 0)} of ${number(router.capacity_bytes)} bytes` : `${router.stored} of ${router.capacity}`, store(router.store, locate)),
    ...router.tables.flatMap((own) => titled(own.name, `${number(own.entries)} of ${number(own.limit)}`, table(own.rows.map((row) => [html('span', { title: row.name }, contentOf(row.name)), row.value])))),
    html('dl', {}, figures([['hit ratio', percent(router.hit_ratio)], ...counters])),
    place(router),
    ...titled('Faces', '', table(router.faces.map((face) => [
      face.peer, face.link ? condition(face.link) : `serves ${face.prefixes?.join(', ') ?? 'nothing'}`, face.link && count(face.link.packets, 'packet')]))),
    ...(router.strategy_counters.length ? titled('Strategy counters', '', table(router.strategy_counters.map((own) => [own.name, number(own.count)]))) : []),
  ];
}

/** @type {(link: Link, change: Change) => HTMLElement} */
export function linkHeading(link, change) {
  /** @param {SubmitEvent & {target: HTMLFormElement}} event */
  const reshape = (event) => {
    event.preventDefault();
    change('link', link.a, link.b, ...[...new FormData(event.target)].map(([name, value]) => `${name}=${value}`));
  };
  /** @type {(title: string, name: string, value: string) => HTMLElement} */
  const field = (title, name, value) => html('label', {}, title, html('input', { name, value, required: '' }));
  return html('div', {},
    html('div', { class: 'heading' }, html('h2', {}, `${link.a} – ${link.b}`, html('small', {}, condition(link))),
      html('button', { id: 'toggle', click: () => change('link', link.a, link.b, link.down ? 'up' : 'down') }, link.down ? 'Bring up' : 'Take down')),
    html('form', { class: 'row', submit: reshape }, field('Delay', 'delay', `${link.delay_ms}ms`), field('Loss', 'loss', `${+(100 * link.loss).toFixed(4)}%`), html('button', {}, 'Set')));
}

/** @param {Link} link */
export const linkBody = (link) => [html('dl', {}, figures([
  ['packets', number(link.packets)], ['kB', number(Math.round(link.bytes / 1000))], ['control', number(link.control_packets)], ['lost', number(link.lost + link.queue_drops)]]))];
