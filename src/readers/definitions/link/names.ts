// From the names that a text mentions to the objects that they mean.

import type { Name } from '../../../kinds/common/definition.js';
import type { AccountObject } from '../../../model/account.js';
import { append } from '../../../model/collections.js';
import { lastPart, type Ref } from '../../../model/ref.js';
import { isRelation } from '../../../snowflake/identity.js';
import { childRef, makeRef, nameFault } from '../../../snowflake/names.js';
import { NAME_PARTS, OBJECT_TYPES } from '../../../snowflake/privileges.js';
import type { Sighting } from '../sightings.js';

export interface Link extends Name {
  readonly isInHead: boolean;
  readonly isDeclared: boolean;
}

const ANY_TYPE = ['TABLE', 'STREAM', 'STAGE', 'TASK', 'PIPE', 'FILE FORMAT', 'SEQUENCE', 'ALERT'];

/** The declared objects, by the names that a body can have for them. */
export class Directory {
  readonly #overloads = new Map<string, Ref[]>();

  constructor(private readonly objects: ReadonlyMap<string, AccountObject>) {
    for (const { ref } of objects.values())
      if (ref.signature !== undefined) append(this.#overloads, childRef(ref.type, ref.parent, lastPart(ref)).key, ref);
  }

  /** A call does not say which types its arguments have, so it may mean any routine of that name. */
  declared({ key }: Ref): readonly Ref[] {
    const object = this.objects.get(key);
    return object ? [object.ref] : (this.#overloads.get(key) ?? []);
  }

  #meanings({ type, path: written }: Sighting, schema: Ref | undefined): Ref[] {
    const parts = NAME_PARTS[OBJECT_TYPES.get(type ?? 'TABLE')?.level ?? 'schema'];
    const path = [...(schema?.path.slice(0, Math.max(0, parts - written.length)) ?? []), ...written];
    if (path.length !== parts || written.some(nameFault)) return [];
    const types = type === undefined ? ANY_TYPE : type === 'TABLE' ? ['TABLE', 'STREAM'] : [type];
    const parent = written.length === 1 && parts > 1 ? schema : makeRef('', path).parent;
    return types.map((each) => childRef(each, parent, path.at(-1) ?? ''));
  }

  /** A name that is not declared is kept with each of its meanings, since the old version may have declared it. */
  linksOf({ ref: own, kind }: AccountObject, sightings: readonly Sighting[]): Link[] {
    const links = new Map<string, Link>();
    const add = (link: Link): void => {
      if (link.ref.key !== own.key) links.set(`${link.flow} ${link.isInHead} ${link.ref.key}`, link);
    };
    const seen = new Set<string>();
    for (const sighting of sightings) {
      const { type, flow, path, isInHead = false } = sighting;
      if (seen.size === seen.add([type, flow, isInHead, ...path].join('\0')).size) continue;
      // There a bare name is the function's table parameter.
      if (kind === 'data metric function' && type === 'TABLE' && path.length === 1) continue;
      const meanings = this.#meanings(sighting, own.parent);
      const declared = meanings.flatMap((ref) => this.declared(ref));
      for (const ref of declared) {
        const givesRows = ref.signature !== undefined || (kind === 'definition' && isRelation(ref.type));
        add({ ref, flow: flow ?? (givesRows ? 'from' : undefined), isInHead, isDeclared: true });
      }
      for (const [index, ref] of declared.length === 0 ? meanings.entries() : [])
        add({ ref, flow: index === 0 ? flow : undefined, isInHead, isDeclared: false });
    }
    return [...links.values()];
  }
}
