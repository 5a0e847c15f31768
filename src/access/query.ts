import { isShutOut } from '../kinds/common/ddl.js';
import { servesOtherAccounts, signsIn } from '../kinds/index.js';
import { consumersOf } from '../kinds/share.js';
import { append, compositeKey, groupBy, sortBy } from '../model/collections.js';
import type { Grant } from '../model/grant.js';
import { accessKey, accessOrder, givesAsMuch } from '../model/grant.js';
import type { Ref } from '../model/ref.js';
import { distinctInOrder, isRole } from '../model/ref.js';
import { Entrances } from './entrances.js';
import { chainOf, type Holdings } from './holdings.js';
import { describeMeans } from './means.js';
import type { Question } from './question.js';
import { askedAbout, grantsAskedFor, grantsThrough, meansAskedFor } from './question.js';

export interface Holding {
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

export interface Answer extends Holding {
  readonly holder: Ref;
}

/** All that one holder has. Users who hold the same roles share one list, so what is made of it can be kept. */
export type Answers = readonly [holder: Ref, holdings: readonly Holding[]];

/** Each grant's place in the answer. Grants of one privilege on one target share a place, whoever they are to. */
function placesInAnswer(grants: readonly Grant[]): Map<Grant, number> {
  const alike = groupBy(sortBy(grants, accessOrder), accessKey);
  return new Map([...alike.values()].flatMap((group, place) => group.map((grant) => [grant, place] as const)));
}

type Found = Pick<Holding, 'grant' | 'via'>;

/** Equal for the users whose access is the same. Undefined for anyone who has something of its own. */
function likenessOf(holdings: Holdings, holder: Ref): string | undefined {
  if (!signsIn(holder) || holdings.given.has(holder.key)) return undefined;
  const roles = holdings.direct(holder).map(({ key }) => key);
  return compositeKey(isShutOut(holdings.account.objects.get(holder.key)), ...roles);
}

/** So many holdings are kept for the users still to come. */
const MOST_KEPT = 1_000_000;

/** Works out each list once for all the holders that are alike, and forgets it after the last of them. */
function* sharingAmongAlike(
  holdings: Holdings,
  holders: readonly Ref[],
  work: (holder: Ref) => Holding[],
): Generator<Answers> {
  const likenesses = holders.map((holder) => likenessOf(holdings, holder));
  const lastPlaces = new Map(likenesses.map((likeness, index) => [likeness, index]));
  const kept = new Map<string | undefined, Holding[]>();
  let size = 0;
  for (const [index, holder] of holders.entries()) {
    const likeness = likenesses[index];
    const known = kept.get(likeness);
    const list = known ?? work(holder);
    const isNeededAgain = likeness !== undefined && lastPlaces.get(likeness) !== index;
    if (known && !isNeededAgain) {
      kept.delete(likeness);
      size -= list.length;
    } else if (!known && isNeededAgain && size < MOST_KEPT) {
      kept.set(likeness, list);
      size += list.length;
    }
    if (list.length > 0) yield [holder, list];
  }
}

/** One answer per holder, privilege and target, with the shortest chain of roles that gives it. */
export function* answer(holdings: Holdings, question: Question): Generator<Answer> {
  for (const [holder, list] of answersByHolder(holdings, question))
    for (const holding of list) yield { holder, ...holding };
}

export function answersByHolder(holdings: Holdings, question: Question): Generator<Answers> {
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

  function answersFor(holder: Ref): Holding[] {
    const declared = holdings.account.objects.get(holder.key);
    const whyUseless = entrances.checker(holder);
    const disabled = isShutOut(declared) ? 'the user is disabled' : undefined;
    const accounts = servesOtherAccounts(holder) ? consumersOf(declared) : undefined;
    const answers = grantsOf(holder).flatMap(({ grant, via }): Holding | Holding[] => {
      if (means.has(grant)) return { grant, via, useless: disabled, means: describeMeans(grant) };
      const answerFor = (through?: Ref): Holding => {
        const useless = whyUseless(grant, through ? [through] : question.on) ?? disabled;
        return { grant, via, accounts, through, useless };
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
  return sharingAmongAlike(
    holdings,
    holders.filter(({ key }) => relevant.has(key)),
    answersFor,
  );
}
