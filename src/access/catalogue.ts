import { compositeKey, remember, sortBy } from '../model/collections.js';
import type { Target } from '../model/grant.js';
import { accessKey, accessOrder } from '../model/grant.js';

export interface Access {
  /** Of the grant, where it is one role's. */
  readonly key?: string;
  readonly privilege: string;
  readonly target: Target;
  readonly grantOption?: boolean;
}

export type AccessList = Iterable<Access> & { readonly length: number };

/** Numbers each privilege on each target, so that what a holder gains is a short list of numbers. */
export class Catalogue {
  readonly #all: Access[] = [];
  readonly #ids = new Map<string, number>();
  readonly #places: string[] = [];

  idOf(access: Access): number {
    const key = compositeKey(accessKey(access), access.grantOption === true);
    return remember(this.#ids, key, () => this.#all.push(access) - 1);
  }

  at(id: number): Access {
    return this.#all[id] as Access;
  }

  #placeOf(id: number): string {
    const access = this.at(id);
    this.#places[id] ??= compositeKey(accessOrder(access), access.grantOption === true);
    return this.#places[id];
  }

  /** In reading order. It is sorted only when it is read, since a summary shows few such lists. */
  view(ids: Int32Array): AccessList {
    const inOrder = (): Access[] => sortBy(ids, (id) => this.#placeOf(id)).map((id) => this.at(id));
    return { length: ids.length, [Symbol.iterator]: () => inOrder().values() };
  }
}
