import { isBuiltInSchema } from '../../kinds/common/containers.js';
import type { AccountBuilder } from '../../model/builder.js';
import { remember } from '../../model/collections.js';
import type { Findings } from '../../model/diagnostic.js';
import { nearest, suggest } from '../../model/nearest.js';
import { lastPart, type Ref } from '../../model/ref.js';
import { childRef, fold, foldPath, makeRef, roleRef } from '../../snowflake/names.js';
import { SYSTEM_ROLES } from '../../snowflake/roles.js';
import type { Shapes } from '../../source/shapes.js';
import type { Scalar } from '../../source/tree.js';
import { namesNothing, reportIfNoName } from '../common/non-names.js';
import { checked, dottedRef, literalRole, simpleRef } from '../common/refs.js';
import { type Resolver, ValueReader } from '../common/values.js';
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

/** The database SNOWFLAKE has roles of both sorts. These are documented as an application's. */
const SNOWFLAKES_APPLICATION_ROLES =
  /^((EVENTS|BUDGET|TRUST_CENTER|DATA_QUALITY_MONITORING)_(VIEWER|ADMIN|LOOKUP)|APP_USAGE_(VIEWER|ADMIN))$/;

// Each search reads every declared name, so a file with thousands of strays would take quadratic time.
const MOST_SUGGESTIONS = 200;

/** What one rules file declares, by key, and how a key becomes a deployed name. */
export class Scope implements Resolver {
  readonly databases = new Map<string, DeclaredDatabase>();
  readonly warehouses = new Map<string, Container>();
  readonly pools = new Map<string, Container>();
  readonly roles = new Map<string, Ref>();
  readonly users = new Map<string, Ref>();
  readonly apps = new Map<string, Ref>();
  /** What each key under a role's `acc_roles` has been found to mean, since many roles name the same schema. */
  readonly containersByText = new Map<string, Container[]>();
  /** How many objects there are so far. They reach the builder only at the end. */
  declared = 0;
  /** The `ref.key` of each object that `only_envs` leaves out. */
  readonly absent = new Set<string>();
  readonly findings: Findings;
  readonly values: ValueReader;
  /** By type, then by the keys that mention it: the deployed name of each declared object but access roles. */
  readonly #deployed = new Map<string, Map<string, Ref>>();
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
    this.values = new ValueReader(shapes, this);
  }

  /** Puts off whatever names other objects until all are declared. */
  afterwards(work: () => void): void {
    this.#afterwards.push(work);
  }

  finish(): void {
    for (const work of this.#afterwards) work();
    this.#afterwards.length = 0;
  }

  register({ ref, keys }: { readonly ref: Ref; readonly keys: readonly string[] }): void {
    const ofType = remember(this.#deployed, ref.type, () => new Map<string, Ref>());
    // A user comes before an app with the same key.
    const key = keys.join('\0');
    if (!ofType.has(key)) ofType.set(key, ref);
  }

  #lookUp(type: string, keys: readonly string[]): Ref | undefined {
    return this.#deployed.get(type)?.get(keys.join('\0'));
  }

  /** The deployed name of what `path` mentions, when the file declares it or something that holds it. */
  declaredName(type: string, path: readonly string[]): Ref | undefined {
    const itself = this.#lookUp(type, path);
    if (itself || path.length === 1) return itself;
    const container = this.declaredName(path.length > 2 ? 'SCHEMA' : 'DATABASE', path.slice(0, -1));
    return container && childRef(type, container, path.at(-1) ?? '');
  }

  undeclared(what: string, key: string, at: Scalar, declared: () => Iterable<string>): void {
    if (reportIfNoName(at, this.findings)) return;
    const otherwise = 'Declare it, with "create: false" if it is made elsewhere.';
    const fix = remember(this.#fixes, `${what} ${key}`, () =>
      this.#fixes.size < MOST_SUGGESTIONS ? suggest(key, declared(), otherwise) : otherwise,
    );
    this.findings.add('undeclared', at, `the ${what} ${key} is not declared in this file`, fix);
  }

  /** In the old version of a delta such a name is tolerated, and must not lead to a REVOKE that fails. */
  #absentIfNoName(ref: Ref, written: Scalar): Ref {
    if (namesNothing(written)) this.absent.add(ref.key);
    return ref;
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
    return this.#absentIfNoName(ref, written);
  }

  /** A role that `external_roles` names. */
  externalRole(written: Scalar): Ref {
    reportIfNoName(written, this.findings);
    const ref = this.#absentIfNoName(literalRole(written, this.findings), written);
    if (ref.parent?.name === 'SNOWFLAKE' && SNOWFLAKES_APPLICATION_ROLES.test(lastPart(ref))) {
      const message = `${ref.name} is an application role, and here it is taken for a database role`;
      this.findings.add('likely-refused', written, message, 'Move it to application_roles.');
    }
    const declared = ref.parent && this.declaredName(ref.type, ref.path);
    if (declared && declared.key !== ref.key) {
      const message = `an external role is taken literally, so this is ${ref.name} and not ${declared.name}`;
      this.findings.add('taken-literally', written, message, 'For a role of a declared database, use acc_roles.');
    }
    return ref;
  }

  /** What a share's `database_roles` names. */
  databaseRole(written: Scalar): Ref {
    const [databaseKey = '', key = ''] = foldPath(written.text);
    const ref = this.objectNamed('DATABASE ROLE', written);
    const roles = this.databases.get(databaseKey)?.roles?.accessRoles;
    const isAccessRole = [...(this.databases.get(databaseKey)?.schemas.values() ?? [])].some(({ accessRoles }) =>
      [...accessRoles.values()].some((each) => each.key === ref.key),
    );
    if (roles && !roles.has(key) && !isAccessRole) this.undeclared('database role', key, written, () => roles.keys());
    return ref;
  }

  /** What `owner` names: a declared role, a database role with a dot, or else a literal name such as SYSADMIN. */
  owner(written: Scalar): Ref {
    const declared = this.roles.get(fold(written.text));
    if (declared) return declared;
    const ref = literalRole(written, this.findings);
    if (ref.parent) return this.objectNamed(ref.type, written);
    if (!this.isStanding(ref)) this.undeclared('role', fold(written.text), written, () => this.roles.keys());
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
  namespace(databaseKey: string, schemaKey: string | undefined, at: Scalar, needsAccessRoles = false): Ref {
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
    reportIfNoName(written, this.findings, type);
    const ref = dottedRef(type, written, this.findings);
    return this.#absentIfNoName(this.declaredName(type, ref.path) ?? ref, written);
  }

  /** A monitor or a policy. One made elsewhere is common, so only a likely slip is worth a word. */
  #other(type: string, written: Scalar): Ref {
    const key = fold(written.text);
    const declared = this.#lookUp(type, [key]);
    if (declared) return declared;
    const keys = [...(this.#deployed.get(type)?.keys() ?? [])];
    if (!reportIfNoName(written, this.findings) && nearest(key, keys))
      this.undeclared(type.toLowerCase(), key, written, () => keys);
    return simpleRef(type, written, this.findings);
  }

  /** For an integration, or something in a schema. Those too are often made elsewhere. */
  #warnOfLikelySlip(type: string, written: Scalar): void {
    const path = foldPath(written.text);
    if (type === 'DATABASE' || this.#lookUp(type, path)) return;
    const declared = [...(this.#deployed.get(type)?.keys() ?? [])].map((keys) => keys.replaceAll('\0', '.'));
    if (nearest(path.join('.'), declared)) this.undeclared(type.toLowerCase(), path.join('.'), written, () => declared);
  }

  /** What a direct grant is on. A declared name goes through its template, and any other is taken literally. */
  objectNamed(type: string, written: Scalar): Ref {
    const key = fold(written.text);
    const compute = type === 'WAREHOUSE' ? this.warehouses : type === 'COMPUTE POOL' ? this.pools : undefined;
    if (compute && !compute.has(key)) this.undeclared(type.toLowerCase(), key, written, () => compute.keys());
    if (compute || type === 'ROLE' || type === 'USER')
      return this.#lookUp(type, [key]) ?? this.#absentIfNoName(simpleRef(type, written, this.findings), written);
    if (type === 'APPLICATION ROLE') return dottedRef(type, written, this.findings);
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
    if (type === 'USER') return this.#lookUp(type, [fold(written.text)]) ?? this.user(written, 'user');
    const [database = '', schema, extra] = foldPath(written.text);
    if (type === 'SCHEMA' && extra === undefined) return this.namespace(database, schema, written);
    this.#warnOfLikelySlip(type, written);
    return this.qualified(type, written);
  }
}
