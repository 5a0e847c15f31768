import { DROP_MODES, type DropMode, type Options, parseDropMode } from '../../model/account.js';
import type { Shapes } from '../../source/shapes.js';
import type { Node } from '../../source/tree.js';

export const BULK_GRANTS = ['future', 'inherited'] as const;
type BulkGrants = (typeof BULK_GRANTS)[number];

export interface RulesOptions {
  readonly plan: Options;
  readonly repeatFutures: boolean;
  /** How access roles reach what is in a schema. */
  readonly bulkGrants: BulkGrants;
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

function readBulkGrants(node: Node | undefined, shapes: Shapes): BulkGrants {
  const written = shapes.scalar(node, 'bulk_grants');
  const choice = BULK_GRANTS.find((each) => each === written?.text.trim().toLowerCase());
  if (written && !choice)
    shapes.findings.add(
      'bad-value',
      written,
      `bulk_grants cannot be ${written.text}`,
      `Write ${BULK_GRANTS.join(' or ')}.`,
    );
  return choice ?? 'future';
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
    bulkGrants: readBulkGrants(fields.take('bulk_grants'), shapes),
    createUsers: flag('create_users') ?? true,
    createRoles: flag('create_roles') ?? true,
    createWarehouses: flag('create_warehouses', 'create_warehouse') ?? true,
  };
  fields.refuseRest('options');
  return options;
}
