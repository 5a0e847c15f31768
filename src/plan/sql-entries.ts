import type { SqlEntry } from '../model/account.js';
import { sortBy } from '../model/collections.js';
import { childRef } from '../snowflake/names.js';
import type { Context } from './context.js';
import type { Draft } from './script.js';

function draftFor({ name, duty }: SqlEntry, sql: string): Omit<Draft, 'action'> {
  const subject = childRef('SQL', undefined, name);
  return { kind: 'sql', subject, duty, sql, heading: `Entry ${subject.name} of the sql section` };
}

/** `up` in order of name when an entry is new or changed, and `down` the other way round when it is removed. */
export function planSqlEntries({ before, after, script, settings, findings }: Context): void {
  for (const entry of sortBy(after.scripts.values(), ({ name }) => name)) {
    const older = before.scripts.get(entry.name);
    if (older?.duty === entry.duty && older.up.join(';') === entry.up.join(';')) continue;
    for (const sql of entry.up) script.add('run up', { ...draftFor(entry, sql), action: 'run' });
  }
  for (const entry of sortBy(before.scripts.values(), ({ name }) => name).reverse()) {
    if (after.scripts.has(entry.name)) continue;
    if (entry.down.length === 0)
      findings.add(
        'no-effect',
        entry.at,
        `the removed sql entry ${entry.name} has no down, so what it made stays`,
        'Undo it by hand, if it should go.',
      );
    for (const sql of entry.down)
      script.add('run down', {
        ...draftFor(entry, sql),
        action: 'drop',
        commented: settings.drop !== 'all',
        hazards: ['data-loss'],
      });
  }
}
