import { type Grant, isInherited, makeGrant, membership, type Target } from '../../model/grant.js';
import { isApplicationRole, type Ref } from '../../model/ref.js';
import { ACCOUNT, foldPath } from '../../snowflake/names.js';
import { bulkTarget } from '../../snowflake/privileges.js';
import { Shapes } from '../../source/shapes.js';
import { type Entry, type Node, type Scalar, scalar } from '../../source/tree.js';
import { faultOfGrant } from '../common/grant-faults.js';
import { readPrivileges } from '../common/privileges.js';
import { dottedRef, isReadable, tolerably } from '../common/refs.js';
import { readTargets, refuseInAccount } from '../common/targets.js';
import type { Scope } from './scope.js';

const WITH_OPTION = /\swith[\s_]+grant[\s_]+option\s*$/i;

const INHERITED = /^\s*inherited\s+/i;

/** `all tables in schema S: [inherited select]` is SQL's own order of the words, and means `inherited tables in schema S`. */
function targetFor(written: Scalar, target: Target, { findings }: Scope): Target | undefined {
  const { scope, type, ref } = target;
  if (scope !== 'object' && INHERITED.test(written.text)) return bulkTarget('inherited', type, ref);
  return scope === 'all' && ref === ACCOUNT ? refuseInAccount(written, findings)[0] : target;
}

function readEntry(scope: Scope, grantee: Ref, { key, value }: Entry): Grant[] {
  const { shapes, findings } = scope;
  const fields = value.type === 'mapping' ? shapes.fields(value, 'a grant') : undefined;
  const written = shapes.scalars(fields ? fields.take('privileges') : value, key.text);
  const forAll =
    shapes.boolean(fields?.take('grant_option', 'with_grant_option'), 'grant_option') ?? WITH_OPTION.test(key.text);
  fields?.refuseRest('a grant');
  const targets = readTargets(
    key.text.replace(WITH_OPTION, ''),
    key,
    (type, name) => scope.objectNamed(type, name),
    findings,
  );
  const grants: Grant[] = [];
  for (const stated of targets) {
    for (const each of written) {
      const target = targetFor(each, stated, scope);
      if (!target) continue;
      const option = forAll || WITH_OPTION.test(each.text);
      const text = each.text.replace(WITH_OPTION, '');
      const privileges = isInherited({ target })
        ? text
            .split(',')
            .map((one) => one.replace(INHERITED, ''))
            .join(',')
        : text;
      for (const { privilege, at } of readPrivileges([scalar(privileges, each)], target.type, findings)) {
        const grant = makeGrant(privilege, target, grantee, at, option);
        const keys = isApplicationRole(target.ref) ? 'application_roles' : 'roles or external_roles';
        const fault = faultOfGrant(grant, keys);
        if (fault) findings.add('impossible-grant', at, ...fault);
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

/** The well-formed names of two parts in a list. An earlier release passed these keys through, whatever they held. */
export function readDottedNames({ findings }: Scope, node: Node | undefined, key: string, form: string): Scalar[] {
  if (!node) return [];
  return tolerably(findings, (trial) => new Shapes(trial).scalars(node, key)).filter((written) => {
    if (foldPath(written.text).length === 2) return isReadable(findings, (trial) => dottedRef('', written, trial));
    return findings.addTolerable('bad-name', written, `${written.text} is not a full name`, `Write it as ${form}.`);
  });
}

/** An application is not declared, so its name is taken literally. */
export function grantApplicationRoles(scope: Scope, grantee: Ref, node: Node | undefined): void {
  for (const written of readDottedNames(scope, node, 'application_roles', 'APPLICATION.ROLE'))
    scope.builder.addGrant(membership(dottedRef('APPLICATION ROLE', written, scope.findings), grantee, written));
}
