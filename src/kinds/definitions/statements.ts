// From two versions of one definition to its statements.

import type { AccountObject } from '../../model/account.js';
import { Findings } from '../../model/diagnostic.js';
import { describe, type Keys, type Ref } from '../../model/ref.js';
import { alterHead } from '../common/alter.js';
import type { Circumstances } from '../common/definition.js';
import { fixedChanges } from '../common/property-changes.js';
import type { Statement } from '../common/property-spec.js';
import { KINDS } from '../registry.js';
import {
  atLeastAsProtected,
  attachedMentions,
  attachedTo,
  changeAttachments,
  followed,
  type Leaving,
} from './attachments.js';
import { pairColumns } from './column-pairs.js';
import { type Attachments, type Contents, type Issued, NO_ATTACHMENTS, type Table } from './contents.js';
import { createIfMissing, createOrAlter } from './issued.js';
import {
  isChanged,
  mustStayAsItWas,
  reissueDynamicTable,
  reissueRoutine,
  reissueView,
  type Version,
} from './reissue.js';
import { changeScheduled, createScheduled, haltForDrop } from './schedules.js';
import { changedClauses, clauseStatements } from './sql-text.js';
import { asScriptLeftIt, changeTable, createTable } from './table.js';

const NOTHING_LEAVES: Leaving = { columns: new Set(), areDropped: false };

function attachmentsOf(object: AccountObject | undefined): Attachments {
  return object?.definition?.attachments ?? NO_ATTACHMENTS;
}

function create(object: AccountObject, contents: Contents, how: Circumstances): Statement[] {
  if (contents.form === 'table') return createTable(object, contents, how);
  if (object.kind === 'task' || object.kind === 'alert') return createScheduled(object, contents, how);
  const isMadeOnce = ['sequence', 'stream', 'pipe', 'materialized view'].includes(object.kind) || contents.isCreated;
  const sql = (isMadeOnce ? createIfMissing : createOrAlter)(object, contents);
  const { masks, rowAccess, tags } = attachmentsOf(object);
  // A new table is empty, but a new view has rows to show at once.
  const isBare = (masks.length + tags.length > 0 || rowAccess !== undefined) && how.isReadAtOnce();
  if (!isBare) return [{ sql, creates: true }];
  const note = 'A future or inherited grant shows it from now on, and its policies and tags come later in this script';
  return [{ sql, creates: true, hazards: ['exposure'], note }];
}

/** Of a sequence, a stream or a pipe. What only a DROP can change is a property of its kind. */
function changeInPlace(object: AccountObject, was: Issued, is: Issued): Statement[] {
  const changed = changedClauses(was.clauses, is.clauses);
  const alterable = changed.filter(
    (name) => name === 'ORDER' || !(name === 'AT' || name in KINDS[object.kind].properties),
  );
  const usual = { INCREMENT: 'INCREMENT BY 1', ORDER: 'NOORDER' };
  const clauses = new Map([
    ...Object.entries(usual).map(([name, sql]) => [name, { sql, canonical: sql }] as const),
    ...is.clauses,
  ]);
  const isOneWay = (name: string): boolean => name === 'ORDER';
  return alterable.flatMap((name) =>
    clauseStatements(alterHead(object), [name], clauses).map(
      (statement): Statement => ({ ...statement, hazards: isOneWay(name) ? ['irreversible'] : [] }),
    ),
  );
}

function reissue(before: Version, after: Version, how: Circumstances): Statement[] {
  const [[, was], [object, is]] = [before, after];
  if (object.kind === 'task' || object.kind === 'alert') return changeScheduled(object, was, is, how);
  if (!isChanged(was, is)) return [];
  switch (object.kind) {
    case 'view':
    case 'materialized view':
      return reissueView(before, after, how);
    case 'dynamic table':
      return reissueDynamicTable(before, after);
    case 'function':
    case 'data metric function':
    case 'procedure':
      return reissueRoutine(before, after, how);
    case 'sequence':
    case 'stream':
    case 'pipe':
      return changeInPlace(object, was, is);
    default:
      return [{ sql: createOrAlter(object, is), hazards: KINDS[object.kind].createHazards }];
  }
}

function warnOfMissingPolicies(object: AccountObject, reached: Attachments, { findings }: Circumstances): void {
  const { rowAccess } = attachmentsOf(object);
  if (!rowAccess || reached.rowAccess === rowAccess) return;
  const message = `${describe(object.ref)} stays as it was, and lacks the columns for ${describe(rowAccess.policy)}`;
  findings.add('not-applied', rowAccess.at, message, 'Let nobody new read it until it has that policy.');
}

function changeIssued(before: Version, after: Version, how: Circumstances): Statement[] {
  const [[older, was], [object, is]] = [before, after];
  const statements = how.isHeldBack ? [] : reissue(before, after, how);
  if (how.isHeldBack || statements.some(({ hazards }) => hazards?.includes('needs-recreate'))) {
    const had = attachmentsOf(older);
    const protectedSoFar = how.rollback ? had : atLeastAsProtected(had, attachmentsOf(object), was.shape?.columns);
    if (!how.rollback) warnOfMissingPolicies(object, protectedSoFar, how);
    return [...statements, ...changeAttachments(object, had, protectedSoFar, NOTHING_LEAVES)];
  }
  const gone = was.shape?.columns?.filter((name) => is.shape?.columns?.includes(name) === false);
  const leaving = { columns: new Set(gone), areDropped: true };
  const present = statements.some(({ replaces }) => replaces) ? NO_ATTACHMENTS : attachmentsOf(older);
  const attaching = changeAttachments(object, present, attachmentsOf(object), leaving);
  const [inTheWay, others] = [attaching.filter(({ when }) => !when), attaching.filter(({ when }) => when)];
  return [...inTheWay, ...statements, ...others];
}

function changeOfTable(
  [older, stated]: readonly [AccountObject, Table],
  [object, wanted]: readonly [AccountObject, Table],
  how: Circumstances,
): Statement[] {
  const forward = how.rollback ? asScriptLeftIt(object, wanted, stated, how) : undefined;
  const { statements, drops, pairs } = changeTable(object, forward?.reached ?? stated, wanted, how);
  const namesOf = (columns: readonly { name: string }[]): Set<string> => new Set(columns.map(({ name }) => name));
  const had = followed(
    attachmentsOf(older),
    (ref) => ref,
    (name) => pairs.renamed.get(name) ?? name,
  );
  const stayed = attachedTo(attachmentsOf(object), namesOf(how.dropsData ? [] : (forward?.pairs.removed ?? [])));
  const present = { ...had, masks: [...had.masks, ...stayed.masks], tags: [...had.tags, ...stayed.tags] };
  const leaving = { columns: namesOf(pairs.removed), areDropped: how.dropsData };
  return [...statements, ...changeAttachments(object, present, attachmentsOf(object), leaving), ...drops];
}

/** A table that is undropped still has the row access policy that was dropped after it, and would take no other. */
function clearDroppedPolicy(before: AccountObject | undefined, after: AccountObject, how: Circumstances): Statement[] {
  if (!how.isStillThere || !before || attachmentsOf(before).rowAccess || !attachmentsOf(after).rowAccess) return [];
  const sql = `${alterHead(after)} DROP ALL ROW ACCESS POLICIES`;
  const note = 'Its policy was dropped too. Until the next statement about it, no row is hidden';
  return [{ sql, note, when: 'tags', hazards: ['exposure'], privileges: ['APPLY ROW ACCESS POLICY'] }];
}

export function statements(before: AccountObject | undefined, after: AccountObject, how: Circumstances): Statement[] {
  return [...clearDroppedPolicy(before, after, how), ...change(before, after, how)];
}

function change(before: AccountObject | undefined, after: AccountObject, how: Circumstances): Statement[] {
  const [was, is] = [before?.definition?.contents, after.definition?.contents];
  if (before && was?.form === 'table' && is?.form === 'table') return changeOfTable([before, was], [after, is], how);
  if (before && was?.form === 'issued' && is?.form === 'issued') return changeIssued([before, was], [after, is], how);
  const attaching = changeAttachments(after, attachmentsOf(before), attachmentsOf(after), NOTHING_LEAVES);
  return is ? [...create(after, is, how), ...attaching] : attaching;
}

export function stillAttached(
  before: AccountObject,
  after: AccountObject,
  { dropsData, rollback }: Pick<Circumstances, 'dropsData' | 'rollback'>,
): Ref[] {
  const [was, is] = [before.definition?.contents, after.definition?.contents];
  const attachments = attachmentsOf(before);
  if (was?.form === 'issued' && is?.form === 'issued') {
    const fixed = [...fixedChanges(before, after), ...(rollback ? fixedChanges(after, before) : [])];
    const stays = mustStayAsItWas([before, was], [after, is]) || (!dropsData && fixed.length > 0);
    return stays ? attachedMentions(attachments).map(({ ref }) => ref) : [];
  }
  if (dropsData || was?.form !== 'table' || is?.form !== 'table' || attachments.masks.length === 0) return [];
  const { removed } = pairColumns(was.columns, is.columns, new Findings());
  const { masks } = attachedTo(attachments, new Set(removed.map(({ name }) => name)));
  return attachedMentions({ ...NO_ATTACHMENTS, masks }).map(({ ref }) => ref);
}

/** A metric whose function is dropped too comes off first, since an UNDROP would bring it back with no function. */
export function beforeDrop(object: AccountObject, dropped: Keys): Statement[] {
  const { contents, attachments = NO_ATTACHMENTS } = object.definition ?? {};
  const doomed = attachments.metrics.filter((metric) => KINDS[object.kind].undrops && dropped.has(metric.function.key));
  const detaching = changeAttachments(object, { ...NO_ATTACHMENTS, metrics: doomed }, NO_ATTACHMENTS, NOTHING_LEAVES);
  return [...(contents?.form === 'issued' ? haltForDrop(object, contents) : []), ...detaching];
}
