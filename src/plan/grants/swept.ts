// A future grant leaves ordinary grants on what is made under it. A statement ON ALL cannot tell those from the others.
import { type Grant, givesAsMuch, withChanges } from '../../model/grant.js';
import { describe } from '../../model/ref.js';
import { bulkTarget, plural } from '../../snowflake/privileges.js';
import type { Context } from '../context.js';
import { covers } from './overlap.js';

/** What a future grant has produced, as a grant ON ALL. */
export function productsOf(future: Grant): Grant {
  return withChanges(future, { target: bulkTarget('all', future.target.type, future.target.ref) });
}

/** Whether the rules give the same on the objects that exist, so that nothing rests on the future grant alone. */
export function isBackedByAll(future: Grant, others: readonly Grant[]): boolean {
  const products = productsOf(future);
  return others.some((other) => covers(other, products) && givesAsMuch(other, future));
}

/** `why` goes on from "the tables that exist in schema S". */
export function warnOfSweep(
  { findings }: Context,
  future: Grant,
  { why = 'although its future grant stays', optionOnly = false } = {},
): void {
  const { grantee, privilege, target, at } = future;
  const objects = plural(target.type).toLowerCase();
  const message = `${grantee.name} loses ${optionOnly ? 'the grant option for ' : ''}${privilege} on the ${objects} that exist in ${describe(target.ref)}, ${why}`;
  findings.add(
    'grants-swept',
    at,
    message,
    `Grant it on all ${objects} there too, or again on each one that should keep it.`,
  );
}
