import { kindOf, type Select, type Selection } from './detail.js';
import { button, el } from './dom.js';
import type { Model } from './model.js';

const MOST_RESULTS = 12;

export function search(model: Model, select: Select): HTMLElement {
  const { principals, objects } = model.data;
  const entries: { name: string; kind: string; selection: Selection }[] = [
    ...principals.map(([name], principal) => ({ name, kind: kindOf(model, principal), selection: { principal } })),
    ...objects.flatMap(([name, kind], object) =>
      kind.endsWith('role') ? [] : { name: name || 'ACCOUNT', kind, selection: { object } },
    ),
  ];
  const input = el('input', {
    type: 'search',
    placeholder: 'Search for a user, role or object  ( / )',
    'aria-label': 'Search for a user, role or object',
    autocomplete: 'off',
  });
  const results = el('ul', { class: 'results', 'aria-live': 'polite' });
  const box = el('div', { class: 'search', role: 'search' }, input, results);

  input.addEventListener('input', () => {
    const wanted = input.value.trim().toLowerCase();
    const found = wanted
      ? entries.filter(({ name }) => name.toLowerCase().includes(wanted)).sort((a, b) => a.name.length - b.name.length)
      : [];
    const items = found.slice(0, MOST_RESULTS).map(({ name, kind, selection }) => {
      const choose = (): void => {
        results.replaceChildren();
        input.focus();
        select(selection);
      };
      return el('li', {}, button(el('span', {}, name, el('small', {}, kind)), choose, { class: 'result' }));
    });
    if (wanted && found.length !== items.length)
      items.push(el('li', { class: 'hint' }, `${found.length - items.length} more. Keep typing.`));
    if (wanted && found.length === 0) items.push(el('li', { class: 'hint' }, 'Nothing matches.'));
    results.replaceChildren(...items);
  });
  box.addEventListener('keydown', (event) => {
    const stops: HTMLElement[] = [input, ...results.querySelectorAll('button')];
    const at = event.target instanceof HTMLElement ? stops.indexOf(event.target) : -1;
    if (event.key === 'ArrowDown' || event.key === 'ArrowUp') stops[at + (event.key === 'ArrowDown' ? 1 : -1)]?.focus();
    else if (event.key === 'Enter' && at === 0) stops[1]?.click();
    else if (event.key === 'Escape') {
      input.focus();
      results.replaceChildren();
    } else return;
    event.preventDefault();
  });
  document.addEventListener('keydown', (event) => {
    if (event.key !== '/' || (event.target instanceof HTMLInputElement && event.target.type !== 'checkbox')) return;
    event.preventDefault();
    input.focus();
    input.select();
  });
  return box;
}
