// What a script leaves undone about `sql` entries, or does that they may not survive.

import { propertyMentions, tagMentions } from '../../kinds/common/mentions.js';
import type { RawStatement, SqlEntry } from '../../model/account.js';
import { isOwn } from '../../model/account.js';
import { compositeKey, groupBy } from '../../model/collections.js';
import type { Position } from '../../model/diagnostic.js';
import type { Grant } from '../../model/grant.js';
import { isMembership, onClause, reliesOn } from '../../model/grant.js';
import { nearest } from '../../model/nearest.js';
import type { Ref } from '../../model/ref.js';
import { describe, enclosing, lastPart, typeAndName } from '../../model/ref.js';
import { grantsIn, grantsOfEntries, keepsState, wordsIn } from '../../snowflake/effects.js';
import { familyOf } from '../../snowflake/identity.js';
import type { Context } from '../context.js';
import { covers } from '../grants/overlap.js';
import type { RunningEntry } from './changes.js';
import { isInTheWay } from './downs.js';
import { createsIn, neededBy, providedBy, providedByEntries } from './reach.js';
import type { RemovedEntry } from './removed.js';
import { startsEmpty } from './ups.js';

function keeps(grant: Grant): string {
  const what = isMembership(grant) ? 'its access to' : `${grant.privilege} on`;
  return `${typeAndName(grant.grantee)} keeps ${what} ${onClause(grant.target)}`;
}

function warnOfCommentedDown({ after, findings }: Context, entry: RemovedEntry): void {
  for (const { formerName, sql } of entry.down) {
    if (!formerName) continue;
    const message = `a statement of the removed sql entry ${entry.name} is a comment, since ${describe(formerName)} is renamed first: ${sql}`;
    findings.add(
      'down-skipped',
      entry.at,
      message,
      'Run it by hand with the new name, or remove the entry in a commit before the rename.',
    );
  }
  if (!entry.isCommented) return;
  const fix = entry.holdsData
    ? 'Run it by hand, or with --drop all. An entry that says "holds_data: false" has its down run by default.'
    : 'Run it by hand, or in another drop mode.';
  const isComment = `the down of the sql entry ${entry.name} is a comment`;
  for (const grant of grantsIn(entry.down, 'revoke'))
    findings.add('grants-remain', entry.at, `${keeps(grant)}, since ${isComment}`, fix);
  if (isInTheWay(entry, after))
    findings.add('likely-refused', entry.at, `${isComment}, and another entry needs its object's name`, fix);
}

/** No `down` runs for an entry that only changes, so from GRANT SELECT, DELETE to GRANT SELECT, the DELETE stays. */
function warnOfWhatOldTextsLeave({ after, entries, changes, findings }: Context): void {
  if (entries.superseded.length === 0) return;
  const wanted = groupBy([...after.grants.values(), ...grantsOfEntries(after)], ({ grantee }) => grantee.key);
  const provided = providedByEntries(after);
  const fix = 'To run its old down, give the changed entry a new name.';
  for (const { name, up } of entries.superseded) {
    const { at, up: newer = [] } = after.scripts.get(name) ?? {};
    const revoked = grantsIn(newer, 'revoke');
    const isSpokenFor = (grant: Grant): boolean =>
      [...(wanted.get(grant.grantee.key) ?? []), ...revoked].some(
        (other) => other.grantee.key === grant.grantee.key && covers(other, grant),
      );
    const goesAnyway = (grant: Grant): boolean =>
      Boolean(reliesOn(grant, changes.dropped) ?? reliesOn(grant, entries.remade));
    for (const grant of grantsIn(up).filter((each) => !isSpokenFor(each) && !goesAnyway(each)))
      findings.add('grants-remain', at, `${keeps(grant)}, which the sql entry ${name} used to grant`, fix);
    for (const { ref, isQualified } of createsIn(up)) {
      if (!isQualified || provided.has(ref.key) || after.objects.has(ref.key) || enclosing(ref, changes.dropped))
        continue;
      findings.add('no-effect', at, `the sql entry ${name} no longer makes ${describe(ref)}, which stays`, fix);
    }
  }
}

function warnOfContents({ before, entries: { ups }, findings }: Context, entry: RunningEntry): void {
  for (const made of entry.holdsData ? createsIn(entry.up) : []) {
    const what = describe(made.ref);
    if (ups.isSpared(entry, made)) {
      const message = `the sql entry ${entry.name} does not replace ${what} again, since that would only empty it`;
      findings.add('entry-not-repeated', entry.at, message, 'If it should, give the entry "holds_data: false".');
    } else if (keepsState(made.ref.type) && ups.wasDropped(entry, made) && !before.objects.has(made.ref.key)) {
      const message = `${what} was dropped by the down of the sql entry ${entry.name}, and comes back empty`;
      findings.add(
        'no-undrop',
        entry.at,
        message,
        'If Snowflake can UNDROP it, do that by hand in place of this step.',
      );
    }
  }
}

/** What an entry needs may be made elsewhere, so only a name that is close to a known one is doubted. */
function warnOfSlipsInNeeds({ after, entries, findings }: Context): void {
  const stated = entries.running.flatMap(({ needs = [], at }) => needs.map((ref) => ({ ref, at })));
  if (stated.length === 0) return;
  const provided = [...after.scripts.values()].flatMap((entry) => providedBy(entry, after));
  const known = [...provided, ...Array.from(after.objects.values(), ({ ref }) => ref)];
  const siblings = groupBy(known, ({ type, parent }) => compositeKey(familyOf(type), parent?.key));
  for (const { ref, at } of stated) {
    const names = siblings.get(compositeKey(familyOf(ref.type), ref.parent?.key))?.map(lastPart) ?? [];
    const meant = names.includes(lastPart(ref)) ? undefined : nearest(lastPart(ref), names);
    if (meant)
      findings.add(
        'near-match',
        at,
        `nothing here makes ${describe(ref)}, which this entry needs`,
        `Did you mean ${meant}?`,
      );
  }
}

/** An entry that does not say what it needs, and has the name of something that starts afresh, may have to run again. */
function warnIfItMayBeLost(context: Context, entry: SqlEntry, emptied: readonly Ref[]): void {
  if (entry.needs) return;
  const words = wordsIn(entry.up.map(({ sql }) => sql).join(' '));
  const named = emptied.find(({ path }) => path.every((part) => words.has(part)));
  if (!named) return;
  const message = `${describe(named)} is made anew, and the sql entry ${entry.name}, which names it, does not run again`;
  const fix = `If it should, give it "needs: [${describe(named)}]". If not, give it "needs: []".`;
  context.findings.add('entry-not-repeated', entry.at, message, fix);
}

/** The keys of what the live `down`s take away. */
function takenByDowns({ before, after, entries }: Context): Set<string> {
  const stillProvided = providedByEntries(after);
  const live = entries.removed.filter((entry) => entry.down.length > 0 && !entry.isCommented);
  const keys = live.flatMap((entry) => providedBy(entry, before)).map(({ key }) => key);
  return new Set(keys.filter((key) => !stillProvided.has(key) && !isOwn(after.objects.get(key))));
}

/** A policy, say, that the script drops although an entry attaches it. */
function droppedButSetBy(up: readonly RawStatement[], { changes }: Context): Ref | undefined {
  const settings = up.filter(({ effect }) => effect?.verb === 'set').map(({ sql }) => sql);
  if (settings.length === 0) return undefined;
  const words = wordsIn(settings.join(' '));
  const dropped = [...changes.dropped].flatMap((key) => changes.removed.get(key)?.ref ?? []);
  return dropped.find(({ type, path }) => [...type.split(' '), ...path].every((part) => words.has(part)));
}

function warnOfWhatIsStillNamed(context: Context): void {
  const { after, changes, findings } = context;
  const taken = takenByDowns(context);
  const warn = (gone: Ref | undefined, at: Position | undefined): void => {
    const message = gone && `${describe(gone)} is removed by this change, and is still named here`;
    if (message) findings.add('dropped-but-named', at, message, 'Remove this mention too, or keep what it names.');
  };
  for (const entry of after.scripts.values())
    for (const ref of neededBy(entry, providedBy(entry, after)))
      warn(enclosing(ref, taken) ?? enclosing(ref, changes.removed), entry.at);
  for (const { up, at } of after.scripts.values()) warn(droppedButSetBy(up, context), at);
  if (taken.size === 0) return;
  for (const { target, at } of after.grants.values()) warn(enclosing(target.ref, taken), at);
  for (const object of after.objects.values()) {
    const mentions =
      object.control === 'none' ? [] : [...propertyMentions(object), ...tagMentions(object.tags.values())];
    for (const { ref } of mentions) warn(enclosing(ref, taken), object.at);
  }
}

export function warnOfEntries(context: Context): void {
  const { entries, changes } = context;
  for (const entry of entries.removed) warnOfCommentedDown(context, entry);
  for (const entry of entries.running) warnOfContents(context, entry);
  warnOfWhatOldTextsLeave(context);
  warnOfSlipsInNeeds(context);
  const emptied = [...changes.replaced.values()]
    .map(({ after }) => after.ref)
    .filter((ref) => startsEmpty(context, changes, ref));
  for (const entry of emptied.length > 0 ? entries.resting : []) warnIfItMayBeLost(context, entry, emptied);
  warnOfWhatIsStillNamed(context);
}
