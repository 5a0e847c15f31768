import type { Account } from '../model/account.js';
import { compositeKey } from '../model/collections.js';
import { Findings } from '../model/diagnostic.js';
import { byKey, type Grant, isMembership } from '../model/grant.js';
import type { Plan } from '../plan/plan.js';
import type { Flags } from './flags.js';
import type { Io } from './io.js';
import type { Versions } from './versions.js';

/** The grants that the whole script would revoke, and a filtered one leaves. */
function sparedByFilter({ before, steps, isFiltered }: Plan): Grant[] {
  if (!isFiltered) return [];
  const revokes = new Set(
    steps
      .filter(({ action }) => action === 'revoke')
      .map(({ subject, granted }) => compositeKey(subject.key, granted?.key)),
  );
  const isRevoked = (grant: Grant): boolean =>
    revokes.has(compositeKey(grant.grantee.key, isMembership(grant) ? grant.target.key : undefined));
  return [...before.grants.values()].filter((grant) => !isRevoked(grant));
}

/** Where the script ends, with the grants that it leaves behind, and with those that `only_future` puts off. */
function endOf(plan: Plan | undefined, newer: Account): Account {
  const [, end = newer] = plan?.asDeployed?.() ?? [];
  return {
    ...end,
    grants: new Map([...byKey(plan ? sparedByFilter(plan) : []), ...end.grants, ...(plan?.after ?? newer).grants]),
  };
}

/** The breaches of the assertions, in the account as the plan leaves it. Without a plan, in the new version. */
export async function breachesAfter(
  io: Io,
  flags: Flags,
  versions: Versions,
  plan: Plan | undefined,
): Promise<Findings> {
  const { older, newer, findings, shown } = versions;
  if (!newer.assertions?.length && flags.all('assertions').length === 0) return new Findings();
  const { assertionsFor, testAssertions } = await import('./assertions.js');
  const assertions = await assertionsFor(io, flags, newer, findings);
  const end = endOf(plan, newer);
  if (plan?.isRollback)
    return testAssertions(assertions, { account: end, knownFrom: [newer], waivedSince: 'it is a rollback' }, findings);
  if (!shown) return testAssertions(assertions, { account: end }, findings);

  const { accountOnceMended } = await import('../reconcile/as-shown.js');
  const now = shown();
  const breaches = testAssertions(assertions, { account: accountOnceMended(now, older, end) }, findings);
  if (breaches.failed) return breaches;
  // Stopping here would hold back the very script that mends the account.
  const waivedSince = 'it is broken in the snapshot, and the script mends it';
  return testAssertions(assertions, { account: now, knownFrom: [newer], waivedSince }, new Findings());
}
