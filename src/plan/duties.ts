import { KINDS } from '../kinds/index.js';
import { type Account, type Duty, isOwn, isSet, type Kind } from '../model/account.js';
import { reachable } from '../model/collections.js';
import { type Grant, isMembership, membership, OWNERSHIP } from '../model/grant.js';
import { enclosing, lastPart, type Ref } from '../model/ref.js';
import { roleEdges, standingKeys } from '../snowflake/roles.js';
import type { Context } from './context.js';
import { workplaceOf } from './creators.js';

/** Chooses the least powerful role that Snowflake lets give or take a grant. */
export class Duties {
  /** Objects and containers in which a role outside dbadm's reach owns something. */
  readonly #foreign = new Set<string>();
  /** Databases and schemas that hold something that dbadm cannot grant on. */
  readonly #mixed = new Set<string>();

  /** Objects that the rules give an owner. secadm holds no role, so it loses its say over those. */
  readonly #givenAway = new Set<string>();

  /** Clones. What they bring along has the owners that it had in the source. */
  readonly #cloned = new Set<string>();

  constructor(private readonly context: Context) {
    for (const account of [context.before, context.after]) {
      for (const object of account.objects.values()) {
        const isClone = object.properties.has('CLONE');
        const isSomeoneElses = object.ref.parent && KINDS[object.kind].duty === 'dbadm' && !isOwn(object);
        if (isClone) this.#cloned.add(object.ref.key);
        if (isClone || isSomeoneElses) this.#mix(object.ref);
      }
      for (const { privilege, target, grantee } of account.grants.values()) {
        if (privilege !== OWNERSHIP) continue;
        this.#givenAway.add(target.key);
        if (this.#underDbadm(grantee)) continue;
        this.#foreign.add(target.ref.key);
        this.#mix(target.ref);
      }
      if (account.options.adminGrants !== false) this.#mixWhereOthersCreate(account);
    }
  }

  #mix(ref: Ref): void {
    for (let holder: Ref | undefined = ref; holder; holder = holder.parent) this.#mixed.add(holder.key);
  }

  /** dbadm's ON ALL would pass over the tables that a role outside its reach has made, unless the schema is managed. */
  #mixWhereOthersCreate({ objects, grants }: Account): void {
    const { admins } = this.context.script;
    const standing = standingKeys(admins);
    const others = [...objects.values()].filter(
      ({ ref }) => ref.type === 'ROLE' && !standing.has(ref.key) && !this.#underDbadm(ref),
    );
    if (others.length === 0) return;
    const held = roleEdges(grants.values(), admins, 'down');
    const theirs = reachable(
      others.map(({ ref }) => ref.key),
      (key) => held.get(key),
    );
    for (const grant of grants.values()) {
      const container = theirs.has(grant.grantee.key) && !grant.enabling ? workplaceOf(grant)?.container : undefined;
      if (!container || this.isManaged(container)) continue;
      if (grant.target.scope === 'object') this.#mix(container);
      else this.#foreign.add(container.key);
    }
  }

  /** Directly below dbadm in every version that has the role. */
  #underDbadm(role: Ref): boolean {
    const { before, after, script } = this.context;
    const { key } = membership(role, script.admins.dbadm);
    const versions = [before, after].filter(({ objects }) => objects.has(role.key));
    const isHeld = (versions.length > 0 ? versions : [before]).every(({ grants }) => grants.has(key));
    return role.key === script.admins.dbadm.key || isHeld;
  }

  /** Made here in every version that has it. */
  #own(ref: Ref | undefined): boolean {
    if (!ref || enclosing(ref, this.#foreign) || enclosing(ref.parent, this.#cloned)) return false;
    const older = this.context.before.objects.get(ref.key);
    const newer = this.context.after.objects.get(ref.key);
    if (!older && !newer)
      return (
        ref.type === 'SCHEMA' &&
        lastPart(ref) === 'PUBLIC' &&
        this.#kindOf(ref.parent) === 'database' &&
        this.#own(ref.parent)
      );
    return (!older || isOwn(older)) && (!newer || isOwn(newer));
  }

  #kindOf(ref: Ref | undefined): Kind | undefined {
    return (this.context.after.objects.get(ref?.key ?? '') ?? this.context.before.objects.get(ref?.key ?? ''))?.kind;
  }

  /** As it is once the script's creates and alters have run. */
  isManaged(schema: Ref | undefined): boolean {
    const { before, after, changes } = this.context;
    const key = schema?.key ?? '';
    return isSet(changes.kept.get(key)?.after ?? after.objects.get(key) ?? before.objects.get(key), 'MANAGED');
  }

  /** The admin role that owns an object unless the rules give it away. */
  keeperOf(ref: Ref): Duty {
    const kind = this.#kindOf(ref);
    return kind ? KINDS[kind].duty : 'dbadm';
  }

  of(grant: Grant): Duty {
    const { scope, ref, type } = grant.target;
    if (type === 'ACCOUNT') return 'acctadm';
    if (
      grant.byOthers ||
      [this.context.before, this.context.after].some(({ options }) => options.adminGrants === false)
    )
      return 'grantadm';
    if (isMembership(grant)) return this.#own(ref) && !this.#givenAway.has(ref.key) ? 'secadm' : 'grantadm';
    if (this.context.adminsChanged && !grant.enabling) return 'grantadm';
    if (scope === 'all') return this.#own(ref) && !this.#mixed.has(ref.key) ? 'dbadm' : 'grantadm';
    if (scope === 'object' && this.#own(ref)) {
      const keeper = this.keeperOf(ref);
      return keeper !== 'dbadm' && this.#givenAway.has(ref.key) ? 'grantadm' : keeper;
    }
    const schema = scope === 'future' ? ref : ref.parent;
    return this.isManaged(schema) && this.#own(schema) && !this.#foreign.has(ref.key) ? 'dbadm' : 'grantadm';
  }
}
