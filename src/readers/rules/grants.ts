import { type Grant, IMPORTED_PRIVILEGES, isMembership, makeGrant, OWNERSHIP } from '../../model/grant.js';
import type { Ref } from '../../model/ref.js';
import { hasBulkForm } from '../../snowflake/privileges.js';
import { type Entry, type Node, scalar } from '../../source/tree.js';
import { readPrivileges } from '../common/privileges.js';
import { readTargets } from '../common/targets.js';
import type { Scope } from './scope.js';

const WITH_OPTION = /\swith[\s_]+grant[\s_]+option\s*$/i;

function faultOf(grant: Grant): string | undefined {
  const { privilege, target, grantOption, grantee } = grant;
  if (isMembership(grant)) return 'a role is granted with roles or external_roles, not as a privilege';
  if (grantOption && (privilege === OWNERSHIP || privilege === IMPORTED_PRIVILEGES || grantee.type === 'SHARE'))
    return 'this grant takes no grant option';
  return target.scope === 'object' || hasBulkForm(target.scope, target.type, privilege)
    ? undefined
    : `Snowflake cannot give ownership of ${target.key.toLowerCase()}`;
}

function readEntry(scope: Scope, grantee: Ref, { key, value }: Entry): Grant[] {
  const { shapes, findings } = scope;
  const fields = value.type === 'mapping' ? shapes.fields(value, 'a grant') : undefined;
  const written = shapes.scalars(fields ? fields.take('privileges') : value, key.text);
  const forAll =
    shapes.boolean(fields?.take('grant_option', 'with_grant_option'), 'grant_option') ?? WITH_OPTION.test(key.text);
  fields?.refuseRest('a grant');
  const grants: Grant[] = [];
  for (const target of readTargets(
    key.text.replace(WITH_OPTION, ''),
    key,
    (type, name) => scope.objectNamed(type, name),
    findings,
  )) {
    for (const each of written) {
      const option = forAll || WITH_OPTION.test(each.text);
      for (const { privilege, at } of readPrivileges(
        [scalar(each.text.replace(WITH_OPTION, ''), each)],
        target.type,
        findings,
      )) {
        const grant = makeGrant(privilege, target, grantee, at, option);
        const fault = faultOf(grant);
        if (fault) findings.add('impossible-grant', at, fault, 'Remove it.');
        else grants.push(grant);
      }
    }
  }
  return grants;
}

/** A `grants` mapping, whose keys are SQL's ON clauses. */
export function readDirectGrants(scope: Scope, grantee: Ref, node: Node | undefined): Grant[] {
  const grants = scope.shapes.entries(node, 'grants').flatMap((entry) => readEntry(scope, grantee, entry));
  for (const grant of grants) scope.builder.addGrant(grant);
  return grants;
}
