// `sql` entries: some that stand alone, and some that the rules' objects need or that need those.
import { defined, unlessEmpty } from './world.js';

function loneEntries(world) {
  const inEnvironments = (label, options) => world.maybe('environments', `sql ${label}`, options);
  const privileges = world.pick('sql privileges', ['USAGE', 'ALL']);
  const revoke = 'REVOKE USAGE ON INTEGRATION LAKE FROM ROLE RAW_HOLDER';
  return {
    '10_log': world.hasLog
      ? {
          as: 'acctadm',
          up: 'CREATE TABLE IF NOT EXISTS GOV.T.LOG (LINE VARCHAR)',
          down: 'DROP TABLE IF EXISTS GOV.T.LOG',
        }
      : undefined,
    '20 grant': world.pick('sql grant', [false, true, true])
      ? defined({
          as: world.pick('sql role', ['grantadm', 'acctadm']),
          up: [`GRANT ${privileges} ON INTEGRATION LAKE TO ROLE RAW_HOLDER; -- why`],
          down: world.pick('sql down', [revoke, [`${revoke};`]]),
          holds_data: world.pick('sql holds data', [undefined, false, true]),
          comment: world.pick('sql comment', [undefined, 'c']),
          only_envs: inEnvironments('envs', [['DEV'], ['PROD']]),
          env_overrides: inEnvironments('overrides', [{ dev: { as: 'acctadm' } }]),
        })
      : undefined,
  };
}

/** Which of the linked entries this version has. They work in a database of their own, whose name no template changes. */
export function linksOf(world) {
  // Without the admin roles' own grants, these would need more written by hand.
  const isOn = world.has('sql') && !world.has('admin grants') && world.pick('sql links', [false, true, true, true]);
  const has = (name) => isOn && world.pickAfresh(`sql ${name}`, [false, true, true]);
  const [rule, lake, lines] = ['rule', 'lake', 'lines'].map(has);
  return { isOn, rule, lake, lines, kept: has('kept'), files: lake && has('files'), reader: lines && has('reader') };
}

/** An entry under one of two numbers, with its `provides` either stated or left to be read from its SQL. */
function making(world, name, object, create, more = {}) {
  const [type, path] = object;
  const entry = defined({
    as: 'acctadm',
    up: `CREATE ${type} IF NOT EXISTS ${path} ${create}`,
    down: `DROP ${type} IF EXISTS ${path}`,
    provides: world.pickAfresh(`sql ${name} states`, [undefined, [`${type} ${path}`.toLowerCase()]]),
    ...more,
  });
  return { [`${world.pickAfresh(`sql ${name} number`, [30, 40])}_${name}`]: entry };
}

/** Its text changes while its table does not, so the table must keep its rows. */
function replacing(world) {
  const create = 'CREATE OR REPLACE TABLE TOOLS.LOGS.KEPT (L TEXT)';
  const up = world.pickAfresh('sql kept text', [create, create.replace(' (', '\n  (')]);
  return making(world, 'kept', ['TABLE', 'TOOLS.LOGS.KEPT'], '', { up });
}

function linkedEntries(world) {
  const { rule, lake, lines, reader } = world.links;
  const dropsFreely = (name) => ({ holds_data: world.pick(`sql ${name} holds data`, [undefined, false]) });
  const onLines = 'SELECT ON TABLE TOOLS.LOGS.LINES';
  return {
    ...(rule && making(world, 'rule', ['NETWORK RULE', 'TOOLS.NET.OFFICE'], 'TYPE = IPV4', dropsFreely('rule'))),
    ...(lake && making(world, 'lake', ['STORAGE INTEGRATION', 'TOOLS_LAKE'], 'ENABLED = TRUE', dropsFreely('lake'))),
    // The column's type is no fact of the model, so this changes the entry and nothing else.
    ...(lines &&
      making(world, 'lines', ['TABLE', 'TOOLS.LOGS.LINES'], world.pick('sql column', ['(L TEXT)', '(L VARCHAR)']))),
    ...(world.links.kept && replacing(world)),
    // By its name alone, it would run before the table is made.
    '05_reader': reader
      ? {
          as: 'grantadm',
          up: `GRANT ${onLines} TO ROLE RAW_HOLDER`,
          down: `REVOKE ${onLines} FROM ROLE RAW_HOLDER`,
          needs: world.pickAfresh('sql reader needs', [
            ['table tools.logs.lines'],
            ['table tools.logs.lines', 'role RAW_HOLDER'],
          ]),
        }
      : undefined,
  };
}

export function sqlEntries(world) {
  return world.has('sql') ? unlessEmpty({ ...loneEntries(world), ...linkedEntries(world) }) : undefined;
}

/** The database that the linked entries work in, with a stage on their integration. */
export function toolsDatabase(world) {
  if (!world.links.isOn) return {};
  const stages = world.links.files ? { files: { url: 's3://tools', storage_integration: 'tools_lake' } } : undefined;
  const transient = world.has('recreates') ? world.pickAfresh('sql transient', [undefined, true]) : undefined;
  const schemas = { net: defined({ name: 'NET', stages }), logs: defined({ name: 'LOGS', transient }) };
  return { tools: { name: 'TOOLS', schemas } };
}

/** dbadm needs USAGE on the integration before it can make the stage. */
export function toolsAdmin(world) {
  if (!world.links.lake) return {};
  const { dbadm } = world.admins;
  return { [`tools ${dbadm}`]: { name: dbadm, create: false, grants: { 'integration tools_lake': ['usage'] } } };
}
