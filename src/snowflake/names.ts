import type { Ref } from '../model/ref.js';
import { familyOf, signatureIdentity } from './identity.js';

// The reserved words, then those that are restricted only in some positions.
const RESERVED = new Set(
  `ALL ALTER AND ANY AS BETWEEN BY CHECK COLUMN CONNECT CREATE CURRENT DELETE DISTINCT DROP ELSE EXISTS FOLLOWING FOR
  FROM GRANT GROUP HAVING ILIKE IN INCREMENT INSERT INTERSECT INTO IS LIKE MINUS NOT NULL OF ON OR ORDER QUALIFY REGEXP
  REVOKE RLIKE ROW ROWS SAMPLE SELECT SET SOME START TABLE TABLESAMPLE THEN TO TRIGGER UNION UNIQUE UPDATE VALUES
  WHENEVER WHERE WINDOW WITH
  ACCOUNT CASE CAST CONNECTION CONSTRAINT CROSS CURRENT_DATE CURRENT_ROLE CURRENT_TIME CURRENT_TIMESTAMP CURRENT_USER
  DATABASE FALSE FULL GSCLUSTER INNER ISSUE JOIN LATERAL LEFT LOCALTIME LOCALTIMESTAMP NATURAL ORGANIZATION RIGHT SCHEMA
  TRUE TRY_CAST USING VIEW WHEN`.split(/\s+/),
);
const BARE = /^[A-Z_][A-Z0-9_$]*$/;
const QUOTED = /^"(?:[^"]|"")*"$/;
const MAX_NAME_LENGTH = 255;

// A name has no escapes, so what a client would substitute or misread cannot be written safely.
const UNSAFE_IN_NAME = /[\p{Cc}\p{Zl}\p{Zp}\p{Cs}\\]|&\S|<%|\{[{%#]/u;

export function inQuotes(part: string): string {
  return `"${part.replaceAll('"', '""')}"`;
}

export function quote(part: string): string {
  // `$$` outside quotes opens a block in the clients' statement splitter.
  return BARE.test(part) && !RESERVED.has(part) && !part.includes('$$') ? part : inQuotes(part);
}

export function isQuoted(text: string): boolean {
  return text.startsWith('"') && QUOTED.test(text);
}

/** One name as a person writes it: upper-cased, unless it stands in double quotes. */
export function fold(written: string): string {
  const text = written.trim();
  return isQuoted(text) ? text.slice(1, -1).replaceAll('""', '"') : text.toUpperCase();
}

/** One name as a SHOW result has it: in its own case, and quoted only sometimes. */
export function unquoted(text: string): string {
  return isQuoted(text) ? fold(text) : text;
}

/** Splits at the dots outside double quotes. The parts stay as written. */
export function splitName(written: string): string[] {
  if (!written.includes('"')) return written.split('.');
  const parts = [''];
  let quoted = false;
  for (const character of written) {
    if (character === '"') quoted = !quoted;
    if (character === '.' && !quoted) parts.push('');
    else parts[parts.length - 1] += character;
  }
  return parts;
}

export function foldPath(written: string): string[] {
  return splitName(written).map(fold);
}

/** Why `part` cannot be a name, if it cannot. */
export function nameFault(part: string): string | undefined {
  if (part === '') return 'is empty';
  if (part.length > MAX_NAME_LENGTH) return `is longer than ${MAX_NAME_LENGTH} characters`;
  const unsafe = UNSAFE_IN_NAME.exec(part);
  return unsafe ? `holds ${JSON.stringify(unsafe[0])}, which SQL clients substitute or misread` : undefined;
}

export function childRef(type: string, parent: Ref | undefined, part: string, signature?: string): Ref {
  const path = parent ? parent.path.concat(part) : [part];
  const name = parent ? `${parent.name}.${quote(part)}` : quote(part);
  const key = `${familyOf(type)} ${name}`;
  if (signature === undefined) return { type, path, name, key, parent, signature };
  return { type, path, name: name + signature, key: key + signatureIdentity(signature), parent, signature };
}

export function makeRef(type: string, path: readonly string[], signature?: string): Ref {
  const parent = path.length > 1 ? makeRef(path.length > 2 ? 'SCHEMA' : 'DATABASE', path.slice(0, -1)) : undefined;
  return childRef(type, parent, path[path.length - 1] ?? '', signature);
}

export function roleRef(name: string): Ref {
  return childRef('ROLE', undefined, name);
}

export const ACCOUNT: Ref = {
  type: 'ACCOUNT',
  path: [],
  name: '',
  key: 'ACCOUNT',
  parent: undefined,
  signature: undefined,
};
