// An inherited grant gives what a grant ON ALL and one ON FUTURE give together. Read as those two, a switch from one form
// to the other changes nobody's access, and every question about access has the same answer for both.

import { type Account, isOwn } from '../model/account.js';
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

/** What the other version names and does not make is there in this one too, so naming it changes nobody's access. */
function knownInAccount(account: Account, other: Account | undefined): Ref[] {
  const theirs = other ? namedInAccount(other).filter(({ key }) => !isOwn(other.objects.get(key))) : [];
  return distinctInOrder([...namedInAccount(account), ...theirs]);
}

/** One in the whole account is also spelt out for each database, or each object, that is known to be there. */
export function asOrdinaryGrants(inherited: readonly Grant[], account: Account, other?: Account): Grant[] {
  const named = inherited.some(({ target }) => target.ref.key === ACCOUNT.key) ? knownInAccount(account, other) : [];
  function spelledOut(grant: Grant): Grant[] {
    const { type, ref } = grant.target;
    if (ref.key !== ACCOUNT.key) return [];
    if (OBJECT_TYPES.get(type)?.level !== 'account')
      return named.filter(isDatabase).flatMap((database) => asPair(grant, database));
    return named.filter((each) => each.type === type).map((each) => withChanges(grant, { target: on(each) }));
  }
  return inherited.flatMap((grant) => [...asPair(grant, grant.target.ref), ...spelledOut(grant)]);
}
