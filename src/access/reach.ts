// A grant on many objects can stay as it is and yet give more or less. If ANALYST reads all tables in a database, a new
// schema there is a gain. If another role is made owner of one schema's tables, the database-wide owner loses those.

import { canGive } from '../kinds/index.js';
import type { Grant, Target } from '../model/grant.js';
import { OWNERSHIP, on } from '../model/grant.js';
import type { Ref } from '../model/ref.js';
import { containersOf, distinctInOrder, enclosing, isSchema, outermost } from '../model/ref.js';
import { bulkTarget } from '../snowflake/privileges.js';
import type { Access } from './catalogue.js';
import type { Holdings } from './holdings.js';
import { reachesInto } from './question.js';

/** How far grants on many objects reach in one version, `here`, as against the other. */
export class Reach {
  /** By key, what only the other version makes. PUBLIC, or someone else's schema, is there whether the rules name it or not. */
  readonly absent = new Map<string, Ref>();

  constructor(
    private readonly here: Holdings,
    other: Holdings,
  ) {
    for (const [key, { ref, control }] of other.account.objects)
      if (control === 'full' && !here.account.objects.has(key)) this.absent.set(key, ref);
  }

  /** Whether `wide`, whose target takes in `narrow`, gives anything there. */
  reaches(wide: Access, { scope, ref }: Target): boolean {
    const { objects } = this.here.account;
    if (enclosing(ref, this.absent)) return false;
    const object = scope === 'object' ? objects.get(ref.key) : undefined;
    const isStripped = object?.isLeftBehind && !objects.get(ref.parent?.key ?? '')?.isLeftBehind;
    const outlastsRevokes = wide.privilege === OWNERSHIP || this.here.inherited.has(wide.key ?? '');
    if (object && ((isStripped && !outlastsRevokes) || !canGive(object, wide.privilege))) return false;
    return reachesInto(wide, ref, this.here);
  }
}

/** The objects in which a grant that both versions have may reach further in `here` than in `other`. */
function placesThatDiffer(here: Holdings, other: Holdings, otherReach: Reach): Ref[] {
  const places = [...otherReach.absent.values()];
  for (const { ref, isLeftBehind } of other.account.objects.values()) if (isLeftBehind) places.push(ref);
  for (const [key, { ref }] of other.overriding)
    if (!here.overriding.has(key) || here.inherited.size > 0) places.push(ref);
  // A grant in a container that is new is itself new.
  return distinctInOrder(places.filter((ref) => ref.parent && !otherReach.absent.has(outermost(ref).key)));
}

function partOf({ target: { scope, type } }: Grant, place: Ref): Target | undefined {
  if (scope === 'object') return undefined;
  if (place.type === type) return on(place);
  return isSchema(place) ? bulkTarget(scope, type, place) : undefined;
}

/** Each grant of `here` with a part of its target that it reaches there, and would not in `other`. */
export function* partsReachedOnlyIn(
  here: Holdings,
  reach: Reach,
  other: Holdings,
  otherReach: Reach,
): Generator<[Grant, Target]> {
  for (const place of placesThatDiffer(here, other, otherReach)) {
    for (const grant of containersOf(place).flatMap((container) => here.byObject.naming(container))) {
      const part = partOf(grant, place);
      if (part && reach.reaches(grant, part) && !otherReach.reaches(grant, part)) yield [grant, part];
    }
  }
}
