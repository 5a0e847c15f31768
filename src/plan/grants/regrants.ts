import { compositeKey, partition } from '../../model/collections.js';
import type { Grant } from '../../model/grant.js';
import { isOnFuture } from '../../model/grant.js';
import { hasBulkForm } from '../../snowflake/privileges.js';
import type { Context } from '../context.js';
import { CREATORS_DROPPED } from '../objects/drops.js';
import type { Draft, Placement } from '../order/draft.js';
import { existsWithContainers } from '../order/facts.js';
import { ALL_TAKEN, everythingUpTo } from '../order/milestones.js';
import type { Workplace } from './creators.js';
import { partWithin } from './creators.js';
import type { GrantDiff } from './diff.js';
import { neighboursAmong, withoutRepeats } from './overlap.js';
import { isBackedByAll, warnOfSweep } from './swept.js';
import { isSkippedByOnlyFuture } from './wide-grants.js';
import type { GrantWriter } from './writer.js';

/** Where the roles that are really dropped could make objects, each place once. */
function workplacesOfDropped({ changes }: Context): Workplace[] {
  const workplaces = [...changes.creators].flatMap(([key, places]) => (changes.dropped.has(key) ? places : []));
  const idOf = ({ container, type, inOwnSchemas }: Workplace): string =>
    compositeKey(container.key, type, inOwnSchemas);
  return [...new Map(workplaces.map((place) => [idOf(place), place])).values()];
}

/**
 * If LOADER made a table, it is the grantor of every grant on that table, and DROP ROLE LOADER takes them all away. So
 * after such a DROP the rules' grants are given again wherever the role could create.
 */
export function planRegrants(context: Context, { wanted }: GrantDiff, writer: GrantWriter): Draft[] {
  const { after, settings } = context;
  const atRisk = workplacesOfDropped(context).flatMap((workplace) =>
    [...wanted.values()].flatMap((grant) => partWithin(grant, workplace, after) ?? []),
  );
  const [futures, onExisting] = partition(atRisk, isOnFuture);
  const again = withoutRepeats(onExisting.filter((grant) => !(settings.onlyFuture && isSkippedByOnlyFuture(grant))));
  const neighbours = neighboursAmong(again, futures);
  for (const future of futures) {
    const isGivenAgain =
      hasBulkForm('all', future.target.type, future.privilege) && isBackedByAll(future, neighbours(future));
    if (!isGivenAgain) warnOfSweep(context, future, { why: 'where a dropped role owned them' });
  }
  const place = ({ target }: Grant): Placement => ({
    section: "secadm's drops",
    needs: [...everythingUpTo(ALL_TAKEN), CREATORS_DROPPED, ...existsWithContainers(target.ref)],
    provides: [],
  });
  // The objects are now secadm's, and out of dbadm's reach.
  return writer.grants(again, place, {
    heading: 'Given again, in case a dropped role was their grantor',
    duty: 'grantadm',
    passing: true,
  });
}
