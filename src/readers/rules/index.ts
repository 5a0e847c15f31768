import type { Account } from '../../model/account.js';
import { AccountBuilder } from '../../model/builder.js';
import type { Findings } from '../../model/diagnostic.js';
import { Shapes } from '../../source/shapes.js';
import type { Entry, Tree } from '../../source/tree.js';
import { finishAccount } from '../common/finish.js';
import { addAdminGrants } from './admin-grants.js';
import { readPool, readWarehouse } from './compute.js';
import { Config } from './config.js';
import { readDatabase, readImport } from './databases.js';
import { readOptions } from './options.js';
import { readRole } from './roles.js';
import { Scope } from './scope.js';
import { OBJECT_SECTIONS, readSections } from './sections.js';
import { readUser } from './users.js';

const READERS: Readonly<Record<(typeof OBJECT_SECTIONS)[number], (scope: Scope, entry: Entry) => void>> = {
  imports: readImport,
  databases: readDatabase,
  warehouses: readWarehouse,
  compute_pools: readPool,
  roles: readRole,
  users: (scope, entry) => readUser(scope, entry, 'users'),
  apps: (scope, entry) => readUser(scope, entry, 'apps'),
};

export function readRules(tree: Tree, env: string, findings: Findings): Account {
  const shapes = new Shapes(findings);
  const sections = readSections(tree, shapes);
  const config = new Config(sections.config, env, tree.root, shapes);
  const options = readOptions(sections.options, shapes);
  const builder = new AccountBuilder(findings);
  const scope = new Scope(config, options, builder, shapes);
  for (const section of OBJECT_SECTIONS) {
    for (const entry of shapes.entries(sections[section], section)) READERS[section](scope, entry);
  }
  scope.finish();
  addAdminGrants(builder, config.admins);
  return finishAccount(builder, env, config.admins, options.plan);
}
