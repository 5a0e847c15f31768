// What steps wait for. A step runs after every step that provides a fact which it needs, and before every step that takes
// that fact away. A fact that no step provides holds from the start, so a step may list all that it relies on.

import type { Ref } from '../../model/ref.js';
import { containersOf } from '../../model/ref.js';

/** Numbered, so that all the facts about one object can lie side by side in an array. */
export const ASPECT = {
  exists: 0,
  existed: 1,
  defined: 2,
  extended: 3,
  settled: 4,
  contentsSettled: 5,
  usable: 6,
  cloned: 7,
  futuresLifted: 8,
  valueFree: 9,
  reached: 10,
} as const;

export const ASPECT_COUNT = Object.keys(ASPECT).length;

/**
 * Most facts are used once and thrown away. Once a few objects from one literal have lasted, V8 puts all later ones in the
 * part of the heap that it collects rarely. It does not do so for a class.
 */
export class Fact {
  constructor(
    readonly aspect: (typeof ASPECT)[keyof typeof ASPECT],
    /** An object's key, a value, or a point in the script. */
    readonly of: string | symbol,
  ) {}
}

/** It has been created or undropped, and is its admin role's. A DROP takes this away. */
export function exists({ key }: Ref): Fact {
  return new Fact(ASPECT.exists, key);
}

/** The old object of that name is still there, for one that this script makes anew. */
export function existed({ key }: Ref): Fact {
  return new Fact(ASPECT.existed, key);
}

/** The object exists, and so does what holds it. */
export function existsWithContainers(ref: Ref): Fact[] {
  return [ref, ...containersOf(ref)].map(exists);
}

/** It has its properties, so that others can name it: a tag allows its new values. */
export function defined({ key }: Ref): Fact {
  return new Fact(ASPECT.defined, key);
}

/** A table has its new columns, and may still have those that are to be dropped. */
export function extended({ key }: Ref): Fact {
  return new Fact(ASPECT.extended, key);
}

/** It has its tags and its managed access too, so it is safe to grant on it or to it. */
export function settled({ key }: Ref): Fact {
  return new Fact(ASPECT.settled, key);
}

/** Everything that the rules put in the container is settled, so a grant ON ALL reaches it and one ON FUTURE does not. */
export function contentsSettled({ key }: Ref): Fact {
  return new Fact(ASPECT.contentsSettled, key);
}

/** The admin roles have the USAGE that they need on it. */
export function usable({ key }: Ref): Fact {
  return new Fact(ASPECT.usable, key);
}

/** Its clones have been made. They copy what is inside, so nothing there changes until then. */
export function cloned({ key }: Ref): Fact {
  return new Fact(ASPECT.cloned, key);
}

/** The schema has no future grants, so managed access can be enabled. */
export function futuresLifted({ key }: Ref): Fact {
  return new Fact(ASPECT.futuresLifted, key);
}

/** No object has this value any more, such as a login name that only one user can have. */
export function valueFree(value: string): Fact {
  return new Fact(ASPECT.valueFree, value);
}

/** A point in the script, unlike any other. It is reached when all the steps that provide it have run. */
export function checkpoint(name: string): Fact {
  return new Fact(ASPECT.reached, Symbol(name));
}
