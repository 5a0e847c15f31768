// Which objects must be there before a definition is made.

import type { Mention } from '../../../kinds/common/property-spec.js';
import type { Constraint, Contents } from '../../../kinds/definitions/contents.js';
import type { AccountObject } from '../../../model/account.js';
import { components } from '../../../model/graph.js';
import type { Ref } from '../../../model/ref.js';
import type { Link } from './names.js';

export interface Linked {
  readonly object: AccountObject;
  readonly contents: Contents | undefined;
  readonly links: readonly Link[];
}

/** Snowflake looks at the names in these bodies only when they run. */
const CHECKED_LATER = ['task', 'alert', 'procedure'];
const TAKE_USAGE = ['WAREHOUSE', 'INTEGRATION'];

function parentsOf({ contents }: Linked): Ref[] {
  return contents?.form === 'table' ? contents.constraints.flatMap(({ parent }) => parent ?? []) : [];
}

/**
 * A view cannot be made before its table. A procedure can, and a foreign key can be added later, so those only prefer to
 * wait: where two procedures call each other, neither does.
 */
export class Needs {
  readonly #cycles: Map<string, number>;

  constructor(all: readonly Linked[]) {
    const targets = (each: Linked): string[] =>
      [...each.links.map(({ ref }) => ref), ...parentsOf(each)].map(({ key }) => key);
    this.#cycles = components(new Map(all.map((each) => [each.object.ref.key, targets(each)])));
  }

  /** The keys, each after all that it names, as far as cycles allow. */
  get sourcesFirst(): Iterable<string> {
    return this.#cycles.keys();
  }

  #isInCycle(one: Ref, other: Ref): boolean {
    return this.#cycles.get(one.key) === this.#cycles.get(other.key);
  }

  isDeferred({ ref }: AccountObject, { parent }: Constraint): boolean {
    return parent !== undefined && parent.key !== ref.key && this.#isInCycle(ref, parent);
  }

  of(linked: Linked): Mention[] {
    const { object, contents, links } = linked;
    const isCode = contents?.form === 'issued' && contents.clauses.has('LANGUAGE');
    const isChecked = !CHECKED_LATER.includes(object.kind) && !isCode;
    // Between two routines, the one that a call seems to name may be an overload that is not meant.
    const isSure = ({ ref }: Link): boolean => ref.signature === undefined || object.ref.signature === undefined;
    const mustWait = (link: Link): boolean => link.isInHead || (isChecked && isSure(link));
    const refs = [
      ...links
        .filter((link) => link.isDeclared || link.isInHead || link.flow)
        .filter((link) => mustWait(link) || !this.#isInCycle(object.ref, link.ref))
        .map(({ ref }) => ref),
      ...parentsOf(linked).filter((parent) => !this.#isInCycle(object.ref, parent)),
    ];
    const distinct = new Map(refs.map((ref) => [ref.key, ref]));
    return Array.from(distinct.values(), (ref) => ({ ref, needsUsage: TAKE_USAGE.includes(ref.type), binds: false }));
  }
}
