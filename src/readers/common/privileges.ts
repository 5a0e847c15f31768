import type { Findings, Position } from '../../model/diagnostic.js';
import { ALL_PRIVILEGES, OWNERSHIP } from '../../model/grant.js';
import { suggest } from '../../model/nearest.js';
import { isPlainPhrase, OBJECT_TYPES, privilegeNamed, typeNamed } from '../../snowflake/privileges.js';
import type { Scalar } from '../../source/tree.js';

export interface WrittenPrivilege {
  readonly privilege: string;
  readonly at: Position;
}

/** The singular SQL type. An unknown one passes through, since Snowflake keeps adding them. */
export function readObjectType(written: string, at: Position, findings: Findings): string | undefined {
  const type = typeNamed(written);
  if (OBJECT_TYPES.has(type)) return type;
  if (!isPlainPhrase(type))
    return findings.add(
      'bad-value',
      at,
      `${written} cannot be an object type`,
      'Write one such as "table" or "file format".',
    );
  findings.add(
    'unknown-object-type',
    at,
    `${written} is not a known object type`,
    suggest(type, OBJECT_TYPES.keys(), 'It passes through as written.'),
  );
  return type;
}

export function readPrivileges(written: readonly Scalar[], type: string, findings: Findings): WrittenPrivilege[] {
  const known = OBJECT_TYPES.get(type)?.privileges;
  const privileges: WrittenPrivilege[] = [];
  for (const at of written) {
    for (const text of at.text.includes(',') ? at.text.split(',') : [at.text]) {
      const privilege = privilegeNamed(text, type);
      if (privilege === ALL_PRIVILEGES && type === 'TAG') {
        // Snowflake refuses ALL on a tag.
        privileges.push({ privilege: 'APPLY', at }, { privilege: 'READ', at });
      } else if (privilege === ALL_PRIVILEGES || known?.has(privilege)) privileges.push({ privilege, at });
      else if (!isPlainPhrase(privilege)) {
        findings.add(
          'bad-value',
          at,
          `${JSON.stringify(text)} cannot be a privilege`,
          'Write one such as "select" or "create table".',
        );
      } else if (known && privilege === OWNERSHIP) {
        findings.add(
          'impossible-grant',
          at,
          `the ownership of a ${type.toLowerCase()} cannot be transferred`,
          'Remove it.',
        );
      } else {
        if (known && privilege !== 'REFERENCE_USAGE') {
          const fix = suggest(privilege, known, 'It passes through as written.');
          findings.add(
            'unknown-privilege',
            at,
            `${text.trim()} is not a known privilege on a ${type.toLowerCase()}`,
            fix,
          );
        }
        privileges.push({ privilege, at });
      }
    }
  }
  return privileges;
}
