import { count } from '../../../model/collections.js';
import type { ReportData } from '../data.js';
import { breaches, changes } from './changes.js';
import { detailOf, type Selection } from './detail.js';
import { el } from './dom.js';
import { matrix } from './matrix.js';
import { Model, NEW } from './model.js';
import { search } from './search.js';

const data: ReportData = JSON.parse(document.getElementById('data')?.textContent ?? '');
const model = new Model(data);
const panel = el(
  'aside',
  { 'aria-label': 'Details', 'aria-live': 'polite', tabindex: '-1' },
  el('p', { class: 'hint' }, 'Choose a cell, or search, to see the chain of roles behind an access.'),
);

function select(selection: Selection): void {
  const hadFocus = panel.contains(document.activeElement);
  panel.replaceChildren(...detailOf(model, selection, select));
  panel.scrollTop = 0;
  // In a narrow window the panel is below everything else.
  if (panel.getBoundingClientRect().top > innerHeight) panel.scrollIntoView();
  if (hadFocus) panel.focus();
}

const present = (kind: string): number => data.principals.filter((row) => row[1] === kind && row[2] & NEW).length;
const schemas = data.objects.filter((row) => row[1] === 'schema' && row[3] & NEW).length;
const counts = [
  count(present('user'), 'user'),
  count(present('job'), 'role'),
  ...(present('share') > 0 ? [count(present('share'), 'share')] : []),
  count(schemas, 'schema'),
].join(' · ');

document.title = `Snowflake access in ${data.env}`;
document.body.append(
  el(
    'header',
    {},
    el('div', {}, el('h1', {}, document.title), el('p', { class: 'hint' }, counts)),
    search(model, select),
  ),
  el(
    'main',
    {},
    el(
      'div',
      { class: 'overview' },
      data.breaches.length > 0 && breaches(data.breaches),
      data.change && changes(model, data.change, select),
      matrix(model, select),
      ...data.blindSpots.map((text) => el('p', { class: 'hint' }, `Note: ${text}.`)),
    ),
    panel,
  ),
);
