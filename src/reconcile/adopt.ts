import { applies, effective } from '../kinds/common/property-changes.js';
import { refValue } from '../kinds/common/values.js';
import { refusedForType } from '../kinds/user/index.js';
import { type Account, type AccountObject, AS_WRITTEN, type Kind, NOTHING, type Value } from '../model/account.js';
import { count, groupBy } from '../model/collections.js';
import type { Findings } from '../model/diagnostic.js';
import { type Grant, grantKey, isMembership, makeGrant, OWNERSHIP, on, withChanges } from '../model/grant.js';
import { describe, isRole, lastPart, outermost, type Ref } from '../model/ref.js';
import { isWritable } from '../readers/snapshot/names.js';
import type { Listed, Snapshot } from '../readers/snapshot/snapshot.js';
import { isInherent } from '../snowflake/dcl.js';
import { literal } from '../snowflake/literals.js';
import { makeRef, nameFault } from '../snowflake/names.js';
import { bulkTarget, hasBulkForm } from '../snowflake/privileges.js';
import { DEFAULT_ADMINS, PUBLIC_ROLE, SYSTEM_ROLES } from '../snowflake/roles.js';
import { Holdings, isStatable } from './shown-grants.js';
import { someOf } from './unchecked.js';

/** The kinds whose lists show enough to make them again. Others are declared as made elsewhere, where a grant names them. */
const ADOPTED: readonly (Kind | undefined)[] = [
  'database',
  'import',
  'schema',
  'warehouse',
  'role',
  'database role',
  'user',
];
const RETENTION = 'DATA_RETENTION_TIME_IN_DAYS';

/** Whether the account would have chosen the value by itself. */
function isUnasked(name: string, { canonical }: Value, object: AccountObject, snapshot: Snapshot): boolean {
  const inherited = object.ref.parent && snapshot.listing(object.ref.parent)?.properties.get(name)?.canonical;
  if (name === RETENTION || name === 'TRANSIENT')
    return canonical === (inherited ?? (name === RETENTION ? '1' : 'FALSE'));
  if (name === 'LOGIN_NAME') return canonical === literal(lastPart(object.ref).toUpperCase());
  if (name === 'DISPLAY_NAME') return canonical === literal(lastPart(object.ref));
  // The generation says the same, and the two cannot be set together.
  if (name === 'RESOURCE_CONSTRAINT') return canonical.startsWith('STANDARD_GEN');
  if (name === 'ENABLE_QUERY_ACCELERATION') return canonical === 'FALSE';
  return name !== 'WAREHOUSE_SIZE' && canonical === effective({ ...object, properties: NOTHING }, name);
}

/** A user's default is only text, which may be in another letter case, or name nothing. */
function existing(ref: Ref, snapshot: Snapshot): Value | undefined {
  const type = ref.type === 'SCHEMA' && !ref.parent ? 'DATABASE' : ref.type;
  const found = [ref.path, ref.path.map((part) => part.toUpperCase())].find(
    (path) => snapshot.exists(makeRef(type, path)) !== false,
  );
  return found && refValue(makeRef(ref.type, found));
}

function adopted({ ref, properties: shown }: Listed, kind: Kind, snapshot: Snapshot): AccountObject {
  const properties = new Map<string, Value>();
  const control = kind === 'schema' && lastPart(ref) === 'PUBLIC' ? 'built-in' : 'full';
  const object: AccountObject = { kind, ref, control, properties, tags: NOTHING };
  const refused = kind === 'user' ? refusedForType(shown.get('TYPE')?.canonical) : [];
  for (const [name, written] of shown) {
    const value = written?.ref ? existing(written.ref, snapshot) : written;
    if (!value || isUnasked(name, value, object, snapshot) || value.ref?.path.some(nameFault)) continue;
    if (!refused.includes(name)) properties.set(name, value);
  }
  // A list has columns for every type of warehouse.
  for (const name of properties.keys()) if (!applies(object, name)) properties.delete(name);
  return object;
}

/** One grant ON ALL for each privilege that a role has on every known object of a type in a schema. */
function folded(grants: ReadonlyMap<string, Grant>, snapshot: Snapshot, findings: Findings): Grant[] {
  const inSchema = ({ target }: Grant): Ref | undefined =>
    target.scope === 'object' && target.ref.path.length === 3 ? target.ref.parent : undefined;
  const groups = groupBy(grants.values(), (grant) => {
    const schema = inSchema(grant);
    return schema
      ? `${grantKey(grant.privilege, on(schema), grant.grantee)}\0${grant.target.type}\0${grant.grantOption}`
      : '';
  });
  const unlisted = new Set<string>();
  const result = [...groups.values()].flatMap((group) => {
    const [first] = group;
    const schema = first && inSchema(first);
    if (!schema || first.target.type === 'STAGE' || !hasBulkForm('all', first.target.type, first.privilege))
      return group;
    const { type } = first.target;
    const target = bulkTarget('all', type, schema);
    const hasFuture = grants.has(grantKey(first.privilege, bulkTarget('future', type, schema), first.grantee));
    // One object of one is no sign that the whole schema was meant.
    if (group.length !== snapshot.reachedBy(target).length || (group.length < 2 && !hasFuture)) return group;
    if (!/(TABLE|VIEW)$/.test(type) || !snapshot.covers(type.endsWith('VIEW') ? 'VIEW' : 'TABLE', schema))
      unlisted.add(target.key);
    return [withChanges(first, { target })];
  });
  if (unlisted.size > 0) {
    const message = `no result lists these, so they stand for the objects that some row names: ${someOf(unlisted)}`;
    findings.add(
      'unchecked',
      undefined,
      message,
      'An object that no exported role holds anything on would gain the grant in a full script.',
    );
  }
  return result;
}

/** An Account with literal names that says what the snapshot does. */
export function adoptSnapshot(snapshot: Snapshot, env: string, findings: Findings): Account {
  const holdings = new Holdings(snapshot);
  const objects = new Map<string, AccountObject>();
  const rows = new Map<string, Grant>();
  const add = (grant: Grant): void => {
    if (!rows.get(grant.key)?.grantOption) rows.set(grant.key, grant);
  };
  const leftOut: string[] = [];
  for (const listed of snapshot.listed.values()) {
    const { kind, ref, owner } = listed;
    if (
      !kind ||
      !ADOPTED.includes(kind) ||
      snapshot.isSystem(ref) ||
      (ref.parent && holdings.isImported(outermost(ref)))
    )
      continue;
    if (!isWritable(ref)) {
      leftOut.push(describe(ref));
      continue;
    }
    objects.set(ref.key, adopted(listed, kind, snapshot));
    if (
      owner &&
      !SYSTEM_ROLES.has(owner.key) &&
      isWritable(owner) &&
      ['database', 'schema', 'warehouse'].includes(kind)
    )
      add(makeGrant(OWNERSHIP, on(ref), owner));
  }
  for (const [grant, row] of holdings.grants()) {
    const { target, grantee } = grant;
    const standing = target.key === PUBLIC_ROLE.key || (SYSTEM_ROLES.has(target.key) && SYSTEM_ROLES.has(grantee.key));
    if ((isMembership(grant) && standing) || (isInherent(grant) && !grant.grantOption)) continue;
    if (isStatable(row) && holdings.lasts(row) && (isRole(grantee) || (grantee.type === 'USER' && isMembership(grant))))
      add(isMembership(grant) ? { ...grant, grantOption: false } : grant);
    else leftOut.push(`${grant.privilege} on ${describe(target.ref)} to ${describe(grantee)}`);
  }
  if (leftOut.length > 0) {
    const message = `the rules leave out ${count(leftOut.length, 'object or grant', 'objects or grants')}: ${someOf(leftOut)}`;
    findings.add(
      'left-alone',
      undefined,
      message,
      'Rules hold no time-limited grant, privilege of a user, unknown type or unsafe name.',
    );
  }
  const grants = new Map(folded(rows, snapshot, findings).map((grant) => [grant.key, grant]));
  const options = { adminGrants: false, keepOwnership: true };
  return { env, admins: DEFAULT_ADMINS, options, capabilities: AS_WRITTEN, objects, grants, scripts: NOTHING };
}
