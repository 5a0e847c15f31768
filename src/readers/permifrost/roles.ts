import type { AccountBuilder } from '../../model/builder.js';
import { compositeKey, remember } from '../../model/collections.js';
import {
  type Grant,
  IMPORTED_PRIVILEGES,
  makeGrant,
  membership,
  OWNERSHIP,
  on,
  type Target,
} from '../../model/grant.js';
import { enforce } from '../../model/limits.js';
import { suggest } from '../../model/nearest.js';
import type { Ref } from '../../model/ref.js';
import { childRef, fold, foldPath, makeRef, nameFault } from '../../snowflake/names.js';
import { bulkTarget } from '../../snowflake/privileges.js';
import { SYSTEM_ROLES } from '../../snowflake/roles.js';
import type { Shapes } from '../../source/shapes.js';
import { type Node, type Scalar, scalar } from '../../source/tree.js';
import { checked, literalRole, simpleRef } from '../common/refs.js';
import type { Entity, Spec, SpecSection } from './entities.js';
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

const LEVELS = ['databases', 'schemas', 'tables'] as const;
const MOST_SUGGESTIONS = 200;

/** One line under `privileges` or `owns`. */
export interface Mention {
  readonly role: Ref;
  readonly access: 'read' | 'write' | 'own';
  readonly path: readonly string[];
  readonly at: Scalar;
}

export class RoleReader {
  readonly mentions: Mention[] = [];
  readonly #levels: Levels;
  #strays = 0;

  constructor(
    private readonly spec: Spec,
    wide: boolean,
    private readonly builder: AccountBuilder,
    private readonly shapes: Shapes,
  ) {
    this.#levels = wide ? TUNDRA : PERMIFROST;
  }

  /** Whether a spec can give the privilege at all. One that it cannot was given some other way. */
  states(privilege: string, type: string): boolean {
    const usable = USABLE.find(([, each]) => each === type)?.[2] ?? [];
    const others = type.endsWith('ROLE') ? ['USAGE'] : [IMPORTED_PRIVILEGES];
    return [...(this.#levels[type]?.flat() ?? []), ...usable, ...others].includes(privilege);
  }

  #known(section: SpecSection, name: string, at: Scalar): void {
    if (this.spec[section].has(name)) return;
    const fix = suggest(
      name,
      this.#strays++ < MOST_SUGGESTIONS ? this.spec[section].keys() : [],
      `Add it under ${section}.`,
    );
    this.shapes.findings.add('undeclared', at, `${name} is not among the spec's ${section}`, fix);
  }

  #role(written: Scalar): Ref {
    const name = fold(written.text);
    const ref = this.spec.roles.has(name)
      ? simpleRef('ROLE', written, this.shapes.findings)
      : literalRole(written, this.shapes.findings);
    if (name.includes('*'))
      this.shapes.findings.add(
        'bad-name',
        written,
        'a role cannot be a pattern here',
        'Only a role\'s member_of takes "*", and only alone.',
      );
    else if (!ref.parent && !SYSTEM_ROLES.has(ref.key)) this.#known('roles', name, written);
    return ref;
  }

  memberOf(holder: Ref, node: Node | undefined): void {
    const { shapes } = this;
    const fields = node?.type === 'mapping' ? shapes.fields(node, 'member_of') : undefined;
    const expand = (written: Scalar): Scalar[] => {
      if (written.text.trim() !== '*' || holder.type === 'USER') return [written];
      return [...this.spec.roles]
        .filter(([name]) => name !== holder.path[0])
        .map(([, { name }]) => scalar(name.text, written));
    };
    const included = shapes.scalars(fields ? fields.take('include') : node, 'member_of').flatMap(expand);
    const excluded = new Set(
      shapes
        .scalars(fields?.take('exclude'), 'exclude')
        .flatMap(expand)
        .map((written) => this.#role(written).key),
    );
    fields?.refuseRest('member_of');
    for (const written of included) {
      const role = this.#role(written);
      // Snowflake's own hierarchy cannot be changed.
      if (!excluded.has(role.key) && !(SYSTEM_ROLES.has(role.key) && SYSTEM_ROLES.has(holder.key)))
        this.builder.addGrant(membership(role, holder, written));
    }
  }

  #mention(role: Ref, access: Mention['access'], level: (typeof LEVELS)[number], node: Node | undefined): Mention[] {
    const parts = LEVELS.indexOf(level) + 1;
    return this.shapes.scalars(node, level).flatMap((at) => {
      const path = parts === 1 ? [fold(at.text)] : foldPath(at.text);
      const [database = ''] = path;
      const partial =
        path.some((part) => part.includes('*') && part !== '*') || (path[1] === '*' && (path[2] ?? '*') !== '*');
      if (path.length !== parts || database.includes('*') || (access === 'own' && partial)) {
        const fix =
          path.length === parts
            ? 'A database is named in full, and owns takes * only for whole parts at the end.'
            : `Write ${['database', 'schema', 'table'].slice(0, parts).join('.')}.`;
        return this.shapes.findings.add('bad-name', at, `${at.text} cannot stand under ${level}`, fix) ?? [];
      }
      if (path.some(nameFault)) checked(makeRef('', path), at, this.shapes.findings);
      this.#known('databases', database, at);
      return [{ role, access, path, at }];
    });
  }

  read(role: Ref, { fields }: Entity): void {
    const { shapes, builder } = this;
    this.memberOf(role, fields.take('member_of'));
    for (const [section, type, privileges] of USABLE) {
      for (const written of shapes.scalars(fields.take(section), section)) {
        if (written.text.includes('*'))
          shapes.findings.add('bad-name', written, `${section} takes no pattern`, 'Name each one.');
        this.#known(section, fold(written.text), written);
        for (const privilege of privileges)
          builder.addGrant(makeGrant(privilege, on(simpleRef(type, written, shapes.findings)), role, written));
      }
    }
    const privileges = shapes.fields(fields.take('privileges'), 'privileges');
    const owns = shapes.fields(fields.take('owns'), 'owns');
    const mentions = LEVELS.flatMap((level) => {
      const lists = shapes.fields(privileges.take(level), level);
      const found = (['read', 'write'] as const).flatMap((access) =>
        this.#mention(role, access, level, lists.take(access)),
      );
      lists.refuseRest(`privileges.${level}`);
      return [...found, ...this.#mention(role, 'own', level, owns.take(level))];
    });
    privileges.refuseRest('privileges');
    owns.refuseRest('owns');
    const databases = new Set(mentions.filter(({ path }) => path.length === 1).map(({ path }) => path[0]));
    for (const mention of mentions) {
      const { access, path, at } = mention;
      if (access !== 'own' && !databases.has(path[0])) {
        shapes.findings.add(
          'missing-database',
          at,
          `${role.name} is given ${at.text} but not its database`,
          `List ${path[0]?.toLowerCase()} under privileges.databases.`,
        );
      }
      this.mentions.push(mention);
    }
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
    for (const { path } of this.mentions) patterns.mention(path);
    const claims: Grant[] = [];
    // Many roles name the same schemas.
    const known = new Map<string, Target[]>();
    for (const mention of this.mentions) {
      const { role, access, path, at } = mention;
      const imported = shared.has(path[0] ?? '');
      if (imported && (path.length > 1 || access === 'own')) continue;
      for (const target of remember(known, compositeKey(access === 'own', ...path), () =>
        this.#targets(mention, patterns),
      )) {
        const [read = [], write = []] = this.#levels[target.type] ?? [];
        if (access === 'own') enforce('grants', claims.push(makeGrant(OWNERSHIP, target, role, at)), at);
        else
          for (const privilege of imported ? [IMPORTED_PRIVILEGES] : access === 'read' ? read : [...read, ...write])
            this.builder.addGrant(makeGrant(privilege, target, role, at));
      }
    }
    for (const claim of lastClaims(claims)) this.builder.addGrant(claim);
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
