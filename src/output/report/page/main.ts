import { count } from '../../../model/collections.js';
import type { ReportData } from '../data.js';
import { chip, detailOf, type Selection } from './detail.js';
import { appendPaged, el } from './dom.js';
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

function changes({ summary, hazards, groups, groupsLeftOut }: NonNullable<ReportData['change']>): HTMLElement {
  const list = el('ul', { class: 'groups' });
  appendPaged(list, groups, 4, ({ holders, gained, lost }) => {
    const chips = el('div', { class: 'chips' });
    appendPaged(chips, holders, 12, (principal) => chip(model, principal, () => select({ principal })));
    const lines = el('ul', { class: 'lines' });
    const both = [...lost.map((line) => ['lost', line] as const), ...gained.map((line) => ['gained', line] as const)];
    appendPaged(lines, both, 6, ([change, line]) =>
      el('li', { class: change }, el('strong', {}, change === 'lost' ? '− loses ' : '+ gains '), line),
    );
    return el('li', {}, chips, lines);
  });
  return el(
    'section',
    { 'aria-label': 'Changes' },
    el('h2', {}, 'What changes', el('span', {}, ` ${summary}`)),
    ...hazards.map((line) => el('p', { class: 'hazard' }, line)),
    groups.length > 0 ? list : el('p', { class: 'hint' }, 'Nobody gains or loses access.'),
    groupsLeftOut > 0 &&
      el(
        'p',
        { class: 'hint' },
        `${count(groupsLeftOut, 'more group')} left out here. Search for a user to see their changes.`,
      ),
  );
}

const present = (kind: string): number => data.principals.filter((row) => row[1] === kind && row[2] & NEW).length;
const schemas = data.objects.filter((row) => row[1] === 'schema' && row[3] & NEW).length;
const counts = [count(present('user'), 'user'), count(present('job'), 'role'), count(schemas, 'schema')].join(' · ');

document.title = `Snowflake access in ${data.env}`;
document.body.append(
  el(
    'header',
    {},
    el('div', {}, el('h1', {}, document.title), el('p', { class: 'hint' }, counts)),
    search(model, select),
  ),
  el('main', {}, el('div', { class: 'overview' }, data.change && changes(data.change), matrix(model, select)), panel),
);
