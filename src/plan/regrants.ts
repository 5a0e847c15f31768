import type { Grant } from '../model/grant.js';
import { hasBulkForm } from '../snowflake/privileges.js';
import type { Context } from './context.js';
import { partWithin } from './creators.js';
import type { GrantDiff } from './grant-diff.js';
import type { GrantWriter } from './grant-writer.js';
import { neighboursAmong, withoutRepeats } from './overlap.js';
import { isBackedByAll, warnOfSweep } from './swept.js';

/** After the DROP of a role that may have owned tables, gives the rules' grants on such tables again. */
export function planRegrants(context: Context, { wanted }: GrantDiff, writer: GrantWriter): void {
  const { changes, after, settings } = context;
  const workplaces = [...changes.creators].flatMap(([key, places]) => (changes.dropped.has(key) ? places : []));
  const distinct = new Map(
    workplaces.map((place) => [JSON.stringify([place.container.key, place.type, place.inOwnSchemas]), place]),
  );
  const atRisk: Grant[] = [];
  for (const workplace of distinct.values())
    for (const grant of wanted.values()) {
      const part = partWithin(grant, workplace, after);
      if (part) atRisk.push(part);
    }

  const isSkipped = ({ target, grantee }: Grant): boolean =>
    settings.onlyFuture && target.scope === 'all' && grantee.type !== 'SHARE';
  const again = withoutRepeats(atRisk.filter((grant) => grant.target.scope !== 'future' && !isSkipped(grant)));
  const futures = atRisk.filter(({ target }) => target.scope === 'future');
  const neighbours = neighboursAmong(again, futures);
  for (const future of futures) {
    const isGivenAgain =
      hasBulkForm('all', future.target.type, future.privilege) && isBackedByAll(future, neighbours(future));
    if (!isGivenAgain) warnOfSweep(context, future, { what: 'where a dropped role owned them' });
  }
  // The objects are now secadm's, and out of dbadm's reach.
  writer.write('grant again', 'grant', again, {
    heading: 'Given again, in case a dropped role was their grantor',
    duty: 'grantadm',
    passing: true,
  });
}
