// One run of the Go program, in a worker of its own. Ending the worker stops whatever a script is doing.

import { byId } from './dom.js';
import { supplies } from './supplies.js';

const source = URL.createObjectURL(new Blob([supplies.worker], { type: 'text/javascript' }));
const aborted = () => new DOMException('stopped', 'AbortError');

// A worker cannot watch itself, so the page does. It counts ticks, so a laptop's sleep blames nobody.
const tickMs = 500;
const maxSilentTicks = 20;

export class Program {
  worker = new Worker(source);
  calls = 0;
  script = ''; // the file of the one that may be running
  silentTicks = 0;
  watch = setInterval(() => {
    if (!this.script || ++this.silentTicks < maxSilentTicks) return;
    const seconds = maxSilentTicks * tickMs / 1000;
    this.end(new Error(`${this.script}: endless loop: stopped after ${seconds} seconds; see that its loops end, and that no value is huge or deeply nested`));
  }, tickMs);
  /** @type {Map<number, {resolve: (answer: any) => void, reject: (error: Error) => void}>} */
  waiting = new Map();
  /** @type {Error | null} */
  ending = null;
  /** @type {(share: number) => void} */
  onProgress = () => {};

  /** @param {Map<string, Uint8Array>} files what it may read */
  constructor(files) {
    /** @param {string} cause */
    const crash = (cause) => this.end(new Error(`The simulator stopped${this.script && ` while it ran ${this.script}`} (${cause}). Look for a script or a network that takes too much memory, and start the lab again.`));
    this.ready = new Promise((resolve, reject) => this.waiting.set(0, { resolve, reject }));
    this.worker.onerror = (event) => {
      event.preventDefault();
      crash(event.message);
    };
    this.worker.onmessage = ({ data }) => {
      this.silentTicks = 0;
      if (data.script != null) return void (this.script = data.script);
      if (data.stopped) return this.end(new Error(data.stopped));
      if (data.crash) return crash(data.crash);
      if (data.progress != null) return this.onProgress(data.progress);
      const id = data.ready ? 0 : data.id;
      if (data.refusal != null) this.waiting.get(id)?.reject(new Error(data.refusal));
      else this.waiting.get(id)?.resolve(data.json && JSON.parse(data.json));
      this.waiting.delete(id);
    };
    this.worker.postMessage({ program: byId('program').textContent, files });
  }

  /** @type {(method: string, argument: unknown, signal?: AbortSignal) => Promise<any>} */
  async call(method, argument, signal) {
    await this.ready;
    if (this.ending) throw this.ending;
    const id = ++this.calls;
    return new Promise((resolve, reject) => {
      this.waiting.set(id, { resolve, reject });
      this.worker.postMessage({ id, method, json: JSON.stringify(argument) });
      signal?.addEventListener('abort', () => {
        this.worker.postMessage({ id });
        reject(aborted());
      });
    });
  }

  /** @param {Error} cause which every call gets from here on */
  end(cause = aborted()) {
    this.worker.terminate();
    clearInterval(this.watch);
    this.ending ??= cause;
    for (const { reject } of this.waiting.values()) reject(this.ending);
    this.waiting.clear();
  }
}
