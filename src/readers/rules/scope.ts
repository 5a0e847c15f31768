import type { AccountBuilder } from '../../model/builder.js';
import { remember } from '../../model/collections.js';
import type { Findings, Position } from '../../model/diagnostic.js';
import { nearest, suggest } from '../../model/nearest.js';
import type { Ref } from '../../model/ref.js';
import { isBuiltInSchema } from '../../snowflake/kinds.js';
import { childRef, fold, foldPath, makeRef, roleRef } from '../../snowflake/names.js';
import { SYSTEM_ROLES } from '../../snowflake/roles.js';
import type { Shapes } from '../../source/shapes.js';
import type { Scalar } from '../../source/tree.js';
import { checked, dottedRef, simpleRef } from '../common/refs.js';
import { ValueReader } from '../common/values.js';
import type { Config } from './config.js';
import type { Environments } from './environments.js';
import type { RulesOptions } from './options.js';

/** A declared schema, warehouse or pool, with its access roles by key. */
export interface Container {
  readonly ref: Ref;
  readonly accessRoles: ReadonlyMap<string, Ref>;
}

export interface DeclaredDatabase {
  readonly ref: Ref;
  readonly imported: boolean;
  readonly schemas: Map<string, Container>;
  readonly roles?: Container;
}

// Each search reads every declared name, so a file with thousands of strays would take quadratic time.
const MOST_SUGGESTIONS = 200;

/** What one rules file declares, by key, and how a key becomes a deployed name. */
export class Scope {
  readonly databases = new Map<string, DeclaredDatabase>();
  readonly warehouses = new Map<string, Container>();
  readonly pools = new Map<string, Container>();
  readonly roles = new Map<string, Ref>();
  readonly users = new Map<string, Ref>();
  readonly apps = new Map<string, Ref>();
  /** The `ref.key` of each declared object whose name has no template. */
  readonly others = new Set<string>();
  /** How many objects there are so far. They reach the builder only at the end. */
  declared = 0;
  /** The `ref.key` of each object that `only_envs` leaves out. */
  readonly absent = new Set<string>();
  readonly findings: Findings;
  readonly values: ValueReader;
  readonly #afterwards: (() => void)[] = [];
  readonly #fixes = new Map<string, string>();

  constructor(
    readonly config: Config,
    readonly options: RulesOptions,
    readonly environments: Environments,
    readonly builder: AccountBuilder,
    readonly shapes: Shapes,
  ) {
    this.findings = shapes.findings;
    this.values = new ValueReader(shapes, (type, written) => this.resolve(type, written));
  }

  /** Puts off whatever names other objects until all are declared. */
  afterwards(work: () => void): void {
    this.#afterwards.push(work);
  }

  finish(): void {
    for (const work of this.#afterwards) work();
  }

  undeclared(what: string, key: string, at: Position, declared: () => Iterable<string>): void {
    const otherwise = 'Declare it, with "create: false" if it is made elsewhere.';
    const fix = remember(this.#fixes, `${what} ${key}`, () =>
      this.#fixes.size < MOST_SUGGESTIONS ? suggest(key, declared(), otherwise) : otherwise,
    );
    this.findings.add('undeclared', at, `the ${what} ${key} is not declared in this file`, fix);
  }

  /** A system role, or one that `--admin-roles` makes. */
  isStanding(role: Ref): boolean {
    return SYSTEM_ROLES.has(role.key) || Object.values(this.config.admins).some(({ key }) => key === role.key);
  }

  role(written: Scalar): Ref {
    const key = fold(written.text);
    const declared = this.roles.get(key);
    if (declared) return declared;
    const ref = checked(roleRef(this.config.name('fn_role', key)), written, this.findings);
    if (key === '') checked(roleRef(key), written, this.findings);
    else if (!this.isStanding(ref)) this.undeclared('role', key, written, () => this.roles.keys());
    return ref;
  }

  user(written: Scalar, section: 'user' | 'app'): Ref {
    const key = fold(written.text);
    const users = section === 'user' ? this.users : this.apps;
    const declared = users.get(key);
    if (declared) return declared;
    this.undeclared(section, key, written, () => users.keys());
    return checked(
      makeRef('USER', [section === 'user' || !key ? key : this.config.name('app_id', key)]),
      written,
      this.findings,
    );
  }

  warehouse(written: Scalar): Ref {
    const key = fold(written.text);
    const declared = this.warehouses.get(key);
    if (declared) return declared.ref;
    this.undeclared('warehouse', key, written, () => this.warehouses.keys());
    return checked(makeRef('WAREHOUSE', [this.config.name('warehouse', key)]), written, this.findings);
  }

  /** A database, or with `schemaKey` a schema in it. Both go through their templates, declared or not. */
  namespace(databaseKey: string, schemaKey: string | undefined, at: Position, needsAccessRoles = false): Ref {
    const database = this.databases.get(databaseKey);
    const parent = database?.ref ?? makeRef('DATABASE', [this.config.name('database', databaseKey)]);
    if (schemaKey === undefined) {
      if (!database) this.undeclared('database', databaseKey, at, () => this.databases.keys());
      return checked(parent, at, this.findings);
    }
    const declared = database?.schemas.get(schemaKey);
    if (declared) return declared.ref;
    if (database && !needsAccessRoles && (database.imported || isBuiltInSchema(schemaKey))) {
      return checked(childRef('SCHEMA', parent, schemaKey), at, this.findings);
    }
    this.undeclared('schema', `${databaseKey}.${schemaKey}`, at, () =>
      [...this.databases].flatMap(([key, { schemas }]) => [...schemas.keys()].map((schema) => `${key}.${schema}`)),
    );
    return checked(childRef('SCHEMA', parent, this.config.name('schema', databaseKey, schemaKey)), at, this.findings);
  }

  /** Any dotted name: the parts that this file declares go through their templates, and the rest stay as written. */
  qualified(type: string, written: Scalar): Ref {
    const { path } = dottedRef(type, written, this.findings);
    const [databaseKey = '', schemaKey = ''] = path;
    const database = path.length > 1 || type === 'DATABASE' ? this.databases.get(databaseKey) : undefined;
    const schema = path.length > 2 || type === 'SCHEMA' ? database?.schemas.get(schemaKey) : undefined;
    const known = (schema ?? database)?.ref.path ?? [];
    return makeRef(type, [...known, ...path.slice(known.length)]);
  }

  #other(type: string, written: Scalar): Ref {
    const ref = simpleRef(type, written, this.findings);
    if (this.others.has(ref.key)) return ref;
    // One made elsewhere is common, so only a likely slip is worth a word.
    const declared = [...this.others].filter((key) => key.startsWith(type)).map((key) => key.slice(type.length + 1));
    if (nearest(ref.name, declared)) this.undeclared(type.toLowerCase(), ref.name, written, () => declared);
    return ref;
  }

  /** What a direct grant is on. A declared name goes through its template, and any other is taken literally. */
  objectNamed(type: string, written: Scalar): Ref {
    const key = fold(written.text);
    const compute = type === 'WAREHOUSE' ? this.warehouses : type === 'COMPUTE POOL' ? this.pools : undefined;
    if (compute && !compute.has(key)) this.undeclared(type.toLowerCase(), key, written, () => compute.keys());
    if (compute || type === 'ROLE' || type === 'USER') {
      const declared = compute
        ? compute.get(key)?.ref
        : type === 'ROLE'
          ? this.roles.get(key)
          : (this.users.get(key) ?? this.apps.get(key));
      return declared ?? simpleRef(type, written, this.findings);
    }
    const [database = '', schema] = foldPath(written.text);
    if (type === 'DATABASE' || schema !== undefined)
      this.namespace(database, type === 'DATABASE ROLE' ? undefined : schema, written);
    return this.qualified(type, written);
  }

  resolve(type: string, written: Scalar): Ref | undefined {
    if (type === 'ACCOUNT') return undefined;
    if (type === 'RESOURCE MONITOR' || type === 'NETWORK POLICY') return this.#other(type, written);
    if (type === 'ROLE') return this.role(written);
    if (type === 'WAREHOUSE') return this.warehouse(written);
    if (type === 'USER') return this.user(written, 'user');
    const [database = '', schema, extra] = foldPath(written.text);
    return type === 'SCHEMA' && extra === undefined
      ? this.namespace(database, schema, written)
      : this.qualified(type, written);
  }
}
