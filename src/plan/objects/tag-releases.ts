// Snowflake refuses to drop a container while a tag in it is in use elsewhere, so such tags are taken off first.
import { tagStatements } from '../../kinds/common/alter.js';
import { objectsInKindOrder } from '../../kinds/index.js';
import type { AccountObject } from '../../model/account.js';
import { NOTHING } from '../../model/account.js';
import type { Keys, Ref } from '../../model/ref.js';
import { containersOf, enclosing, isContainer } from '../../model/ref.js';
import type { Context } from '../context.js';
import type { Draft, Work } from '../order/draft.js';
import { workOn } from '../order/draft.js';
import { existsWithContainers, usable } from '../order/facts.js';
import { ALL_TAKEN, everythingUpTo } from '../order/milestones.js';
import type { Owners } from '../owners/owners.js';
import { keysOfOutlasting, outlastingContainers } from './outlasting.js';

interface Release {
  readonly carrier: AccountObject;
  readonly tags: readonly Ref[];
  readonly work: Work;
}

/** A tag that goes in the same DROP as its carrier may stay on it. `doomed` are the objects that are dropped. */
export function tagReleases(carriers: Iterable<AccountObject>, doomed: Keys, owners: Owners): Release[] {
  const tagged = [...carriers].filter(({ tags, control }) => tags.size > 0 && control !== 'none');
  return objectsInKindOrder(tagged).flatMap((carrier) => {
    const ownDrop = enclosing(carrier.ref, doomed)?.key;
    const goesInAnotherDrop = (tag: Ref): boolean => (enclosing(tag, doomed)?.key ?? ownDrop) !== ownDrop;
    const released = new Map([...carrier.tags].filter(([, { tag }]) => goesInAnotherDrop(tag)));
    const tags = Array.from(released.values(), ({ tag }) => tag);
    const usual = workOn(carrier, 'Tags that are about to go');
    return tagStatements({ ...carrier, tags: NOTHING }, released).map(({ sql, privileges, hazards }): Release => {
      const runner = owners.runnerFor(carrier, usual.duty, privileges);
      return { carrier, tags, work: { ...usual, ...runner, action: 'alter', sql, hazards } };
    });
  });
}

/** Before the DROPs of removed objects. Any carrier but these has had its tags altered, or has a DROP before the tag's. */
export function planTagReleases({ before, changes, settings, owners }: Context): Draft[] {
  const { removed, dropped, kept, adopted, replaced } = changes;
  if (removed.size === 0) return [];
  const outermostRemoved = [...removed.values()].filter(({ ref }) => !enclosing(ref.parent, removed));
  const roots = new Set(outermostRemoved.map(({ ref }) => ref.key));

  function goesWithContainer({ ref }: AccountObject): boolean {
    const root = enclosing(ref, roots);
    const hasEarlierDrop = dropped.has(ref.key) && !roots.has(ref.key);
    return root !== undefined && isContainer(root) && !hasEarlierDrop;
  }

  function isLeftAsItIs({ ref }: AccountObject): boolean {
    const stays = !enclosing(ref, removed) || (settings.drop === 'all' && !enclosing(ref, dropped));
    const isAltered = kept.has(ref.key) || adopted.has(ref.key);
    return stays && !isAltered && !enclosing(ref, replaced);
  }

  const outlasting = keysOfOutlasting(outlastingContainers(removed));
  const carriers = [...before.objects.values()].filter(
    (object) =>
      object.tags.size > 0 && (goesWithContainer(object) || isLeftAsItIs(object) || outlasting.has(object.ref.key)),
  );
  return tagReleases(carriers, roots, owners.afterGrants).map(({ carrier, tags, work }) => ({
    work: { ...work, commented: settings.drop !== 'all' || !tags.some((tag) => enclosing(tag, dropped)) },
    placement: {
      section: 'other drops',
      needs: [
        ...everythingUpTo(ALL_TAKEN),
        ...[carrier.ref, ...tags].flatMap(existsWithContainers),
        ...containersOf(carrier.ref).map(usable),
      ],
      provides: [],
    },
  }));
}
