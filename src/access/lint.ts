import type { Account, AccountObject } from '../model/account.js';
import { groupBy } from '../model/collections.js';
import type { Findings } from '../model/diagnostic.js';
import { describe, isRole } from '../model/ref.js';
import { claimsAmong } from '../snowflake/claims.js';
import { PUBLIC_ROLE } from '../snowflake/roles.js';
import { Holdings } from './holdings.js';
import { gives } from './query.js';

/** A default that the user cannot use makes every sign-in start without it. */
export function noteUnusableDefaults(account: Account, findings: Findings): void {
  const holdings = new Holdings(account);
  const given = [...holdings.given.values()].flat();
  const granted = groupBy(
    given.filter((grant) => grant.target.type === 'WAREHOUSE' && gives(grant, 'USAGE')),
    ({ target }) => target.key,
  );
  // A role that the rules do not define may give anything.
  const unknown = holdings.holdersOf(
    given
      .filter(({ target }) => target.type === 'ROLE' && !account.objects.has(target.key))
      .map(({ grantee }) => grantee.key),
  );
  const ableTo = new Map<string, Set<string>>();
  for (const { kind, ref, properties } of account.objects.values()) {
    for (const name of kind === 'user' ? ['DEFAULT_ROLE', 'DEFAULT_WAREHOUSE'] : []) {
      const { ref: wanted, at } = properties.get(name) ?? {};
      if (
        !wanted ||
        wanted.key === PUBLIC_ROLE.key ||
        (!isRole(wanted) && (unknown.has(ref.key) || !account.objects.has(wanted.key)))
      )
        continue;
      const able =
        ableTo.get(wanted.key) ??
        holdings.holdersOf(
          isRole(wanted) ? [wanted.key] : (granted.get(wanted.key) ?? []).map(({ grantee }) => grantee.key),
        );
      ableTo.set(wanted.key, able);
      if (able.has(ref.key)) continue;
      const key = account.objects.get(wanted.key)?.origin?.key ?? wanted.name;
      const fix = isRole(wanted) ? "Add it to the user's roles." : "Give one of the user's roles USAGE on it.";
      findings.add(
        'unusable-default',
        at,
        `${describe(ref)} cannot use its default ${wanted.type.toLowerCase()} ${key}`,
        fix,
      );
    }
  }
}

/** A role counts as held when any environment has a holder for it, since many are meant for one environment only. */
export function noteUnheldRoles(accounts: readonly Account[], findings: Findings): void {
  const unheld = new Map<string, AccountObject | undefined>();
  for (const account of accounts) {
    const holdings = new Holdings(account);
    const byUsers = holdings.heldByUsers();
    const byJobs = holdings.heldBy(holdings.functionalRoles);
    for (const object of account.objects.values()) {
      const { ref, origin, at, control } = object;
      if (!isRole(ref) || !at || (control !== 'full' && origin)) continue;
      // An access role that an anchor gives to many schemas is one line to the reader.
      const access = origin?.section === 'acc_roles';
      const place = `${at.file.name}\0${at.offset}\0${access ? '' : (origin?.key ?? ref.key)}`;
      if ((access ? byJobs : byUsers).has(ref.key)) unheld.set(place, undefined);
      else if (!unheld.has(place)) unheld.set(place, object);
    }
  }
  for (const object of unheld.values()) {
    if (!object) continue;
    const what = object.origin?.section === 'acc_roles' ? 'access role' : 'role';
    findings.add(
      'unheld-role',
      object.at,
      `nobody holds the ${what} ${object.origin?.key ?? object.ref.name}`,
      'Grant it, or remove it. Ignore this if it is granted elsewhere.',
    );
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
  for (const [first, ...others] of byName.values()) {
    if (!first || others.length === 0 || (byName.get(first.object.ref.parent?.key ?? '')?.length ?? 0) > 1) continue;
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
      .filter(({ kind, control }) => kind === 'user' && control === 'full')
      .map((user) => ({ user, env, owner: (claims.get(user.ref.key)?.grantee ?? admins?.useradm)?.name }));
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
