import { count, partition } from '../../../model/collections.js';
import type { ChangeGroup, ReportData } from '../data.js';
import { chip, type Select } from './detail.js';
import { appendPaged, el } from './dom.js';
import type { Model } from './model.js';

type Change = NonNullable<ReportData['change']>;

const SIGNS = { gained: '+', lost: '−', kept: '=' } as const;

function drawLine([direction, verb, what]: ChangeGroup['lines'][number]): HTMLElement {
  return el('li', { class: direction }, el('strong', {}, `${SIGNS[direction]} ${verb} `), what);
}

const isGain = ([direction]: ChangeGroup['lines'][number]): boolean => direction === 'gained';

/** Gains, and those who gain, are always in view. Only the rest waits behind a button. */
function drawGroup(model: Model, { title, holders, lines }: ChangeGroup, select: Select): HTMLElement {
  const [gains, others] = partition(lines, isGain);
  const chips = el('div', { class: 'chips' }, el('span', { class: 'hint' }, title));
  appendPaged(chips, holders, gains.length > 0 ? holders.length : 12, (principal) =>
    chip(model, principal, () => select({ principal })),
  );
  const list = el('ul', { class: 'lines' }, ...gains.map(drawLine));
  appendPaged(list, others, 6, drawLine);
  return el('li', {}, chips, list);
}

function drawHazard({ line, isGrave, steps }: Change['hazards'][number]): HTMLElement {
  return el(
    'div',
    { class: isGrave ? 'hazard grave' : 'hazard' },
    line,
    steps.length > 0 && el('ul', { class: 'steps' }, ...steps.map((sql) => el('li', {}, el('code', {}, sql)))),
  );
}

export function changes(model: Model, change: Change, select: Select): HTMLElement {
  const { summary, hazards, caveats, verdict, groups, groupsLeftOut } = change;
  const draw = (group: ChangeGroup): HTMLElement => drawGroup(model, group, select);
  const [gaining, others] = partition(groups, ({ lines }) => lines.some(isGain));
  const list = el('ul', { class: 'groups' }, ...gaining.map(draw));
  appendPaged(list, others, 4, draw);
  return el(
    'section',
    { 'aria-label': 'Changes' },
    el('h2', {}, 'What changes', el('span', {}, ` ${summary}`)),
    ...hazards.map(drawHazard),
    ...caveats.map((caveat) => el('p', {}, el('strong', {}, caveat))),
    verdict && el('p', { class: 'hint' }, verdict),
    groups.length > 0 && list,
    groupsLeftOut > 0 &&
      el(
        'p',
        { class: 'hint' },
        `${count(groupsLeftOut, 'more group')} left out here. Search for a user to see their changes.`,
      ),
  );
}

export function breaches(lines: readonly string[]): HTMLElement {
  return el(
    'section',
    { 'aria-label': 'Broken assertions' },
    el('h2', {}, 'Broken assertions'),
    ...lines.map((line) => el('div', { class: 'hazard grave' }, line)),
  );
}
