import { type Duty, isOwn, isSet, type Kind } from '../model/account.js';
import { type Grant, isMembership, membership, OWNERSHIP } from '../model/grant.js';
import { enclosing, lastPart, outermost, type Ref } from '../model/ref.js';
import { KINDS } from '../snowflake/kinds.js';
import type { Context } from './context.js';

/** Chooses the least powerful role that Snowflake lets give or take a grant. */
export class Duties {
  /** Objects and containers in which a role outside dbadm's reach owns something. */
  readonly #foreign = new Set<string>();
  /** Databases that hold something that dbadm cannot grant on. */
  readonly #mixed = new Set<string>();

  /** Objects that the rules give an owner. secadm holds no role, so it loses its say over those. */
  readonly #givenAway = new Set<string>();

  constructor(private readonly context: Context) {
    for (const account of [context.before, context.after]) {
      for (const object of account.objects.values()) {
        if (object.kind === 'schema' && !isOwn(object)) this.#mixed.add(outermost(object.ref).key);
      }
      for (const { privilege, target, grantee } of account.grants.values()) {
        if (privilege !== OWNERSHIP) continue;
        this.#givenAway.add(target.key);
        if (this.#underDbadm(grantee)) continue;
        this.#foreign.add(target.ref.key);
        for (let holder = target.ref.parent; holder; holder = holder.parent) this.#mixed.add(holder.key);
      }
    }
  }

  #underDbadm(role: Ref): boolean {
    const { before, after, script } = this.context;
    const { key } = membership(role, script.admins.dbadm);
    return role.key === script.admins.dbadm.key || (after.objects.has(role.key) ? after : before).grants.has(key);
  }

  /** Made here in every version that has it. */
  #own(ref: Ref | undefined): boolean {
    if (!ref || enclosing(ref, this.#foreign)) return false;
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
