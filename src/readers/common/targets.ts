import type { Findings, Position } from '../../model/diagnostic.js';
import { on, type Target } from '../../model/grant.js';
import { lastPart, type Ref } from '../../model/ref.js';
import { argumentTypes, isRoutine, typeOfOne } from '../../snowflake/identity.js';
import { ACCOUNT, childRef } from '../../snowflake/names.js';
import { bulkTarget, hasBulkForm, NAME_PARTS, OBJECT_TYPES, plural, typeNamed } from '../../snowflake/privileges.js';
import { type Scalar, scalar } from '../../source/tree.js';
import { reportIfNoName } from './non-names.js';
import { readObjectType } from './privileges.js';

/** Gives the deployed name of an object of `type`. */
export type Namer = (type: string, written: Scalar) => Ref;

const BULK = /^(?:(all|future|inherited)\s+)?([\w\s]+?)\s+in\s+(schema|database|account$)(?:\s+(\S.*)$|(?<=account))/i;
const SIGNATURE = /\(([\w\s,()]*)\)$/;

function named(type: string, text: string, at: Scalar, namer: Namer, findings: Findings): Ref | undefined {
  reportIfNoName(scalar(text, at), findings, type);
  const ref = namer(type, scalar(text, at));
  const level = OBJECT_TYPES.get(type)?.level;
  if (!level || ref.path.length === NAME_PARTS[level]) return ref;
  const form = ['', 'NAME', 'DATABASE.NAME', 'DATABASE.SCHEMA.NAME'][NAME_PARTS[level]];
  return findings.add(
    'bad-name',
    at,
    `${text} is not the full name of a ${type.toLowerCase()}`,
    `Write it as ${form}.`,
  );
}

function typeOfWords(words: readonly string[]): string {
  return typeOfOne(typeNamed(words.join(' ')));
}

function readSingle(text: string, at: Scalar, namer: Namer, findings: Findings): Target[] {
  const signature = SIGNATURE.exec(text);
  const words = (signature ? text.slice(0, signature.index).trim() : text).split(/(?<=^[\w\s]*\w)\s+/);
  let length = words.length - 1;
  while (length > 0 && !OBJECT_TYPES.has(typeOfWords(words.slice(0, length)))) length--;
  length ||= words.length - 1;
  if (length === 0) {
    findings.add(
      'bad-value',
      at,
      `${text} is not something to grant on`,
      'Write "account", "table DB.SCHEMA.NAME" or "future tables in schema DB.SCHEMA".',
    );
    return [];
  }
  const sort = typeOfWords(words.slice(0, length));
  const type = OBJECT_TYPES.has(sort) ? sort : readObjectType(words.slice(0, length).join(' '), at, findings);
  const ref = type && named(type, words.slice(length).join(' '), at, namer, findings);
  if (!ref) return [];
  const written = signature?.[1];
  if (isRoutine(ref.type) !== (written !== undefined && isBalanced(written))) {
    findings.add(
      'bad-name',
      at,
      'a function or procedure, and nothing else, is named with its argument types',
      'Write it as DB.SCHEMA.NAME(VARCHAR, NUMBER).',
    );
    return [];
  }
  if (written === undefined) return [on(ref)];
  const types = argumentTypes(written.replace(/\s*,\s*/g, ', '));
  return [on(childRef(ref.type, ref.parent, lastPart(ref), `(${types.join(', ')})`))];
}

function isBalanced(text: string): boolean {
  let depth = 0;
  for (const character of text) {
    depth += character === '(' ? 1 : character === ')' ? -1 : 0;
    if (depth < 0) return false;
  }
  return depth === 0;
}

/** Whether such a container holds objects of the type: warehouses are in the account, and in no database. */
function holds(container: Ref, type: string): boolean {
  return NAME_PARTS[OBJECT_TYPES.get(type)?.level ?? 'schema'] > container.path.length;
}

export function refuseInAccount(at: Position, findings: Findings): never[] {
  const fix = 'Write "inherited tables in account", or name a database.';
  return findings.add('impossible-grant', at, 'only an inherited grant reaches into the whole account', fix) ?? [];
}

/** Reads SQL's ON clause. `tables in schema S`, with neither ALL nor FUTURE, means both. */
export function readTargets(clause: string, at: Scalar, namer: Namer, findings: Findings): Target[] {
  const text = clause.trim().replace(/^on\s+/i, '');
  if (/^account$/i.test(text)) return [on(ACCOUNT)];
  if (text.length > 2000) return findings.add('bad-name', at, 'this is too long to be a name', 'Shorten it.') ?? [];
  const [, form, objects, level, name = ''] = BULK.exec(text) ?? [];
  if (!objects || !level) return readSingle(text, at, namer, findings);
  const type = readObjectType(objects, at, findings);
  const container = name === '' ? ACCOUNT : named(level.toUpperCase(), name, at, namer, findings);
  if (!type || !container) return [];
  if (container === ACCOUNT && !/^(all|inherited)$/i.test(form ?? '')) return refuseInAccount(at, findings);
  const isMeant = (scope: string): boolean => (form ? form.toLowerCase() === scope : scope !== 'inherited');
  const scopes = (['future', 'all', 'inherited'] as const).filter(
    (scope) =>
      holds(container, type) &&
      isMeant(scope) &&
      ((container === ACCOUNT && scope === 'all') || hasBulkForm(scope, type, '')),
  );
  if (scopes.length === 0) {
    findings.add(
      'impossible-grant',
      at,
      `Snowflake cannot grant on ${form ? `${form.toLowerCase()} ` : ''}${plural(type).toLowerCase()} in ${container === ACCOUNT ? 'the' : 'a'} ${level.toLowerCase()}`,
      'Name the objects one by one.',
    );
  }
  return scopes.map((scope) => bulkTarget(scope, type, container));
}
