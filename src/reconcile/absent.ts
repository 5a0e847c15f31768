// What the rules name, and neither they nor the account have.

import type { Account } from '../model/account.js';
import { isOwn } from '../model/account.js';
import type { Position } from '../model/diagnostic.js';
import type { Grant } from '../model/grant.js';
import { byKey } from '../model/grant.js';
import type { Ref } from '../model/ref.js';
import { describe, isSchema, lastPart } from '../model/ref.js';
import type { Snapshot } from '../readers/snapshot/snapshot.js';
import { adminKeys } from '../snowflake/roles.js';
import type { Comparison } from './comparison.js';

/** Whether the script makes it: as one of the rules' own, or as the PUBLIC of a database that is yet to be made. */
function isMadeByRules(ref: Ref, objects: Account['objects'], snapshot: Snapshot): boolean {
  if (isOwn(objects.get(ref.key))) return true;
  if (!ref.parent || !isSchema(ref) || lastPart(ref) !== 'PUBLIC') return false;
  return isOwn(objects.get(ref.parent.key)) && !snapshot.exists(ref.parent);
}

/** The rules' grants, without those that need something which the account lacks and the rules do not make: they would fail. */
export function possibleGrants(
  objects: Account['objects'],
  { rules, snapshot, findings }: Comparison,
): Map<string, Grant> {
  const admins = adminKeys(rules.admins);
  const reported = new Set<string>();
  const isAbsent = (ref: Ref): boolean => !isMadeByRules(ref, objects, snapshot) && snapshot.exists(ref) === false;

  /** Reports it too, once. A missing admin role has a script of its own, so its grants stay. */
  function isLacking(ref: Ref, at?: Position): boolean {
    if (admins.has(ref.key) || !isAbsent(ref)) return false;
    if (!reported.has(ref.key)) {
      const message = `the account has no ${describe(ref)}, so what the rules say of it is left out`;
      findings.add(
        'not-in-account',
        rules.objects.get(ref.key)?.at ?? at,
        message,
        'Make it, or take it out of the rules.',
      );
    }
    reported.add(ref.key);
    return true;
  }

  for (const admin of Object.values(rules.admins ?? {}).filter(isAbsent))
    findings.add(
      'admin-roles-needed',
      undefined,
      `the account has no role ${lastPart(admin)}`,
      'Run the script of --admin-roles first.',
    );
  for (const { ref } of rules.objects.values()) isLacking(ref);
  return byKey(
    [...rules.grants.values()].filter(
      ({ target, grantee, at }) => !isLacking(target.ref, at) && !isLacking(grantee, at),
    ),
  );
}
