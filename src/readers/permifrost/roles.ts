// The privileges that a spec's roles are given.

import type { OpenPattern } from '../../model/account.js';
import { compositeKey, remember } from '../../model/collections.js';
import { type Grant, IMPORTED_PRIVILEGES, makeGrant, OWNERSHIP, on, type Target } from '../../model/grant.js';
import { enforce } from '../../model/limits.js';
import type { Ref } from '../../model/ref.js';
import { childRef, makeRef } from '../../snowflake/names.js';
import { bulkTarget } from '../../snowflake/privileges.js';
import type { Fields } from '../../source/shapes.js';
import { readMemberships, type SpecScope } from './memberships.js';
import { checkDatabasesListed, isPartial, type Mention, readMentions } from './mentions.js';
import type { Patterns } from './patterns.js';

/** By type: what `read` gives, and what `write` adds. */
type Levels = Readonly<Record<string, readonly [read: readonly string[], write: readonly string[]]>>;

const creates = (...types: string[]): string[] => types.map((type) => `CREATE ${type}`);
const SCHEMA_WRITE = ['MONITOR', ...creates('TABLE', 'VIEW', 'STAGE', 'FILE FORMAT', 'SEQUENCE', 'FUNCTION', 'PIPE')];
const TABLE = [['SELECT'], ['INSERT', 'UPDATE', 'DELETE', 'TRUNCATE', 'REFERENCES']] as const;

const PERMIFROST: Levels = {
  DATABASE: [['USAGE'], ['MONITOR', 'CREATE SCHEMA']],
  SCHEMA: [['USAGE'], SCHEMA_WRITE],
  TABLE,
  VIEW: [['SELECT'], []],
};
const TUNDRA: Levels = {
  ...PERMIFROST,
  SCHEMA: [['USAGE'], [...SCHEMA_WRITE, ...creates('ICEBERG TABLE', 'STREAMLIT', 'CORTEX SEARCH SERVICE')]],
  'ICEBERG TABLE': TABLE,
  'DYNAMIC TABLE': [['SELECT'], ['MONITOR', 'OPERATE']],
  STREAMLIT: [['USAGE'], []],
};

const USABLE = [
  ['warehouses', 'WAREHOUSE', ['USAGE', 'OPERATE', 'MONITOR']],
  ['integrations', 'INTEGRATION', ['USAGE']],
  ['external_volumes', 'EXTERNAL VOLUME', ['USAGE']],
] as const;

export class RoleReader {
  readonly mentions: Mention[] = [];
  readonly #levels: Levels;

  constructor(
    private readonly scope: SpecScope,
    wide: boolean,
  ) {
    this.#levels = wide ? TUNDRA : PERMIFROST;
  }

  /** Whether a spec can give the privilege at all. One that it cannot was given some other way. */
  states(privilege: string, type: string): boolean {
    const usable = USABLE.find(([, each]) => each === type)?.[2] ?? [];
    const others = type.endsWith('ROLE') ? ['USAGE'] : [IMPORTED_PRIVILEGES];
    return [...(this.#levels[type]?.flat() ?? []), ...usable, ...others].includes(privilege);
  }

  read(role: Ref, fields: Fields): void {
    const { shapes, builder, references } = this.scope;
    readMemberships(this.scope, role, fields.take('member_of'));
    for (const [section, type, privileges] of USABLE) {
      for (const written of shapes.scalars(fields.take(section), section)) {
        const target = on(references.object(section, type, written));
        for (const privilege of privileges) builder.give(makeGrant(privilege, target, role, written));
      }
    }
    for (const mention of readMentions(this.scope, role, fields)) this.mentions.push(mention);
  }

  /** The lines that reach schemas which the spec need not name. */
  openPatterns(shared: ReadonlySet<string>): Map<string, OpenPattern> {
    const open = this.mentions.filter(
      ({ path: [database = '', schema = ''], isFaulty }) => isPartial(schema) && !isFaulty && !shared.has(database),
    );
    return new Map(
      open.map(({ role, access, path, at }) => [
        compositeKey(role.key, access, ...path),
        { grantee: role, text: at.text, at },
      ]),
    );
  }

  #targets({ access, path, at }: Mention, patterns: Patterns): Target[] {
    const [name = '', schema, table] = path;
    const database = makeRef('DATABASE', [name]);
    const scopes = access === 'own' ? (['all'] as const) : (['future', 'all'] as const);
    const types =
      access === 'own'
        ? ['TABLE']
        : Object.keys(this.#levels).filter((type) => type !== 'DATABASE' && type !== 'SCHEMA');
    const everything = (kinds: readonly string[], container: Ref): Target[] =>
      kinds.flatMap((type) => scopes.map((scope) => bulkTarget(scope, type, container)));
    if (schema === undefined) return [on(database)];
    if (schema === '*' && (table ?? '*') === '*') return everything(table ? types : ['SCHEMA'], database);
    const schemas = schema.includes('*')
      ? patterns.expand(database, schema, at)
      : [childRef('SCHEMA', database, schema)];
    return schemas
      .filter((ref) => ref.path[1] !== 'INFORMATION_SCHEMA')
      .flatMap((ref) => {
        if (table === undefined) return [on(ref)];
        if (table === '*') return everything(types, ref);
        const tables =
          table.includes('*') || schema.includes('*')
            ? patterns
                .expand(ref, table.includes('*') ? table : '*', at)
                .filter((each) => table.includes('*') || each.path[2] === table)
            : [childRef('TABLE', ref, table)];
        // Snowflake takes a view for a table in a grant, so without a snapshot that is what each is called.
        return tables
          .map((each) => on(childRef(patterns.typeOf(each) ?? 'TABLE', ref, each.path[2] ?? '')))
          .filter(({ type }) => type in this.#levels);
      });
  }

  /** Turns the mentions into grants, once all are known. `shared` are the databases imported from a share. */
  grant(shared: ReadonlySet<string>, patterns: Patterns): void {
    const { builder } = this.scope;
    checkDatabasesListed(this.mentions, this.scope);
    for (const { path } of this.mentions) patterns.mention(path);
    const claims: Grant[] = [];
    // Many roles name the same schemas.
    const known = new Map<string, Target[]>();
    for (const mention of this.mentions) {
      const { role, access, path, at, isFaulty } = mention;
      const imported = shared.has(path[0] ?? '');
      if (imported && path.length > 1) {
        if (access === 'own')
          builder.findings.add('no-effect', at, 'nothing inside a shared database can be owned', 'Remove the line.');
        continue;
      }
      for (const target of remember(known, compositeKey(access === 'own', ...path), () =>
        this.#targets(mention, patterns),
      )) {
        const [read = [], write = []] = this.#levels[target.type] ?? [];
        if (access === 'own') enforce('grants', claims.push(makeGrant(OWNERSHIP, target, role, at)), at);
        else
          for (const privilege of imported ? [IMPORTED_PRIVILEGES] : access === 'read' ? read : [...read, ...write])
            builder.give(makeGrant(privilege, target, role, at), isFaulty);
      }
    }
    for (const claim of lastClaims(claims)) builder.give(claim);
  }
}

/** The last claim to an object wins, even over an earlier and narrower one. */
function lastClaims(claims: readonly Grant[]): Grant[] {
  const taken = new Set<string>();
  return claims.toReversed().filter(({ target }) => {
    const containers = [target.ref.parent, target.ref.parent?.parent].filter((ref) => ref !== undefined);
    const free =
      !taken.has(target.key) && !containers.some((ref) => taken.has(bulkTarget('all', target.type, ref).key));
    taken.add(target.key);
    return free;
  });
}
