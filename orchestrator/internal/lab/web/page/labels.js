// Puts each node's name, with its store and what happened there, where it hides least.

import { svg } from './dom.js';

/** @import { Drawn, Wire } from './map.js' */
/** @typedef {{x: number, y: number, w: number, h: number}} Box its middle, and half its width and height */

const [few, crowd] = [20, 80];
const maxLabels = 400;
const maxComparisons = 60_000;
const maxNameLength = 28;
// In ems: the widest row of a store, and the side of the square that earns one hub its name.
const widestRow = 7;
const hubSpacing = 13;
const sides = [[0, 1], [0, -1], [1, 0], [-1, 0], [1, 1], [-1, 1], [1, -1], [-1, -1]];

const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement('canvas').getContext('2d'));
ruler.font = 'bold 100px system-ui, sans-serif';
/** @type {(text: string, em: number) => number} */
const widthOf = (text, em) => ruler.measureText(text).width * em / 100;

export const textSize = () => parseFloat(getComputedStyle(/** @type {Element} */ (document.getElementById('labels'))).fontSize);

/** @type {(text: string, maxLength: number) => string} */
export const shorten = (text, maxLength) => (text.length > maxLength ? `${text.slice(0, maxLength - 1)}…` : text);

/** @type {(a: Box, b: Box) => number} */
const overlap = (a, b) => Math.max(0, Math.min(a.w + b.w - Math.abs(a.x - b.x), 2 * a.w, 2 * b.w)) * Math.max(0, Math.min(a.h + b.h - Math.abs(a.y - b.y), 2 * a.h, 2 * b.h));
/** @type {(box: Box, others: Box[]) => number} */
const covered = (box, others) => others.reduce((area, other) => area + overlap(box, other), 0);

/**
 * The nodes that matter are named first, and then the hubs. The rest are named where it is plain whose name it is.
 * @type {(all: Drawn[], links: Wire[], frame: DOMRect, em?: number) => SVGElement[]}
 */
export function label(all, links, { width, height }, em = textSize()) {
  const visible = all.filter(({ x, y }) => x > 0 && y > 0 && x < width && y < height).sort((a, b) => b.neighbours.length - a.neighbours.length);
  const sparse = visible.length < few || visible.length < crowd && width * height > visible.length * (4 * em) ** 2;
  const matters = new Set(visible.filter((drawn) => drawn.lit || drawn.chosen || drawn.node.origin || drawn.slots.length));
  const discs = visible.map(({ x, y, r }) => ({ x, y, w: r + 2, h: r + 2 }));
  const wires = sparse ? links.slice(0, 2 * crowd).flatMap(dotted) : [];
  const frame = { x: width / 2, y: height / 2, w: width / 2, h: height / 2 };
  const typical = visible[visible.length >> 1]?.neighbours.length;
  let hubs = sparse ? 0 : width * height / (hubSpacing * em) ** 2 + 3;
  /** @type {Box[]} */
  const taken = [];
  /** @type {Drawn[]} */
  const named = [];
  return [...new Set([...matters, ...visible])].slice(0, Math.min(maxLabels, matters.size + maxComparisons / visible.length)).flatMap((drawn) => {
    // Of hubs that lie together, as in one city, the largest is named.
    const hub = hubs >= 1 && drawn.neighbours.length > typical && named.every(({ x, y }) => Math.hypot(x - drawn.x, y - drawn.y) > 4 * em);
    const alone = sparse || covered({ x: drawn.x, y: drawn.y, w: drawn.r + 1.5 * em, h: drawn.r + 1.5 * em }, discs) <= (2 * drawn.r + 4) ** 2 + 1;
    const important = matters.has(drawn) || hub;
    if (!important && !alone) return [];
    // In a crowd a name stands clear on a plate, and a line leads to its node.
    const plated = important && !sparse;
    const { rows, w, h } = compose(drawn, em);
    const [best] = (plated ? [em, 2.5 * em] : [6]).flatMap((distance) => sides.map(([dx, dy], side) => {
      const gap = (drawn.r + distance) * (dx && dy ? 0.75 : 1);
      const x = drawn.x + dx * (gap + w);
      const box = { x: dx ? x : Math.max(w, Math.min(width - w, x)), y: drawn.y + dy * (gap + h), w, h };
      const [lost, hidden] = [covered(box, taken) + Math.round(4 * w * h - overlap(box, frame)), covered(box, discs)];
      // A label at a corner may seem another's. And it stays where it was, unless another side is much better.
      const bias = side + 4 * distance + (dx && dy && !plated ? 20 * em : 0) + (side === drawn.side ? 0 : 2 * em);
      return { box, side, lost, hidden, cost: (lost && 1000 + 6 * lost) + 3 * hidden + covered(box, wires) + bias };
    })).sort((a, b) => a.cost - b.cost);
    if (!matters.has(drawn) && (best.lost || best.hidden && !hub)) return [];
    if (hub) hubs--;
    drawn.side = best.side;
    taken.push(best.box);
    named.push(drawn);
    return [svg('g', { transform: `translate(${best.box.x} ${best.box.y - h})`, class: drawn.lit ? 'lit' : hub ? 'hub' : '', 'data-of': drawn.id },
      plated && plate(drawn, best.box), rows)];
  });
}

/** @type {(drawn: Drawn, box: Box) => SVGElement[]} */
function plate(drawn, { x, y, w, h }) {
  const [x1, y1] = [drawn.x - x, drawn.y - y + h];
  return [
    svg('line', { x1, y1, x2: Math.max(-w, Math.min(w, x1)), y2: Math.max(0, Math.min(2 * h, y1)) }),
    svg('rect', { class: 'plate', x: -w, y: 0, width: 2 * w, height: 2 * h, rx: 3 }),
  ];
}

/** @type {(wire: Wire) => Box[]} */
function dotted({ a, b }) {
  const dots = Math.min(40, Math.ceil(Math.hypot(b.x - a.x, b.y - a.y) / 10));
  return Array.from({ length: dots }, (_, i) => ({ x: a.x + (b.x - a.x) * i / dots, y: a.y + (b.y - a.y) * i / dots, w: 5, h: 5 }));
}

/**
 * Lays a label out downwards from 0, about x = 0.
 * @type {(drawn: Drawn, em: number) => {rows: SVGElement[], w: number, h: number}}
 */
function compose({ id, slots, badges }, em) {
  const name = shorten(id, maxNameLength);
  const rows = [svg('text', { y: 0.9 * em }, name)];
  let [width, y] = [widthOf(name, em), 1.2 * em];
  const sized = slots.map((slot) => ({ ...slot, width: Math.max(1.2 * em, widthOf(slot.text, 0.85 * em) + 0.5 * em) }));
  const inARow = sized.reduce((sum, slot) => sum + slot.width, 0) > widestRow * em ? Math.ceil(slots.length / 2) : slots.length;
  for (let first = 0; first < slots.length; first += inARow, y += 1.3 * em) {
    const row = sized.slice(first, first + inARow);
    let x = -row.reduce((sum, slot) => sum + slot.width, 0) / 2;
    width = Math.max(width, -2 * x);
    for (const slot of row) {
      rows.push(svg('g', { class: `slot ${slot.kind}` },
        svg('rect', { x: x + 1, y, width: slot.width - 2, height: 1.2 * em, rx: 3 }), svg('text', { x: x + slot.width / 2, y: y + 0.9 * em }, slot.text)));
      x += slot.width;
    }
  }
  if (badges.length) {
    rows.push(svg('text', { y: y + 0.9 * em, class: 'badges' }, badges.map(([text, kind]) => svg('tspan', { class: kind }, ` ${text}`))));
    [width, y] = [Math.max(width, widthOf(badges.map(([text]) => text).join(' '), em)), y + 1.2 * em];
  }
  return { rows, w: width / 2 + 2, h: y / 2 };
}
