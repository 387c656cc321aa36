// Runs the Go program off the page's thread. Go's own wasm_exec.js comes before this, in the same script.

/**
 * The program reads topologies and scripts by their paths, as on a disk. These are the calls that it makes for that.
 * @param {Map<string, Uint8Array>} files
 */
function mount(files) {
  /** @typedef {(error: Error | null, value?: unknown) => void} Done */
  /** @type {Map<number, {bytes: Uint8Array, at: number}>} */
  const opened = new Map();
  let lastOpened = 2;
  /** @type {(path: string, done: Done, use: (bytes: Uint8Array) => unknown) => void} */
  const withFile = (path, done, use) => {
    const bytes = files.get(path);
    if (bytes) done(null, use(bytes));
    else done(Object.assign(new Error(path), { code: 'ENOENT' }));
  };
  /** @param {Uint8Array} bytes */
  const describe = (bytes) => ({
    mode: 0o100444, size: bytes.length, isDirectory: () => false,
    dev: 0, ino: 0, nlink: 1, uid: 0, gid: 0, rdev: 0, blksize: 0, blocks: 0, atimeMs: 0, mtimeMs: 0, ctimeMs: 0,
  });
  /** @param {number} fd */
  const file = (fd) => /** @type {{bytes: Uint8Array, at: number}} */ (opened.get(fd));
  Object.assign(globalThis.fs, {
    /** @type {(path: string, done: Done) => void} */
    stat: (path, done) => withFile(path, done, describe),
    /** @type {(path: string, flags: number, mode: number, done: Done) => void} */
    open: (path, _flags, _mode, done) => withFile(path, done, (bytes) => opened.set(++lastOpened, { bytes, at: 0 }) && lastOpened),
    /** @type {(fd: number, done: Done) => void} */
    fstat: (fd, done) => done(null, describe(file(fd).bytes)),
    /** @type {(fd: number, into: Uint8Array, offset: number, length: number, position: number | null, done: Done) => void} */
    read(fd, into, offset, length, position, done) {
      const from = position ?? file(fd).at;
      const part = file(fd).bytes.subarray(from, from + length);
      into.set(part, offset);
      if (position == null) file(fd).at += part.length;
      done(null, part.length);
    },
    /** @type {(fd: number, done: Done) => void} */
    close: (fd, done) => done(null, opened.delete(fd)),
  });
}

/** @param {unknown} cause */
const crash = (cause) => postMessage({ crash: String(cause) });

/** @param {{program: string, files: Map<string, Uint8Array>}} order the program is gzipped, and in base64 */
async function start({ program, files }) {
  mount(files);
  const text = atob(program);
  const packed = new Uint8Array(text.length).map((_, i) => text.charCodeAt(i));
  const bytes = await new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream('gzip'))).arrayBuffer();
  const go = new Go();
  await go.run((await WebAssembly.instantiate(bytes, go.importObject)).instance);
  crash('the program has ended');
}

// While a script may run, the page hears from the worker this often, unless the script keeps it from speaking.
const pulseMs = 500;
let told = { script: '', at: 0 };
/** @param {string} script */
function pulse(script) {
  told = { script, at: Date.now() };
  postMessage({ script });
}

// The program adds call and cancel, and then says that it is ready.
const page = globalThis.page = {
  /** @type {(id: number, json: string) => void} */
  answer: (id, json) => postMessage({ id, json }),
  /** @type {(id: number, refusal: string) => void} */
  refuse: (id, refusal) => postMessage({ id, refusal }),
  /** @param {number} progress */
  progress: (progress) => postMessage({ progress }),
  /** @param {string} stopped why a script was */
  stopped: (stopped) => postMessage({ stopped }),
  /** @param {string} script the file of one that may run from now on, or none */
  running(script) {
    if (script !== told.script || Date.now() - told.at > pulseMs) pulse(script);
  },
  ready() {
    setInterval(() => told.script && pulse(told.script), pulseMs);
    onmessage = ({ data }) => (data.method ? page.call(data.id, data.method, data.json) : page.cancel(data.id));
    postMessage({ ready: true });
  },
};

onmessage = ({ data }) => start(data).catch(crash);
