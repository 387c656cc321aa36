// Describes one request under the map, and plays it on the map a step at a time.

import { byId, contentOf, count, explain, html, mark, svg, table, tenths } from './dom.js';

/** @import { Drawn, NetworkMap } from './map.js' */
/** @import { Outcome, Step, Story } from './types.js' */
/** @typedef {{from: Drawn, to: Drawn, kind: string}} Hop */

/** @type {Record<string, string>} */
const moves = { forwarded: 'interest', received: 'data', refused: 'nack', pushed: 'side', fetched: 'side', messaged: 'side' };
/** @type {Record<string, string[]>} */
const badges = { hit: ['hit', 'data'], produced: ['answers', 'data'], joined: ['joins', 'interest'], cached: ['cached', 'data'], evicted: ['evicted', 'nack'], removed: ['gave up', 'side'] };
const slowestHop = 600;
const maxPlayTime = 12000;

export class StoryPlayer {
  /** @type {Step[]} */
  steps = [];
  /** @type {Hop[][]} what moves in each step */
  hops = [];
  // How many steps have been played, and how many hops of the last one.
  position = 0;
  crossed = 0;
  // Each move of the user's ends the animation that is under way.
  turn = 0;

  /**
   * @param {NetworkMap} map
   * @param {(past: Step[], ahead: Step[]) => void} onStep
   */
  constructor(map, onStep) {
    this.map = map;
    this.onStep = onStep;
    map.onMove = () => this.draw();
    new ResizeObserver(() => this.reveal()).observe(byId('steps'));
    byId('back').onclick = () => this.pauseAt(this.position - 1);
    byId('next').onclick = () => this.play(this.position + 1);
    byId('close').onclick = () => this.clear();
    byId('play').onclick = () => {
      if (byId('story').dataset.state === 'playing') return this.pauseAt(this.position);
      if (this.position === this.steps.length) this.pauseAt(0);
      return this.play(this.steps.length);
    };
  }

  clear() {
    if (byId('story').hidden) return;
    byId('story').hidden = true;
    this.begin([], []);
  }

  /** @param {Story} story */
  load(story) {
    const evicted = story.evicted.length > 3 ? count(story.evicted.length, 'item') : story.evicted.map(({ node, name }) => `${contentOf(name)} at ${node}`).join(', ');
    byId('outcomes').replaceChildren(...story.requests.map(outcome),
      html('p', { class: 'note' }, story.cached_at.length ? `Cached at ${story.cached_at.join(', ')}.` : 'No new copy.', evicted && ` Evicted ${evicted}.`));
    byId('steps').replaceChildren(table(story.steps.map((step) => [`${tenths(step.at_ms)} ms`,
      html('span', {}, html('b', {}, step.node), ' ', step.text.replace(step.name, (name) => (step.action === 'printed' ? name : contentOf(name))))])));
    byId('steps').querySelectorAll('tr').forEach((row, i) => { row.onclick = () => this.pauseAt(i + 1); });
    byId('story').hidden = false;
    this.begin(story.steps, story.steps.map((step) => this.hopsOf(step, story)));
    this.play(story.steps.length);
  }

  /** @type {(steps: Step[], hops: Hop[][]) => void} */
  begin(steps, hops) {
    [this.steps, this.hops] = [steps, hops];
    const actors = new Set(steps.map((step) => step.node));
    for (const drawn of this.map.nodes.values()) drawn.lit = actors.has(drawn.id);
    const kinds = new Set(hops.flat().map((hop) => hop.kind));
    explain(Object.fromEntries(Object.values(moves).map((kind) => [kind, kinds.has(kind)])));
    this.pauseAt(0);
  }

  /**
   * A host takes no step of its own, so its router's steps move the packets between the two.
   * @type {(step: Step, story: Story) => Hop[]}
   */
  hopsOf({ node, peer, action, name }, story) {
    const host = name === story.name ? story.requests.find((request) => request.node === node)?.host : undefined;
    const ways = [action === 'received' ? [peer, node, moves[action]] : [node, peer, moves[action]]];
    if (action === 'asked' && peer === host) ways.push([host, node, 'interest']);
    if (action === 'received' || action === 'hit' && peer === host) ways.push([node, host, 'data']);
    return ways.flatMap(([a = '', b = '', kind]) => {
      const [from, to] = [this.map.nodes.get(a), this.map.nodes.get(b)];
      return from && to && kind ? [{ from, to, kind }] : [];
    });
  }

  /** @param {number} position */
  pauseAt(position) {
    this.turn++;
    this.goTo(position, Infinity);
    this.showState(position < this.steps.length ? 'paused' : 'played');
  }

  /** @param {number} last the step to stop after */
  async play(last) {
    const turn = ++this.turn;
    const hopTime = matchMedia('(prefers-reduced-motion: reduce)').matches ? 0 : Math.min(slowestHop, maxPlayTime / this.hops.flat().length);
    this.showState('playing');
    while (this.position < Math.min(last, this.steps.length)) {
      this.goTo(this.position + 1, 0);
      for (const began = performance.now(); this.crossed < this.hops[this.position - 1].length; this.draw()) {
        await new Promise(requestAnimationFrame);
        if (this.turn !== turn) return;
        this.crossed = (performance.now() - began + 1) / hopTime;
      }
    }
    this.pauseAt(this.position);
  }

  /** @param {'playing' | 'paused' | 'played'} state */
  showState(state) {
    byId('story').dataset.state = state;
    byId('play').textContent = { playing: 'Pause', paused: 'Play', played: 'Again' }[state];
  }

  /** @type {(position: number, crossed: number) => void} */
  goTo(position, crossed) {
    [this.position, this.crossed] = [position, crossed];
    const past = this.steps.slice(0, position);
    const byNode = Map.groupBy(past, (step) => step.node);
    for (const drawn of this.map.nodes.values()) drawn.badges = [...new Set(byNode.get(drawn.id)?.map((step) => badges[step.action]))].filter(Boolean);
    byId('back').toggleAttribute('disabled', position === 0);
    byId('next').toggleAttribute('disabled', position === this.steps.length);
    byId('steps').querySelectorAll('tr').forEach((row, i) => mark(row, { past: i < position, current: i === position - 1 }));
    this.reveal();
    this.onStep(past, this.steps.slice(position));
    this.draw();
  }

  reveal() {
    const row = byId('steps').querySelectorAll('tr')[this.position - 1];
    byId('steps').scrollTop = row ? row.offsetTop - (byId('steps').clientHeight - row.offsetHeight) / 2 : 0;
  }

  draw() {
    const [lines, packets] = [[], []];
    for (const [step, hops] of this.hops.slice(0, this.position).entries()) {
      for (const [i, { from, to, kind }] of hops.entries()) {
        const done = step < this.position - 1 ? 1 : Math.min(1, this.crossed - i);
        if (done < 0) continue;
        // Each direction keeps to its right, so the way back does not hide the way there.
        const [dx, dy] = [to.x - from.x, to.y - from.y];
        const aside = 3 / (Math.hypot(dx, dy) || 1);
        const [x1, y1] = [from.x - dy * aside, from.y + dx * aside];
        const [x2, y2] = [x1 + dx * done, y1 + dy * done];
        lines.push(svg('line', { class: kind, x1, y1, x2, y2 }));
        if (done < 1) packets.push(svg('circle', { class: kind, cx: x2, cy: y2, r: 8 }));
      }
    }
    byId('trail').replaceChildren(...lines);
    byId('packets').replaceChildren(...packets);
  }
}

/** @param {Outcome} request */
function outcome(request) {
  const how = request.outcome === 'failed' ? 'failed' : `${request.outcome.replace('_', ' ')} at ${request.answered_by}`;
  return html('p', {}, `From ${request.host ?? request.node}: `, html('strong', {}, how), `, ${count(request.hops, 'hop')}, ${tenths(request.time_ms)}\u00a0ms`,
    request.retransmissions > 0 && `, ${count(request.retransmissions, 'retransmission')}`, request.reason && `: ${request.reason}`);
}
