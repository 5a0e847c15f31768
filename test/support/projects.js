// Small DCM projects to test with.
import { folder, sfenv } from './cli.js';

export const MANIFEST = `manifest_version: 2
type: DCM_PROJECT
default_target: DEV
targets:
  DEV: {project_owner: SYSADMIN, templating_config: SMALL}
  PROD: {project_owner: DEPLOYER, templating_config: BIG}
templating:
  defaults: {size: XSMALL, columns: {Z: INT, A: DATE}, teams: [{name: red}, {name: blue}]}
  configurations:
    SMALL: {suffix: _DEV}
    BIG: {suffix: "", size: LARGE}
`;

/** A project's files, with the database D and the schema D.S in a file of their own. */
export function project(sql, under = '.') {
  return {
    [`${under}/manifest.yml`]: MANIFEST,
    [`${under}/sources/definitions/home.sql`]: 'DEFINE DATABASE D;\nDEFINE SCHEMA D.S;\n',
    [`${under}/sources/definitions/main.sql`]: sql.trim() === '' ? '-- Nothing yet.\n' : sql,
  };
}

/** Runs a command line on the project of this SQL. */
export function onProject(sql, args = '.', files = {}) {
  return sfenv(folder({ ...project(sql), ...files }), args);
}
