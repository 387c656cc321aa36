// The drawing of the network. It is laid out in pixels, so zooming moves things apart without making them larger.

import { byId, count, explain, mark, percent, set, svg } from './dom.js';
import { label, textSize } from './labels.js';

/** @import { Choice, NetNode, Network, Point } from './types.js' */

/**
 * A router, an origin or a host, as it is drawn.
 * @typedef {object} Drawn
 * @property {string} id
 * @property {NetNode} node for a host, its router
 * @property {Point} [home] its place in the layout
 * @property {Drawn} [beside] the router that it is drawn next to, if it has no such place
 * @property {Drawn[]} neighbours
 * @property {number} x
 * @property {number} y
 * @property {number} r
 * @property {Record<'element' | 'title' | 'halo' | 'ring' | 'body', SVGElement>} parts
 * @property {boolean} [chosen] its tables are shown
 * @property {boolean} lit it has a part in the request that is being played
 * @property {string[][]} badges what happened here, each with its class
 * @property {{text: string, kind: string}[]} slots its store
 * @property {Drawn[]} signposts where its trail leads
 * @property {number} side where its label was last put
 *
 * @typedef {{a: Drawn, b: Drawn, lines: SVGElement[], element: SVGElement, packets: number, busyUntil: number}} Wire
 */

const maxStretch = 1.7;
const crowd = 80;
const fingerReach = 24;

export class NetworkMap {
  root = byId('map');
  view = { zoom: 1, x: 0, y: 0 };
  /** @type {Map<string, Drawn>} */
  nodes = new Map();
  /** @type {Wire[]} those of the lab, and then those to hosts */
  links = [];
  onMove = () => {};

  /** @param {(what: Choice) => void} choose */
  constructor(choose) {
    this.choose = choose;
    new ResizeObserver(() => this.place()).observe(this.root);
    this.root.addEventListener('wheel', (event) => {
      event.preventDefault();
      const box = this.root.getBoundingClientRect();
      this.zoom(Math.exp(-event.deltaY / 400), event.clientX - box.x - box.width / 2, event.clientY - box.y - box.height / 2);
    }, { passive: false });
    this.followPointer();
    byId('zoom-in').onclick = () => this.zoom(1.5, 0, 0);
    byId('zoom-out').onclick = () => this.zoom(1 / 1.5, 0, 0);
    byId('fit').onclick = () => this.fit();
  }

  followPointer() {
    let last = { x: 0, y: 0 };
    let dragged = 0;
    this.root.addEventListener('pointerdown', (event) => { [last, dragged] = [event, 0]; });
    this.root.addEventListener('pointermove', (event) => {
      // Until the map is zoomed, a finger scrolls the page.
      if (event.buttons !== 1 || event.pointerType === 'touch' && this.view.zoom <= 1) return;
      this.view.x += event.x - last.x;
      this.view.y += event.y - last.y;
      [last, dragged] = [event, dragged + Math.hypot(event.x - last.x, event.y - last.y)];
      this.place();
    });
    this.root.addEventListener('click', (event) => {
      if (event.target !== this.root || dragged > fingerReach / 2) return;
      const box = this.root.getBoundingClientRect();
      /** @param {Drawn} drawn */
      const gap = ({ x, y, r }) => Math.hypot(box.x + x - event.x, box.y + y - event.y) - r;
      const [nearest] = [...this.nodes.values()].filter((drawn) => gap(drawn) < fingerReach).sort((a, b) => gap(a) - gap(b));
      if (nearest) this.choose({ node: nearest.node.id });
    });
  }

  /** @type {(network: Network, layout: Point[]) => void} */
  load(network, layout) {
    this.nodes = new Map();
    network.nodes.forEach((node, i) => { this.addNode(node.id, node).home = layout[i]; });
    this.links = network.links.map((link, index) => this.addLink(link.a, link.b, 'link', { link: index }, link.packets));
    for (const node of network.nodes) {
      if (node.gateway) this.find(node.id).beside = this.find(node.gateway);
      if (!node.host) continue;
      this.addNode(node.host, node).beside = this.find(node.id);
      this.links.push(this.addLink(node.host, node.id, 'access', { node: node.id }, 0));
    }
    explain({ host: network.nodes.some((node) => node.host) });
    byId('links').replaceChildren(...this.links.map((wire) => wire.element));
    byId('nodes').replaceChildren(...[...this.nodes.values()].sort((a, b) => a.neighbours.length - b.neighbours.length).map((drawn) => drawn.parts.element));
    this.fit();
  }

  /** @param {string} id of a node that is on the map */
  find(id) {
    return /** @type {Drawn} */ (this.nodes.get(id));
  }

  /** @type {(id: string, node: NetNode) => Drawn} */
  addNode(id, node) {
    const pick = () => this.choose({ node: node.id });
    const [title, halo, ring, body] = [svg('title', {}, id), svg('circle', { class: 'halo' }), svg('circle', { class: 'ring' }), svg('rect', { class: 'body' })];
    const element = svg('g', {
      class: id === node.id ? 'node' : 'node host', 'data-id': id, tabindex: 0, role: 'button', click: pick, keydown: (event) => event.key === 'Enter' && pick(),
    }, title, halo, ring, body);
    const parts = { element, title, halo, ring, body };
    this.nodes.set(id, { id, node, parts, neighbours: [], x: 0, y: 0, r: 0, lit: false, badges: [], slots: [], signposts: [], side: -1 });
    return this.find(id);
  }

  /** @type {(from: string, to: string, kind: string, choice: Choice, packets: number) => Wire} */
  addLink(from, to, kind, choice, packets) {
    const [a, b] = [this.find(from), this.find(to)];
    a.neighbours.push(b);
    b.neighbours.push(a);
    const lines = [svg('line', { class: 'wire' }), svg('line', { class: 'grip' })];
    return { a, b, lines, packets, busyUntil: 0, element: svg('g', { class: kind, click: () => this.choose(choice) }, svg('title', {}, `${from} – ${to}`), lines) };
  }

  fit() {
    this.view = { zoom: 1, x: 0, y: 0 };
    this.place();
  }

  /** @type {(factor: number, x: number, y: number) => void} */
  zoom(factor, x, y) {
    const zoom = Math.min(60, Math.max(0.5, this.view.zoom * factor));
    const by = zoom / this.view.zoom;
    this.view = { zoom, x: x + (this.view.x - x) * by, y: y + (this.view.y - y) * by };
    this.place();
  }

  place() {
    const { width, height } = this.root.getBoundingClientRect();
    const all = [...this.nodes.values()];
    const routers = all.flatMap((drawn) => (drawn.home ? [{ drawn, home: drawn.home }] : []));
    mark(this.root, { zoomed: this.view.zoom > 1, crowded: all.length / this.view.zoom >= crowd });
    const em = textSize();
    const margin = all.length < crowd ? 1 : 0.55;
    /** @param {'X' | 'Y'} axis */
    const span = (axis) => 2 * routers.reduce((max, { home }) => Math.max(max, Math.abs(home[axis] - 0.5)), 1e-6);
    const largest = 16 * em * Math.sqrt(routers.length);
    const outskirts = all.some((drawn) => drawn.beside) ? 4 * em : 0;
    const fitX = Math.min(largest, (width - margin * (Math.min(12 * em, width / 3.5) + outskirts / 2)) / span('X'));
    const fitY = Math.min(largest, (height - margin * (Math.min(7 * em, height / 3.5) + outskirts)) / span('Y'));
    const [scaleX, scaleY] = [Math.min(fitX, fitY * maxStretch), Math.min(fitY, fitX * maxStretch)].map((scale) => scale * this.view.zoom);
    const radius = Math.min(1.1 * em, Math.max(2, Math.sqrt(width * height * this.view.zoom / routers.length) / 12));
    for (const { drawn, home } of routers) {
      drawn.x = width / 2 + this.view.x + scaleX * (home.X - 0.5);
      drawn.y = height / 2 + this.view.y + scaleY * (home.Y - 0.5);
      drawn.r = radius * Math.min(1.6, 0.8 + 0.12 * Math.sqrt(drawn.neighbours.length));
    }
    const placed = routers.map(({ drawn }) => drawn);
    for (const drawn of all) {
      if (drawn.beside) placed.push(placeBeside(drawn, drawn.beside, placed, drawn.id === drawn.node.id ? 9 : 0.55 * radius));
    }
    for (const { parts, id, node, x, y, r } of all) {
      const square = node.origin || id !== node.id;
      set(parts.element, { transform: `translate(${x} ${y})` });
      set(parts.ring, { r: 1.1 * r + 1.5, 'stroke-width': Math.min(4, 1.2 + r / 4) });
      set(parts.halo, { r: r * (square ? 1.3 : 1) + 8 });
      set(parts.body, { x: -r, y: -r, width: 2 * r, height: 2 * r, rx: square ? r / 4 : r });
    }
    for (const { a, b, lines } of this.links) for (const line of lines) set(line, { x1: a.x, y1: a.y, x2: b.x, y2: b.y });
    this.annotate();
    this.onMove();
  }

  // Draws the labels and the trails.
  annotate() {
    const all = [...this.nodes.values()];
    byId('labels').replaceChildren(...label(all, this.links, this.root.getBoundingClientRect()));
    byId('signposts').replaceChildren(...all.flatMap((from) => from.signposts.map((to) => arrow(from, to))));
  }

  /** @type {(network: Network, chosen: Choice) => void} */
  update(network, chosen) {
    // A router that has seen a handful of Interests must not set the scale for all.
    const seasoned = network.nodes.filter((node) => node.hits + node.misses >= 20);
    const highest = (seasoned.length ? seasoned : network.nodes).reduce((max, node) => Math.max(max, node.hit_ratio), 0);
    const top = highest ? Math.ceil(10 * highest) / 10 : 1;
    byId('ramp-top').textContent = `${Math.round(100 * top)}%`;
    for (const node of network.nodes) {
      const { parts } = Object.assign(this.find(node.id), { node, chosen: chosen.node === node.id });
      parts.title.textContent = `${node.id} ${node.label ?? ''}\nhit ratio ${percent(node.hit_ratio)}, ${count(node.interests, 'Interest')}`;
      set(parts.body, { fill: `color-mix(in oklab, #2f7fc1 ${Math.min(100, 100 * node.hit_ratio / top).toFixed()}%, white)` });
      mark(parts.element, { origin: node.origin, stopped: node.stopped, chosen: chosen.node === node.id });
    }
    const busiest = network.links.reduce((max, link) => Math.max(max, link.packets), 20);
    const thinnest = network.links.length > 200 ? 0.6 : 1.6;
    network.links.forEach((link, index) => {
      const wire = this.links[index];
      if (link.packets !== wire.packets) wire.busyUntil = link.packets ? Date.now() + 900 : 0;
      wire.packets = link.packets;
      set(wire.lines[0], { 'stroke-width': thinnest + 6 * Math.sqrt(link.packets / busiest) });
      mark(wire.element, { down: link.down, lossy: link.loss || link.back?.loss, cut: wire.a.node.stopped || wire.b.node.stopped, busy: Date.now() < wire.busyUntil, chosen: chosen.link === index });
    });
    explain({ down: network.links.some((link) => link.down), lossy: network.links.some((link) => link.loss || link.back?.loss) });
  }
}

/**
 * An origin behind a gateway, or a host, goes to the side with the most room.
 * @type {(drawn: Drawn, router: Drawn, placed: Drawn[], r: number) => Drawn}
 */
function placeBeside(drawn, router, placed, r) {
  const nearest = router.r + 3.4 * r;
  const near = placed.filter((other) => other !== router && Math.hypot(other.x - router.x, other.y - router.y) < 12 * nearest);
  const spots = Array.from({ length: placed.length < crowd ? 12 : 36 }, (_, i) => {
    const reach = nearest * (1 + Math.floor(i / 12) / 2);
    const [x, y] = [router.x + reach * Math.sin(i * Math.PI / 6), router.y - reach * Math.cos(i * Math.PI / 6)];
    return { x, y, room: near.reduce((min, other) => Math.min(min, Math.hypot(other.x - x, other.y - y)), placed.length < crowd ? Infinity : nearest) };
  });
  const { x, y } = spots.reduce((best, spot) => (spot.room > best.room ? spot : best));
  return Object.assign(drawn, { x, y, r });
}

/** @type {(from: Drawn, to: Drawn) => SVGElement} */
function arrow(from, to) {
  const [dx, dy, start] = [to.x - from.x, to.y - from.y, from.r + 2];
  const length = Math.max(10, Math.min(3.2 * from.r + 8, Math.hypot(dx, dy) - start - to.r - 6));
  const head = Math.min(length, 6 + from.r / 2);
  return svg('path', {
    transform: `translate(${from.x} ${from.y}) rotate(${Math.atan2(dy, dx) * 180 / Math.PI})`,
    d: `M${start} -2.5 h${length - head} V${-0.6 * head} L${start + length} 0 l${-head} ${0.6 * head} V2.5 H${start} z`,
  });
}
