import { isBuiltInSchema } from '../../kinds/common/containers.js';
import { plainValue } from '../../kinds/common/values.js';
import type { Control, Value } from '../../model/account.js';
import { IMPORTED_PRIVILEGES, makeGrant, on } from '../../model/grant.js';
import { lastPart, type Ref } from '../../model/ref.js';
import { childRef, fold, makeRef } from '../../snowflake/names.js';
import { parseBoolean } from '../../source/shapes.js';
import type { Entry, Scalar } from '../../source/tree.js';
import { dottedRef, simpleRef } from '../common/refs.js';
import { readAccessRoles } from './access-roles.js';
import { readDatabaseRoles } from './database-roles.js';
import { type Declared, declare } from './objects.js';
import { takeSchemaObjects } from './plain-objects.js';
import type { Container, Scope } from './scope.js';

function databaseRef(scope: Scope, key: Scalar): Ref {
  return makeRef('DATABASE', [scope.config.name('database', fold(key.text))]);
}

function builtInControl(name: string, database: Declared): Control | undefined {
  if (!isBuiltInSchema(name)) return undefined;
  return name === 'PUBLIC' && database.control === 'full' ? 'built-in' : 'none';
}

function readSchema(scope: Scope, { key, value }: Entry, database: Declared, inTransient: boolean): Container {
  const { config, shapes, findings } = scope;
  const fields = shapes.fields(value, `the schema ${key.text}`);
  const accessRoles = fields.take('acc_roles');
  const readContents = takeSchemaObjects(scope, fields);
  const statesCreate = fields.peek('create') !== undefined;

  function settle(properties: Map<string, Value>, { ref, control: stated }: Declared): void {
    const name = lastPart(ref);
    const control = builtInControl(name, database);
    if (control === 'none' && statesCreate) return;
    const transient = properties.get('TRANSIENT');
    // All in a transient database is transient, so there the flag changes nothing.
    if (transient && inTransient) properties.set('TRANSIENT', { ...transient, canonical: 'FALSE' });
    else if (transient && control) {
      properties.delete('TRANSIENT');
      const message = `${name} comes with its database, so it cannot be made transient by itself`;
      if (transient.sql === 'TRUE')
        findings.add('no-effect', transient.at, message, 'Make the database transient, or use another schema.');
    }
    if (stated === 'none' && control === 'none' && properties.size > 0) {
      findings.add(
        'no-effect',
        key,
        `${name} is not made here, so its settings are not applied`,
        'Remove them, or say "create: false".',
      );
    }
  }

  const ref = childRef('SCHEMA', database.ref, config.name('schema', database.key, fold(key.text)));
  const schema = declare(scope, {
    kind: 'schema',
    ref,
    key,
    fields,
    section: 'schemas',
    template: 'schema',
    under: database,
    controlOf: (deployed) => builtInControl(lastPart(deployed), database),
    settle,
  });
  readContents(schema);
  return readAccessRoles(scope, accessRoles, schema, (accessKey) =>
    childRef('DATABASE ROLE', database.ref, config.name('acc_role', database.key, schema.key, accessKey)),
  );
}

export function readDatabase(scope: Scope, { key, value }: Entry): void {
  const fields = scope.shapes.fields(value, `the database ${key.text}`);
  const schemaEntries = scope.shapes.entries(fields.take('schemas'), 'schemas');
  const roles = fields.take('database_roles');
  const flag = fields.peek('transient');
  const transient = flag?.type === 'scalar' && parseBoolean(flag.text) === true;
  const database = declare(scope, {
    kind: 'database',
    ref: databaseRef(scope, key),
    key,
    fields,
    section: 'databases',
    template: 'database',
  });
  const schemas = new Map(
    schemaEntries.map((entry) => [fold(entry.key.text), readSchema(scope, entry, database, transient)]),
  );
  scope.databases.set(database.key, {
    ref: database.ref,
    imported: false,
    schemas,
    roles: readDatabaseRoles(scope, roles, database),
  });
}

export function readImport(scope: Scope, { key, value }: Entry): void {
  const { shapes, findings, builder } = scope;
  const fields = shapes.fields(value, `the import ${key.text}`);
  const provider = shapes.scalar(fields.take('provider'), 'provider');
  const share = shapes.scalar(fields.take('share'), 'share');
  const roles = shapes.scalars(fields.take('roles'), 'roles');

  function settle(properties: Map<string, Value>): void {
    if (!provider || !share) return;
    properties.set(
      'SHARE',
      plainValue(`${dottedRef('ACCOUNT', provider, findings).name}.${simpleRef('SHARE', share, findings).name}`),
    );
  }

  const declared = declare(scope, {
    kind: 'import',
    ref: databaseRef(scope, key),
    key,
    fields,
    section: 'imports',
    template: 'database',
    properties: [],
    settle,
  });
  fields.refuseRest('an import');
  if (declared.control === 'full' && (!provider || !share)) {
    findings.add(
      'missing-key',
      key,
      `the import ${key.text} needs both provider and share`,
      'Give the providing account and its share.',
    );
  }
  const { ref } = declared;
  scope.databases.set(declared.key, { ref, imported: true, schemas: new Map() });
  scope.afterwards(() => {
    for (const role of roles) builder.addGrant(makeGrant(IMPORTED_PRIVILEGES, on(ref), scope.role(role), role));
  });
}
