import { kindsWithin } from '../../kinds/index.js';
import { KINDS } from '../../kinds/registry.js';
import type { Account, Kind } from '../../model/account.js';
import type { Assertion } from '../../model/assertion.js';
import { AccountBuilder } from '../../model/builder.js';
import { Findings } from '../../model/diagnostic.js';
import { Shapes } from '../../source/shapes.js';
import type { Entry, Node, Tree } from '../../source/tree.js';
import { readAssertions } from '../assertions.js';
import { removeAbsent } from '../common/absent.js';
import { finishAccount } from '../common/finish.js';
import type { Reading } from '../common/reading.js';
import { repeatShadowedFutures } from '../common/shadows.js';
import { readAccount } from './account.js';
import { readMonitor, readShare } from './account-objects.js';
import { addAdminGrants, markAdminGrants } from './admin-grants.js';
import { claimedBy } from './claimed.js';
import { readPool, readWarehouse } from './compute.js';
import { Config } from './config.js';
import { readDatabase, readImport } from './databases.js';
import { Environments } from './environments.js';
import { readOptions } from './options.js';
import { readPlainObject } from './plain-objects.js';
import { readRole } from './roles.js';
import { Scope } from './scope.js';
import { OBJECT_SECTIONS, readSections } from './sections.js';
import { readSqlEntry } from './sql-entries.js';
import { readUser } from './users.js';

type EntryReader = (scope: Scope, entry: Entry) => void;

/** The kinds whose entries hold more than properties: contents, access roles, grants or a name template. */
const OWN_READERS: Readonly<Partial<Record<Kind, EntryReader>>> = {
  import: readImport,
  database: readDatabase,
  warehouse: readWarehouse,
  'compute pool': readPool,
  'resource monitor': readMonitor,
  share: readShare,
  role: readRole,
  user: (scope, entry) => readUser(scope, entry, 'users'),
};

function readerOf(kind: Kind): EntryReader {
  return OWN_READERS[kind] ?? ((scope, entry) => readPlainObject(scope, kind, entry));
}

/** By section. */
const READERS: ReadonlyMap<string, EntryReader> = new Map([
  ...kindsWithin().map((kind) => [KINDS[kind].section.key, readerOf(kind)] as const),
  ['apps', (scope, entry) => readUser(scope, entry, 'apps')],
  ['sql', readSqlEntry],
]);

/** A fault in an assertion changes no SQL, so it never stops the old side of a diff. */
function readOwnAssertions(node: Node | undefined, environments: Environments, findings: Findings): Assertion[] {
  const faults = new Findings();
  const assertions = readAssertions(node, new Shapes(faults), (envs) => environments.presence(envs) !== 'absent');
  for (const { code, at, message, fix } of faults.list) findings.addTolerable(code, at, message, fix);
  return assertions;
}

export async function readRules(tree: Tree, reading: Reading): Promise<Account | undefined> {
  const { env, findings, vars, files } = reading;
  const shapes = new Shapes(findings);
  let sections = readSections(tree, shapes);
  const environments = new Environments(sections.environments, env, shapes, reading.environments);
  environments.requireDeclared(env, sections.environments);
  const templating = sections.vars || sections.definitions ? await import('./expand.js') : undefined;
  let globals = templating?.givenVariables(reading, tree.root);
  if (templating && sections.vars) {
    const before = findings.blockingErrors;
    [sections, globals] = await templating.expand(sections, tree.root, { env, vars, environments, shapes, files });
    // What failed to render would only cause errors that mislead.
    if (findings.blockingErrors > before) return undefined;
  } else if (!templating && vars.size > 0)
    findings.add(
      'no-effect',
      undefined,
      'the rules are not templated, so --var changes nothing',
      'Give them a vars section.',
    );

  const config = new Config(sections.config, env, tree.root, shapes);
  const options = readOptions(sections.options, shapes);
  const builder = new AccountBuilder(findings);
  const scope = new Scope(config, options, environments, builder, shapes);
  for (const section of OBJECT_SECTIONS) {
    const node = sections[section];
    for (const entry of shapes.entries(node && environments.applyTo(section, node), section))
      READERS.get(section)?.(scope, entry);
  }
  readAccount(scope, sections.account);
  scope.finish();
  // A name is absent only if no other key gives it.
  const absent = new Set([...scope.absent].filter((key) => !builder.objects.has(key)));
  const definitions =
    sections.definitions && globals
      ? await (await import('./definitions.js')).readDefinitionFiles(sections.definitions, scope, reading, [
          globals,
          absent,
        ])
      : undefined;
  if (globals) templating?.warnOfUnusedVars(vars, globals, findings);
  removeAbsent(builder, absent, env);
  reading.reach.claims = claimedBy(scope, reading.environments.names);
  reading.reach.repeatsFutures = options.repeatFutures;
  if (options.repeatFutures) repeatShadowedFutures(builder);
  if (options.plan.adminGrants === false) markAdminGrants(builder, config.admins);
  else addAdminGrants(builder, config.admins);
  const assertions = readOwnAssertions(sections.assertions, environments, findings);
  return { ...finishAccount(builder, env, config.admins, options.plan), assertions, definitions };
}
