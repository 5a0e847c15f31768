import { append } from '../model/collections.js';
import type { Grant } from '../model/grant.js';
import type { Ref } from '../model/ref.js';
import { containersOf } from '../model/ref.js';

/** Finds grants by the object that their target names. */
export class GrantsByObject {
  readonly #naming = new Map<string, Grant[]>();
  /** By the key of a container, the objects in it that some grant names. */
  readonly #contents = new Map<string, Ref[]>();

  constructor(lists: Iterable<readonly Grant[]>) {
    for (const grants of lists) {
      for (const grant of grants) {
        const { ref } = grant.target;
        if (!this.#naming.has(ref.key)) for (const { key } of containersOf(ref)) append(this.#contents, key, ref);
        append(this.#naming, ref.key, grant);
      }
    }
  }

  /** The grants on the object, and those on all or future objects in it. */
  naming({ key }: Ref): readonly Grant[] {
    return this.#naming.get(key) ?? [];
  }

  /** The same for the object and for all that is in it. */
  within(container: Ref): Grant[] {
    return [container, ...(this.#contents.get(container.key) ?? [])].flatMap((ref) => this.naming(ref));
  }
}
