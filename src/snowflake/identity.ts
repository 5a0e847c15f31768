// Snowflake has several spellings for one object. This file alone says which are the same, for rules and snapshots.

/** Words that name a type in prose or in a SHOW result, and the type that GRANT and REVOKE take for them. */
const TYPE_SYNONYMS: ReadonlyMap<string, string> = new Map([
  ['ACCOUNT ROLE', 'ROLE'],
  ['API INTEGRATION', 'INTEGRATION'],
  ['CATALOG INTEGRATION', 'INTEGRATION'],
  ['EXTERNAL ACCESS INTEGRATION', 'INTEGRATION'],
  ['NOTIFICATION INTEGRATION', 'INTEGRATION'],
  ['SECURITY INTEGRATION', 'INTEGRATION'],
  ['STORAGE INTEGRATION', 'INTEGRATION'],
  ['VOLUME', 'EXTERNAL VOLUME'],
  ['MODULE', 'MODEL'],
  ['CORTEX AGENT', 'AGENT'],
  ['CORTEX AGENT SERVER', 'MCP SERVER'],
  ['QUALITY MONITOR', 'MODEL MONITOR'],
]);

/** Sorts that have no word of their own in a grant. Only for one object: ALL FUNCTIONS is more than the external ones. */
const WORDLESS_SORTS: ReadonlyMap<string, string> = new Map([
  ['HYBRID TABLE', 'TABLE'],
  ['TRANSIENT TABLE', 'TABLE'],
  ['SECURE VIEW', 'VIEW'],
  ['EXTERNAL FUNCTION', 'FUNCTION'],
  ['STORED PROCEDURE', 'PROCEDURE'],
  ['INTERNAL STAGE', 'STAGE'],
  ['EXTERNAL STAGE', 'STAGE'],
]);

export function usualType(type: string): string {
  return TYPE_SYNONYMS.get(type) ?? type;
}

/** The type by which a grant names one object of this sort. */
export function typeOfOne(type: string): string {
  return WORDLESS_SORTS.get(type) ?? usualType(type);
}

const RELATIONS = new Set([
  'TABLE',
  'DYNAMIC TABLE',
  'EVENT TABLE',
  'EXTERNAL TABLE',
  'HYBRID TABLE',
  'ICEBERG TABLE',
  'INTERACTIVE TABLE',
  'ONLINE FEATURE TABLE',
  'VIEW',
  'MATERIALIZED VIEW',
  'SEMANTIC VIEW',
]);

/** Tables and views of every sort. A schema has one of them for each name. */
export function isRelation(type: string): boolean {
  return RELATIONS.has(type);
}

export function isRoutine(type: string): boolean {
  return type === 'FUNCTION' || type === 'PROCEDURE' || type === 'DATA METRIC FUNCTION';
}

/** The general word for the types that share their names: `TABLE` for a view, `FUNCTION` for a data metric function. */
export function familyOf(type: string): string {
  if (isRelation(type)) return 'TABLE';
  return type === 'DATA METRIC FUNCTION' ? 'FUNCTION' : type;
}

/** Whether an object that a grant calls `written` may in truth be of the narrower sort `actual`. */
export function mayStandFor(written: string, actual: string): boolean {
  return written === actual || written === familyOf(actual) || (written === 'VIEW' && actual === 'MATERIALIZED VIEW');
}

/** The other words that a grant may use for one object of this sort: TABLE and VIEW for a materialized view. */
export function looserWordsFor(type: string): string[] {
  return [...new Set([familyOf(type), 'VIEW'])].filter((word) => word !== type && mayStandFor(word, type));
}

const DATA_TYPE_SYNONYMS: Readonly<Record<string, string>> = {
  NUMBER: 'DEC, DECIMAL, NUMERIC, INT, INTEGER, BIGINT, SMALLINT, TINYINT, BYTEINT',
  FLOAT: 'FLOAT4, FLOAT8, DOUBLE, DOUBLE PRECISION, REAL',
  VARCHAR: `STRING, TEXT, VARCHAR2, NVARCHAR, NVARCHAR2, CHAR, CHARACTER, NCHAR, CHAR VARYING, CHARACTER VARYING,
    NCHAR VARYING`,
  BINARY: 'VARBINARY',
  // TIMESTAMP follows the session's TIMESTAMP_TYPE_MAPPING, and this is its default.
  TIMESTAMP_NTZ: 'TIMESTAMP, DATETIME, TIMESTAMPNTZ, TIMESTAMP WITHOUT TIME ZONE',
  TIMESTAMP_LTZ: 'TIMESTAMPLTZ, TIMESTAMP WITH LOCAL TIME ZONE',
  TIMESTAMP_TZ: 'TIMESTAMPTZ, TIMESTAMP WITH TIME ZONE',
};

const USUAL_DATA_TYPES: ReadonlyMap<string, string> = new Map(
  Object.entries(DATA_TYPE_SYNONYMS).flatMap(([usual, synonyms]) =>
    [usual, ...synonyms.split(/,\s+/)].map((synonym) => [synonym, usual] as const),
  ),
);

/** Splits at the commas outside parentheses. */
function splitArguments(text: string): string[] {
  const parts = [''];
  let depth = 0;
  for (const character of text) {
    if (character === '(') depth++;
    if (character === ')') depth--;
    if (character === ',' && depth === 0) parts.push('');
    else parts[parts.length - 1] += character;
  }
  return parts.map((part) => part.trim()).filter((part) => part !== '');
}

/** `AMOUNT NUMBER` is a NUMBER, but `DOUBLE PRECISION` is no argument called DOUBLE. */
function withoutArgumentName(argument: string): string {
  const [, first = '', rest = ''] = /^("[^"]*"|[\w$]+) ([A-Z].*)$/.exec(argument) ?? [];
  const isAllType = USUAL_DATA_TYPES.has(argument.replace(/ ?\(.*\)/, '')) || first === 'INTERVAL';
  return rest === '' || isAllType ? argument : rest;
}

/** CREATE and SHOW give an argument a default and a direction too: `N OUT NUMBER DEFAULT 0`. */
function withoutDefaultAndDirection(argument: string): string {
  return argument.replace(/^DEFAULT | DEFAULT .*/g, '').replace(/^(\S+) (?:IN|INPUT|OUT|OUTPUT) (?=[A-Z])/, '$1 ');
}

/** The types in a list of arguments, without their names: `A NUMBER, B TABLE(C TEXT)` gives NUMBER and TABLE(TEXT). */
export function argumentTypes(list: string): string[] {
  return splitArguments(list.toUpperCase().replace(/\s+/g, ' ')).map((argument) => {
    const type = withoutArgumentName(withoutDefaultAndDirection(argument));
    const columns = /^TABLE ?\((.*)\)$/.exec(type)?.[1];
    return columns === undefined ? type : `TABLE(${argumentTypes(columns).join(', ')})`;
  });
}

/** A structured object's keys are part of its type: `A INT` gives `A NUMBER`. */
function usualField(field: string): string {
  return field.replace(/^(\S+) (.*)$/, (_, key: string, type: string) => `${key} ${usualDataType(type)}`);
}

/** Equal for every spelling of one type, whatever its length. */
export function usualDataType(type: string): string {
  if (type.endsWith(' NOT NULL')) return `${usualDataType(type.slice(0, -' NOT NULL'.length))} NOT NULL`;
  const [, head = type, inside = ''] = /^(\w+) ?\((.*)\)$/.exec(type) ?? [];
  // A vector's INT is not NUMBER, and its length is part of its type.
  if (head === 'VECTOR') return type.replaceAll(' ', '');
  if (inside !== '' && (head === 'TABLE' || head === 'ARRAY' || head === 'MAP'))
    return `${head}(${splitArguments(inside).map(usualDataType).join(',')})`;
  if (inside !== '' && head === 'OBJECT') return `OBJECT(${splitArguments(inside).map(usualField).join(',')})`;
  const withoutLength = type.replace(/ ?\([\d, ]*\)/g, '');
  return USUAL_DATA_TYPES.get(withoutLength) ?? withoutLength;
}

/** Equal for every spelling of one signature: `(INT, STRING(10))` and `(NUMBER(38, 0), VARCHAR)`. */
export function signatureIdentity(signature: string): string {
  return `(${argumentTypes(signature.slice(1, -1)).map(usualDataType).join(',')})`;
}
