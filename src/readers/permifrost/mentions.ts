// The lines under a role's `privileges` and `owns`.

import { append, reachable } from '../../model/collections.js';
import type { Findings } from '../../model/diagnostic.js';
import { isMembership } from '../../model/grant.js';
import type { Ref } from '../../model/ref.js';
import { objectName, objectPath } from '../../snowflake/kept-case.js';
import { makeRef, nameFault } from '../../snowflake/names.js';
import type { Fields } from '../../source/shapes.js';
import type { Scalar } from '../../source/tree.js';
import { checked } from '../common/refs.js';
import { refuseOtherKinds } from './keys.js';
import type { SpecScope } from './memberships.js';

const LEVELS = ['databases', 'schemas', 'tables'] as const;
type Level = (typeof LEVELS)[number];

/** All that Permifrost matches a schema against. It compares with the name in lower case. */
const PREFIX_OR_SUFFIX = /^(?:[a-z0-9_$]+\*|\*[a-z0-9_$]+)$/;

export interface Mention {
  readonly role: Ref;
  readonly access: 'read' | 'write' | 'own';
  readonly path: readonly string[];
  readonly at: Scalar;
  /** A pattern that Permifrost does not expand, and an earlier release did. */
  readonly isFaulty: boolean;
}

export function isPartial(part: string): boolean {
  return part !== '*' && part.includes('*');
}

/** The fix for a pattern that Permifrost does not take as it looks. */
function patternFault([, schema = '', table = '*']: readonly string[], access: Mention['access']): string | undefined {
  if (isPartial(table)) return 'Name each table, or write * for all of them.';
  if (schema.includes('*') && table !== '*') return 'Name the schema in full, or write * for all of its tables.';
  if (!isPartial(schema)) return undefined;
  if (access === 'own') return 'owns takes * only for whole parts at the end.';
  return PREFIX_OR_SUFFIX.test(schema)
    ? undefined
    : 'A pattern is prefix* or *suffix, of lower-case letters, digits, "_" and "$".';
}

function readPath(level: Level, at: Scalar, findings: Findings): string[] | undefined {
  const parts = LEVELS.indexOf(level) + 1;
  const path = parts === 1 ? [objectName(at.text)] : objectPath(at.text);
  const message = `${at.text} cannot stand under ${level}`;
  if (path.length !== parts)
    return findings.add('bad-name', at, message, `Write ${['database', 'schema', 'table'].slice(0, parts).join('.')}.`);
  if (path[0]?.includes('*')) return findings.add('bad-name', at, message, 'A database is named in full.');
  if (path.some(nameFault)) checked(makeRef('', path), at, findings);
  return path;
}

function readLine(scope: SpecScope, role: Ref, access: Mention['access'], level: Level, at: Scalar): Mention | [] {
  const { findings } = scope.shapes;
  const path = readPath(level, at, findings);
  if (!path) return [];
  scope.references.requireDefined('databases', path[0] ?? '', at);
  const fix = patternFault(path, access);
  if (fix) findings.addTolerable('bad-name', at, `${at.text} is not a pattern that Permifrost expands`, fix);
  if (fix && access === 'own') return [];
  if (path[1] === 'INFORMATION_SCHEMA')
    findings.add(
      'no-effect',
      at,
      'INFORMATION_SCHEMA comes with its database, and takes no grants',
      'Remove the line.',
    );
  return { role, access, path, at, isFaulty: fix !== undefined };
}

export function readMentions(scope: SpecScope, role: Ref, fields: Fields): Mention[] {
  const { shapes } = scope;
  const privileges = shapes.fields(fields.take('privileges'), 'privileges');
  const owns = shapes.fields(fields.take('owns'), 'owns');
  const mentions = LEVELS.flatMap((level) => {
    const lists = shapes.fields(privileges.take(level), level);
    const nodes = { read: lists.take('read'), write: lists.take('write'), own: owns.take(level) };
    lists.refuseRest(`privileges.${level}`);
    return (['read', 'write', 'own'] as const).flatMap((access) =>
      shapes.scalars(nodes[access], level).flatMap((at) => readLine(scope, role, access, level, at)),
    );
  });
  refuseOtherKinds(privileges, 'privileges', shapes.findings);
  refuseOtherKinds(owns, 'owns', shapes.findings);
  return mentions;
}

/**
 * Permifrost refuses a schema without its database. Its forks allow one role for each, joined by `member_of`, so that is a
 * warning. A role that lists other databases, and does not inherit this one, has more likely named the wrong one.
 */
export function checkDatabasesListed(mentions: readonly Mention[], { builder }: SpecScope): void {
  const listed = new Map<string, string[]>();
  for (const { role, path } of mentions) if (path.length === 1) append(listed, role.key, path[0] ?? '');
  const lists = (roleKey: string, database = ''): boolean => listed.get(roleKey)?.includes(database) === true;
  const unlisted = mentions.filter(({ role, access, path }) => access !== 'own' && !lists(role.key, path[0]));
  if (unlisted.length === 0) return;

  const held = new Map<string, string[]>();
  for (const grant of builder.grants.values())
    if (isMembership(grant)) append(held, grant.grantee.key, grant.target.key);
  for (const { role, path, at } of unlisted) {
    const inherits = [...reachable([role.key], (key) => held.get(key) ?? [])].some((key) => lists(key, path[0]));
    const message = `${role.name} is given ${at.text} but not its database`;
    const fix = 'List the database under privileges.databases';
    if (listed.has(role.key) && !inherits) builder.findings.addTolerable('missing-database', at, message, `${fix}.`);
    else
      builder.findings.add('missing-database', at, message, `${fix}, unless its holders get that from another role.`);
  }
}
