// A definition as a DCM project has it.

import type { AccountObject } from '../../model/account.js';
import { typeAndName } from '../../model/ref.js';
import { literal } from '../../snowflake/literals.js';
import { quote } from '../../snowflake/names.js';
import type { Attachments, Contents } from './contents.js';
import { issuedSql } from './issued.js';
import { metricColumns, metricName, metricOptions } from './metrics.js';
import { columnList } from './sql-text.js';
import { tableSql } from './table.js';

/** There the schedule of its metrics is part of the definition. */
function defining(object: AccountObject, stated: Contents, { schedule }: Attachments): string {
  const clauses = new Map([...stated.clauses, ...(schedule ? [['DATA_METRIC_SCHEDULE', schedule] as const] : [])]);
  const contents = { ...stated, clauses };
  return `DEFINE ${contents.form === 'table' ? tableSql(object, contents) : issuedSql(object, contents, { withState: true })}`;
}

function attaching({ ref }: AccountObject, { masks, rowAccess, tags, metrics }: Attachments): string[] {
  const to = `TO ${typeAndName(ref)}`;
  return [
    ...masks.map(({ policy, columns }) => {
      const using = columns.length > 1 ? ` USING ${columnList(columns)}` : '';
      return `ATTACH MASKING POLICY ${policy.name} ${to} COLUMN ${quote(columns[0] ?? '')}${using}`;
    }),
    ...(rowAccess
      ? [`ATTACH ROW ACCESS POLICY ${rowAccess.policy.name} ${to} ON ${columnList(rowAccess.columns)}`]
      : []),
    ...tags.map(({ tag, value, column }) => `ATTACH TAG ${tag.name} = ${literal(value)} ${to} COLUMN ${quote(column)}`),
    ...metrics.map(
      (metric) =>
        `ATTACH DATA METRIC FUNCTION ${metricName(metric)} ${to} ON ${metricColumns(metric)}${metricOptions(metric)}`,
    ),
  ];
}

export function inProject(object: AccountObject): string[] {
  if (!object.definition) return [];
  const { contents, attachments } = object.definition;
  return [...(contents ? [defining(object, contents, attachments)] : []), ...attaching(object, attachments)];
}
