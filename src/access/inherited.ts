// An inherited grant gives what a grant ON ALL and one ON FUTURE give together. Read as those two, a switch from one form
// to the other changes nobody's access, and every question about access has the same answer for both.

import type { Account } from '../model/account.js';
import { type Grant, on, withChanges } from '../model/grant.js';
import { distinctInOrder, isDatabase, outermost, type Ref } from '../model/ref.js';
import { ACCOUNT } from '../snowflake/names.js';
import { bulkTarget, OBJECT_TYPES } from '../snowflake/privileges.js';

function asPair(grant: Grant, container: Ref): Grant[] {
  return (['all', 'future'] as const).map((scope) =>
    withChanges(grant, { target: bulkTarget(scope, grant.target.type, container) }),
  );
}

/** What is directly in the account, as far as the rules name it. Nothing is inherited in an imported database. */
function namedInAccount({ objects, grants }: Account): Ref[] {
  const named = [
    ...Array.from(objects.values(), ({ ref }) => ref),
    ...Array.from(grants.values(), ({ target }) => target.ref),
  ];
  return distinctInOrder(named.map(outermost)).filter(
    ({ key, name }) => objects.get(key)?.kind !== 'import' && name !== 'SNOWFLAKE',
  );
}

/** One in the whole account is also spelt out for each database, or each object, that the rules name. */
export function asOrdinaryGrants(inherited: readonly Grant[], account: Account): Grant[] {
  const named = inherited.some(({ target }) => target.ref.key === ACCOUNT.key) ? namedInAccount(account) : [];
  function spelledOut(grant: Grant): Grant[] {
    const { type, ref } = grant.target;
    if (ref.key !== ACCOUNT.key) return [];
    if (OBJECT_TYPES.get(type)?.level !== 'account')
      return named.filter(isDatabase).flatMap((database) => asPair(grant, database));
    return named.filter((each) => each.type === type).map((each) => withChanges(grant, { target: on(each) }));
  }
  return inherited.flatMap((grant) => [...asPair(grant, grant.target.ref), ...spelledOut(grant)]);
}
