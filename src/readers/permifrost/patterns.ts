import { compositeKey, remember } from '../../model/collections.js';
import type { Findings, Position } from '../../model/diagnostic.js';
import { lastPart, type Ref } from '../../model/ref.js';
import { makeRef, quote } from '../../snowflake/names.js';
import type { Inventory } from '../common/reading.js';
import { matchesParts } from '../common/wildcards.js';

/** Permifrost compares a name with its double quotes on, so no prefix or suffix matches one that needs them. */
function matches(pattern: string, name: string): boolean {
  const isHiddenByQuotes = pattern !== '*' && quote(name) !== name;
  return name !== 'INFORMATION_SCHEMA' && !isHiddenByQuotes && matchesParts(pattern.split('*'), name);
}

/** Expands partial wildcards, which SQL has no form for, against a snapshot or else the names in the spec. */
export class Patterns {
  /** By the key of the container. */
  readonly #named = new Map<string, Map<string, Ref>>();
  readonly #mentioned = new Set<string>();
  readonly #expanded = new Map<string, Ref[]>();

  constructor(
    private readonly inventory: Inventory | undefined,
    private readonly findings: Findings,
  ) {}

  /** Records the schema and table in a path, as far as it has no wildcard. */
  mention(path: readonly string[]): void {
    if (path.length < 2 || this.#mentioned.has(compositeKey(...path))) return;
    this.#mentioned.add(compositeKey(...path));
    for (let length = 2; length <= path.length && !path.slice(0, length).join().includes('*'); length++) {
      const ref = makeRef(length === 2 ? 'SCHEMA' : 'TABLE', path.slice(0, length));
      remember(this.#named, ref.parent?.key ?? '', () => new Map<string, Ref>()).set(ref.key, ref);
    }
  }

  expand(container: Ref, written: string, at: Position): Ref[] {
    const pattern = written.toUpperCase();
    return remember(this.#expanded, `${container.key}\0${pattern}`, () => {
      const real = this.inventory?.contentsOf(container);
      const candidates = [...(real ?? this.#named.get(container.key)?.values() ?? [])];
      const found = candidates.filter((ref) => matches(pattern, lastPart(ref)));
      const what = container.type === 'DATABASE' ? 'schemas' : 'tables';
      const message = `${container.name}.${pattern} is expanded against the ${what} that the spec names, and matches ${found.length}`;
      if (!real)
        this.findings.add(
          'pattern',
          at,
          message,
          `Name the others in the spec, or pass --snapshot to use the account's own ${what}.`,
        );
      return found;
    });
  }

  /** What a snapshot says the relation is. */
  typeOf(table: Ref): string | undefined {
    return this.inventory?.typeOf(table);
  }
}
