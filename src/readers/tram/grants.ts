import type { AccountBuilder } from '../../model/builder.js';
import { makeGrant, membership, OWNERSHIP } from '../../model/grant.js';
import type { Ref } from '../../model/ref.js';
import { foldPath } from '../../snowflake/names.js';
import { OBJECT_TYPES } from '../../snowflake/privileges.js';
import { SYSTEM_ROLES } from '../../snowflake/roles.js';
import type { Shapes } from '../../source/shapes.js';
import type { Node, Scalar } from '../../source/tree.js';
import { readPrivileges } from '../common/privileges.js';
import { dottedRef, simpleRef } from '../common/refs.js';
import { readTargets } from '../common/targets.js';
import { isDeprovisioned, present } from './objects.js';

/** `future: true` turns a type, with or without its "in schema", into the bulk phrase. */
function clauseFor(type: string, name: string, future: boolean): string {
  const bulk = /\sin\s+(schema|database)\s*$/i.test(type);
  if (!future) return `${bulk && !/^\s*(all|future)\s/i.test(type) ? 'all ' : ''}${type} ${name}`;
  const container = bulk ? '' : foldPath(name).length > 1 ? ' in schema' : ' in database';
  return `future ${type.replace(/^\s*(all|future)\s+/i, '')}${container} ${name}`;
}

export function readPrivilege(item: Node, builder: AccountBuilder, shapes: Shapes): void {
  const { findings } = shapes;
  const fields = shapes.fields(item, 'a privilege');
  const text = (key: string): Scalar | undefined => shapes.scalar(present(fields.take(key)), key);
  const [privilege, type, name, role, share, current] = [
    'privilege',
    'objecttype',
    'objectname',
    'rolename',
    'sharename',
    'currentgrants',
  ].map(text);
  const [future = false, option = false] = ['future', 'grantoption'].map((key) => shapes.boolean(text(key), key));
  const skipped = isDeprovisioned(fields, shapes);
  fields.refuseRest('a privilege');
  const onAccount = type?.text.trim().toUpperCase() === 'ACCOUNT';
  const grantee = role ?? share;
  if (!privilege || !type || !grantee || (role && share) || (!name && !onAccount)) {
    findings.add(
      'missing-key',
      item,
      'a privilege needs privilege, objectType, objectName, and one of roleName and shareName',
      'Check that the member has the variables that the model uses.',
    );
    return;
  }
  if (current && !/^copy$/i.test(current.text))
    findings.add(
      'no-effect',
      current,
      'ownership always moves with COPY CURRENT GRANTS',
      'Remove the grants that should go from the stack.',
    );
  const namer = (objectType: string, written: Scalar): Ref =>
    (OBJECT_TYPES.get(objectType)?.level === 'account' ? simpleRef : dottedRef)(objectType, written, findings);
  for (const target of skipped
    ? []
    : readTargets(
        onAccount ? 'account' : clauseFor(type.text, name?.text ?? '', future),
        name ?? type,
        namer,
        findings,
      )) {
    for (const each of readPrivileges([privilege], target.type, findings)) {
      builder.addGrant(
        makeGrant(
          each.privilege,
          target,
          simpleRef(role ? 'ROLE' : 'SHARE', grantee, findings),
          grantee,
          option && !share && each.privilege !== OWNERSHIP,
        ),
      );
    }
  }
}

export function readRoleGrant(item: Node, builder: AccountBuilder, shapes: Shapes): void {
  const { findings } = shapes;
  const fields = shapes.fields(item, 'a role grant');
  const name = shapes.scalar(present(fields.take('name')), 'name');
  const holders = (['ROLE', 'USER'] as const).flatMap((type) =>
    shapes
      .scalars(fields.take(`${type.toLowerCase()}s`), 'a role grant')
      .map((at) => ({ at, ref: simpleRef(type, at, findings) })),
  );
  const skipped = isDeprovisioned(fields, shapes);
  fields.refuseRest('a role grant');
  const role = name
    ? simpleRef('ROLE', name, findings)
    : findings.add(
        'missing-key',
        item,
        'this role grant has no name',
        'Check that the member has the variables that the model uses.',
      );
  if (!role || skipped) return;
  for (const { at, ref } of holders)
    if (!SYSTEM_ROLES.has(role.key) || !SYSTEM_ROLES.has(ref.key)) builder.addGrant(membership(role, ref, at));
}
