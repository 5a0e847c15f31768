// The hazards of a statement that a user wrote. Its first words tell some of them, and nothing tells all.

import type { RawStatement } from '../../model/account.js';
import type { Hazard } from '../../model/hazard.js';
import { keepsState } from '../../snowflake/effects.js';
import type { Context } from '../context.js';
import { hazardsOfGrant } from './grants.js';

export function hazardsOfRawSql(context: Context, { effect }: RawStatement, holdsData: boolean): Hazard[] {
  const hazards: Hazard[] = ['unanalysed'];
  if (effect?.verb === 'drop' && holdsData && keepsState(effect.ref.type)) hazards.push('data-loss', 'irreversible');
  if (effect?.verb !== 'grant' && effect?.verb !== 'revoke') return hazards;
  const { verb, grants } = effect;
  return hazards.concat(grants.flatMap((grant) => hazardsOfGrant(context, verb, grant, [grant.privilege]) ?? []));
}
