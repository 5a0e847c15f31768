// Data metric functions on a table or a view, their expectations, and their schedule.

import type { AccountObject, Value } from '../../model/account.js';
import { compositeKey } from '../../model/collections.js';
import { lastPart, typeAndName } from '../../model/ref.js';
import { childRef, quote } from '../../snowflake/names.js';
import { alterHead } from '../common/alter.js';
import type { Statement } from '../common/property-spec.js';
import type { Attachments, Metric } from './contents.js';
import { isSame } from './sql-text.js';

/** `SNOWFLAKE.CORE.NULL_COUNT`, with no signature. */
export function metricName({ function: ref }: Metric): string {
  return childRef(ref.type, ref.parent, lastPart(ref)).name;
}

export function metricColumns({ columns, other }: Metric): string {
  return `(${[...columns.map(quote), ...(other ? [other.sql] : [])].join(', ')})`;
}

export function metricKey(metric: Metric): string {
  return compositeKey(metricName(metric), metric.columns.join('\0'), metric.other?.canonical);
}

function listed(expectations: Iterable<readonly [string, Value]>): string {
  return Array.from(expectations, ([name, { sql }]) => `${quote(name)} ${sql}`).join(', ');
}

/** What follows the columns. */
export function metricOptions({ expectations, role }: Metric): string {
  const expecting = expectations.size > 0 ? ` EXPECTATION ${listed(expectations)}` : '';
  return `${expecting}${role ? ` EXECUTE AS ROLE ${role.name}` : ''}`;
}

function naming(metric: Metric): string {
  return `DATA METRIC FUNCTION ${metricName(metric)} ON ${metricColumns(metric)}`;
}

function changeExpectations(alter: string, { expectations: had }: Metric, metric: Metric): Statement[] {
  const gone = [...had.keys()].filter((name) => !metric.expectations.has(name));
  const added = [...metric.expectations].filter(([name]) => !had.has(name));
  const changed = [...metric.expectations].filter(([name, value]) => had.has(name) && !isSame(had.get(name), value));
  const actions = [
    gone.length > 0 && `DROP EXPECTATION ${gone.map(quote).join(', ')}`,
    changed.length > 0 && `MODIFY EXPECTATION ${listed(changed)}`,
    added.length > 0 && `ADD EXPECTATION ${listed(added)}`,
  ];
  return actions
    .filter(Boolean)
    .map((action) => ({ sql: `${alter} MODIFY ${naming(metric)} ${action}`, when: 'last' }));
}

/**
 * They come last, since one may run as a role that this script gives its privileges. One on a column that leaves goes at
 * once, or Snowflake would refuse to drop that column.
 */
export function changeMetrics(
  object: AccountObject,
  before: Attachments,
  after: Attachments,
  leaving: ReadonlySet<string>,
): Statement[] {
  // For a view, these forms have no IF EXISTS.
  const alter = object.kind === 'view' ? `ALTER ${typeAndName(object.ref)}` : alterHead(object);
  const had = new Map(before.metrics.map((metric) => [metricKey(metric), metric]));
  const has = new Map(after.metrics.map((metric) => [metricKey(metric), metric]));
  const stays = (key: string): boolean =>
    had.has(key) && has.has(key) && had.get(key)?.role?.key === has.get(key)?.role?.key;
  const statements: Statement[] = [];
  for (const [key, metric] of had) {
    const when = metric.columns.some((column) => leaving.has(column)) ? undefined : 'last';
    if (!stays(key)) statements.push({ sql: `${alter} DROP ${naming(metric)}`, when });
  }
  if (!isSame(before.schedule, after.schedule)) {
    const action = after.schedule ? `SET ${after.schedule.sql}` : 'UNSET DATA_METRIC_SCHEDULE';
    statements.push({ sql: `${alter} ${action}`, when: 'last' });
  }
  for (const [key, metric] of has) {
    const old = had.get(key);
    const privileges = ['EXECUTE DATA METRIC FUNCTION'];
    if (old && stays(key)) statements.push(...changeExpectations(alter, old, metric));
    else statements.push({ sql: `${alter} ADD ${naming(metric)}${metricOptions(metric)}`, when: 'last', privileges });
  }
  return statements;
}
