import { type Account, type AccountObject, isOwn, isSet } from '../../model/account.js';
import { reachable, sortBy } from '../../model/collections.js';
import { type Findings, placeOf } from '../../model/diagnostic.js';
import { ALL_PRIVILEGES, type Grant, grantKey, isMembership, OWNERSHIP } from '../../model/grant.js';
import { components, shortestPath } from '../../model/graph.js';
import { describe } from '../../model/ref.js';
import { effective, uniqueValue } from '../../snowflake/ddl.js';
import { isServiceType, PERSONAL_PROPERTIES } from '../../snowflake/properties.js';
import { type Admins, roleEdges } from '../../snowflake/roles.js';

function checkCycles(account: Account, held: Map<string, string[]>, findings: Findings): void {
  const component = components(held);
  const reported = new Set<number | undefined>();
  for (const grant of account.grants.values()) {
    if (grant.grantee.type === 'USER' || !isMembership(grant)) continue;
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

function checkOwners(
  account: Account,
  claims: readonly Grant[],
  held: Map<string, string[]>,
  findings: Findings,
): void {
  const owners = new Map<string, Grant>();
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
    const schema = claim.target.scope === 'object' ? claim.target.ref.parent : claim.target.ref;
    const schemaOwner = schema && isSet(account.objects.get(schema.key), 'MANAGED') && owners.get(schema.key)?.grantee;
    if (!schemaOwner || reachable([schemaOwner.key], (key) => held.get(key)).has(claim.grantee.key)) continue;
    const message = `in managed ${describe(schema)}, only a role below its owner ${schemaOwner.name} may own objects`;
    findings.add('impossible-grant', claim.at, message, `Let ${schemaOwner.name} include ${claim.grantee.name}.`);
  }
}

function checkProperties(account: Account, object: AccountObject, findings: Findings): void {
  const { properties, ref } = object;
  const retention = properties.get('DATA_RETENTION_TIME_IN_DAYS');
  if (
    Number(retention?.sql) > 1 &&
    (isSet(object, 'TRANSIENT') || isSet(account.objects.get(ref.parent?.key ?? ''), 'TRANSIENT'))
  ) {
    const message = `${describe(ref)} is transient, so Snowflake allows it one day of retention at most`;
    findings.add('transient-retention', retention?.at, message, 'Set data_retention_time_in_days to 0 or 1.');
  }
  for (const [least, most] of [
    ['MIN_CLUSTER_COUNT', 'MAX_CLUSTER_COUNT'],
    ['MIN_NODES', 'MAX_NODES'],
  ] as const) {
    if (properties.has(least) && Number(effective(object, least)) > Number(effective(object, most))) {
      const message = `${least.toLowerCase()} is above ${most.toLowerCase()}`;
      findings.add('impossible-property', properties.get(least)?.at, message, `Raise ${most.toLowerCase()}.`);
    }
  }
  if (object.kind !== 'user' || !isServiceType(properties.get('TYPE')?.canonical)) return;
  for (const name of PERSONAL_PROPERTIES) {
    const value = properties.get(name);
    if (value)
      findings.add(
        'impossible-property',
        value.at,
        `a service user cannot have ${name.toLowerCase()}`,
        'Remove it, or change the type.',
      );
  }
}

/** What Snowflake would refuse, whichever format the Account came from. */
export function checkAccount(account: Account, admins: Admins, findings: Findings): void {
  const held = roleEdges(account.grants.values(), admins, 'down');
  checkCycles(account, held, findings);
  const claims: Grant[] = [];
  for (const grant of account.grants.values()) {
    if (grant.privilege === OWNERSHIP) claims.push(grant);
    else if (grant.privilege === 'WRITE' && grant.target.type === 'STAGE') checkStageWrite(account, grant, findings);
  }
  checkOwners(account, claims, held, findings);
  const taken = new Map<string, AccountObject>();
  for (const object of account.objects.values()) {
    if (isOwn(object)) checkProperties(account, object, findings);
    const value = uniqueValue(object);
    const first = value && taken.get(value);
    if (first)
      findings.add(
        'impossible-property',
        object.at,
        `${first.ref.name} has ${value} already`,
        'An account can import a share only once.',
      );
    else if (value) taken.set(value, object);
  }
}
