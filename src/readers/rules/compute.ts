import { fold, makeRef, roleRef } from '../../snowflake/names.js';
import { Fields } from '../../source/shapes.js';
import { type Entry, type Node, scalar } from '../../source/tree.js';
import { readAccessRoles } from './access-roles.js';
import { type Declared, declare } from './objects.js';
import type { Container, Scope } from './scope.js';

function accessRolesOf(scope: Scope, node: Node | undefined, owner: Declared): Container {
  return readAccessRoles(scope, node, owner, (key) => roleRef(scope.config.name('wacc_role', owner.key, key)));
}

export function readWarehouse(scope: Scope, { key, value }: Entry): void {
  const fields = scope.shapes.fields(value, `the warehouse ${key.text}`);
  const accessRoles = fields.take('acc_roles');
  const ref = makeRef('WAREHOUSE', [scope.config.name('warehouse', fold(key.text))]);
  const create = scope.options.createWarehouses;
  const warehouse = declare(scope, {
    kind: 'warehouse',
    ref,
    key,
    fields,
    section: 'warehouses',
    template: 'warehouse',
    create,
  });
  scope.warehouses.set(warehouse.key, accessRolesOf(scope, accessRoles, warehouse));
}

function fromCamelCase({ key, value }: Entry): Entry {
  const text = key.text.replace(/([a-z])([A-Z])/g, '$1_$2').replace(/^(min|max|instance)(nodes|family)$/i, '$1_$2');
  return { key: scalar(text, key), value };
}

export function readPool(scope: Scope, { key, value }: Entry): void {
  const { shapes, findings } = scope;
  const fields = new Fields(shapes.entries(value, `the compute pool ${key.text}`).map(fromCamelCase), findings);
  const accessRoles = fields.take('acc_roles');
  const ref = makeRef('COMPUTE POOL', [scope.config.name('cpool', fold(key.text))]);

  const pool = declare(scope, {
    kind: 'compute pool',
    ref,
    key,
    fields,
    section: 'compute_pools',
    template: 'cpool',
  });
  if (pool.ref.name.startsWith('"')) {
    const message = `a compute pool cannot have a name that needs quotes: ${pool.ref.name}`;
    const fix = 'Use letters, digits and "_", and no reserved word.';
    if (pool.origin.statesName) findings.addTolerable('bad-name', key, message, fix);
    else findings.add('bad-name', key, message, fix);
  }
  scope.pools.set(pool.key, accessRolesOf(scope, accessRoles, pool));
}
