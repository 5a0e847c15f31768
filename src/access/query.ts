import { isDisabled } from '../kinds/common/ddl.js';
import { signsIn } from '../kinds/index.js';
import { groupBy, sortBy } from '../model/collections.js';
import type { Grant } from '../model/grant.js';
import { accessKey, accessOrder } from '../model/grant.js';
import type { Ref } from '../model/ref.js';
import { distinctInOrder } from '../model/ref.js';
import { Entrances } from './entrances.js';
import { chainOf, type Holdings } from './holdings.js';
import type { Question } from './question.js';
import { grantsAskedFor } from './question.js';

export interface Answer {
  readonly holder: Ref;
  readonly grant: Grant;
  readonly via: readonly Ref[];
  /** Why it is of no use. */
  readonly useless?: string;
}

/** Each grant's place in the answer. Grants of one privilege on one target share a place, whoever they are to. */
function placesInAnswer(grants: readonly Grant[]): Map<Grant, number> {
  const alike = groupBy(sortBy(grants, accessOrder), accessKey);
  return new Map([...alike.values()].flatMap((group, place) => group.map((grant) => [grant, place] as const)));
}

/** One answer per holder, privilege and target, with the shortest chain of roles that gives it. */
export function* answer(holdings: Holdings, question: Question): Generator<Answer> {
  const asked = grantsAskedFor(holdings, question);
  const relevant = holdings.holdersOf(asked.keys());
  const entrances = new Entrances(holdings);
  const places = placesInAnswer([...asked.values()].flat());

  /** Roles come nearest first, so the first grant for a place has the shortest chain. */
  function grantsOf(holder: Ref): Pick<Answer, 'grant' | 'via'>[] {
    const byPlace = new Map<number, Pick<Answer, 'grant' | 'via'>>();
    const take = (grantee: string, via: readonly Ref[]): void => {
      for (const grant of asked.get(grantee) ?? []) {
        const place = places.get(grant) ?? 0;
        if (!byPlace.has(place)) byPlace.set(place, { grant, via });
      }
    };
    if (signsIn(holder)) take(holder.key, []);
    for (const [key, link] of holdings.rolesOf(holder, relevant)) if (asked.has(key)) take(key, chainOf(link));
    return [...byPlace].sort(([a], [b]) => a - b).map(([, found]) => found);
  }

  const holders = question.holders.length > 0 ? distinctInOrder(question.holders) : holdings.users;
  for (const holder of holders.filter(({ key }) => relevant.has(key))) {
    const whyUseless = entrances.checker(holder, question.on);
    const disabled = isDisabled(holdings.account.objects.get(holder.key)) ? 'the user is disabled' : undefined;
    for (const { grant, via } of grantsOf(holder)) yield { holder, grant, via, useless: whyUseless(grant) ?? disabled };
  }
}
