// A statement about a definition may show data to someone, although it grants nothing and takes no policy off.

import type { Account, AccountObject } from '../../model/account.js';
import { compositeKey, groupBy, reachable, someOf } from '../../model/collections.js';
import type { Findings } from '../../model/diagnostic.js';
import { describe, type Ref } from '../../model/ref.js';
import { quote } from '../../snowflake/names.js';
import { PUBLIC_ROLE } from '../../snowflake/roles.js';
import type { Outcome, PlannedStatement } from '../common/definition.js';
import type { Statement } from '../common/property-spec.js';
import { servesOtherAccounts } from '../index.js';
import { Audience } from './audience.js';
import { bodyOf } from './breakage.js';
import { NO_ATTACHMENTS } from './contents.js';

type Exposure = Pick<Statement, 'hazards' | 'note'>;

const exposure = (note?: string): Exposure => ({ hazards: ['exposure'], note });
const namesOf = (refs: readonly Ref[]): string => someOf(refs.map(({ name }) => name));

/** The keys of the functions, views and tables that the body of a masking or row access policy relies on. */
function usedByPolicies({ objects }: Account): Set<string> {
  const named = (key: string): string[] => objects.get(key)?.definition?.names.map(({ ref }) => ref.key) ?? [];
  const policies = [...objects.values()].filter(
    ({ kind }) => kind === 'masking policy' || kind === 'row access policy',
  );
  return reachable(
    policies.flatMap(({ ref }) => named(ref.key)),
    named,
  );
}

function protectionsOf({ definition, tags }: AccountObject): string[] {
  const { masks, rowAccess, tags: onColumns } = definition?.attachments ?? NO_ATTACHMENTS;
  return [
    ...[...masks, ...(rowAccess ? [rowAccess] : [])].map(({ policy, columns }) => compositeKey(policy.key, ...columns)),
    ...onColumns.map(({ tag, column, value }) => compositeKey(tag.key, column, value)),
    ...Array.from(tags.values(), ({ tag, value }) => compositeKey(tag.key, value)),
  ];
}

function gainsProtection(older: AccountObject, newer: AccountObject): boolean {
  const had = new Set(protectionsOf(older));
  return protectionsOf(newer).some((protection) => !had.has(protection));
}

class Exposures {
  readonly found = new Map<PlannedStatement, Exposure>();
  readonly #had: Audience;
  readonly #has: Audience;
  readonly #bySubject: Map<string, PlannedStatement[]>;
  readonly #usedByPolicies: ReadonlySet<string>;

  constructor(private readonly outcome: Outcome) {
    [this.#had, this.#has] = [new Audience(outcome.before), new Audience(outcome.after)];
    const live = outcome.steps.filter(({ commented }) => !commented);
    this.#bySubject = groupBy(live, ({ subject }) => subject.key);
    this.#usedByPolicies = usedByPolicies(outcome.after);
  }

  #sharedWith(ref: Ref): Exposure | undefined {
    const isOutside = (reader: Ref): boolean => servesOtherAccounts(reader) || reader.key === PUBLIC_ROLE.key;
    const outsiders = [...this.#has.throughViews(ref).values()].filter(isOutside);
    return outsiders.length > 0 ? exposure(`${namesOf(outsiders)} will see this`) : undefined;
  }

  /** Grants and policies move later in a script, so for a while the old ones meet the new text. */
  #ofNewText(older: AccountObject, newer: AccountObject): Exposure | undefined {
    const subject = newer.ref;
    if (this.#usedByPolicies.has(subject.key))
      return { hazards: ['exposure', 'unanalysed'], note: 'A policy relies on it' };
    const avoid = 'To avoid that, deploy the other change first';
    if (gainsProtection(older, newer))
      return exposure(`Its readers see this before it has its new policies and tags. ${avoid}`);
    const staying = this.#has.of([subject]);
    const leaving = [...this.#had.of([subject]).values()].filter(({ key }) => !staying.has(key));
    if (leaving.length > 0) return exposure(`${namesOf(leaving)} can use this until its access is revoked. ${avoid}`);
    return this.#sharedWith(subject);
  }

  /** What should have gone stays, and someone new is let in to it. */
  #markNewReaders({ subject, column }: PlannedStatement, findings: Findings): void {
    const had = this.#had.of([subject]);
    const newcomers = [...this.#has.of([subject]).values()].filter(({ key }) => !had.has(key));
    const grants = newcomers.flatMap(
      ({ key }) => this.#bySubject.get(key)?.filter(({ action }) => action === 'grant') ?? [],
    );
    if (grants.length === 0) return;
    for (const grant of grants) this.found.set(grant, exposure());
    const remains = column ? `still has its column ${quote(column.name)}` : 'stays as it was';
    const message = `this change lets ${namesOf(newcomers)} read ${describe(subject)}, which ${remains}`;
    findings.add(
      'left-alone',
      this.outcome.after.objects.get(subject.key)?.at,
      message,
      'Finish that change before you give the access.',
    );
  }

  judge(step: PlannedStatement, findings: Findings): void {
    const { subject, column, commented, drops, hazards, mayMoveAccess } = step;
    const [older, newer] = [this.outcome.before.objects.get(subject.key), this.outcome.after.objects.get(subject.key)];
    if (!older?.definition?.contents || !newer?.definition) return;
    if (commented) {
      const keepsOldText = bodyOf(older)?.shape !== undefined && hazards?.includes('needs-recreate');
      if (keepsOldText || (column && drops)) this.#markNewReaders(step, findings);
      return;
    }
    const attaches = column !== undefined || hazards?.includes('access-removed') === true;
    const isNewText = mayMoveAccess === true && !attaches && step.action === 'alter' && bodyOf(older) !== undefined;
    const found = isNewText ? this.#ofNewText(older, newer) : column?.isAdded && this.#sharedWith(subject);
    if (found) this.found.set(step, found);
  }
}

export function exposures(outcome: Outcome, findings: Findings): Map<PlannedStatement, Exposure> {
  const judged = new Exposures(outcome);
  for (const step of outcome.steps) judged.judge(step, findings);
  return judged.found;
}
