// Reads the first words of a statement that a user wrote. A form that is not here has no known effect: nothing is guessed.

import type { Account, Effect, RawStatement } from '../model/account.js';
import type { Grant, Target } from '../model/grant.js';
import { makeGrant, on } from '../model/grant.js';
import type { Ref } from '../model/ref.js';
import { argumentTypes, isRoutine, typeOfOne } from './identity.js';
import { ACCOUNT, fold, foldPath, isQuoted, makeRef, quote } from './names.js';
import { bulkTarget, NAME_PARTS, OBJECT_TYPES, privilegeNamed, typeNamed, words } from './privileges.js';

const PART = String.raw`(?:"(?:[^"]|"")+"|[A-Za-z_][\w$]*)`;
const DOTTED = `${PART}(?:\\.${PART}){0,2}`;
const NAME = new RegExp(String.raw`^(?:IF\s+(?:NOT\s+)?EXISTS\s+|(?!IF\s))(${DOTTED})(?=$|[\s(])\s*([\s\S]*)`, 'i');
const DEFINITION =
  /^(CREATE|DROP)\s+(OR\s+REPLACE\s+|OR\s+ALTER\s+)?((?:(?:TRANSIENT|SECURE|RECURSIVE)\s+)*)([\s\S]+)/i;
const GRANT = new RegExp(
  `^(GRANT|REVOKE) (?:(.+?) ON )?(.+) (?:TO|FROM) ((?:[A-Z]+ )*?)(${DOTTED})( WITH GRANT OPTION| RESTRICT| CASCADE| (?:COPY|REVOKE) CURRENT GRANTS)?$`,
);
const BULK = new RegExp(`^(ALL|FUTURE) ([A-Z ]+?) IN (?:ACCOUNT|(SCHEMA|DATABASE) (${DOTTED}))$`);
const STRING = /'(?:[^'\\]|\\[\s\S])*'|\$\$[\s\S]*?\$\$/g;
const STRING_OR_SPACE = new RegExp(`${STRING.source}|\\s+`, 'g');

/** EXTERNAL ACCESS INTEGRATION has three. */
const MOST_WORDS_IN_A_TYPE = 3;
const LONGEST_GRANT = 2000;

/** From `(A INT, B TEXT) RETURNS …`, the signature `(INT, TEXT)`. */
function signatureAtStart(text: string): string | undefined {
  let depth = 0;
  for (let index = 0; text.startsWith('(') && index < text.length; index++) {
    if (text[index] === '(') depth++;
    if (text[index] === ')' && --depth === 0) return `(${argumentTypes(text.slice(1, index)).join(', ')})`;
  }
  return undefined;
}

/** The object at the start of `DATABASE ROLE IF NOT EXISTS D.R …`. The longest type counts, so that is no database. */
function objectAtStart(text: string): { ref: Ref; rest: string } | undefined {
  for (let length = MOST_WORDS_IN_A_TYPE; length > 0; length--) {
    const written = new RegExp(String.raw`^(?:[A-Za-z]+\s+){${length}}`).exec(text)?.[0] ?? '';
    const type = typeOfOne(words(written));
    const [, name, rest = ''] = NAME.exec(text.slice(written.length)) ?? [];
    if (!OBJECT_TYPES.has(type) || name === undefined) continue;
    // IDENTIFIER($variable) names what only Snowflake knows.
    if (/^identifier$/i.test(name)) return undefined;
    return { ref: makeRef(type, foldPath(name), isRoutine(type) ? signatureAtStart(rest) : undefined), rest };
  }
  return undefined;
}

function withPlainSpaces(text: string): string {
  return text.replace(STRING_OR_SPACE, (piece) => (piece.trim() === '' ? ' ' : piece));
}

function definitionEffect(sql: string): Effect | undefined {
  const [, verb, orElse = '', modifiers = '', named = ''] = DEFINITION.exec(sql) ?? [];
  const { ref, rest = '' } = objectAtStart(named) ?? {};
  const level = ref && OBJECT_TYPES.get(ref.type)?.level;
  if (!verb || !ref || !level) return undefined;
  return {
    verb: verb.toUpperCase() === 'CREATE' ? 'create' : 'drop',
    ref,
    isQualified: ref.path.length === NAME_PARTS[level],
    replaces: /replace/i.test(orElse),
    definition: withPlainSpaces(`${words(modifiers)} ${ref.type} ${rest}`),
  };
}

/** On one line, in upper case but for quoted names, and with no quotes that a name does not need. */
function inUsualSpelling(sql: string): string {
  return sql.replace(/"(?:[^"]|"")*"|[^"]+/g, (piece) =>
    isQuoted(piece) ? quote(fold(piece)) : piece.toUpperCase().replace(/\s+/g, ' '),
  );
}

/** What follows ON. A type that is not known stays text, which still tells whether two statements name the same. */
function targetOf(text: string, isInherited: boolean): Target {
  if (text === ACCOUNT.key) return on(ACCOUNT);
  const [, scope, types = '', level = '', container = ''] = BULK.exec(text) ?? [];
  if (scope) {
    const form = scope === 'FUTURE' ? 'future' : isInherited ? 'inherited' : 'all';
    return bulkTarget(form, typeNamed(types), level ? makeRef(level, foldPath(container)) : ACCOUNT);
  }
  return on(objectAtStart(text)?.ref ?? { type: '', path: [text], name: text, key: text, parent: undefined });
}

function grantEffect(sql: string): Effect | undefined {
  const match = sql.length <= LONGEST_GRANT ? GRANT.exec(inUsualSpelling(sql)) : null;
  if (!match) return undefined;
  // Holding a role is USAGE on it.
  const [, verb, privileges = 'USAGE', targetText = '', granteeType, name = '', ending] = match;
  const target = targetOf(targetText, privileges.startsWith('INHERITED '));
  const grantee = makeRef(granteeType?.trim() || 'ROLE', foldPath(name));
  const hasOption = ending === ' WITH GRANT OPTION';
  return {
    verb: verb === 'GRANT' ? 'grant' : 'revoke',
    grants: privileges
      .replace(/^(GRANT OPTION FOR|INHERITED) /, '')
      .split(',')
      .map((each) => makeGrant(privilegeNamed(each, ''), target, grantee, undefined, hasOption)),
  };
}

/** From `SET A = 1 B = 2` or `UNSET A, B`, the names A and B. From `SET SESSION POLICY P`, SESSION POLICY. */
function settingsIn(verb: string, clauses: string): string[] {
  const policy = /^[A-Z ]+? POLICY\b/.exec(clauses)?.[0];
  // The account has one policy for all, and may have others for people and for services.
  if (policy) return [policy + (/ FOR ALL \w+ USERS\b/.exec(clauses)?.[0] ?? '')];
  const list = clauses.replace(/^TAG /, '');
  if (verb === 'UNSET') return list.split(',').map((name) => name.trim());
  return Array.from(list.matchAll(/(?<![^\s,])([^\s,=]+) ?=/g), ([, name = '']) => name);
}

function settingEffect(sql: string): Effect | undefined {
  if (!/^ALTER\s/i.test(sql)) return undefined;
  const named = inUsualSpelling(sql.replace(STRING, "''")).slice('ALTER '.length);
  const { ref, rest = '' } = /^ACCOUNT (UN)?SET /.test(named)
    ? { ref: ACCOUNT, rest: named.slice('ACCOUNT '.length) }
    : (objectAtStart(named) ?? {});
  const [, verb, clauses = ''] = /^(SET|UNSET) (.+)$/.exec(rest) ?? [];
  return ref && verb ? { verb: 'set', ref, settings: settingsIn(verb, clauses) } : undefined;
}

export function effectOf(sql: string): Effect | undefined {
  return definitionEffect(sql) ?? grantEffect(sql) ?? settingEffect(sql);
}

/** The names and keywords in a statement, each with its case settled. */
export function wordsIn(sql: string): Set<string> {
  return new Set(sql.match(/"(?:[^"]|"")+"|[\w$]+/g)?.map(fold));
}

const NOTHING_BUT_DEFINITION = new Set([
  'VIEW',
  'MATERIALIZED VIEW',
  'SEMANTIC VIEW',
  'FILE FORMAT',
  'NETWORK RULE',
  'TASK',
  'ALERT',
]);

/** Whether an object of this type has something that its CREATE does not give back: rows, files, an offset, a cloud's trust. */
export function keepsState(type: string): boolean {
  return !NOTHING_BUT_DEFINITION.has(type) && !isRoutine(type) && !type.endsWith(' POLICY');
}

export function grantsIn(statements: readonly RawStatement[], verb: 'grant' | 'revoke' = 'grant'): Grant[] {
  return statements.flatMap(({ effect }) => (effect?.verb === verb ? effect.grants : []));
}

/** Whether the statement gave this grant in full words: a known type, and names that do not depend on the session. */
export function isSpeltOut({ target, grantee }: Grant): boolean {
  const isWhole = ({ type, path }: Ref): boolean => {
    const level = type === 'SHARE' ? 'account' : OBJECT_TYPES.get(type)?.level;
    return level !== undefined && path.length === NAME_PARTS[level];
  };
  return isWhole(target.ref) && isWhole(grantee);
}

export function grantsOfEntries({ scripts }: Account): Grant[] {
  return [...scripts.values()].flatMap(({ up }) => grantsIn(up));
}
