// Masking policies, row access policies, column tags and data metric functions on a table or a view.

import type { AccountObject } from '../../model/account.js';
import { compositeKey, groupBy } from '../../model/collections.js';
import type { Ref } from '../../model/ref.js';
import { quote } from '../../snowflake/names.js';
import { alterHead, tagAssignments } from '../common/alter.js';
import type { Relink } from '../common/definition.js';
import type { Mention, Statement } from '../common/property-spec.js';
import type { Attachments, ColumnTag, Guard } from './contents.js';
import { changeMetrics } from './metrics.js';
import { columnList } from './sql-text.js';

function bound(ref: Ref): Mention {
  return { ref, needsUsage: false, binds: true };
}

export function attachedMentions({ masks, rowAccess, tags, metrics }: Attachments): Mention[] {
  return [
    ...[...masks, ...(rowAccess ? [rowAccess] : [])].map(({ policy }) => bound(policy)),
    ...tags.map(({ tag }) => bound(tag)),
    ...metrics.map((metric) => bound(metric.function)),
  ];
}

export function privilegesToAttach({ masks, rowAccess, tags, metrics }: Attachments): string[] {
  return [
    ...(masks.length > 0 ? ['APPLY MASKING POLICY'] : []),
    ...(rowAccess ? ['APPLY ROW ACCESS POLICY'] : []),
    ...(tags.length > 0 ? ['APPLY TAG'] : []),
    ...(metrics.length > 0 ? ['EXECUTE DATA METRIC FUNCTION'] : []),
  ];
}

/** With each link as `relink` gives it, and each column as `rename` does. */
export function followed(
  attachments: Attachments,
  relink: Relink,
  rename = (name: string): string => name,
): Attachments {
  function follow(guard: Guard): Guard[] {
    const policy = relink(guard.policy);
    return policy ? [{ ...guard, policy, columns: guard.columns.map(rename) }] : [];
  }
  const { masks, rowAccess, tags, metrics, schedule } = attachments;
  return {
    masks: masks.flatMap(follow),
    rowAccess: rowAccess && follow(rowAccess)[0],
    tags: tags.flatMap((applied) => {
      const tag = relink(applied.tag);
      return tag ? { ...applied, tag, column: rename(applied.column) } : [];
    }),
    metrics: metrics.flatMap((metric) => {
      const moved = relink(metric.function);
      return moved ? { ...metric, function: moved, columns: metric.columns.map(rename) } : [];
    }),
    schedule,
  };
}

/** The columns that leave the definition, and whether they really go. */
export interface Leaving {
  readonly columns: ReadonlySet<string>;
  readonly areDropped: boolean;
}

const maskedColumn = ({ columns }: Guard): string => columns[0] ?? '';

function isSameGuard(one: Guard | undefined, other: Guard | undefined): boolean {
  return one?.policy.key === other?.policy.key && one?.columns.join('\0') === other?.columns.join('\0');
}

/**
 * A protection comes before anyone is let in, and goes once access has been taken from whoever loses it. But what uses a
 * column that is about to be dropped cannot wait, and so has no `when`.
 */
class Protections {
  readonly #alter: string;

  constructor(
    object: AccountObject,
    private readonly leaving: Leaving,
  ) {
    this.#alter = alterHead(object);
  }

  #timing(old: Guard | undefined, usual: 'tags' | 'last'): Pick<Statement, 'when' | 'protects'> {
    const isInTheWay = this.leaving.areDropped && old?.columns.some((column) => this.leaving.columns.has(column));
    return isInTheWay ? {} : { when: usual, protects: usual === 'tags' };
  }

  /** A column that leaves keeps its mask: either it goes with it, or it stays and must stay hidden. */
  masks(before: readonly Guard[], after: readonly Guard[]): Statement[] {
    const had = new Map(before.map((mask) => [maskedColumn(mask), mask]));
    const wanted = new Set(after.map(maskedColumn));
    const head = (mask: Guard): string => `${this.#alter} ALTER COLUMN ${quote(maskedColumn(mask))}`;
    const privileges = ['APPLY MASKING POLICY'];
    const setting = after.flatMap((mask): Statement[] => {
      const old = had.get(maskedColumn(mask));
      if (isSameGuard(old, mask)) return [];
      const using = mask.columns.length > 1 ? ` USING ${columnList(mask.columns)}` : '';
      const sql = `${head(mask)} SET MASKING POLICY ${mask.policy.name}${using} FORCE`;
      const hazards: Statement['hazards'] = old ? ['exposure', 'unanalysed'] : ['access-removed'];
      const column = { name: maskedColumn(mask), change: `is masked by ${mask.policy.name}` };
      return [{ sql, privileges, hazards, column, mentions: [bound(mask.policy)], ...this.#timing(old, 'tags') }];
    });
    const unsetting = before
      .filter((mask) => !wanted.has(maskedColumn(mask)) && !this.leaving.columns.has(maskedColumn(mask)))
      .map(
        (mask): Statement => ({
          sql: `${head(mask)} UNSET MASKING POLICY`,
          privileges,
          hazards: ['exposure'],
          column: { name: maskedColumn(mask), change: 'is no longer masked' },
          ...this.#timing(mask, 'last'),
        }),
      );
    return [...setting, ...unsetting];
  }

  /** One statement swaps two policies, with no moment between them. */
  rowAccess(before: Guard | undefined, after: Guard | undefined): Statement[] {
    if (isSameGuard(before, after)) return [];
    const actions = [
      ...(before ? [`DROP ROW ACCESS POLICY ${before.policy.name}`] : []),
      ...(after ? [`ADD ROW ACCESS POLICY ${after.policy.name} ON ${columnList(after.columns)}`] : []),
    ];
    const loosening: Statement['hazards'] = after ? ['exposure', 'unanalysed'] : ['exposure'];
    return [
      {
        sql: `${this.#alter} ${actions.join(', ')}`,
        privileges: ['APPLY ROW ACCESS POLICY'],
        hazards: before ? loosening : ['access-removed'],
        mentions: after ? [bound(after.policy)] : [],
        ...this.#timing(before, after ? 'tags' : 'last'),
      },
    ];
  }

  tags(before: readonly ColumnTag[], after: readonly ColumnTag[]): Statement[] {
    const keyOf = ({ column, tag }: ColumnTag): string => compositeKey(column, tag.key);
    const had = new Map(before.map((applied) => [keyOf(applied), applied.value]));
    const wanted = new Set(after.map(keyOf));
    const set = after.filter((applied) => had.get(keyOf(applied)) !== applied.value);
    const unset = before.filter((applied) => !wanted.has(keyOf(applied)) && !this.leaving.columns.has(applied.column));
    const privileges = ['APPLY TAG'];
    return [
      ...Array.from(
        groupBy(set, ({ column }) => column),
        ([column, tags]): Statement => ({
          sql: `${this.#alter} ALTER COLUMN ${quote(column)} SET TAG ${tagAssignments(tags)}`,
          privileges,
          // A masking policy may go by the tag's value.
          hazards: tags.some((applied) => had.has(keyOf(applied))) ? ['exposure'] : [],
          mentions: tags.map(({ tag }) => bound(tag)),
          ...this.#timing(undefined, 'tags'),
        }),
      ),
      ...Array.from(
        groupBy(unset, ({ column }) => column),
        ([column, tags]): Statement => ({
          sql: `${this.#alter} ALTER COLUMN ${quote(column)} UNSET TAG ${tags.map(({ tag }) => tag.name).join(', ')}`,
          privileges,
          hazards: ['exposure'],
          when: 'last',
        }),
      ),
    ];
  }
}

/** Both versions must give a column the same name. */
export function changeAttachments(
  object: AccountObject,
  before: Attachments,
  after: Attachments,
  leaving: Leaving,
): Statement[] {
  if (before === after) return [];
  const protections = new Protections(object, leaving);
  return [
    ...protections.masks(before.masks, after.masks),
    ...protections.rowAccess(before.rowAccess, after.rowAccess),
    ...protections.tags(before.tags, after.tags),
    ...changeMetrics(object, before, after, leaving.columns),
  ];
}

/** What stays on the columns that are left behind. */
export function attachedTo(
  attachments: Attachments,
  columns: ReadonlySet<string>,
): Pick<Attachments, 'masks' | 'tags'> {
  return {
    masks: attachments.masks.filter((mask) => columns.has(maskedColumn(mask))),
    tags: attachments.tags.filter(({ column }) => columns.has(column)),
  };
}

/** For an object that keeps its old text: it loses no protection, and gets each new one that its `columns` allow. */
export function atLeastAsProtected(
  before: Attachments,
  after: Attachments,
  columns: readonly string[] = [],
): Attachments {
  const fits = (guard: Guard): boolean => guard.columns.every((name) => columns.includes(name));
  const masks = [...before.masks, ...after.masks.filter(fits)];
  const tags = [...before.tags, ...after.tags.filter(({ column }) => columns.includes(column))];
  return {
    ...before,
    masks: [...new Map(masks.map((mask) => [maskedColumn(mask), mask])).values()],
    rowAccess: after.rowAccess && fits(after.rowAccess) ? after.rowAccess : before.rowAccess,
    tags: [...new Map(tags.map((applied) => [compositeKey(applied.column, applied.tag.key), applied])).values()],
  };
}
