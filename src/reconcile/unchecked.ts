import { remember, someOf } from '../model/collections.js';
import type { Findings } from '../model/diagnostic.js';

const ASK = 'Export what "sfenv snapshot-sql RULES --snapshot FILES" prints, and add that file.';

const REMEDIES = {
  'objects that no result lists': ASK,
  'privileges of': ASK,
  'future grants of': ASK,
  'holders of': ASK,
  'grants ON ALL, beyond the objects that some row names, for':
    'An object that no exported role owns or holds anything on goes unseen.',
  'grants on types that the ACCOUNT_USAGE view lacks': ASK,
  'properties that no result shows': 'They are taken to be as the rules say.',
  definitions: 'A snapshot does not show what is inside a schema, so they are taken to be as the files say.',
  'sql entries': 'They are taken to have run.',
} as const;

/** What a snapshot could not confirm, gathered into one note per reason. */
export class Unchecked {
  readonly #names = new Map<keyof typeof REMEDIES, Set<string>>();

  add(what: keyof typeof REMEDIES, name: string): void {
    remember(this.#names, what, () => new Set<string>()).add(name);
  }

  report(findings: Findings): void {
    for (const [what, names] of this.#names) {
      const leadIn = / (of|for)$/.test(what) ? what : `${what}:`;
      findings.add('unchecked', undefined, `not checked: ${leadIn} ${someOf(names)}`, REMEDIES[what]);
    }
  }
}
