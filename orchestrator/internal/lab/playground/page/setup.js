// All that a student has chosen and written: as the browser keeps it, as a link carries it, and as the program takes it.

import { supplies } from './supplies.js';

export const scriptName = 'mine.star';
export const maxFileBytes = 16 << 20;
const maxLinkBytes = 1 << 20;

// Each is the name of a field of the page. They start as in the first handout.
export const defaults = {
  topo: 'topologies/dumbbell.yaml', topoOptions: '', strategy: 'lce', strategyOptions: '', cache: '2', catalog: '100', alpha: '1', seed: '1', flags: '--timeout 3s',
  script: supplies.starter,
  rivals: `${scriptName},lce,lcd`, counted: '5000', warmup: '1000', repetitions: '3', sizes: '', replay: 'lockstep',
  // The student's own topology, as a path and in base64.
  filePath: '', fileBytes: '',
};

/** @typedef {typeof defaults} Setup */

/**
 * Takes only the known texts from what a link or the browser held.
 * @type {(held: any) => Setup}
 */
export const tidy = (held) => /** @type {Setup} */ (Object.fromEntries(Object.entries(defaults).map(([key, usual]) => [key, typeof held?.[key] === 'string' ? held[key] : usual])));

/** @type {(bytes: Uint8Array) => string} */
export function toBase64(bytes) {
  const parts = [];
  for (let at = 0; at < bytes.length; at += 8192) parts.push(String.fromCharCode(...bytes.subarray(at, at + 8192)));
  return btoa(parts.join(''));
}

/** @param {string} base64 */
function fromBase64(base64) {
  const text = atob(base64);
  return new Uint8Array(text.length).map((_, i) => text.charCodeAt(i));
}

/** @type {(setup: Setup) => Map<string, Uint8Array>} */
export function filesOf(setup) {
  const files = new Map(Object.entries({ ...supplies.files, [scriptName]: setup.script }).map(([path, text]) => [path, new TextEncoder().encode(text)]));
  return setup.filePath ? files.set(setup.filePath, fromBase64(setup.fileBytes)) : files;
}

/** @type {(path: string) => string} */
export const fileName = (path) => path.slice(path.lastIndexOf('/') + 1);

/** @type {(name: string, options: string) => string} */
export const withOptions = (name, options) => (options.trim() ? `${name}:${options.trim()}` : name);

/**
 * @param {Setup} setup
 * @param {string[][]} fixed settings that not even the student's flags override
 */
export function settingsOf({ topo, topoOptions, strategy, strategyOptions, cache, catalog, alpha, seed, flags }, fixed = []) {
  const fields = { topo: withOptions(topo, topoOptions), strategy: withOptions(strategy, strategyOptions), cache, catalog, alpha, seed };
  /** @param {string[]} pair */
  const setting = ([name, value]) => ({ name, value });
  return { fields: Object.entries(fields).map(setting), flags, fixed: fixed.map(setting) };
}

/**
 * A browser sends the fragment of an address to no server.
 * @type {(setup: Setup) => Promise<string>}
 */
export async function toFragment(setup) {
  const text = new Blob([JSON.stringify(setup.topo === setup.filePath ? setup : { ...setup, filePath: '', fileBytes: '' })]);
  if (text.size > maxLinkBytes) throw new Error('This topology is too large for a link; hand out its file.');
  const packed = await new Response(text.stream().pipeThrough(new CompressionStream('deflate'))).arrayBuffer();
  return `#setup=${toBase64(new Uint8Array(packed)).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')}`;
}

/** @type {(fragment: string) => Promise<Setup>} */
export async function fromFragment(fragment) {
  let size = 0;
  const limit = new TransformStream({
    transform: (part, stream) => ((size += part.length) > maxLinkBytes ? stream.error() : stream.enqueue(part)),
  });
  try {
    const packed = new Blob([fromBase64(fragment.replace('#setup=', '').replaceAll('-', '+').replaceAll('_', '/'))]);
    const setup = tidy(await new Response(packed.stream().pipeThrough(new DecompressionStream('deflate')).pipeThrough(limit)).json());
    fromBase64(setup.fileBytes);
    return setup;
  } catch {
    throw new Error('The set-up in this link cannot be read. It may have been cut short; ask for it again.');
  }
}
