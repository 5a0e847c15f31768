// A Snowflake DCM project: a manifest, and definitions and macros in the folders beside it.

import { basename, dirname, join } from 'node:path';
import { type Account, AS_WRITTEN, DUTIES, emptyAccount } from '../../model/account.js';
import { AccountBuilder } from '../../model/builder.js';
import { Refusal } from '../../model/diagnostic.js';
import { suggest } from '../../model/nearest.js';
import type { Admins } from '../../snowflake/roles.js';
import { Shapes } from '../../source/shapes.js';
import { type Node, scalar, startOf } from '../../source/tree.js';
import { finishAccount } from '../common/finish.js';
import type { Reading } from '../common/reading.js';
import { readDefinitions } from '../definitions/index.js';
import type { Variables } from '../definitions/jinja/index.js';
import { markAdminGrants } from '../rules/admin-grants.js';
import { type Deployment, readManifest } from './manifest.js';

const DEPTH = 32;
const TEMPLATE = /\.(sql|jinja2?|j2)$/i;
const PROSE_OR_HIDDEN = /^\.|\.(md|txt)$/i;

async function templatesIn(folder: string, root: Node, { files, findings }: Reading): Promise<string[]> {
  const paths = await files.list(join(dirname(root.file.path ?? ''), 'sources', folder), root, DEPTH);
  for (const path of paths.filter((each) => !TEMPLATE.test(each) && !PROSE_OR_HIDDEN.test(basename(each))))
    findings.add(
      'left-alone',
      root,
      `${basename(path)} in sources/${folder} is not read`,
      'End its name with .sql, or move it.',
    );
  return paths.filter((path) => TEMPLATE.test(path));
}

/** `used` is told of each name that is asked for. */
function variablesOf({ variables }: Deployment, { vars }: Reading, root: Node, used: Set<string>): Variables {
  function fromOutside(name: string): string | undefined {
    used.add(name);
    return vars.get(name);
  }
  function get(name: string): Node | undefined {
    const [given, stated] = [fromOutside(name), variables.get(name)];
    if (given === undefined) return stated;
    if (stated === undefined || stated.type === 'scalar') return scalar(given, startOf(root.file), given !== '');
    throw new Refusal(
      'bad-value',
      stated,
      `--var cannot replace the ${stated.type} ${name}`,
      'Give it in a configuration.',
    );
  }
  return { get, fromOutside, names: () => [...variables.keys(), ...vars.keys()] };
}

export async function readProject(root: Node, reading: Reading): Promise<Account | undefined> {
  const { findings, vars, files } = reading;
  const deployment = readManifest(root, reading, new Shapes(findings));
  const { env, owner } = deployment;
  if (findings.blockingErrors > 0) return emptyAccount(env);
  const definitions = await templatesIn('definitions', root, reading);
  // A folder that is misspelt, or that a checkout lacks, must never read as "remove it all".
  if (definitions.length === 0)
    findings.addTolerable(
      'unreadable-file',
      root,
      'the project has no .sql file in sources/definitions',
      'To mean an empty project, name /dev/null.',
    );
  const used = new Set<string>();
  const variables = variablesOf(deployment, reading, root, used);
  const builder = new AccountBuilder(findings);
  const macros = await templatesIn('macros', root, reading);
  const planner = await readDefinitions({ definitions, macros, variables, at: root }, files, builder);
  if (!planner) return emptyAccount(env);
  for (const name of [...vars.keys()].filter((each) => !used.has(each)))
    findings.add(
      'no-effect',
      undefined,
      `no definition uses a variable ${name}`,
      suggest(name, deployment.variables.keys(), 'Check the name after --var.'),
    );

  const admins = Object.fromEntries(DUTIES.map((duty) => [duty, owner])) as Admins;
  markAdminGrants(builder, admins);
  const capabilities = { ...AS_WRITTEN, mayBeDeployedByDcm: true, hasOneRole: true, leavesPeopleOut: true };
  return { ...finishAccount(builder, env, admins, { adminGrants: false }, capabilities), definitions: planner };
}
