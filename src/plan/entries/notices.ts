// What a script leaves undone about `sql` entries, or does that they may not survive.

import { propertyMentions, tagMentions } from '../../kinds/common/mentions.js';
import type { SqlEntry } from '../../model/account.js';
import { isOwn } from '../../model/account.js';
import type { Position } from '../../model/diagnostic.js';
import type { Ref } from '../../model/ref.js';
import { describe, enclosing } from '../../model/ref.js';
import { fold } from '../../snowflake/names.js';
import type { Context } from '../context.js';
import type { RemovedEntry } from './changes.js';
import { startsEmpty } from './changes.js';
import { neededBy, providedBy, providedByEntries } from './reach.js';

function warnOfAccessThatStays({ findings }: Context, entry: RemovedEntry): void {
  const revokes = entry.down.flatMap(({ effect }) => (effect?.verb === 'revoke' ? effect : []));
  if (!entry.isCommented) return;
  const fix = entry.holdsData
    ? 'Run it by hand, or with --drop all. An entry that says "holds_data: false" has its down run by default.'
    : 'Run it by hand, or in another drop mode.';
  for (const { grantee, target } of revokes) {
    const message = `${grantee} keeps its access to ${target}, since the down of the sql entry ${entry.name} is a comment`;
    findings.add('grants-remain', entry.at, message, fix);
  }
}

/** An entry that does not say what it needs, and has the name of something that starts afresh, may have to run again. */
function warnIfItMayBeLost(context: Context, entry: SqlEntry, emptied: readonly Ref[]): void {
  if (entry.needs) return;
  const words = new Set(entry.up.flatMap(({ sql }) => sql.match(/"(?:[^"]|"")+"|[\w$]+/g) ?? []).map(fold));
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
  for (const entry of entries.removed) warnOfAccessThatStays(context, entry);
  const emptied = [...changes.replaced.values()]
    .map(({ after }) => after.ref)
    .filter((ref) => startsEmpty(context, changes, ref));
  for (const entry of emptied.length > 0 ? entries.resting : []) warnIfItMayBeLost(context, entry, emptied);
  warnOfWhatIsStillNamed(context);
}
