import type { PropertySpec } from '../../kinds/common/property-spec.js';
import { booleanValue, linkValue, listValue, plainValue, refValue, textValue } from '../../kinds/common/values.js';
import { KIND_ORDER, kindOfType, propertySpec } from '../../kinds/index.js';
import { KINDS } from '../../kinds/registry.js';
import { type Kind, NOTHING, type Value } from '../../model/account.js';
import type { Ref } from '../../model/ref.js';
import { literal } from '../../snowflake/literals.js';
import { ACCOUNT, makeRef, splitName, unquoted } from '../../snowflake/names.js';
import { OBJECT_TYPES } from '../../snowflake/privileges.js';
import { sizeNamed } from '../../snowflake/sizes.js';
import { flagIn, type ListTopic, needed, type Row, UnreadableRow } from './layouts.js';
import type { Names } from './names.js';
import type { Listed } from './snapshot.js';

const TABLE_FLAGS = { is_dynamic: 'DYNAMIC', is_iceberg: 'ICEBERG', is_external: 'EXTERNAL', is_event: 'EVENT' };

function textsIn(json: string, { ordered }: PropertySpec): Value | undefined {
  try {
    const list: unknown = JSON.parse(json);
    return Array.isArray(list)
      ? listValue(
          list.map((item) => literal(String(item))),
          ordered,
        )
      : undefined;
  } catch {
    return undefined;
  }
}

/** Null for a property that is not set, and undefined for text that cannot be read. */
function shownValue(text: string, spec: PropertySpec): Value | null | undefined {
  if (text === '' || text === 'null') return spec.nullMeans ? plainValue(spec.nullMeans) : null;
  switch (spec.type) {
    case 'text':
      return textValue(text, spec);
    case 'bool':
      return booleanValue(/^(true|y)$/i.test(text));
    case 'int':
    case 'number':
      return /^\d{1,15}(\.\d+)?$/.test(text) ? plainValue(String(Number(text))) : undefined;
    case 'size': {
      const size = sizeNamed(text);
      return size ? plainValue(size) : undefined;
    }
    case 'keyword':
      return plainValue(/^[a-z]\w*$/i.test(text) ? text.toUpperCase() : literal(text.toUpperCase()));
    case 'name': {
      if (OBJECT_TYPES.get(spec.names ?? '')?.level === 'schema')
        return refValue(makeRef(spec.names ?? '', splitName(text).map(unquoted)));
      const [first = '', ...rest] = spec.names === 'SCHEMA' ? splitName(text) : [text];
      return linkValue(
        makeRef(spec.names ?? '', (rest.length > 0 ? [first, rest.join('.')] : [first]).map(unquoted)),
        spec,
      );
    }
    default:
      return textsIn(text, spec);
  }
}

function propertiesOf(kind: Kind, row: Row): Listed['properties'] {
  const { shown } = KINDS[kind];
  if (!shown || shown.isMasked?.(row)) return NOTHING;
  const properties = new Map<string, Value | null>();
  for (const [name, column] of Object.entries(shown.columns)) {
    const [text, spec] = [row.get(column), propertySpec(kind, name)];
    const value = text === undefined || !spec ? undefined : shownValue(text, spec);
    if (value !== undefined) properties.set(name, value);
  }
  for (const [name, value] of shown.derived?.(row) ?? []) properties.set(name, value);
  return properties;
}

function typeOf(topic: ListTopic, row: Row): string {
  if (topic === 'VIEW') return flagIn(row, 'is_materialized') ? 'MATERIALIZED VIEW' : 'VIEW';
  if (topic !== 'TABLE') return topic;
  // SHOW MASKING POLICIES and its like have the columns that tell a list of tables.
  if (row.get('kind')?.endsWith('_POLICY')) throw new UnreadableRow('of a policy, in a result with no label');
  const special = Object.entries(TABLE_FLAGS).find(([column]) => flagIn(row, column))?.[1];
  return special ? `${special} TABLE` : row.get('kind') === 'VIEW' ? 'VIEW' : 'TABLE';
}

function pathOf(topic: ListTopic, row: Row): string[] {
  const name = needed(row, 'name');
  if (topic === 'SHARE') return [unquoted(splitName(name).at(-1) ?? '')];
  if (topic === 'SCHEMA') return [needed(row, 'database_name'), name];
  return row.get('schema_name') === undefined
    ? [name]
    : [needed(row, 'database_name'), needed(row, 'schema_name'), name];
}

function ownerOf(row: Row, ref: Ref, names: Names): Ref | undefined {
  const owner = row.get('owner');
  if (!owner) return undefined;
  const type = names.type(row.get('owner_role_type') || 'ROLE');
  if (type.startsWith('APPLICATION')) return names.ref('APPLICATION', [unquoted(owner)]);
  if (type !== 'DATABASE ROLE') return names.target('ROLE', owner).ref;
  const { ref: qualified } = names.target('DATABASE ROLE', owner);
  return qualified.path[0] === ref.path[0] && qualified.parent
    ? qualified
    : names.ref('DATABASE ROLE', [ref.path[0] ?? '', unquoted(owner)]);
}

/** Undefined for a table, and for a sort of integration that rules cannot declare. */
function kindOfRow(topic: ListTopic, row: Row): Kind | undefined {
  const usual = kindOfType(topic);
  if (!usual || !KINDS[usual].shown?.isOfKind) return usual;
  return KIND_ORDER.find((kind) => KINDS[kind].type === topic && KINDS[kind].shown?.isOfKind?.(row));
}

/** From a row with a column for each parameter. */
export function readAccountRow(row: Row): Listed {
  const properties = propertiesOf('account', row);
  return {
    ref: ACCOUNT,
    kind: 'account',
    owner: undefined,
    properties,
    isMasked: false,
    hasPassword: false,
    isApplication: false,
    special: false,
  };
}

/** Undefined for what is dropped, or another account's. A database role's name lacks its database. */
export function readListRow(topic: ListTopic, row: Row, names: Names): Listed | undefined {
  if (/^\d/.test(row.get('dropped_on') ?? '') || row.get('kind') === 'INBOUND') return undefined;
  const ref = names.ref(typeOf(topic, row), pathOf(topic, row));
  const variety = (topic === 'DATABASE' && row.get('kind')?.toUpperCase()) || '';
  const imported = topic === 'DATABASE' && (variety ? variety.startsWith('IMPORTED') : Boolean(row.get('origin')));
  const kind = imported ? 'import' : kindOfRow(topic, row);
  return {
    ref,
    kind,
    owner: ownerOf(row, ref, names),
    properties: kind ? propertiesOf(kind, row) : NOTHING,
    isMasked: kind !== undefined && KINDS[kind].shown?.isMasked?.(row) === true,
    hasPassword: flagIn(row, 'has_password'),
    isApplication: variety === 'APPLICATION',
    special: /^(APPLICATION|PERSONAL)/.test(variety) || row.get('is_exclusive') === 'true',
  };
}
