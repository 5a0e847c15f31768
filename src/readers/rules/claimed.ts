import { lastPart, outermost, type Ref } from '../../model/ref.js';
import { matchesParts } from '../common/wildcards.js';
import type { TemplateName } from './config.js';
import type { Scope } from './scope.js';

const TEMPLATES_BY_TYPE: ReadonlyMap<string, readonly TemplateName[]> = new Map([
  ['DATABASE', ['database']],
  ['SCHEMA', ['schema']],
  ['DATABASE ROLE', ['acc_role']],
  ['WAREHOUSE', ['warehouse']],
  ['COMPUTE POOL', ['cpool']],
  ['ROLE', ['fn_role', 'wacc_role']],
  ['USER', ['app_id']],
]);

/** Whether an undeclared name is this environment's to drop. */
export function claimedBy(
  { config, options, absent, builder }: Scope,
  environments: ReadonlySet<string>,
): (ref: Ref) => boolean {
  const madeElsewhere = {
    ROLE: !options.createRoles,
    USER: !options.createUsers,
    WAREHOUSE: !options.createWarehouses,
  };
  return (ref) => {
    if (
      absent.has(ref.key) ||
      Object.entries(madeElsewhere).some(([type, elsewhere]) => elsewhere && type === ref.type)
    )
      return false;
    const templates = TEMPLATES_BY_TYPE.get(ref.type) ?? [];
    const gives = (template: TemplateName, env: string): boolean =>
      matchesParts(config.fixedParts(template, env), lastPart(ref));
    const inOwnDatabase = ref.parent !== undefined && builder.objects.get(outermost(ref).key)?.shared === false;
    const ours = templates.some((template) => {
      // A template with no text of its own matches every person's name.
      if (ref.type === 'USER' && config.fixedParts(template, config.env).join('') === '') return false;
      // Where names differ by environment, one that does not say which may be any other's.
      return (!config.perEnv || config.usesEnv(template) || inOwnDatabase) && gives(template, config.env);
    });
    // X_PRE_PROD matches {db}_{env} for PROD too.
    const rivals = [...environments].filter((env) => env !== config.env && !config.env.includes(env));
    return (
      ours && !templates.some((template) => config.usesEnv(template) && rivals.some((env) => gives(template, env)))
    );
  };
}
