// `member_of`, of a role or a user.

import { membership } from '../../model/grant.js';
import type { Ref } from '../../model/ref.js';
import { roleRef } from '../../snowflake/names.js';
import { DEFAULT_ADMINS, PUBLIC_ROLE } from '../../snowflake/roles.js';
import type { Shapes } from '../../source/shapes.js';
import { type Node, type Scalar, valueAt } from '../../source/tree.js';
import type { SpecBuilder } from './builder.js';
import type { Spec } from './entities.js';
import type { References } from './references.js';

/** Permifrost leaves the hierarchy among these as Snowflake made it. ORGADMIN is not one of them. */
const FIXED_ROLES = new Set([...Object.values(DEFAULT_ADMINS), PUBLIC_ROLE].map(({ key }) => key));

/** What reading a role or a user takes. */
export interface SpecScope {
  readonly spec: Spec;
  readonly shapes: Shapes;
  readonly builder: SpecBuilder;
  readonly references: References;
}

function isStar({ text }: Scalar, holder: Ref): boolean {
  return text.trim() === '*' && holder.type !== 'USER';
}

function rolesMeant({ spec, references }: SpecScope, written: Scalar, holder: Ref): Ref[] {
  if (!isStar(written, holder)) return [references.role(written, holder)];
  return [...spec.roles.keys()].map(roleRef).filter(({ key }) => key !== holder.key);
}

export function readMemberships(scope: SpecScope, holder: Ref, node: Node | undefined): void {
  const { shapes, builder } = scope;
  const { findings } = shapes;
  const fields = node?.type === 'mapping' ? shapes.fields(node, 'member_of') : undefined;
  const included = shapes.scalars(fields ? fields.take('include') : node, 'member_of');
  const excluded = shapes.scalars(fields?.take('exclude'), 'exclude');
  fields?.refuseRest('member_of');
  if (node && fields?.rest.size === 0 && valueAt(node, 'exclude') && !valueAt(node, 'include'))
    findings.addTolerable('missing-key', node, 'member_of has exclude and no include', 'Add include: ["*"].');

  const strayStars = [...(included.length > 1 ? included : []), ...excluded].filter((each) => isStar(each, holder));
  for (const star of strayStars) {
    const message = 'Permifrost takes "*" for every role only when it is all that is included';
    findings.addTolerable('bad-name', star, message, 'Leave "*" alone in the list, or name each role.');
  }

  const named = excluded.filter((each) => !isStar(each, holder));
  const leftOut = new Set(named.map((written) => scope.references.role(written, holder).key));
  for (const written of included) {
    for (const role of rolesMeant(scope, written, holder)) {
      const isFixed = FIXED_ROLES.has(role.key) && FIXED_ROLES.has(holder.key);
      if (leftOut.has(role.key) || isFixed) continue;
      builder.give(membership(role, holder, written), strayStars.length > 0);
    }
  }
}
