// The objects that a rules file can declare too, such as a schema or a warehouse. Their clauses become the entries that such
// a file would have, so that one reader checks both.

import { propertySpec } from '../../kinds/index.js';
import { KINDS } from '../../kinds/registry.js';
import type { Kind } from '../../model/account.js';
import { enforce } from '../../model/limits.js';
import { literal } from '../../snowflake/literals.js';
import { onOneLine, textInString } from '../../snowflake/tokens.js';
import { Shapes } from '../../source/shapes.js';
import { type Entry, list, mapping, type Node, SECRET, scalar } from '../../source/tree.js';
import { readProperties } from '../common/properties.js';
import { ValueReader } from '../common/values.js';
import { takeProtection, valueTokens } from './clauses.js';
import { type Cursor, isText } from './cursor.js';
import type { Gathering } from './draft.js';
import { SECRET_MARKS } from './jinja/index.js';

const ONE_SECRET = new RegExp(`^${SECRET_MARKS[0]}(\\w+)${SECRET_MARKS[1]}$`);

/** `isBare` gives a string without its quotes. */
function readValue(cursor: Cursor, isBare = false, depth = 0): Node {
  const [at, first] = [cursor.here, cursor.peek()];
  enforce('levels of nesting', depth, at);
  if (isText(first)) {
    const text = textInString(cursor.next());
    const secret = ONE_SECRET.exec(text)?.[1];
    return secret ? { ...scalar(secret, at), tag: SECRET } : scalar(isBare ? text : literal(text), at);
  }
  if (cursor.word() !== '(') return scalar(onOneLine(valueTokens(cursor)), at, true);
  const inside = cursor.inside();
  const [entries, items]: [Entry[], Node[]] = [[], []];
  const hasNames = inside.word(1) === '=';
  while (!inside.isAtEnd) {
    if (hasNames) entries.push(readEntry(inside, undefined, depth + 1));
    else items.push(readValue(inside, false, depth + 1));
    if (!inside.take(',') && !hasNames) inside.expectEnd('"," or ")"');
  }
  return hasNames ? mapping(entries, at) : list(items, at);
}

function readEntry(cursor: Cursor, kind: Kind | undefined, depth = 0): Entry {
  if (cursor.peek()?.kind !== 'word' || cursor.word(1) !== '=') cursor.expected('a property, as NAME = value');
  const key = scalar(cursor.word(), cursor.here);
  cursor.next();
  cursor.next();
  const spec = kind && propertySpec(kind, key.text);
  const isBare = key.text === 'COMMENT' || (spec?.type === 'name' && !spec.isExact);
  return { key, value: readValue(cursor, isBare, depth) };
}

function readAllowedValues(cursor: Cursor): Node {
  const at = cursor.here;
  const values = [scalar(cursor.literal(), at)];
  while (isText(cursor.peek(1)) && cursor.take(',')) values.push(scalar(cursor.literal(), cursor.here));
  return list(values, at);
}

/** A clause that is not `NAME = value`, if one stands here. */
function takeWordyClause(cursor: Cursor): [name: string, value: Node] | undefined {
  const at = cursor.here;
  const textUntil = (stops: () => boolean): Node => scalar(onOneLine(cursor.until(stops)), at);
  if (cursor.take('MANAGED ACCESS')) return ['MANAGED', scalar('true', at)];
  if (cursor.take('CLONE')) return ['CLONE', readValue(cursor)];
  if (isText(cursor.peek(1)) && cursor.take('ALLOWED_VALUES')) return ['ALLOWED_VALUES', readAllowedValues(cursor)];
  if (cursor.take('AS')) return ['ARGUMENTS', scalar(onOneLine(cursor.group()), at)];
  if (cursor.take('RETURNS')) return ['RETURNS', textUntil(() => cursor.word() === '->')];
  const endsBody = (): boolean =>
    isText(cursor.peek(2)) && cursor.isAt('COMMENT =') && !['WHEN', 'AND', 'OR', '->'].includes(cursor.word(-1));
  if (cursor.take('->')) return ['BODY', textUntil(() => endsBody() || cursor.isAt('EXEMPT_OTHER_POLICIES ='))];
  return undefined;
}

export function readDeclared(cursor: Cursor, kind: Kind, isTransient: boolean, gathering: Gathering): void {
  const { ref, findings, properties } = gathering;
  const at = cursor.here;
  const entries: Entry[] = isTransient ? [{ key: scalar('TRANSIENT', at), value: scalar('true', at) }] : [];
  while (!cursor.isAtEnd) {
    if (takeProtection(cursor, gathering) || cursor.takeOneOf(['WITH', ','])) continue;
    const [name, value] = takeWordyClause(cursor) ?? [];
    entries.push(name && value ? { key: scalar(name, value), value } : readEntry(cursor, kind));
  }
  const values = new ValueReader(new Shapes(findings));
  for (const [name, value] of readProperties(kind, entries, values, findings)) properties.set(name, value);
  KINDS[kind].section.settle?.(properties, { control: 'full', name: ref.name, at }, findings);
}
