// Holds an Account to its tests of access.

import type { Account } from '../model/account.js';
import type { Assertion, NamedHolder, Written } from '../model/assertion.js';
import { count, groupBy } from '../model/collections.js';
import type { Findings, Position } from '../model/diagnostic.js';
import { placeOf, Refusal } from '../model/diagnostic.js';
import { suggest } from '../model/nearest.js';
import type { Ref } from '../model/ref.js';
import { describe, distinctInOrder, lastPart, plainName } from '../model/ref.js';
import { foldPath } from '../snowflake/names.js';
import { Holdings, sortOf } from './holdings.js';
import { Lookup } from './lookup.js';
import type { Subject, Way } from './subjects.js';
import { accessSubject, roleSubject } from './subjects.js';

export interface Breach {
  readonly assertion: Assertion;
  readonly message: string;
  /** The lines that make the links, from the holder on. */
  readonly lines: readonly Position[];
}

type Fault = Omit<Breach, 'assertion'>;

const MOST_SHOWN = 10;

/** Turns an assertion's names into objects. A name that matches nothing is an error, so that no assertion passes by being empty. */
class Names {
  failed = false;

  constructor(
    private readonly lookup: Lookup,
    private readonly findings: Findings,
  ) {}

  #find<T>({ at }: Written, find: () => T[]): T[] {
    try {
      return find();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.failed = true;
      this.findings.add(error.code, at, error.message, error.fix);
      return [];
    }
  }

  holders(names: readonly NamedHolder[]): Ref[] {
    return names.flatMap((name) => this.#find(name, () => this.lookup.principals(name.sort, [name.text])));
  }

  roles(names: readonly Written[]): Ref[] {
    return distinctInOrder(this.holders(names.map((name) => ({ ...name, sort: 'role' }))));
  }

  objects(names: readonly Written[]): Ref[] {
    return names.flatMap((name) => this.#find(name, () => this.lookup.objects(name.text)));
  }

  privileges(names: readonly Written[]): string[] {
    const known = (text: string): string => {
      const privilege = this.lookup.privilege(text);
      if (privilege) return privilege;
      const fix = suggest(text, this.lookup.privileges, 'Name one such as select.');
      throw new Refusal('unknown-name', undefined, `there is no privilege ${text}`, fix);
    };
    return names.flatMap((name) => this.#find(name, () => name.text.split(',').map(known)));
  }
}

function faultOf(holdings: Holdings, { holder, how, lines }: Way): Fault {
  const who = holdings.hasUnknownMembers(holder)
    ? `${describe(holder)}, whose members are not known,`
    : describe(holder);
  return { message: `${who} ${how}`, lines };
}

function beyondOnly(holdings: Holdings, subject: Subject, allowed: readonly Ref[]): Fault[] {
  const allowedKeys = holdings.holdersOf(allowed.map(({ key }) => key));
  return subject([])
    .filter(({ holder }) => !allowedKeys.has(holder.key))
    .map((way) => faultOf(holdings, way));
}

function overLimit(holdings: Holdings, subject: Subject, most: number): Fault[] {
  const ways = subject([]);
  const uncounted = ways.filter(({ holder }) => sortOf(holder) === 'role');
  if (ways.length <= most || uncounted.length > 0) return uncounted.map((way) => faultOf(holdings, way));
  const names = ways.slice(0, MOST_SHOWN).map(({ holder }) => plainName(holder));
  const message = `it has ${count(ways.length, 'holder')}, and at_most is ${most}: ${names.join(', ')}${ways.length > names.length ? ' and more' : ''}`;
  return [{ message, lines: ways.slice(0, MOST_SHOWN).flatMap(({ lines }) => lines[0] ?? []) }];
}

function lacking(subject: Subject, what: string, wanted: readonly Ref[]): Fault[] {
  const ways = new Map(subject(wanted).map((way) => [way.holder.key, way]));
  return wanted.flatMap((holder) => {
    const way = ways.get(holder.key);
    if (way?.works) return [];
    return {
      message: `${describe(holder)} lacks ${what}${way ? `: it only ${way.how}` : ''}`,
      lines: way?.lines ?? [],
    };
  });
}

function heldTogether(holdings: Holdings, roles: readonly Ref[]): Fault[] {
  const byHolder = groupBy(
    roles.flatMap((role) => roleSubject(holdings, role)([])),
    ({ holder }) => holder.key,
  );
  return [...byHolder.values()].flatMap(([first, second]) =>
    first && second
      ? faultOf(holdings, {
          ...first,
          how: `${first.how}, and ${second.how}`,
          lines: [...first.lines, ...second.lines],
        })
      : [],
  );
}

/** `must` wants each privilege on each object, where the other tests ask who has any. */
function eachPart(holdings: Holdings, on: readonly Ref[], privileges: readonly string[]): [string, Subject][] {
  const singly = <T>(items: readonly T[]): T[][] => (items.length > 0 ? items.map((item) => [item]) : [[]]);
  return singly(on).flatMap((object) =>
    singly(privileges).map((privilege): [string, Subject] => [
      `${privilege[0] ?? 'access'}${object[0] ? ` on ${describe(object[0])}` : ''}`,
      accessSubject(holdings, { on: object, privileges: privilege }),
    ]),
  );
}

function faultsOf(holdings: Holdings, assertion: Assertion, names: Names): Fault[] {
  const [on, privileges] = [names.objects(assertion.on), names.privileges(assertion.privileges)];
  const [roles, together] = [names.roles(assertion.roles), names.roles(assertion.neverTogether)];
  const only = assertion.only && names.holders(assertion.only);
  const [never, must] = [names.holders(assertion.never), names.holders(assertion.must)];
  if (names.failed) return [];
  if (together.length > 0) return heldTogether(holdings, together);

  const ofRoles = roles.map((role): [string, Subject] => [describe(role), roleSubject(holdings, role)]);
  const subjects =
    roles.length > 0 ? ofRoles.map(([, subject]) => subject) : [accessSubject(holdings, { on, privileges })];
  const parts = roles.length > 0 ? ofRoles : eachPart(holdings, on, privileges);
  const { atMost } = assertion;
  return [
    ...subjects.flatMap((subject) => [
      ...(only ? beyondOnly(holdings, subject, only) : []),
      ...(never.length > 0 ? subject(never).map((way) => faultOf(holdings, way)) : []),
      ...(atMost === undefined ? [] : overLimit(holdings, subject, atMost)),
    ]),
    ...(must.length > 0 ? parts.flatMap(([what, subject]) => lacking(subject, what, must)) : []),
  ];
}

/** With `JO: {name: MALLORY}`, the rules would decide whom another team's `only: [user JO]` allows. */
function warnOfBorrowedKeys({ objects }: Account, { only = [] }: Assertion, names: Names, findings: Findings): void {
  for (const written of only) {
    for (const ref of names.holders([written])) {
      if (!objects.get(ref.key)?.origin?.statesName || foldPath(written.text).at(-1) === lastPart(ref)) continue;
      const message = `${written.text} allows ${describe(ref)}, since the rules give that key another name`;
      findings.add('overridden', written.at, message, `If that is meant, write ${ref.name} here.`);
    }
  }
}

/** `findings` gets the names that match nothing. `knownFrom` are further Accounts whose names count. */
export function breachesOf(
  account: Account,
  assertions: readonly Assertion[],
  findings: Findings,
  knownFrom: readonly Account[] = [],
): Breach[] {
  if (assertions.length === 0) return [];
  const holdings = new Holdings(account);
  const lookup = new Lookup([account, ...knownFrom]);
  for (const assertion of assertions.filter((each) => !account.assertions?.includes(each)))
    warnOfBorrowedKeys(account, assertion, new Names(lookup, findings), findings);
  return assertions.flatMap((assertion) =>
    faultsOf(holdings, assertion, new Names(lookup, findings)).map((fault) => ({ ...fault, assertion })),
  );
}

/** A diagnostic for each of the first few breaches of each assertion, at the line that makes its first link. */
export function reportBreaches(breaches: readonly Breach[], findings: Findings, waivedSince?: string): void {
  const code = waivedSince ? 'waived-assertion' : 'broken-assertion';
  for (const [{ name, at }, all] of groupBy(breaches, ({ assertion }) => assertion)) {
    const ending = waivedSince
      ? `It does not stop the script, since ${waivedSince}.`
      : `The assertion is at ${placeOf(at)}.`;
    for (const { message, lines } of all.slice(0, MOST_SHOWN)) {
      const places = [...new Set(lines.map(placeOf))];
      const links =
        places.length > 0
          ? `${places.length > 1 ? 'The links are' : 'The link is'} made at ${places.join(', ')}. `
          : '';
      findings.add(code, lines[0] ?? at, `the assertion ${name} is broken: ${message}`, `${links}${ending}`);
    }
    if (all.length > MOST_SHOWN)
      findings.add(
        code,
        at,
        `the assertion ${name} is broken in ${count(all.length - MOST_SHOWN, 'more way')}`,
        ending,
      );
  }
}
