import { KINDS } from '../kinds/index.js';
import type { AccountObject } from '../model/account.js';
import { groupBy } from '../model/collections.js';
import type { Findings } from '../model/diagnostic.js';
import { nearest } from '../model/nearest.js';
import { describe, enclosing } from '../model/ref.js';
import { adminPrivileges } from './admin-roles.js';
import type { Context } from './context.js';

// Comparing names is quadratic, and a change this large is no slip.
const MOST_CANDIDATES = 200;

export function warnIfShared(before: AccountObject, after: AccountObject, verb: string, findings: Findings): void {
  if (!before.shared) return;
  const message = `this ${verb} ${describe(before.ref)}, which every environment shares`;
  findings.add('shared-object', after.at, message, 'Make sure that the other environments are ready for it.');
}

function shapes(objects: Iterable<AccountObject>): (object: AccountObject) => string {
  const children = groupBy(objects, ({ origin }) => origin?.under);
  return ({ ref, properties }) => {
    const contents = (children.get(ref.key) ?? []).map(({ origin }) => origin?.key);
    const settings = [...properties].map(([name, { canonical }]) => `${name}=${canonical}`);
    return JSON.stringify([contents.sort(), settings.sort()]);
  };
}

/** A database or schema that vanishes while a look-alike appears was probably meant to be renamed. */
export function suggestRenames({ changes, findings, settings }: Context): void {
  const candidate = ({ kind, origin }: AccountObject): boolean => KINDS[kind].undrops === true && origin !== undefined;
  const vanished = [...changes.removed.values()].filter(
    (object) => candidate(object) && !enclosing(object.ref.parent, changes.removed),
  );
  if (vanished.length === 0 || settings.rollback) return;
  const oldShape = shapes(changes.removed.values());
  const newShape = shapes(changes.fresh.values());
  const appeared = groupBy(
    [...changes.fresh.values()].filter((object) => candidate(object) && !changes.replaced.has(object.ref.key)),
    ({ ref }) => ref.parent?.key,
  );
  for (const gone of vanished.slice(0, MOST_CANDIDATES)) {
    const key = gone.origin?.key ?? '';
    const byKey = new Map(
      appeared
        .get(gone.ref.parent?.key)
        ?.slice(0, MOST_CANDIDATES)
        .map((object) => [object.origin?.key ?? '', object]),
    );
    const twin =
      byKey.get(nearest(key, byKey.keys()) ?? '') ??
      [...byKey].find(
        ([other, object]) => other.includes(key) || key.includes(other) || newShape(object) === oldShape(gone),
      )?.[1];
    // A known rename that also needs a recreate is a drop and a create.
    if (!twin || byKey.has(key) || twin.origin?.renamedFrom?.key === key) continue;
    const message = `${describe(gone.ref)} is removed while ${twin.ref.name} appears, which would start empty`;
    findings.add('possible-rename', twin.at, message, `If they are one, add "renamed_from: ${key}" to keep its data.`);
  }
}

export function noteAdminPrivileges({ before, after, script, settings, findings }: Context): void {
  if (!before.admins || before.observed || settings.rollback) return;
  const had = adminPrivileges(before, before.admins);
  for (const [role, privileges] of adminPrivileges(after, script.admins)) {
    const missing = privileges.filter((privilege) => !had.get(role)?.includes(privilege));
    if (missing.length === 0) continue;
    findings.add(
      'admin-roles-needed',
      undefined,
      `${role} now needs ${missing.join(', ')} on the account`,
      'Run the script of --admin-roles first.',
    );
  }
}
