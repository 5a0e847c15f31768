// Whom a step concerns. The same revoke is routine for an analyst, and locks the account's last administrator out.

import { servesOtherAccounts } from '../../kinds/index.js';
import { KINDS } from '../../kinds/registry.js';
import type { Account, AccountObject } from '../../model/account.js';
import { append, reachable } from '../../model/collections.js';
import type { Grant } from '../../model/grant.js';
import { isMembership } from '../../model/grant.js';
import { listOf } from '../../model/grant-table.js';
import type { Ref } from '../../model/ref.js';
import { isAccountRole, isContainer, isRole, lastPart } from '../../model/ref.js';
import { grantsOfEntries, wordsIn } from '../../snowflake/effects.js';
import { ACCOUNT } from '../../snowflake/names.js';
import { controlsGrantee, managesGrants } from '../../snowflake/powers.js';
import type { Admins } from '../../snowflake/roles.js';
import { PUBLIC_ROLE, roleEdges, standingKeys, standingRoles } from '../../snowflake/roles.js';
import type { Versions } from '../context.js';
import { boundTo } from '../objects/drop-rules.js';

/** Whether the grant gives power over the account, or the means to get access. An admin role's ownership is its job. */
export function isPower(grant: Grant, admins: Admins): boolean {
  if (grant.target.ref.key === ACCOUNT.key || managesGrants(grant)) return true;
  return controlsGrantee(grant) && !standingKeys(admins).has(grant.grantee.key);
}

/** Who has which power in one version. */
class Powers {
  /** The keys of the roles and users that hold a system role, an admin role, or a grant that `isPower`. */
  readonly powerful: Set<string>;
  /** By the key of each admin role, the keys of those who hold it. */
  readonly holdersOfAdmin = new Map<string, Set<string>>();
  /** The keys of PUBLIC, of the shares, and of the roles that those hold. */
  readonly open: Set<string>;

  constructor(account: Account, admins: Admins) {
    const adminRoles = [...standingKeys(admins)].filter((key) => key !== PUBLIC_ROLE.key);
    const grants = listOf(account.grants).concat(grantsOfEntries(account));
    const holders = new Map<string, string[]>();
    const sources = [...adminRoles];
    const outlets = new Set([PUBLIC_ROLE.key]);
    let hasOpenRoles = false;
    for (const [holder, held] of standingRoles(admins)) append(holders, held.key, holder.key);
    for (const grant of grants) {
      const { target, grantee } = grant;
      if (!isMembership(grant)) {
        if (isPower(grant, admins)) sources.push(grantee.key);
        continue;
      }
      if (isAccountRole(target.ref)) append(holders, target.key, grantee.key);
      if (grantee.key !== PUBLIC_ROLE.key && !servesOtherAccounts(grantee)) continue;
      outlets.add(grantee.key);
      hasOpenRoles = true;
    }
    // A large account has many links to database roles, which seldom matter here.
    const hasPowerInDatabase = sources.some((key) => !isAccountRole(account.objects.get(key)?.ref ?? PUBLIC_ROLE));
    const further = hasPowerInDatabase ? roleEdges(grants, admins, 'up') : undefined;
    this.powerful = reachable(sources, (key) => holders.get(key) ?? further?.get(key));
    for (const role of adminRoles)
      this.holdersOfAdmin.set(
        role,
        reachable([role], (key) => holders.get(key)),
      );
    const held = hasOpenRoles ? roleEdges(grants, admins, 'down') : undefined;
    this.open = reachable(outlets, (key) => held?.get(key));
  }

  holdsAdminRole({ key }: Ref): boolean {
    return [...this.holdersOfAdmin.values()].some((holders) => holders.has(key));
  }
}

export class Stakes {
  readonly #powers: Partial<Record<'before' | 'after', Powers>> = {};
  #binding: Set<string> | undefined;

  constructor(private readonly versions: Versions) {}

  #in(version: 'before' | 'after'): Powers {
    this.#powers[version] ??= new Powers(this.versions[version], this.versions.admins);
    return this.#powers[version];
  }

  isPowerful({ key }: Ref): boolean {
    return this.#in('after').powerful.has(key);
  }

  /** Whether what it is granted reaches everyone in the account, or another account. */
  isOpen(grantee: Ref): boolean {
    return servesOtherAccounts(grantee) || this.#in('after').open.has(grantee.key);
  }

  heldAdminRole(holder: Ref): boolean {
    return this.#in('before').holdsAdminRole(holder);
  }

  /** Whether `holder` had an admin role through `role`, and has it in no way afterwards. */
  losesAdminRole(holder: Ref, role: Ref): boolean {
    return [...this.#in('before').holdersOfAdmin].some(
      ([admin, holders]) => holders.has(role.key) && !this.#in('after').holdersOfAdmin.get(admin)?.has(holder.key),
    );
  }

  /** Whether an `sql` entry sets it on the account, where it binds everyone. */
  #isSetOnAccount(ref: Ref): boolean {
    if (isRole(ref) || isContainer(ref)) return false;
    const statements = [...this.versions.after.scripts.values()].flatMap(({ up }) => up);
    return statements.some(
      ({ sql, effect }) => effect?.verb === 'set' && effect.ref.key === ACCOUNT.key && wordsIn(sql).has(lastPart(ref)),
    );
  }

  /** The keys of the administrators, of what binds everyone, and of all that those are bound to: a policy, and its rules. */
  #bindingAdmins(): Set<string> {
    const { objects } = this.versions.after;
    const admins = [...this.#in('after').holdersOfAdmin.values()].flatMap((holders) => [...holders]);
    const general = [...objects.values()].filter(
      (object) => KINDS[object.kind].bindsEveryone?.(object) || this.#isSetOnAccount(object.ref),
    );
    return reachable([...admins, ...general.map(({ ref }) => ref.key)], (key) => {
      const object = objects.get(key);
      return object && boundTo(object).map((ref) => ref.key);
    });
  }

  /** Whether the object is a user who holds an admin role, or has a say in how one signs in. */
  concernsAdmin(object: AccountObject): boolean {
    this.#binding ??= this.#bindingAdmins();
    return this.heldAdminRole(object.ref) || KINDS[object.kind].isSingle === true || this.#binding.has(object.ref.key);
  }
}
