// Views, dynamic tables, functions and procedures: CREATE OR ALTER where that can make the change, OR REPLACE where that
// loses nothing, and otherwise no change.

import { type AccountObject, NOTHING } from '../../model/account.js';
import { makeGrant, OWNERSHIP, on } from '../../model/grant.js';
import type { Hazard } from '../../model/hazard.js';
import { grantSql } from '../../snowflake/dcl.js';
import { tagStatements } from '../common/alter.js';
import type { Circumstances } from '../common/definition.js';
import { fixedChanges } from '../common/property-changes.js';
import type { Statement } from '../common/property-spec.js';
import type { Issued } from './contents.js';
import { createOrAlter, fingerprintOf, issuedSql } from './issued.js';
import { changedClauses, isSame, leftUndone } from './sql-text.js';

/** One version of an object, with its text. */
export type Version = readonly [object: AccountObject, contents: Issued];

function hazardsOfReissuing(was: Issued, is: Issued): Hazard[] {
  const hazards: Hazard[] = [];
  const hasOwnersRights = ({ clauses }: Issued): boolean => clauses.get('EXECUTE AS')?.canonical === 'OWNER';
  if (was.modifiers.includes('SECURE') && !is.modifiers.includes('SECURE')) hazards.push('exposure');
  else if (hasOwnersRights(is) && !hasOwnersRights(was)) hazards.push('exposure');
  if (!isSame(was.body, is.body) && changesGrants(is)) hazards.push('unanalysed');
  return hazards;
}

/** What a body does is not known. That it may give or take access is worth saying. */
export function changesGrants({ body }: Issued): boolean {
  return /\b(GRANT|REVOKE) /i.test(body?.canonical ?? '');
}

/** Whoever can use it may see or do something else from now on. */
function movesAccess(was: Issued, is: Issued): boolean {
  const isReshaped = was.shape?.ofSources !== is.shape?.ofSources;
  return isReshaped || !isSame(was.body, is.body) || changedClauses(was.clauses, is.clauses).includes('EXECUTE AS');
}

function inPlace(was: Issued, [object, is]: Version, note?: string): Statement {
  return {
    sql: createOrAlter(object, is),
    hazards: hazardsOfReissuing(was, is),
    mayMoveAccess: movesAccess(was, is),
    note,
  };
}

/** COPY GRANTS leaves out the ownership, which goes to the role that runs the statement, and so is given back. */
function replacing([older, was]: Version, [object, is]: Version, note: string, { owner }: Circumstances): Statement[] {
  const sql = `CREATE OR REPLACE ${issuedSql(object, is, { copiesGrants: true })}`;
  const handingBack = owner ? [{ sql: grantSql(makeGrant(OWNERSHIP, on(object.ref), owner), [OWNERSHIP]) }] : [];
  const { hazards = [], ...statement } = inPlace(was, [object, is], note);
  const strips: Hazard[] = was.shape && lostByReplacing([older, was]) ? ['exposure'] : [];
  return [
    { ...statement, sql, hazards: [...hazards, ...strips], replaces: true },
    ...handingBack,
    ...tagStatements(object, NOTHING),
  ];
}

/** What OR REPLACE would take from a view, if anything. */
function lostByReplacing([{ definition, tags }, { shape }]: Version): string | undefined {
  const { masks = [], rowAccess, tags: onColumns = [], metrics = [], schedule } = definition?.attachments ?? {};
  if (masks.length > 0 || rowAccess) return 'its policies';
  if (tags.size + onColumns.length > 0) return 'its tags';
  if (metrics.length > 0) return 'its data metric functions';
  if (schedule) return 'its data metric schedule';
  return shape?.isStreamed ? 'what its stream has not read' : undefined;
}

/** CREATE OR ALTER can add and drop a view's columns at the end. A list that is not known is left to Snowflake. */
function keepsColumnsInPlace({ shape: had }: Issued, { shape: has }: Issued): boolean {
  return had?.columns?.every((name, index) => name === (has?.columns?.[index] ?? name)) ?? true;
}

/** Whether neither CREATE OR ALTER nor OR REPLACE will do for a view. */
export function mustStayAsItWas(before: Version, [object, is]: Version): boolean {
  const [, was] = before;
  const canBeAltered = object.kind === 'view' && keepsColumnsInPlace(was, is);
  return object.kind.endsWith('view') && isChanged(was, is) && !canBeAltered && lostByReplacing(before) !== undefined;
}

export function isChanged(was: Issued, is: Issued): boolean {
  return fingerprintOf(was) !== fingerprintOf(is) || was.shape?.ofSources !== is.shape?.ofSources;
}

const REPLACED = 'It is replaced, and keeps its grants. A policy or a tag that was put on it by hand is lost';

export function reissueView(before: Version, after: Version, how: Circumstances): Statement[] {
  const [[, was], [object, is]] = [before, after];
  // What the script being undone attached goes in any case.
  const losesOnlyWhatGoes = how.rollback && !was.shape?.isStreamed && !lostByReplacing(after);
  const loss = losesOnlyWhatGoes ? undefined : lostByReplacing(before);
  // Whether a CREATE OR ALTER with the same text makes `*` start afresh is not documented.
  const isReshaped = was.shape?.ofSources !== is.shape?.ofSources;
  const canBeAltered = object.kind === 'view' && keepsColumnsInPlace(was, is);
  if ((!loss && !canBeAltered) || (!lostByReplacing(before) && isReshaped))
    return replacing(before, after, REPLACED, how);
  if (canBeAltered) return [inPlace(was, after, isReshaped ? 'Its "*" stands for other columns now' : undefined)];
  const reason = `CREATE OR ALTER cannot move or rename its columns, and OR REPLACE would lose ${loss}`;
  const fix = 'Keep its columns in place and add new ones last, or define a new view beside it';
  return [leftUndone(object, { sql: createOrAlter(object, is), reason, fix }, how)];
}

const SECONDS_IN = { SECOND: 1, MINUTE: 60, HOUR: 3600, DAY: 86_400 };

/** DOWNSTREAM has no lag of its own, and counts as the longest. */
function lagOf({ clauses }: Issued): number {
  const [, amount, unit = ''] =
    /(\d+) *(SECOND|MINUTE|HOUR|DAY)/i.exec(clauses.get('TARGET_LAG')?.canonical ?? '') ?? [];
  return amount ? Number(amount) * SECONDS_IN[unit.toUpperCase() as keyof typeof SECONDS_IN] : Infinity;
}

export function reissueDynamicTable([older, was]: Version, after: Version): Statement[] {
  const [object, is] = after;
  const statement = inPlace(was, after);
  const rebuilds = statement.mayMoveAccess || changedClauses(was.clauses, is.clauses).includes('REFRESH_MODE');
  const hazards: Hazard[] = [
    ...(rebuilds ? ['interruption' as const] : []),
    // A column can leave from the middle, and come back only at the end.
    ...(fixedChanges(object, older).length > 0 ? ['irreversible' as const] : []),
    ...(lagOf(is) < lagOf(was) ? ['cost' as const] : []),
  ];
  return [
    {
      ...statement,
      hazards,
      note: rebuilds
        ? 'Its next refresh builds it afresh. Snowflake refuses this if a column changes its type'
        : undefined,
    },
  ];
}

/** What CREATE OR ALTER cannot change of a function or a procedure, besides its parameters. */
const FIXED_IN_A_ROUTINE = ['LANGUAGE', 'HANDLER', 'VOLATILITY', 'NULL HANDLING', 'TARGET_PATH'];

export function reissueRoutine(before: Version, after: Version, how: Circumstances): Statement[] {
  const [[, was], [object, is]] = [before, after];
  const changed = changedClauses(was.clauses, is.clauses).filter((name) => FIXED_IN_A_ROUTINE.includes(name));
  if (!isSame(was.list, is.list)) changed.push('parameters');
  if (changed.length === 0) return [inPlace(was, after)];
  const reason = `CREATE OR ALTER cannot change its ${changed.join(', ').toLowerCase()}`;
  if (object.kind !== 'data metric function') return replacing(before, after, `${reason}, so it is replaced`, how);
  const fix = 'Define a new one beside it, and attach that';
  return [leftUndone(object, { sql: createOrAlter(object, is), reason, fix }, how)];
}
