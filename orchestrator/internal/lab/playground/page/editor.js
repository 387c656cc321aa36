// The script's editor: numbered lines, indenting, and a mistake shown at its line.

import { byId, html } from './dom.js';
import { scriptName } from './setup.js';

const indent = '    ';
const area = /** @type {HTMLTextAreaElement} */ (byId('source'));

// Behind the text lies a copy of its lines, which carries their numbers and gives the editor its size.
export function showScript() {
  byId('lines').replaceChildren(...area.value.split('\n').map((line) => html('div', {}, line)));
  byId('mistake').textContent = '';
}

/**
 * Marks the line of the script that a message names.
 * @param {string} message
 * @returns {boolean} whether the message is about the script
 */
export function markErrorLine(message) {
  const place = message.replace(/^--strategy: (?=\S+:\d+:)/, '').split('\n').find((line) => line.trimStart().startsWith(`${scriptName}:`));
  if (!place) return false;
  const [, line, cause] = /** @type {string[]} */ (place.match(/:(?:(\d+):)?(.*)/));
  showScript();
  byId('mistake').textContent = line ? `Line ${line}:${cause}` : cause;
  byId('lines').children[Math.min(Number(line), byId('lines').children.length) - 1]?.classList.add('wrong');
  return true;
}

export const revealMistake = () => byId('lines').querySelector('.wrong')?.scrollIntoView({ block: 'center', inline: 'start' });

/**
 * Unlike setRangeText, this leaves the browser's undo working.
 * @param {string} text
 */
const type = (text) => document.execCommand('insertText', false, text);

let leaving = false;
area.addEventListener('input', showScript);
area.addEventListener('keydown', (event) => {
  const line = area.value.slice(0, area.selectionStart).split('\n').at(-1) ?? '';
  const tabs = event.key === 'Tab' && !event.shiftKey && !leaving && area.selectionStart === area.selectionEnd;
  leaving = event.key === 'Escape'; // and then Tab, for those with no mouse
  if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) byId('run').click();
  else if (event.key === 'Enter' && !event.isComposing) type(`\n${line.match(/^ */)}${line.trimEnd().endsWith(':') ? indent : ''}`);
  else if (tabs) type(indent);
  else return;
  event.preventDefault();
});
