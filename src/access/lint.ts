import { ownerByRules } from '../kinds/common/ownership.js';
import { signsIn } from '../kinds/index.js';
import { provisionersAmong } from '../kinds/security-integration.js';
import type { Account, AccountObject } from '../model/account.js';
import type { CompositeKey } from '../model/collections.js';
import { compositeKey, groupBy, remember } from '../model/collections.js';
import type { Findings, Position } from '../model/diagnostic.js';
import type { Grant } from '../model/grant.js';
import type { Ref } from '../model/ref.js';
import { describe, isAccountRole, isRole } from '../model/ref.js';
import { claimsAmong } from '../snowflake/claims.js';
import { PUBLIC_ROLE } from '../snowflake/roles.js';
import { Holdings, isAccessRole } from './holdings.js';
import { gives } from './question.js';

/** Tells whether a user can use a role or a warehouse, as far as the rules know. */
function usersReach(account: Account): (user: Ref, wanted: Ref) => boolean {
  const holdings = new Holdings(account);
  const given = [...holdings.given.values()].flat();
  const holdersOfGrants = (grants: readonly Grant[]): Set<string> =>
    holdings.holdersOf(grants.map(({ grantee }) => grantee.key));
  const usage = groupBy(
    given.filter((grant) => gives(grant, 'USAGE')),
    ({ target }) => target.key,
  );
  // A role that the rules do not define may give anything.
  const withUnknownRoles = holdersOfGrants(
    given.filter(({ target }) => isAccountRole(target.ref) && !account.objects.has(target.key)),
  );
  const ableTo = new Map<string, Set<string>>();
  return (user, wanted) => {
    if (wanted.key === PUBLIC_ROLE.key) return true;
    if (isRole(wanted)) return remember(ableTo, wanted.key, () => holdings.holdersOf([wanted.key])).has(user.key);
    if (withUnknownRoles.has(user.key) || !account.objects.has(wanted.key)) return true;
    return remember(ableTo, wanted.key, () => holdersOfGrants(usage.get(wanted.key) ?? [])).has(user.key);
  };
}

/** A default that the user cannot use makes every sign-in start without it. */
export function noteUnusableDefaults(account: Account, findings: Findings): void {
  const canUse = usersReach(account);
  for (const { ref: user, properties } of account.objects.values()) {
    if (!signsIn(user)) continue;
    for (const name of ['DEFAULT_ROLE', 'DEFAULT_WAREHOUSE']) {
      const { ref: wanted, at } = properties.get(name) ?? {};
      if (!wanted || canUse(user, wanted)) continue;
      const key = account.objects.get(wanted.key)?.origin?.key ?? wanted.name;
      const fix = isRole(wanted) ? "Add it to the user's roles." : "Give one of the user's roles USAGE on it.";
      findings.add(
        'unusable-default',
        at,
        `${describe(user)} cannot use its default ${wanted.type.toLowerCase()} ${key}`,
        fix,
      );
    }
  }
}

/** Equal for the roles that are one line to the reader, as an access role is that an anchor gives to many schemas. */
function lineOf(role: AccountObject, { file, offset }: Position): CompositeKey<'line of a role'> {
  return compositeKey(file.name, offset, isAccessRole(role) ? '' : (role.origin?.key ?? role.ref.key));
}

/** A role counts as held when any environment has a holder for it, since many are meant for one environment only. */
export function noteUnheldRoles(accounts: readonly Account[], findings: Findings): void {
  const firstOfLine = new Map<string, AccountObject>();
  const heldLines = new Set<string>();
  for (const account of accounts) {
    const holdings = new Holdings(account);
    const byUsers = holdings.heldBySomeone();
    const byJobs = holdings.heldBy(holdings.functionalRoles);
    const provisioners = provisionersAmong(account.objects.values());
    for (const role of account.objects.values()) {
      const isSomeoneElses = role.control !== 'full' && role.origin !== undefined;
      if (!isRole(role.ref) || !role.at || isSomeoneElses || provisioners.has(role.ref.key)) continue;
      const line = lineOf(role, role.at);
      if (!firstOfLine.has(line)) firstOfLine.set(line, role);
      if ((isAccessRole(role) ? byJobs : byUsers).has(role.ref.key)) heldLines.add(line);
    }
  }
  for (const [line, role] of firstOfLine) {
    if (heldLines.has(line)) continue;
    const message = `nobody holds the ${isAccessRole(role) ? 'access role' : 'role'} ${role.origin?.key ?? role.ref.name}`;
    findings.add('unheld-role', role.at, message, 'Grant it, or remove it. Ignore this if it is granted elsewhere.');
  }
}

/** Users are meant to be the same everywhere. Anything else with one name in two environments is one object in one account. */
export function noteCollisions(accounts: readonly Account[], findings: Findings): void {
  const made = accounts.flatMap((account) =>
    [...account.objects.values()]
      .filter(({ control, origin }) => control === 'full' && origin?.section !== 'users')
      .map((object) => ({ object, env: account.env })),
  );
  const byName = groupBy(made, ({ object }) => object.ref.key);
  const collides = (ref: Ref | undefined): boolean => (byName.get(ref?.key ?? '')?.length ?? 0) > 1;
  for (const [first, ...others] of byName.values()) {
    // What is inside a database that collides has the database's note.
    if (!first || !collides(first.object.ref) || collides(first.object.ref.parent)) continue;
    const fix = 'Put {env} in its name template, unless each environment has an account of its own.';
    findings.add(
      'name-collision',
      first.object.at,
      `${describe(first.object.ref)} has the same name in ${[first, ...others].map(({ env }) => env).join(' and ')}`,
      fix,
    );
  }
}

/** One note for all users, since one line of config mends them all. */
export function noteSharedUsers(accounts: readonly Account[], findings: Findings): void {
  const made = accounts.flatMap(({ objects, grants, admins, env }) => {
    const claims = claimsAmong(grants.values());
    return [...objects.values()]
      .filter(({ ref, control }) => signsIn(ref) && control === 'full')
      .map((user) => ({ user, env, owner: admins && ownerByRules(user, claims, admins)?.name }));
  });
  for (const [first, ...others] of groupBy(made, ({ user }) => user.ref.key).values()) {
    const rival = others.find(({ owner }) => owner !== first?.owner);
    if (!first || !rival) continue;
    findings.add(
      'shared-owner',
      first.user.at,
      `in one account, ${describe(first.user.ref)} is one user. If ${first.owner} owns it, ${rival.owner} cannot alter or disable it`,
      'Give all environments one role for users, as with "useradm: USERADMIN" under config. Ignore this if each has an account of its own.',
    );
    return;
  }
}
