import { isShutOut } from '../kinds/common/ddl.js';
import { servesOtherAccounts } from '../kinds/index.js';
import { consumersOf } from '../kinds/share.js';
import { append, groupBy, sortBy } from '../model/collections.js';
import type { Grant } from '../model/grant.js';
import { accessKey, accessOrder, givesAsMuch } from '../model/grant.js';
import type { Ref } from '../model/ref.js';
import { distinctInOrder, isRole } from '../model/ref.js';
import { Entrances } from './entrances.js';
import { chainOf, type Holdings } from './holdings.js';
import { describeMeans } from './means.js';
import type { Question } from './question.js';
import { askedAbout, grantsAskedFor, grantsThrough, meansAskedFor } from './question.js';

export interface Answer {
  readonly holder: Ref;
  readonly grant: Grant;
  readonly via: readonly Ref[];
  /** Why it is of no use. */
  readonly useless?: string;
  /** Set where the grant is a way to get access: how. */
  readonly means?: string;
  /** The view, dynamic table or function that the grant opens, and that shows what was asked about. */
  readonly through?: Ref;
  /** For a share, its consumers. */
  readonly accounts?: readonly string[];
}

/** Each grant's place in the answer. Grants of one privilege on one target share a place, whoever they are to. */
function placesInAnswer(grants: readonly Grant[]): Map<Grant, number> {
  const alike = groupBy(sortBy(grants, accessOrder), accessKey);
  return new Map([...alike.values()].flatMap((group, place) => group.map((grant) => [grant, place] as const)));
}

type Found = Pick<Answer, 'grant' | 'via'>;

/** One answer per holder, privilege and target, with the shortest chain of roles that gives it. */
export function* answer(holdings: Holdings, question: Question): Generator<Answer> {
  const asked = grantsAskedFor(holdings, question);
  const means = new Set(meansAskedFor(holdings, question, asked).map(({ grant }) => grant));
  const onlyMeans = new Set([...means].filter((grant) => !asked.get(grant.grantee.key)?.includes(grant)));
  for (const grant of onlyMeans) append(asked, grant.grantee.key, grant);
  const windows = grantsThrough(holdings, question);
  const isDirect = askedAbout(holdings, question);
  const relevant = holdings.holdersOf(asked.keys());
  const entrances = new Entrances(holdings);
  const places = placesInAnswer([...asked.values()].flat());

  /** Roles come nearest first, so the first grant for a place has the shortest chain. One with the grant option beats it. */
  function grantsOf(holder: Ref): Found[] {
    const byPlace = new Map<number, Found>();
    const take = (grantee: string, via: readonly Ref[]): void => {
      for (const grant of asked.get(grantee) ?? []) {
        const place = places.get(grant) ?? 0;
        if (!givesAsMuch(byPlace.get(place)?.grant, grant)) byPlace.set(place, { grant, via });
      }
    };
    if (!isRole(holder)) take(holder.key, []);
    for (const [key, link] of holdings.rolesOf(holder, relevant)) if (asked.has(key)) take(key, chainOf(link));
    return [...byPlace].sort(([a], [b]) => a - b).map(([, found]) => found);
  }

  function answersFor(holder: Ref): Answer[] {
    const declared = holdings.account.objects.get(holder.key);
    const whyUseless = entrances.checker(holder);
    const disabled = isShutOut(declared) ? 'the user is disabled' : undefined;
    const accounts = servesOtherAccounts(holder) ? consumersOf(declared) : undefined;
    const answers = grantsOf(holder).flatMap(({ grant, via }): Answer | Answer[] => {
      if (means.has(grant)) return { holder, grant, via, useless: disabled, means: describeMeans(grant) };
      const answerFor = (through?: Ref): Answer => {
        const useless = whyUseless(grant, through ? [through] : question.on) ?? disabled;
        return { holder, grant, via, accounts, through, useless };
      };
      const indirect = windows.get(grant)?.map(answerFor);
      if (!indirect) return answerFor();
      return isDirect(grant) ? [answerFor(), ...indirect] : indirect;
    });
    // Whoever has the privilege already needs no means to get it.
    const hasIt =
      question.privileges.length > 0 &&
      answers.some(({ grant, useless, through }) => !useless && !through && !onlyMeans.has(grant));
    return hasIt ? answers.filter(({ grant }) => !onlyMeans.has(grant)) : answers;
  }

  const holders = question.holders.length > 0 ? distinctInOrder(question.holders) : holdings.holders;
  for (const holder of holders) if (relevant.has(holder.key)) yield* answersFor(holder);
}
