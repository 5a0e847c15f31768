import { isManaged } from '../../kinds/common/containers.js';
import { ownerByRules, schemasReachedBy } from '../../kinds/common/ownership.js';
import { canGive, givesUnevenly } from '../../kinds/index.js';
import type { Account } from '../../model/account.js';
import { sortBy } from '../../model/collections.js';
import { type Findings, placeOf } from '../../model/diagnostic.js';
import {
  ALL_PRIVILEGES,
  type Grant,
  grantKey,
  IMPORTED_PRIVILEGES,
  isInherited,
  isMembership,
  OWNERSHIP,
  on,
} from '../../model/grant.js';
import { components, shortestPath } from '../../model/graph.js';
import { describe, isRole, isWithin, outermost } from '../../model/ref.js';
import { type Claims, claimOnOwn } from '../../snowflake/claims.js';
import { managesContainer } from '../../snowflake/powers.js';
import { type Admins, Hierarchy, linksThatMayCycle, roleEdges } from '../../snowflake/roles.js';
import { checkFeature, checkUserGrant } from './account-checks.js';
import { checkObjects } from './object-checks.js';
import { checkSharedRoles, checkShareGrant } from './share-checks.js';

const NEVER_TRANSFERRED = ['SHARE', 'CONNECTION', 'SERVICE'];

function checkCycles(account: Account, admins: Admins, findings: Findings): void {
  const links = linksThatMayCycle(account.grants.values());
  const held = roleEdges(links, admins, 'down');
  const component = components(held);
  const holdsItself = [...held].some(([role, roles]) => roles.includes(role));
  if (!holdsItself && new Set(component.values()).size === component.size) return;
  const reported = new Set<number | undefined>();
  for (const grant of links) {
    const cycle = component.get(grant.grantee.key);
    if (cycle !== component.get(grant.target.key) || reported.has(cycle)) continue;
    reported.add(cycle);
    const names = [grant.grantee.key, ...shortestPath(held, grant.target.key, grant.grantee.key)];
    const chain = names.map((key) => key.replace(/^(DATABASE )?ROLE /, '')).join(' > ');
    findings.add('role-cycle', grant.at, `a role includes itself: ${chain}`, 'Remove one link of the chain.');
  }
}

function checkStageWrite(account: Account, grant: Grant, findings: Findings): void {
  const holds = (privilege: string): boolean => account.grants.has(grantKey(privilege, grant.target, grant.grantee));
  if (holds('READ') || holds(ALL_PRIVILEGES)) return;
  const fix = 'List read beside write. Snowflake wants both on the same role, so an included role does not count.';
  findings.add('write-without-read', grant.at, 'WRITE on a stage needs READ', fix);
}

function checkOwners(account: Account, claims: readonly Grant[], hierarchy: Hierarchy, findings: Findings): void {
  const owners: Claims = new Map();
  for (const claim of sortBy(claims, ({ key }) => key)) {
    const first = owners.get(claim.target.key);
    if (!first) owners.set(claim.target.key, claim);
    else {
      const what =
        claim.target.scope === 'object'
          ? describe(claim.target.ref)
          : `each ${claim.target.type.toLowerCase()} in ${claim.target.ref.name}`;
      const message = `${what} would be owned by both ${claim.grantee.name} and ${first.grantee.name}`;
      findings.add(
        'two-owners',
        claim.at,
        first.at ? `${message} (${placeOf(first.at)})` : message,
        'An object has one owner. Let the other role include it.',
      );
    }
  }
  for (const claim of owners.values()) {
    const { type } = claim.target;
    if (NEVER_TRANSFERRED.includes(type))
      findings.add(
        'impossible-grant',
        claim.at,
        `the ownership of a ${type.toLowerCase()} cannot be transferred`,
        'Remove it.',
      );
    const database = claim.grantee.parent;
    if (database && !isWithin(claim.target.scope === 'object' ? claim.target.ref.parent : claim.target.ref, database))
      findings.add(
        'impossible-grant',
        claim.at,
        'a database role can own only what is inside its database',
        'Name an account role.',
      );
    checkManagedOwner(account, claim, owners, hierarchy, findings);
  }
}

/** A link between two roles may then be in the account and not in the file. */
function hasIncompleteRoles({ objects }: Account): boolean {
  return [...objects.values()].some(({ incomplete }) => incomplete?.length);
}

function checkManagedOwner(
  account: Account,
  claim: Grant,
  owners: Claims,
  hierarchy: Hierarchy,
  findings: Findings,
): void {
  const { target, grantee, at } = claim;
  for (const schema of schemasReachedBy(target, account).filter(isManaged)) {
    const stated = claimOnOwn(on(schema.ref), owners)?.grantee;
    const schemaOwner = account.admins && ownerByRules(schema, owners, account.admins);
    if (!schemaOwner || hierarchy.holds(schemaOwner, grantee)) continue;
    const message = `in managed ${describe(schema.ref)}, only a role below its owner ${schemaOwner.name} may own objects`;
    // A role that is made elsewhere may have been put below dbadm there.
    findings.add(
      stated && !hasIncompleteRoles(account) ? 'impossible-grant' : 'likely-refused',
      at,
      message,
      `Let ${schemaOwner.name} include ${grantee.name}.`,
    );
  }
}

/** An imported database gives IMPORTED PRIVILEGES alone, and no other database gives those. */
function checkImport(account: Account, { privilege, target, at }: Grant, findings: Findings): void {
  const database = account.objects.get(outermost(target.ref).key);
  const imported = privilege === IMPORTED_PRIVILEGES;
  if (database?.kind === 'import' && !imported && privilege !== OWNERSHIP && !isRole(target.ref)) {
    findings.add(
      'impossible-grant',
      at,
      `${database.ref.name} is imported, so it gives only IMPORTED PRIVILEGES`,
      "List the role under the import's roles.",
    );
  } else if (imported && database?.kind === 'database' && database.control === 'full') {
    findings.add('impossible-grant', at, `${database.ref.name} is not imported`, 'Grant USAGE instead.');
  }
}

/** Some privileges of a type are not for every object of it. */
function checkFit(account: Account, { privilege, target, at }: Grant, findings: Findings): void {
  const object = target.scope === 'object' && givesUnevenly(target.type) ? account.objects.get(target.key) : undefined;
  if (object?.control !== 'full' || canGive(object, privilege)) return;
  findings.add(
    'impossible-grant',
    at,
    `${describe(object.ref)} cannot give ${privilege}`,
    'An external stage has USAGE, and an internal one READ and WRITE.',
  );
}

/** What Snowflake would refuse, whichever format the Account came from. */
export function checkAccount(account: Account, admins: Admins, findings: Findings): void {
  checkCycles(account, admins, findings);
  const hasImports = [...account.objects.values()].some(({ kind }) => kind === 'import');
  const claims: Grant[] = [];
  const sharedRoles: Grant[] = [];
  let needsFeature: Grant | undefined;
  for (const grant of account.grants.values()) {
    if (isInherited(grant) || managesContainer(grant)) needsFeature ??= grant;
    if (grant.grantee.type === 'USER' && !isMembership(grant)) checkUserGrant(account, grant, findings);
    if (grant.grantee.type === 'SHARE' && isMembership(grant)) sharedRoles.push(grant);
    if (hasImports || grant.privilege === IMPORTED_PRIVILEGES) checkImport(account, grant, findings);
    checkFit(account, grant, findings);
    if (grant.grantee.type === 'SHARE') checkShareGrant(account, grant, findings);
    else if (grant.privilege === OWNERSHIP) claims.push(grant);
    else if (grant.privilege === 'WRITE' && grant.target.type === 'STAGE') checkStageWrite(account, grant, findings);
  }
  if (needsFeature) checkFeature(account, needsFeature, findings);
  checkSharedRoles(account, sharedRoles, findings);
  checkOwners(account, claims, new Hierarchy(account.grants, admins), findings);
  checkObjects(account, findings);
}
