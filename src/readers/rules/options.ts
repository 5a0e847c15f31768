import { DROP_MODES, type DropMode, type Options, parseDropMode } from '../../model/account.js';
import type { Shapes } from '../../source/shapes.js';
import type { Node } from '../../source/tree.js';

export interface RulesOptions {
  readonly plan: Options;
  readonly repeatFutures: boolean;
  readonly createUsers: boolean;
  readonly createRoles: boolean;
  readonly createWarehouses: boolean;
}

function readDropMode(node: Node | undefined, shapes: Shapes): DropMode | undefined {
  const written = shapes.scalar(node, 'drop');
  if (!written) return undefined;
  return (
    parseDropMode(written.text) ??
    shapes.findings.add(
      'bad-value',
      written,
      `${written.text} is not a drop mode`,
      `Write one of: ${DROP_MODES.join(', ')}.`,
    )
  );
}

export function readOptions(node: Node | undefined, shapes: Shapes): RulesOptions {
  const fields = shapes.fields(node, 'options');
  const flag = (name: string, ...aliases: string[]): boolean | undefined =>
    shapes.boolean(fields.take(name, ...aliases), name);
  const options = {
    plan: {
      drop: readDropMode(fields.take('drop', 'drops'), shapes),
      onlyFuture: flag('only_future', 'only_futures'),
      maxDrops: shapes.wholeNumber(fields.take('max_drops'), 'max_drops'),
      disableRemovedUsers: flag('disable_removed_users'),
      adminGrants: flag('admin_grants'),
      keepOwnership: flag('keep_ownership'),
    },
    repeatFutures: flag('repeat_future_grants') ?? true,
    createUsers: flag('create_users') ?? true,
    createRoles: flag('create_roles') ?? true,
    createWarehouses: flag('create_warehouses', 'create_warehouse') ?? true,
  };
  fields.refuseRest('options');
  return options;
}
