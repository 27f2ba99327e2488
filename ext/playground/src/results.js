// A result as a table, a page at a time.

import { element } from './dom.js';

/** @import { Cell, Outcome, Page } from './types.js' */

/**
 * @param {Outcome['results'][number]} result
 * @param {() => Promise<Page | undefined>} fetchPage which gives nothing if it fails
 * @param {(chosen: Uint8Array | string) => void} choose
 */
export function resultTable({ columns, isOpen, ...first }, fetchPage, choose) {
  const pages = [first];
  const body = element('tbody');
  const range = element('span', { role: 'status' });
  const previous = element('button', { click: () => turnTo(shown - 1) }, 'Previous');
  const next = element('button', { click: () => turnTo(shown + 1) }, 'Next');
  let shown = 0;

  /** @param {Cell} cell */
  function tableCell(cell) {
    if ('kind' in cell && cell.kind !== 'number')
      return element('td', { class: cell.kind }, cell.text);
    const isStored = 'bytes' in cell;
    const click = () => choose(isStored ? cell.bytes : cell.text);
    const button = element('button', { click, class: isStored ? 'stored' : 'plain' }, cell.text);
    return element('td', { class: 'number' }, button);
  }

  /** @param {number} index */
  async function turnTo(index) {
    if (index < 0 || (index === pages.length && !(isOpen && pages[shown].hasMore))) return;
    const page = pages[index] ?? (await fetchPage());
    if (!page) return;
    [pages[index], shown] = [page, index];
    const start = index * first.rows.length;
    body.replaceChildren(...page.rows.map((row) => element('tr', {}, ...row.map(tableCell))));
    range.textContent = `Rows ${start + 1} to ${start + page.rows.length}`;
    // A disabled button would drop the keyboard's focus.
    previous.ariaDisabled = String(index === 0);
    next.ariaDisabled = String(!page.hasMore);
  }

  turnTo(0);
  const head = element('tr', {}, ...columns.map((name) => element('th', {}, name)));
  const table = element('table', {}, element('thead', {}, head), body);
  const block = element('div', { class: 'result' }, element('div', { class: 'wide' }, table));
  if (first.hasMore && isOpen)
    block.append(element('div', { class: 'bar' }, range, previous, next));
  else if (first.hasMore || first.rows.length === 0) {
    const note = first.hasMore
      ? 'There are more rows. Put this query last to see them.'
      : 'No rows.';
    block.append(element('p', { class: 'note' }, note));
  }
  return block;
}
