// A database or schema that vanishes while a look-alike appears was probably meant to be renamed.

import { KINDS } from '../../kinds/registry.js';
import type { AccountObject } from '../../model/account.js';
import { groupBy } from '../../model/collections.js';
import { nearest } from '../../model/nearest.js';
import { describe, enclosing, isContainer } from '../../model/ref.js';
import type { Context } from '../context.js';

// Comparing names is quadratic, and a change this large is no slip.
const MOST_CANDIDATES = 200;

/** Gives a text that is equal for two of the objects if they have the same contents and properties. */
function shapesAmong(objects: Iterable<AccountObject>): (object: AccountObject) => string {
  const children = groupBy(objects, ({ origin }) => origin?.under);
  return ({ ref, properties }) => {
    const contents = (children.get(ref.key) ?? []).map(({ origin }) => origin?.key);
    const settings = [...properties].map(([name, { canonical }]) => `${name}=${canonical}`);
    return JSON.stringify([contents.sort(), settings.sort()]);
  };
}

function isDeclaredContainer({ ref, kind, origin }: AccountObject): boolean {
  return isContainer(ref) && KINDS[kind].holdsData === true && origin !== undefined;
}

function keyInFile({ origin }: AccountObject): string {
  return origin?.key ?? '';
}

export function suggestRenames({ changes, findings, settings }: Context): void {
  const { removed, fresh, replaced } = changes;
  const vanished = [...removed.values()].filter(
    (object) => isDeclaredContainer(object) && !enclosing(object.ref.parent, removed),
  );
  if (vanished.length === 0 || settings.rollback) return;
  const oldShape = shapesAmong(removed.values());
  const newShape = shapesAmong(fresh.values());
  const appeared = [...fresh.values()].filter((object) => isDeclaredContainer(object) && !replaced.has(object.ref.key));
  const appearedIn = groupBy(appeared, ({ ref }) => ref.parent?.key);

  /** A slip of spelling, a longer or shorter name, or the same contents. */
  function lookAlikeOf(gone: AccountObject, siblings: ReadonlyMap<string, AccountObject>): AccountObject | undefined {
    const key = keyInFile(gone);
    const isAlike = (object: AccountObject): boolean =>
      keyInFile(object).includes(key) || key.includes(keyInFile(object)) || newShape(object) === oldShape(gone);
    return siblings.get(nearest(key, siblings.keys()) ?? '') ?? [...siblings.values()].find(isAlike);
  }

  for (const gone of vanished.slice(0, MOST_CANDIDATES)) {
    const key = keyInFile(gone);
    const candidates = appearedIn.get(gone.ref.parent?.key)?.slice(0, MOST_CANDIDATES) ?? [];
    const siblings = new Map(candidates.map((object) => [keyInFile(object), object]));
    const twin = lookAlikeOf(gone, siblings);
    // A known rename that also needs a recreate is a drop and a create.
    const isKnownRename = siblings.has(key) || twin?.origin?.renamedFrom?.key === key;
    if (!twin || isKnownRename) continue;
    const message = `${describe(gone.ref)} is removed while ${twin.ref.name} appears, which would start empty`;
    findings.add('possible-rename', twin.at, message, `If they are one, add "renamed_from: ${key}" to keep its data.`);
  }
}
