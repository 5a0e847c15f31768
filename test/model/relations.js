// The columns of a table, view or dynamic table. What uses a column holds its id, and so follows a rename.
import { readBracketed, readIdentifier, textOf } from './expressions.js';
import { refuse } from './lexer.js';
import { isLive, label } from './state.js';
import { checkOnce, parenthesised } from './structures.js';

export const newColumn = (state, name) => ({ id: state.nextId++, name, tags: new Map() });

/** Where the columns are unknown, those that statements have `mentioned` are taken to exist. */
export const columnsOf = (object) => object.columns ?? object.mentioned ?? [];

export const columnWith = (object, id) => columnsOf(object).find((column) => column.id === id);

export const lookUpColumn = (object, name) => columnsOf(object).find((column) => column.name === name);

export function findColumn(state, object, name) {
  if (!object.columns && !lookUpColumn(object, name)) object.mentioned = [...columnsOf(object), newColumn(state, name)];
  return lookUpColumn(object, name) ?? refuse(`column ${name} of ${label(object)} does not exist`);
}

export function readNames(cursor) {
  const names = parenthesised(cursor, () => readIdentifier(cursor));
  checkOnce(names);
  return names;
}

export const idsOf = (state, object, names) => names.map((name) => findColumn(state, object, name).id);

/** A foreign key goes with its parent, and comes back if that is undropped. */
export const constraintsOf = ({ constraints = [] }) => constraints.filter(({ parent }) => !parent || isLive(parent));

export const namesColumn = (tokens, index, name) =>
  /word|quoted/.test(tokens[index].kind) && tokens[index].text === name && tokens[index + 1]?.text !== '(';

/** The ids of the columns that an expression names. A word that is no column may be a keyword or a function. */
export function idsIn(object, tokens) {
  return columnsOf(object)
    .filter(({ name }) => tokens.some((_, index) => namesColumn(tokens, index, name)))
    .map(({ id }) => id);
}

export function readClustering(cursor) {
  cursor.accept('LINEAR');
  return readBracketed(cursor);
}

export function cluster(state, object, tokens) {
  const isPlainList = tokens.every(({ kind, text }) => /word|quoted/.test(kind) || text === ',');
  for (const { kind, text } of isPlainList ? tokens : []) if (kind !== 'mark') findColumn(state, object, text);
  object.clustering = { text: textOf(tokens), columns: idsIn(object, tokens) };
}

/** A column's own masking policy and tags are no use of it: they go with it. */
export function checkColumnUnused(object, { id, name }) {
  const uses = {
    'the clustering key': object.clustering?.columns,
    'a row access policy': object.rowAccessColumns,
    'a masking policy': columnsOf(object).flatMap((other) => (other.id === id ? [] : (other.maskingUsing ?? []))),
    'a data metric function': object.metrics?.flatMap(({ columns }) => columns),
  };
  for (const [user, ids] of Object.entries(uses)) if (ids?.includes(id)) refuse(`column ${name} is in use by ${user}`);
}

/** All that an object has beyond its properties, in a copy. `moved` gives what stands in for each object that it names. */
export function copyContent(object, moved = (same) => same) {
  const copyColumn = (column) => ({
    ...column,
    tags: new Map(column.tags),
    maskingPolicy: moved(column.maskingPolicy),
    sequence: moved(column.sequence),
  });
  const { clustering, rowAccessColumns, query, body, arity, replaceable } = object;
  return {
    ...{ clustering, rowAccessColumns, query, body, arity, replaceable },
    columns: object.columns?.map(copyColumn),
    mentioned: object.mentioned?.map(copyColumn),
    constraints: object.constraints?.map((each) => ({ ...each, parent: moved(each.parent) })),
    metrics: object.metrics?.map((each) => ({ ...each, metric: moved(each.metric) })),
    rowAccessPolicy: moved(object.rowAccessPolicy),
    source: moved(object.source),
    after: object.after?.map(moved),
    finalizes: moved(object.finalizes),
  };
}
