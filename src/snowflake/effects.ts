// Reads the first words of a statement that a user wrote. A form that is not here has no known effect: nothing is guessed.

import type { Effect } from '../model/account.js';
import type { Ref } from '../model/ref.js';
import { argumentTypes, isRoutine, typeOfOne } from './identity.js';
import { fold, foldPath, isQuoted, makeRef, quote } from './names.js';
import { NAME_PARTS, OBJECT_TYPES, privilegeNamed, words } from './privileges.js';

const PART = String.raw`(?:"(?:[^"]|"")+"|[A-Za-z_][\w$]*)`;
const DOTTED = `${PART}(?:\\.${PART}){0,2}`;
const NAME = new RegExp(String.raw`^(?:IF\s+(?:NOT\s+)?EXISTS\s+|(?!IF\s))(${DOTTED})(?=$|[\s(])\s*([\s\S]*)`, 'i');
const DEFINITION = /^(CREATE|DROP)\s+(OR\s+REPLACE\s+|OR\s+ALTER\s+)?(?:(?:TRANSIENT|SECURE|RECURSIVE)\s+)*([\s\S]+)/i;
const GRANT = new RegExp(
  `^(GRANT|REVOKE) (?:(.+?) ON )?(.+) (?:TO|FROM) ((?:[A-Z]+ )*?)(${DOTTED})(?: WITH GRANT OPTION| RESTRICT| CASCADE)?$`,
);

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
function objectAtStart(text: string): Ref | undefined {
  for (let length = MOST_WORDS_IN_A_TYPE; length > 0; length--) {
    const written = new RegExp(String.raw`^(?:[A-Za-z]+\s+){${length}}`).exec(text)?.[0] ?? '';
    const type = typeOfOne(words(written));
    const [, name, rest = ''] = NAME.exec(text.slice(written.length)) ?? [];
    if (!OBJECT_TYPES.has(type) || name === undefined) continue;
    // IDENTIFIER($variable) names what only Snowflake knows.
    if (/^identifier$/i.test(name)) return undefined;
    return makeRef(type, foldPath(name), isRoutine(type) ? signatureAtStart(rest) : undefined);
  }
  return undefined;
}

function definitionEffect(sql: string): Effect | undefined {
  const [, verb, orElse = '', rest = ''] = DEFINITION.exec(sql) ?? [];
  const ref = objectAtStart(rest);
  const level = ref && OBJECT_TYPES.get(ref.type)?.level;
  if (!verb || !ref || !level) return undefined;
  return {
    verb: verb.toUpperCase() === 'CREATE' ? 'create' : 'drop',
    ref,
    isQualified: ref.path.length === NAME_PARTS[level],
    replaces: /replace/i.test(orElse),
  };
}

/** On one line, in upper case but for quoted names, and with no quotes that a name does not need. */
function inUsualSpelling(sql: string): string {
  return sql.replace(/"(?:[^"]|"")*"|[^"]+/g, (piece) =>
    isQuoted(piece) ? quote(fold(piece)) : piece.toUpperCase().replace(/\s+/g, ' '),
  );
}

function grantEffect(sql: string): Effect | undefined {
  const match = sql.length <= LONGEST_GRANT ? GRANT.exec(inUsualSpelling(sql)) : null;
  if (!match) return undefined;
  // Holding a role is USAGE on it.
  const [, verb, privileges = 'USAGE', target = '', granteeType, name] = match;
  return {
    verb: verb === 'GRANT' ? 'grant' : 'revoke',
    privileges: privileges
      .replace(/^GRANT OPTION FOR /, '')
      .split(',')
      .map((each) => privilegeNamed(each, '')),
    target,
    grantee: `${granteeType || 'ROLE '}${name}`,
  };
}

export function effectOf(sql: string): Effect | undefined {
  return definitionEffect(sql) ?? grantEffect(sql);
}
