// One version of a set of definitions, as a DCM project or beside a rules file.
import { attachmentsOf } from './attachments.js';
import { pipelinesOf } from './pipelines.js';
import { functionsOf, proceduresOf, viewsOf } from './queries.js';
import { sequencesOf, tablesOf } from './tables.js';

const PRIVILEGES = {
  TABLE: 'SELECT',
  VIEW: 'SELECT',
  'DYNAMIC TABLE': 'SELECT',
  STREAM: 'SELECT',
  PIPE: 'MONITOR',
  TASK: 'MONITOR',
  ALERT: 'MONITOR',
};

function grantsOf(world, objects) {
  const single = objects.flatMap(({ id, type, name, signature = '' }) => {
    const on = `ON ${type} ${name}${signature}`;
    const mayBeGivenAway = ['TABLE', 'VIEW', 'FUNCTION', 'PROCEDURE'].includes(type);
    return [
      world.maybe('grants', `${id} granted`, [`GRANT ${PRIVILEGES[type] ?? 'USAGE'} ${on} TO ROLE R`]),
      mayBeGivenAway && world.maybe('owners', `${id} owned`, [`GRANT OWNERSHIP ${on} TO ROLE O`]),
    ];
  });
  const bulk = ['TABLES', 'VIEWS'].flatMap((types) =>
    world.maybe('bulk grants', `all ${types}`, [true])
      ? ['ALL', 'FUTURE'].map((scope) => `GRANT SELECT ON ${scope} ${types} IN SCHEMA D.S TO ROLE B`)
      : [],
  );
  return [...single, ...bulk].filter(Boolean);
}

const MANIFEST = `manifest_version: 2
type: DCM_PROJECT
targets: {DEV: {project_owner: ACCOUNTADMIN}}
templating: {defaults: {db: D}}`;

const IN_A_PROJECT = [
  'DEFINE DATABASE D',
  ...['D.S', 'D.T'].map((schema) => `DEFINE SCHEMA ${schema}`),
  'DEFINE STAGE D.S.FILES',
  'DEFINE WAREHOUSE W',
  ...['R', 'B', 'O'].flatMap((role) => [`DEFINE ROLE ${role}`, `GRANT ROLE ${role} TO ROLE ACCOUNTADMIN`]),
];

const RULES = `vars: {db: D}
definitions: [sql/*.sql]
databases: {D: {schemas: {S: {stages: {FILES: {}}}, T: {}}}}
warehouses: {W: {}}
roles: {R: {}, B: {}, O: {}}`;

/** `input` is what the command line names. `parts` are the statements of each file. */
export function filesOf({ isProject }, parts) {
  const folder = isProject ? 'sources/definitions' : 'sql';
  return {
    [isProject ? 'manifest.yml' : 'rules.yaml']: isProject ? MANIFEST : RULES,
    ...Object.fromEntries(
      parts.map((part, index) => [`${folder}/${index}.sql`, part.map((sql) => `${sql};\n`).join('')]),
    ),
  };
}

export function definitionsOf(world) {
  const sequences = sequencesOf(world);
  const tables = tablesOf(world, sequences);
  const functions = functionsOf(world);
  const views = viewsOf(world, tables, functions);
  const objects = [
    ...sequences,
    ...tables,
    ...functions,
    ...views,
    ...proceduresOf(world, tables),
    ...pipelinesOf(world, tables),
  ];
  const isProject = world.has('project');
  const statements = [
    ...(isProject ? IN_A_PROJECT : []),
    ...objects.map(({ sql }) => sql),
    ...attachmentsOf(world, tables, views),
    ...grantsOf(world, objects),
  ];
  return { isProject, statements, tables };
}

const SYNONYMS = { INT: 'NUMBER(38,0)', 'VARCHAR(': 'STRING(', 'NUMBER(': 'DECIMAL(', TIMESTAMP_NTZ: 'DATETIME' };

function respeltCode(code) {
  return code
    .replace(/\bINT\b|\bVARCHAR\(|\bNUMBER\(|\bTIMESTAMP_NTZ\b/g, (type) => SYNONYMS[type])
    .replace(/^DEFINE (?=TABLE|VIEW)/, 'CREATE OR REPLACE ')
    .toLowerCase()
    .replace(/\bd\./g, '{{db}}.')
    .replaceAll(' ', '  /* ; */ ');
}

/** The same statement with other types' names, keywords, spaces and comments. What is quoted stays as it is. */
export function respelt(statement) {
  const pieces = statement.split(/('(?:[^']|'')*'|"[^"]*"|\$\$[\s\S]*?\$\$|-- renamed_from: .*\n)/);
  return pieces.map((piece, index) => (index % 2 === 0 ? respeltCode(piece) : piece)).join('');
}
