// Shows on the map where one content is and, on a small network, what every store holds.

import { byId, contentOf, count, explain, html, mark } from './dom.js';
import { shorten } from './labels.js';

/** @import { Drawn, NetworkMap } from './map.js' */
/** @import { Call, TableEntry, Network, Router, Step, Locations } from './types.js' */

const smallNetwork = 16;
const maxSlots = 6;
const maxItemLength = 8;
const maxListed = 4;
// Searching every router is costly on a large network, so it may take only 1/searchShare of the time.
const searchShare = 10;

export class Contents {
  name = '';
  searchAt = 0;
  /** @type {Locations | null} */
  found = null;
  /** @type {TableEntry[]} those from before the request that is being played */
  earlier = [];
  /** @type {Map<string, string[]>} */
  stores = new Map();
  /** @type {Step[]} */
  past = [];
  /** @type {Step[]} */
  ahead = [];

  /**
   * @param {NetworkMap} map
   * @param {Call} call
   */
  constructor(map, call) {
    this.map = map;
    this.call = call;
    this.invitation = byId('whereabouts').textContent;
  }

  /** @param {string} name a whole one, or none */
  follow(name) {
    if (name !== this.name) [this.found, this.past, this.ahead] = [null, [], []];
    this.name = name;
    this.earlier = this.found?.mentions ?? [];
    this.outdate();
  }

  outdate() {
    this.searchAt = 0;
  }

  /** @param {Network} network */
  async read({ lab, nodes }) {
    const shown = lab.routers > smallNetwork ? [] : nodes.filter((node) => node.capacity && !node.origin);
    this.stores = new Map(await Promise.all(shown.map(async ({ id, stored }) => /** @type {const} */ ([id, stored ? (await this.call('show', id)).store : []]))));
    const began = performance.now();
    if (!this.name || began < this.searchAt) return;
    this.searchAt = Infinity;
    try {
      const found = await this.call('where', this.name);
      if (found.name === this.name) this.found = found;
    } finally {
      this.searchAt = Math.min(this.searchAt, began + searchShare * (performance.now() - began));
    }
  }

  /**
   * The lab has finished a request before the page plays it, so the steps ahead are undone for the drawing.
   * @type {(past: Step[], ahead: Step[]) => void}
   */
  rewind(past, ahead) {
    [this.past, this.ahead] = [past, ahead];
    this.draw();
  }

  /**
   * @param {string} id of a router
   * @param {string[]} names that it holds by now
   */
  heldThen(id, names) {
    const held = new Set(names);
    for (const { action, name } of this.ahead.filter((step) => step.node === id).reverse()) {
      if (action === 'cached') held.delete(name);
      else if (action === 'evicted' || action === 'removed') held.add(name);
    }
    return [...held];
  }

  /** @returns {Map<string, {name: string, from: string[], to: string}>} the PIT entries that the past steps have left, by router */
  pendingThen() {
    const entries = new Map();
    const inRecords = new Map();
    for (const { node, action, peer, name } of this.past.filter((step) => step.name === this.name)) {
      if (action === 'asked') inRecords.set(node, new Set(inRecords.get(node)).add(peer));
      if (action === 'forwarded' || action === 'joined') entries.set(node, { name, from: [...inRecords.get(node) ?? []], to: action === 'joined' ? entries.get(node)?.to ?? '' : peer });
      if (action === 'hit' || action === 'produced' || action === 'refused') inRecords.get(node)?.delete(peer);
      if (action === 'received') inRecords.delete(node);
      if (!inRecords.get(node)?.size) entries.delete(node);
    }
    return entries;
  }

  /** @type {(router: Router) => Router} with its store and PIT as they were at the step that is shown */
  routerThen(router) {
    if (!this.ahead.length) return router;
    const [store, entry] = [this.heldThen(router.id, router.store), this.pendingThen().get(router.id)];
    return { ...router, store, stored: router.stored + store.length - router.store.length, pit: entry ? [entry] : [] };
  }

  draw() {
    const [copies, waiting] = [new Set(this.found?.copies), new Set(this.ahead.length ? this.pendingThen().keys() : this.found?.pending)];
    const mentions = this.ahead.length ? this.earlier : this.found?.mentions ?? [];
    const trails = new Map(mentions.filter(({ table }) => table === 'trails').map(({ node, value }) => [node, value]));
    const all = [...this.map.nodes.values()];
    const holders = [];
    for (const drawn of all) {
      const store = this.stores.get(drawn.id);
      const copy = this.heldThen(drawn.id, copies.has(drawn.id) ? [this.name] : []).includes(this.name);
      if (copy) holders.push(drawn.id);
      drawn.slots = store ? this.slots(drawn, this.heldThen(drawn.id, store), store.length) : [];
      drawn.signposts = signposts(drawn, trails.get(drawn.id) ?? '');
      mark(drawn.parts.element, { copy, waiting: waiting.has(drawn.id) });
    }
    this.map.annotate();
    explain({ store: this.stores.size, copy: this.name, waiting: this.name, trail: this.found?.mentions.some(({ table }) => table === 'trails') });
    this.describe(holders, [...waiting], all.filter((drawn) => drawn.signposts.length).map(({ id }) => id));
  }

  /**
   * @param {Drawn} drawn
   * @param {string[]} names to show
   * @param {number} listed how many the lab named, which of a large store is not all
   */
  slots({ node }, names, listed) {
    const held = names.length + node.stored - Math.min(listed, node.stored);
    const shown = held > maxSlots ? names.toSorted((a, b) => Number(b === this.name) - Number(a === this.name)).slice(0, maxSlots - 1) : names;
    const slots = shown.map((name) => ({ text: shorten(contentOf(name), maxItemLength), kind: name === this.name ? 'chosen' : 'full' }));
    if (held > maxSlots) slots.push({ text: `+${held - shown.length}`, kind: 'more' });
    while (!node.capacity_bytes && node.capacity <= maxSlots && slots.length < node.capacity) slots.push({ text: '', kind: 'empty' });
    return slots;
  }

  /** @type {(copies: string[], waiting: string[], trails: string[]) => void} */
  describe(copies, waiting, trails) {
    /** @type {(what: string, ids: string[]) => string} */
    const at = (what, ids) => (ids.length ? `${what} at ${ids.length > maxListed ? count(ids.length, 'router') : ids.join(', ')}` : '');
    const facts = [at('copies', copies) || 'no copy', at('trails', trails), at('pending', waiting), this.found?.partial && 'some tables are too long to search'];
    const said = this.found ? ['Content ', html('b', { title: this.name }, contentOf(this.name)), `: ${facts.filter(Boolean).join('; ')}`] : [this.invitation ?? ''];
    byId('whereabouts').replaceChildren(...said);
  }
}

/**
 * A strategy words its trails itself. The built-in ones name the way to a copy after "out" or "next hop".
 * @type {(drawn: Drawn, trail: string) => Drawn[]}
 */
function signposts(drawn, trail) {
  const ways = [...trail.matchAll(/(?:, out|next hop) (.*?), (?:h |hop count|latest)/g)].flatMap(([, ids]) => ids.split(/[\s,]+/));
  return drawn.neighbours.filter(({ id }) => ways.includes(id));
}
