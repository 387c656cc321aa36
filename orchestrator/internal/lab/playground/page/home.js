// How the page reaches its lab in the playground: it starts one, from the student's set-up.

import { showCommand } from './command.js';
import { compare } from './compare.js';
import { byId, html } from './dom.js';
import { markErrorLine, revealMistake, showScript } from './editor.js';
import { input, read, replace, restore, undo, update } from './form.js';
import { Program } from './program.js';
import { save } from './save.js';
import { defaults, fileName, filesOf, fromFragment, maxFileBytes, scriptName, settingsOf, toBase64, toFragment } from './setup.js';
import { supplies } from './supplies.js';

/** @import { Call } from './types.js' */

const panels = ['setup', 'script', 'comparison'];
/** @type {Program | null} */
let lab = null;
/** @type {Program | null} */
let starting = null;
let replaced = () => {};

/** @type {Call} */
export async function call(method, argument = {}, signal = undefined) {
  if (!lab) throw new Error('No lab is up. Fix the set-up or the script, and start it.');
  try {
    const answer = await lab.call(method, argument, signal);
    if (answer.error) showScriptError(answer.error);
    return answer;
  } catch (error) {
    if (error instanceof Error) showScriptError(error.message);
    throw error;
  }
}

/** @param {string} message */
function showScriptError(message) {
  const inScript = markErrorLine(message);
  if (inScript) showPanel('script');
  return inScript;
}

/** @param {string} name of a panel, or none */
function showPanel(name) {
  for (const panel of panels) {
    byId(panel).hidden = panel !== name;
    byId(`show-${panel}`).ariaPressed = String(panel === name);
  }
  byId('workshop').hidden = !name;
  revealMistake();
}

/** @param {unknown} error */
function showError(error) {
  if (!(error instanceof Error) || error.name === 'AbortError' || showScriptError(error.message)) return;
  byId('setup-refusal').textContent = error.message;
  showPanel('setup');
  byId('setup-refusal').scrollIntoView({ block: 'nearest' });
}

// The lab that is up stays until the next has started, so a mistake costs nothing.
async function start() {
  starting?.end();
  const setup = read();
  const program = starting = new Program(filesOf(setup));
  showScript();
  byId('setup-refusal').textContent = '';
  byId('status').textContent = 'Starting…';
  try {
    const { command, notes } = await program.call('up', settingsOf(setup));
    lab?.end();
    lab = program;
    showCommand('lab-command', command);
    byId('lab-notes').textContent = notes.join('\n');
    if (getComputedStyle(byId('workshop')).getPropertyValue('--hides-map')) showPanel('');
    replaced();
  } catch (error) {
    program.end();
    showError(error);
  }
  if (starting !== program) return;
  starting = null;
  byId('status').textContent = '';
}

function runScript() {
  const { strategy, strategyOptions, flags } = read();
  update({ strategy: scriptName, strategyOptions: strategy === scriptName ? strategyOptions : '', flags: flags.replace(/--strategy[= ]\S+ */g, '') });
  return start();
}

/** @param {File | undefined} file a script or a topology */
async function take(file) {
  if (!file) return;
  if (file.size > maxFileBytes) throw new Error(`${file.name} is over ${maxFileBytes >> 20} MiB; compress it with gzip, or use the command line.`);
  if (/\.star$/i.test(file.name)) {
    replace({ script: await file.text() });
    showPanel('script');
    return;
  }
  const path = `./${file.name}`; // so that no name is taken for a built-in topology
  const fileBytes = toBase64(new Uint8Array(await file.arrayBuffer()));
  replace({ topo: path, topoOptions: '', filePath: path, fileBytes, flags: read().flags.replace(/--topo[= ]\S+ */g, '') });
  await start();
}

async function share() {
  const link = input('link');
  link.value = location.href.split('#')[0] + await toFragment(read());
  link.hidden = false;
  link.select();
  await navigator.clipboard?.writeText(link.value).catch(() => {}); // it is selected, to be copied by hand
}

// The set-up leaves the address at once, so that a reload keeps what was edited since.
async function startFromAddress() {
  const fragment = location.hash;
  history.replaceState(null, '', location.href.split('#')[0]);
  const fault = fragment.startsWith('#setup=') && await fromFragment(fragment).then(replace, (error) => error);
  await start();
  showError(fault);
}

/** @param {() => void} onReplaced is called for each new lab */
export async function open(onReplaced) {
  replaced = onReplaced;
  restore();
  for (const panel of panels) byId(`show-${panel}`).onclick = () => showPanel(byId(panel).hidden ? panel : '');
  showPanel('');
  byId('setup').onsubmit = (event) => {
    event.preventDefault();
    start();
  };
  byId('rivalry').onsubmit = compare;
  byId('run').onclick = runScript;
  byId('save-script').onclick = () => save(scriptName, read().script);
  byId('share').onclick = () => share().catch(showError);
  byId('afresh').onclick = () => {
    replace(defaults);
    start();
  };
  byId('undo').onclick = () => {
    undo();
    start();
  };

  const [examples, picker] = [input('example'), input('file')];
  examples.append(html('option', { value: 'starter' }, 'the starter'), ...supplies.examples.map((value) => html('option', { value }, fileName(value))));
  examples.onchange = () => {
    replace({ script: supplies.files[examples.value] ?? supplies.starter });
    examples.value = '';
  };
  byId('open-topology').onclick = byId('open-script').onclick = () => picker.click();
  picker.onchange = () => take(picker.files?.[0]).catch(showError).finally(() => { picker.value = ''; });
  addEventListener('dragover', (event) => event.dataTransfer?.types.includes('Files') && event.preventDefault());
  addEventListener('drop', (event) => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    take(event.dataTransfer.files[0]).catch(showError);
  });
  addEventListener('hashchange', startFromAddress);
  await startFromAddress();
}
