// One DEFINE or CREATE: its type and its name, and then the reader for that type.

import type { Contents, Issued } from '../../kinds/definitions/contents.js';
import { KIND_ORDER } from '../../kinds/index.js';
import { KINDS } from '../../kinds/registry.js';
import { type AccountObject, type Kind, NOTHING, type Value } from '../../model/account.js';
import { type Findings, type Position, Refusal } from '../../model/diagnostic.js';
import { nearest } from '../../model/nearest.js';
import { lastPart, type Ref } from '../../model/ref.js';
import { isRoutine } from '../../snowflake/identity.js';
import { childRef } from '../../snowflake/names.js';
import { OBJECT_TYPES } from '../../snowflake/privileges.js';
import { plainBody } from './bodies.js';
import { type Cursor, keywordOf } from './cursor.js';
import { readDeclared } from './declared.js';
import type { Attached, Draft, Gathering } from './draft.js';
import { takeFormerName } from './markers.js';
import { readAlert, readFileFormat, readPipe, readSequence, readStream, readTask } from './pipelines.js';
import { readParameters, readRoutine } from './routines.js';
import type { Written } from './split.js';
import { readTable } from './table.js';
import { readView } from './views.js';

/** Of a database and an import, the first has the words. */
const KINDS_BY_WORDS: ReadonlyMap<string, Kind> = new Map(
  KIND_ORDER.filter((kind) => kind !== 'definition' && !KINDS[kind].isSingle)
    .map(
      (kind) => [KINDS[kind].isDefined ? KINDS[kind].type : (KINDS[kind].typeWords ?? KINDS[kind].type), kind] as const,
    )
    .toReversed(),
);

/** Longest first, so that a DATABASE ROLE is no database. */
const TYPES = [
  ...new Set([...KINDS_BY_WORDS.keys(), ...OBJECT_TYPES.keys(), 'TASK GRAPH', 'HYBRID TABLE', 'EXTERNAL FUNCTION']),
].sort((one, other) => other.length - one.length);

/** The words that may stand before a type, and the kinds that take each. */
const MODIFIERS: Readonly<Record<string, readonly Kind[]>> = {
  SECURE: ['view', 'materialized view', 'function', 'data metric function', 'procedure', 'definition'],
  RECURSIVE: ['view'],
  AGGREGATE: ['function'],
  TRANSIENT: ['database', 'schema', 'table', 'dynamic table'],
  ...{ TEMPORARY: [], TEMP: [], VOLATILE: [], LOCAL: [], GLOBAL: [] },
};

const MOST_WORDS_IN_A_TYPE = 4;

/** A type that sfenv has not heard of is the words before a dotted name. */
function readNewType(cursor: Cursor, findings: Findings): string {
  const at = cursor.here;
  const isAtName = (): boolean => cursor.word(1) === '.' || cursor.isAt('IF NOT EXISTS');
  const words = cursor.until((taken) => taken === MOST_WORDS_IN_A_TYPE || isAtName() || cursor.peek()?.kind !== 'word');
  const type = words.map(keywordOf).join(' ');
  const meant = nearest(type, KINDS_BY_WORDS.keys()) ?? nearest(keywordOf(words[0]), KINDS_BY_WORDS.keys());
  if (meant || !isAtName() || !/^[A-Z ]+$/.test(type)) {
    const fix = meant ? `Did you mean ${meant}?` : 'Write one such as TABLE or VIEW, and then its full name.';
    throw new Refusal('syntax', at, 'expected a type of object here', fix);
  }
  findings.add('unknown-object-type', at, `${type} is not a known object type`, 'It is issued as it is written.');
  return type;
}

function kindFor(type: string, cursor: Cursor, at: Position): Kind {
  const kind = KINDS_BY_WORDS.get(type);
  const what = type.toLowerCase();
  if (kind && (KINDS[kind].isConfidential || KINDS[kind].signsIn || KINDS[kind].beforeProperties)) {
    const unquoted = { ...at, file: { ...at.file, confidential: true } };
    cursor.unsupported(
      `SQL cannot define a ${what} here`,
      `Declare it under ${KINDS[kind].section.key} in a rules file.`,
      unquoted,
    );
  }
  // Issued whole, another sort of table could lose columns unasked.
  if (!kind && /(TABLE|FUNCTION|ROLE|INTEGRATION|ACCOUNT)$/.test(type))
    cursor.unsupported(`sfenv does not plan ${what}s`, 'Make it in an sql entry of a rules file.', at);
  return kind ?? 'definition';
}

/** All of it counts as its body. */
function readUnknown(cursor: Cursor, modifiers: readonly string[], isCreated: boolean, gathering: Gathering): Issued {
  const tokens = cursor.rest();
  if (['STARTED', 'SUSPENDED'].includes(keywordOf(tokens.at(-1)))) {
    const at = { file: cursor.file, offset: tokens.pop()?.start ?? 0 };
    gathering.findings.add(
      'not-applied',
      at,
      `sfenv neither starts nor suspends a ${gathering.ref.type.toLowerCase()}`,
      'Do that by hand.',
    );
  }
  const body = tokens.length > 0 ? plainBody(cursor, tokens, gathering) : undefined;
  return { form: 'issued', modifiers, clauses: NOTHING, body, isCreated };
}

interface Head {
  readonly kind: Kind;
  readonly ref: Ref;
  readonly modifiers: readonly string[];
  readonly parameters: Value | undefined;
  readonly isCreated: boolean;
  readonly at: Position;
}

function readHead(cursor: Cursor, findings: Findings): Head {
  const isCreated =
    keywordOf(cursor.next()) === 'CREATE' && cursor.takeOneOf(['OR ALTER', 'OR REPLACE']) !== 'OR ALTER';
  const start = cursor.here;
  const modifiers = cursor.until(() => !Object.hasOwn(MODIFIERS, cursor.word())).map(keywordOf);
  const first = cursor.word();
  const words = TYPES.find((type) => type.startsWith(first) && cursor.take(type)) ?? readNewType(cursor, findings);
  const kind = kindFor(words, cursor, start);
  const misfit = modifiers.find((modifier) => !MODIFIERS[modifier]?.includes(kind));
  if (misfit) cursor.unsupported(`a ${words.toLowerCase()} cannot be ${misfit} here`, 'Remove the word.', start);
  cursor.take('IF NOT EXISTS');
  const at = cursor.here;
  const named = cursor.ref(kind === 'definition' ? words : KINDS[kind].type);
  const parameters = isRoutine(named.type) ? readParameters(cursor) : undefined;
  const ref = parameters ? childRef(named.type, named.parent, lastPart(named), parameters.inSignature) : named;
  return { kind, ref, modifiers, parameters, isCreated, at };
}

const READERS: Readonly<Partial<Record<Kind, (cursor: Cursor, gathering: Gathering) => Issued>>> = {
  task: readTask,
  alert: readAlert,
  pipe: readPipe,
  stream: readStream,
  sequence: readSequence,
  'file format': readFileFormat,
};

function readContents(cursor: Cursor, head: Head, gathering: Gathering): Contents | undefined {
  const { kind, modifiers, parameters, isCreated } = head;
  const isTransient = modifiers.includes('TRANSIENT');
  if (!KINDS[kind].isDefined) {
    readDeclared(cursor, kind, isTransient, gathering);
    return undefined;
  }
  if (kind === 'table') return readTable(cursor, isTransient, gathering);
  if (kind === 'definition') return readUnknown(cursor, modifiers, isCreated, gathering);
  if (parameters) return readRoutine(cursor, modifiers, parameters, gathering);
  return READERS[kind]?.(cursor, gathering) ?? readView(cursor, modifiers, gathering);
}

export function readDefinition({ cursor, markers }: Written, findings: Findings): [Draft, Attached[]] {
  const head = readHead(cursor, findings);
  const { kind, ref, at } = head;
  const renamedFrom = takeFormerName(markers, kind, ref, cursor.file);
  const gathering: Gathering = { ref, properties: new Map(), attached: [], sightings: [], markers, findings };
  const contents = readContents(cursor, head, gathering);
  const { properties, attached, sightings, listed, selected } = gathering;
  const section = contents ? ref.type : KINDS[kind].section.key;
  const origin = { section, key: lastPart(ref) + (ref.signature ?? ''), under: ref.parent?.key, renamedFrom };
  const object: AccountObject = { kind, ref, control: 'full', properties, tags: NOTHING, origin, at };
  return [{ object, contents, sightings, listed, selected }, attached];
}
