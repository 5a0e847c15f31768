// All that is attached to one object, from wherever it is written.

import { typeOfFirstArgument } from '../../../kinds/common/sql-values.js';
import { columnsOf } from '../../../kinds/definitions/breakage.js';
import type { Attachments, Guard, Metric } from '../../../kinds/definitions/contents.js';
import { metricKey } from '../../../kinds/definitions/metrics.js';
import { KINDS } from '../../../kinds/registry.js';
import type { AccountObject, TagValue } from '../../../model/account.js';
import { type Findings, type Position, placeOf } from '../../../model/diagnostic.js';
import { suggest } from '../../../model/nearest.js';
import { describe } from '../../../model/ref.js';
import { quote } from '../../../snowflake/names.js';
import { checkTagValue } from '../../common/object-checks.js';
import type { Attached } from '../draft.js';
import type { Directory } from './names.js';

type Objects = ReadonlyMap<string, AccountObject>;

/** What an object can have only one of, in words, and where this one is written. */
function slotOf(attached: Attached): [slot: string, at: Position | undefined] {
  if ('mask' in attached) return [`a masking policy on ${quote(attached.mask.columns[0] ?? '')}`, attached.mask.at];
  if ('rowAccess' in attached) return ['a row access policy', attached.rowAccess.at];
  if ('schedule' in attached) return ['a schedule for its metrics', attached.schedule.at];
  if ('metric' in attached)
    return [`the metric ${metricKey(attached.metric).replaceAll('\0', ' ').trim()}`, attached.metric.at];
  const { tag, column } = attached;
  return [`the tag ${tag.tag.name}${column === undefined ? '' : ` on ${quote(column)}`}`, tag.at];
}

function withoutRepeats(object: AccountObject, all: readonly Attached[], findings: Findings): Attached[] {
  const taken = new Map(Array.from(object.tags.values(), (tag) => slotOf({ tag })));
  return all.filter((attached) => {
    const [slot, at] = slotOf(attached);
    if (!taken.has(slot)) return taken.set(slot, at);
    const first = taken.get(slot);
    const message = `${describe(object.ref)} is given ${slot} twice${first ? `, first at ${placeOf(first)}` : ''}`;
    return findings.add('duplicate-name', at, message, 'Keep one of the two.');
  });
}

/** The attachments, and the object's own tags. */
export function gatherAttachments(
  object: AccountObject,
  all: readonly Attached[],
  directory: Directory,
  findings: Findings,
): [Attachments, Map<string, TagValue>] {
  const kept = withoutRepeats(object, all, findings);
  const tags = new Map(object.tags);
  for (const each of kept) {
    if (!('tag' in each) || each.column !== undefined) continue;
    if (KINDS[object.kind].tags !== 'none' && object.kind !== 'definition') tags.set(each.tag.tag.key, each.tag);
    else
      findings.add(
        'impossible-property',
        each.tag.at,
        `sfenv cannot tag a ${object.ref.type.toLowerCase()}`,
        'Remove the tag.',
      );
  }
  const withSignature = (metric: Metric): Metric => ({
    ...metric,
    function: directory.declared(metric.function)[0] ?? metric.function,
  });
  const attachments = {
    masks: kept.flatMap((each) => ('mask' in each ? each.mask : [])),
    rowAccess: kept.flatMap((each) => ('rowAccess' in each ? each.rowAccess : []))[0],
    tags: kept.flatMap((each) =>
      'tag' in each && each.column !== undefined ? { ...each.tag, column: each.column } : [],
    ),
    metrics: kept.flatMap((each) => ('metric' in each ? withSignature(each.metric) : [])),
    schedule: kept.flatMap((each) => ('schedule' in each ? each.schedule : []))[0],
  };
  return [attachments, tags];
}

function checkArguments({ definition }: AccountObject, guard: Guard, objects: Objects, findings: Findings): void {
  const signature = objects.get(guard.policy.key)?.properties.get('ARGUMENTS');
  const { length } = signature?.members ?? guard.columns;
  const columns = definition?.contents?.form === 'table' ? definition.contents.columns : [];
  const type = columns.find(({ name }) => name === guard.columns[0])?.type;
  const wanted = typeOfFirstArgument(signature);
  const refuse = (message: string): undefined =>
    findings.add('impossible-property', guard.at, `${describe(guard.policy)} ${message}`, 'Attach a policy that fits.');
  if (length !== guard.columns.length) refuse(`takes ${length} columns, and is given ${guard.columns.length}`);
  else if (type && wanted && wanted.canonical !== type.family && guard.policy.type === 'MASKING POLICY')
    refuse(`is for ${wanted.sql}, and this column is ${type.sql}`);
}

const TAKE_ATTACHMENTS = ['table', 'view', 'dynamic table'];

/** What Snowflake would refuse, half way through the script. */
export function checkAttachments(object: AccountObject, objects: Objects, findings: Findings): void {
  if (!object.definition) return;
  const { masks, rowAccess, tags, metrics } = object.definition.attachments;
  const guards = [...masks, ...(rowAccess ? [rowAccess] : [])];
  const uses = [...guards, ...metrics, ...tags.map(({ column, at }) => ({ columns: [column], at }))];
  if (uses[0] && !TAKE_ATTACHMENTS.includes(object.kind))
    findings.add(
      'unsupported',
      uses[0].at,
      `sfenv attaches nothing to the columns of a ${object.ref.type.toLowerCase()}`,
      'Do that in an sql entry of a rules file.',
    );
  const known = columnsOf(object);
  for (const { columns, at } of known ? uses : [])
    for (const name of columns.filter((column) => !known?.includes(column)))
      findings.add(
        'impossible-property',
        at,
        `${describe(object.ref)} has no column ${quote(name)}`,
        suggest(name, known ?? [], 'Name one that it has.'),
      );
  for (const guard of guards) checkArguments(object, guard, objects, findings);
  for (const tag of tags) checkTagValue(objects, tag, findings);
  const shared = masks.find(({ columns }) => columns.some((column) => rowAccess?.columns.includes(column)));
  if (shared)
    findings.add(
      'impossible-property',
      shared.at,
      'a column cannot be given to both a masking and a row access policy',
      'Let the row access policy go by another column.',
    );
}
