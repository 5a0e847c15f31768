// The steps of `sql` entries, and their place among the rest.

import type { RawStatement, SqlEntry } from '../../model/account.js';
import { concatenated } from '../../model/collections.js';
import type { Position } from '../../model/diagnostic.js';
import type { Hazard } from '../../model/hazard.js';
import type { Ref } from '../../model/ref.js';
import { describe, plainName } from '../../model/ref.js';
import { grantsIn } from '../../snowflake/effects.js';
import { childRef } from '../../snowflake/names.js';
import type { Context } from '../context.js';
import { hazardsOfRawSql } from '../hazards/entries.js';
import type { Draft, Placement, Work } from '../order/draft.js';
import { IN_PREPARATION, oneByOne } from '../order/draft.js';
import { defined, existed, exists, settled, usable } from '../order/facts.js';
import { ALL_GIVEN, ALL_TAKEN, ENTRIES_RUN, everythingUpTo, PREPARED } from '../order/milestones.js';
import type { Ordered } from '../order/sort.js';
import { orderSteps } from '../order/sort.js';
import type { Action, Step } from '../plan.js';
import type { RunningEntry } from './changes.js';
import { neededBy, providedBy } from './reach.js';
import type { RemovedEntry } from './removed.js';
import type { UpStatement } from './ups.js';

/** Which dependencies of the entries count: all that are known, or only those that the new version states. */
type Reliance = 'all' | 'stated';

function workOf({ name, duty, at }: SqlEntry, action: Action, sql: string): Work {
  const subject = childRef('SQL', undefined, name);
  const heading = `Entry ${subject.name} of the sql section`;
  return { action, kind: 'sql', subject, duty, sql, heading, isOpaque: true, at };
}

function upWork(context: Context, entry: SqlEntry, statement: UpStatement): Work {
  const { sql, effect, empties, isCommented } = statement;
  const hazards = hazardsOfRawSql(context, statement, entry.holdsData);
  if (empties) hazards.push('data-loss', 'irreversible');
  if (entry.down.length === 0) hazards.push('irreversible');
  const note = isCommented ? 'It was not dropped, so this would empty it. Run it only if it is gone' : undefined;
  return { ...workOf(entry, 'run', sql), hazards, commented: isCommented, note, drops: effect?.verb === 'drop' };
}

/** What an entry makes is still a stated dependency if another entry says that it needs it. */
function statedlyProvided({ after }: Context, entry: SqlEntry): Ref[] {
  const isNeeded = ({ key }: Ref): boolean =>
    [...after.scripts.values()].some(({ needs }) => needs?.some((need) => need.key === key));
  return [...entry.provides, ...providedBy(entry, after).filter(isNeeded)];
}

function planUp(context: Context, entry: RunningEntry, reliance: Reliance): Draft[] {
  const provided = reliance === 'all' ? providedBy(entry, context.after) : statedlyProvided(context, entry);
  const granted = reliance === 'all' ? grantsIn(entry.up).flatMap(({ target, grantee }) => [target.ref, grantee]) : [];
  const placement: Placement = {
    section: 'sql entries',
    needs: [
      PREPARED,
      ...[...neededBy(entry, provided), ...granted].map(exists),
      ...(entry.needs ?? []).flatMap((ref) => [defined(ref), usable(ref)]),
    ],
    provides: [ENTRIES_RUN, ALL_GIVEN, ...provided.flatMap((ref) => [exists(ref), defined(ref), settled(ref)])],
  };
  return oneByOne(entry.statements.map((statement) => ({ work: upWork(context, entry, statement), placement })));
}

function noteOnDown(
  { isCommented, isStillInUse }: RemovedEntry,
  { effect, formerName }: RawStatement,
): string | undefined {
  if (isStillInUse) return 'Still in use by something that stays';
  if (formerName) return `This has the old name of ${describe(formerName)}`;
  return isCommented && effect?.verb === 'revoke' ? 'This access stays until the statement is run' : undefined;
}

function downDrafts(context: Context, entry: RemovedEntry, placement: Placement): Draft[] {
  const loss: Hazard = entry.holdsData ? 'data-loss' : 'access-removed';
  const works = entry.down.map(
    (statement): Work => ({
      ...workOf(entry, 'drop', statement.sql),
      commented: entry.isCommented || statement.formerName !== undefined,
      hazards: [loss, ...hazardsOfRawSql(context, statement, entry.holdsData)],
      note: noteOnDown(entry, statement),
    }),
  );
  return oneByOne(works.map((work) => ({ work, placement })));
}

/** Backwards: it waits for whatever named what it made, and what it needed waits for it. */
function planDown(context: Context, entry: RemovedEntry, reliance: Reliance): Draft[] {
  const { before } = context;
  const provided = reliance === 'all' ? providedBy(entry, before) : [];
  const needed = reliance === 'all' ? neededBy(entry, provided) : [];
  return downDrafts(context, entry, {
    section: "secadm's drops",
    needs: [...everythingUpTo(ALL_TAKEN), ...needed.flatMap((ref) => [exists(ref), usable(ref)])],
    provides: [],
    takes: provided.map(exists),
  });
}

/** For the preparation. After its schema is made anew, a `down` that revokes on a table would find none, and fail. */
export function planEarlyDowns(context: Context): Draft[] {
  const { before, entries } = context;
  return entries.removed
    .filter(({ goesFirst }) => goesFirst)
    .flatMap((entry) =>
      downDrafts(context, entry, {
        ...IN_PREPARATION,
        needs: (entry.needs ?? []).map(existed),
        takes: providedBy(entry, before).map(existed),
      }),
    );
}

/** `the sql entry LAKE needs stage D.S.FILES, which needs the sql entry LAKE`. */
function describeCycle(cycle: readonly Draft[]): string {
  const names = cycle.map(({ work }) => {
    if (work.isOpaque) return `the sql entry ${plainName(work.subject)}`;
    return work.action === 'grant' ? `a grant to ${describe(work.subject)}` : describe(work.subject);
  });
  const [first, ...others] = new Set(names);
  return `${first} needs ${[...others, first].join(', which needs ')}`;
}

function placeOfCycle(cycle: readonly Draft[]): Position | undefined {
  return (cycle.find(({ work }) => work.isOpaque) ?? cycle.find(({ work }) => work.at))?.work.at;
}

/**
 * Orders `others` together with the entries' steps. A cycle that rests on what was only read from an entry's SQL, or on the
 * old version, is no error: if the objects exist already, the script works with the entries in their usual place.
 */
export function orderWithEntries(context: Context, others: readonly Draft[]): Step[] {
  const { entries, admins, findings } = context;
  const order = (reliance: Reliance): Ordered => {
    const ups = entries.running.flatMap((entry) => planUp(context, entry, reliance));
    const downs = entries.removed
      .filter(({ goesFirst }) => !goesFirst)
      .flatMap((entry) => planDown(context, entry, reliance));
    return orderSteps(concatenated([ups, downs, others]), admins);
  };
  const first = order('all');
  if (!first.cycle) return first.steps;

  const { steps, cycle } = order('stated');
  if (cycle) {
    const fix = cycle.some(({ work }) => work.isOpaque)
      ? 'Split the entry in two, or take a name out of its needs or provides.'
      : 'Make the change in two commits, by way of a value that nothing has.';
    findings.add('dependency-cycle', placeOfCycle(cycle), `no step can come first: ${describeCycle(cycle)}`, fix);
  } else {
    const message = `${describeCycle(first.cycle)}, so one of them may be refused`;
    const fix = 'The entries run in order of name. Make the change in two commits, or split the entry.';
    findings.add('likely-refused', placeOfCycle(first.cycle), message, fix);
  }
  return steps;
}
