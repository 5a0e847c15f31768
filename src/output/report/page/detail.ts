import { append, count } from '../../../model/collections.js';
import type { Sides } from '../data.js';
import { appendPaged, button, el } from './dom.js';
import { type Model, NEW, OLD, type Path } from './model.js';

export interface Selection {
  readonly principal?: number;
  readonly object?: number;
}

export type Select = (selection: Selection) => void;

const PAGE = 30;
/** Gains, then losses, then what stays. */
const RANK = [NEW, OLD, OLD + NEW];

function changeOf(sides: Sides): string {
  return sides === NEW ? 'gained' : sides === OLD ? 'lost' : '';
}

export function kindOf(model: Model, principal: number): string {
  const kind = model.data.principals[principal]?.[1] ?? '';
  return kind === 'job' ? 'role' : kind;
}

export function chip(model: Model, principal: number, onClick: () => void, sides: Sides = OLD + NEW): HTMLElement {
  const kind = kindOf(model, principal);
  const change = changeOf(sides);
  const label = `${change === 'gained' ? '+ ' : change === 'lost' ? '− ' : ''}${model.principalName(principal)}`;
  const remark = model.data.principals[principal]?.[3];
  return button(remark ? el('span', {}, label, el('small', {}, ` ${remark}`)) : label, onClick, {
    class: `chip ${kind.replace(' ', '-')} ${change}`,
    title: `${kind} ${change}`.trim(),
  });
}

/** `SELECT on all and future tables`, one line for each kind of thing. */
function privilegeLines(model: Model, phrases: readonly number[]): string[] {
  const scopes = new Map<string, string[]>();
  for (const [privilege = '', on = ''] of phrases.map((index) => model.data.phrases[index] ?? [])) {
    const [scope = '', ...things] = on.split(' ');
    append(scopes, `${privilege}\0${things.join(' ')}`, scope);
  }
  const lines = new Map<string, string[]>();
  for (const [key, found] of scopes) {
    const [privilege = '', things] = key.split('\0');
    append(lines, things ? ` on ${found.sort().join(' and ')} ${things}` : '', privilege);
  }
  return [...lines]
    .sort(([a], [b]) => a.localeCompare(b))
    .map(([on, privileges]) => `${privileges.sort().join(', ')}${on}`);
}

function drawPath(model: Model, { chain, object, phrases, sides }: Path, select: Select): HTMLElement {
  const change = changeOf(sides);
  const target = button(`${model.data.objects[object]?.[1]} ${model.objectName(object)}`, () => select({ object }), {
    class: 'chip object',
  });
  const nodes = [...chain.map((principal) => chip(model, principal, () => select({ principal }))), target];
  return el(
    'li',
    { class: `path ${change}` },
    el('ol', { class: 'chain' }, ...nodes.map((node) => el('li', {}, node))),
    ...privilegeLines(model, phrases).map((line) =>
      el('div', { class: 'privileges' }, change && el('strong', {}, `${change} `), line),
    ),
  );
}

function holderList(
  model: Model,
  title: string,
  holders: [number, Sides][],
  open: (principal: number) => void,
): HTMLElement[] {
  if (holders.length === 0) return [];
  const list = el('div', { class: 'chips' });
  const sorted = holders.sort(([a, one], [b, other]) => RANK.indexOf(one) - RANK.indexOf(other) || a - b);
  const gaining = sorted.filter(([, sides]) => sides === NEW).length;
  appendPaged(list, sorted, Math.max(PAGE, gaining), ([principal, sides]) =>
    chip(model, principal, () => open(principal), sides),
  );
  return [el('h3', {}, `${title} (${holders.length})`), list];
}

function holderLists(model: Model, holders: Map<number, Sides>, open: (principal: number) => void): HTMLElement[] {
  const ofKind = (kind: string): [number, Sides][] =>
    [...holders].filter(([principal]) => model.data.principals[principal]?.[1] === kind);
  return [
    ...holderList(model, 'Shares', ofKind('share'), open),
    ...holderList(model, 'Users', ofKind('user'), open),
    ...holderList(model, 'Roles', ofKind('job'), open),
  ];
}

/** What the side panel shows for a user, a role, an object, or one of them on an object. */
export function detailOf(model: Model, { principal, object }: Selection, select: Select): HTMLElement[] {
  const objectTitle =
    object === undefined ? undefined : `${model.data.objects[object]?.[1]} ${model.objectName(object)}`;
  if (principal === undefined) {
    const grants = model.data.grants.filter((grant) => object !== undefined && model.touches(grant, object));
    const holders = model.holdersOf((side) => grants.filter((grant) => grant[3] & side).map(([grantee]) => grantee));
    const lists = holderLists(model, holders, (holder) => select({ principal: holder, object }));
    const able = object === undefined ? [] : model.ableToGet(object, holders);
    const isShown = ([holder]: [number, Sides]): boolean =>
      ['user', 'job'].includes(model.data.principals[holder]?.[1] ?? '');
    return [
      el('h2', {}, objectTitle),
      el(
        'p',
        { class: 'hint' },
        lists.length > 0
          ? 'Who has access. Choose one to see the path.'
          : 'The rules give no user, share or functional role access.',
      ),
      ...lists,
      ...holderList(model, 'Can give themselves access', able.filter(isShown), (holder) =>
        select({ principal: holder }),
      ),
    ];
  }
  const paths = model.paths(principal, object);
  const list = el('ul', { class: 'paths' });
  appendPaged(list, paths, Math.max(PAGE, paths.filter(({ sides }) => sides === NEW).length), (path) =>
    drawPath(model, path, select),
  );
  const holders = model.holdersOf(() => [principal]);
  holders.delete(principal);
  const users = holderLists(model, holders, (holder) => select({ principal: holder, object }));
  return [
    el(
      'h2',
      {},
      `${kindOf(model, principal)} ${model.principalName(principal)}`,
      objectTitle && el('span', {}, ` on ${objectTitle}`),
    ),
    el('p', { class: 'hint' }, paths.length > 0 ? count(paths.length, 'path') : 'No access.'),
    list,
    ...model.meansOf(principal).map((words) => el('p', { class: 'hint' }, words)),
    ...(users.length > 0 ? [el('h2', { class: 'later' }, 'Held by'), ...users] : []),
  ];
}
