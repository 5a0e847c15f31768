import { existsSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { Refusal } from '../../model/diagnostic.js';
import { errorCode, reasonOf } from '../../source/workspace.js';
import type { Flags } from '../flags.js';
import { EXIT, type Io, say } from '../io.js';
import { shellWord } from '../shell.js';
import { writeResult } from '../write.js';

const STARTER = `# Snowflake access as code. Every key is described in sfenv's RULES.md.

# What --env may be.
environments: { DEV: {}, PROD: {} }

# How names are made. {env} is the value of --env.
config:
  secadm: "{env}_SECADMIN" # makes roles
  useradm: USERADMIN # makes users, which all environments in one account share
  dbadm: "{env}_SYSADMIN" # makes databases, schemas and warehouses
  database: "{db}_{env}"
  warehouse: "{wh}_{env}"
  wacc_role: "_{wh}_{env}_{acc}"
  fn_role: "{role}_{env}"

databases:
  SALES:
    schemas:
      ORDERS:
        managed: true
        # Access roles: what can be done in this schema.
        acc_roles:
          R: { table: [select], view: [select] }
          RW: { role: [R], table: [insert, update, delete], schema: [create table] }

warehouses:
  QUERY:
    warehouse_size: X-SMALL
    auto_suspend: 60
    initially_suspended: true
    acc_roles:
      U: { warehouse: [usage] }

# Functional roles: which access roles a job needs.
roles:
  ANALYST:
    acc_roles: { SALES.ORDERS: R, QUERY: U }

users:
  JDOE:
    roles: [ANALYST]
`;

const SCHEMA = 'node_modules/sfenv/rules.schema.json';

/** Points editors at the schema, if sfenv is a dependency here. Any other path would hold on this machine alone. */
function starterIn({ cwd }: Io, folder: string): string {
  const home = [folder, cwd].find((each) => existsSync(join(each, SCHEMA)));
  if (home === undefined) return STARTER;
  const path = relative(folder, join(home, SCHEMA)).replaceAll(sep, '/');
  return `# yaml-language-server: $schema=./${encodeURI(path)}\n${STARTER}`;
}

export async function run(io: Io, flags: Flags): Promise<number> {
  const file = flags.operands.length > 0 ? flags.file : 'rules.yaml';
  if (file === '-') {
    await writeResult(io, undefined, starterIn(io, io.cwd));
    return EXIT.done;
  }
  try {
    await writeFile(resolve(io.cwd, file), starterIn(io, dirname(resolve(io.cwd, file))), { flag: 'wx' });
  } catch (error) {
    const reason =
      errorCode(error) === 'EEXIST' ? `${file} already exists` : `cannot write ${file}: ${reasonOf(error)}`;
    throw new Refusal('unwritable-file', undefined, reason, 'Name another file: sfenv init FILE');
  }
  const word = shellWord(file);
  say(io, `wrote ${file}. Run "sfenv --admin-roles ${word}" for the one-time script, and "sfenv ${word}" for the rest`);
  return EXIT.done;
}
