import { isBuiltInSchema } from '../../kinds/common/containers.js';
import { propertySpec } from '../../kinds/index.js';
import { KINDS } from '../../kinds/registry.js';
import { type Control, type Kind, NOTHING, type TagValue, type Value } from '../../model/account.js';
import type { Ref } from '../../model/ref.js';
import { parseLiteral } from '../../snowflake/literals.js';
import { childRef, fold, foldPath } from '../../snowflake/names.js';
import { SYSTEM_ROLES } from '../../snowflake/roles.js';
import type { Fields, Shapes } from '../../source/shapes.js';
import { type Entry, isNull, keyword, mapping, type Node, type Scalar, scalar } from '../../source/tree.js';
import { settleMonitor, triggersValue } from '../common/monitors.js';
import { readProperties, readTags } from '../common/properties.js';
import { checked, dottedRef } from '../common/refs.js';
import { ValueReader } from '../common/values.js';
import type { StackBuilder } from './builder.js';

const CONTAINER_UPDATES = 'DATA_RETENTION_TIME_IN_DAYS DEFAULT_DDL_COLLATION COMMENT TRANSIENT';

/** What Tram changes on an object that exists. It applies any other property at creation only. */
const UPDATABLE: Partial<Record<Kind, readonly string[]>> = {
  user: `LOGIN_NAME DISPLAY_NAME FIRST_NAME MIDDLE_NAME LAST_NAME EMAIL SNOWFLAKE_SUPPORT DAYS_TO_EXPIRY MINS_TO_UNLOCK DEFAULT_WAREHOUSE
    DEFAULT_NAMESPACE DEFAULT_ROLE EXT_AUTHN_DUO EXT_AUTHN_UID MINS_TO_BYPASS_MFA DISABLE_MFA RSA_PUBLIC_KEY RSA_PUBLIC_KEY_2 COMMENT
    DEFAULT_SECONDARY_ROLES NETWORK_POLICY`.split(/\s+/),
  database: CONTAINER_UPDATES.split(' '),
  schema: CONTAINER_UPDATES.split(' '),
  warehouse:
    `MAX_CLUSTER_COUNT MIN_CLUSTER_COUNT SCALING_POLICY AUTO_SUSPEND AUTO_RESUME RESOURCE_MONITOR COMMENT MAX_CONCURRENCY_LEVEL
    STATEMENT_QUEUED_TIMEOUT_IN_SECONDS STATEMENT_TIMEOUT_IN_SECONDS`.split(/\s+/),
};

/** By kind: Tram's keys for properties, besides `parameters`. */
const PROPERTY_KEYS: Partial<Record<Kind, Readonly<Record<string, string>>>> = {
  database: { transient: 'transient' },
  schema: { transient: 'transient' },
  stage: { url: 'url', storageintegration: 'storage_integration' },
  tag: { allowedvalues: 'allowed_values' },
  'resource monitor': {
    creditquota: 'credit_quota',
    frequency: 'frequency',
    starttimestamp: 'start_timestamp',
    endtimestamp: 'end_timestamp',
  },
};

const CONTENTS: Partial<Record<Kind, Readonly<Record<string, Kind>>>> = {
  database: { schemas: 'schema' },
  schema: { stages: 'stage', tagobjects: 'tag' },
};

/** A missing variable renders as nothing, which a model may have put in quotes. */
export function present(node: Node | undefined): Node | undefined {
  return node && !isNull(node) && !(node.type === 'scalar' && node.text.trim() === '') ? node : undefined;
}

export function isDeprovisioned(fields: Fields, shapes: Shapes): boolean {
  const flag = shapes.scalar(present(fields.take('deprovision')), 'deprovision');
  return (
    flag !== undefined && (/^(cascade|restrict)$/i.test(flag.text) || shapes.boolean(flag, 'deprovision') === true)
  );
}

export class ObjectReader {
  readonly #values: ValueReader;

  constructor(
    private readonly builder: StackBuilder,
    private readonly shapes: Shapes,
    /** Whether the stack turns Snowflake's tags on or off, if it says. */
    private readonly tagging: boolean | undefined,
  ) {
    this.#values = new ValueReader(shapes);
  }

  #properties(kind: Kind, fields: Fields): Map<string, Value> {
    const { shapes } = this;
    const entries: Entry[] = [];
    for (const [key, name] of Object.entries({
      ...PROPERTY_KEYS[kind],
      ...(propertySpec(kind, 'COMMENT') && { comment: 'comment' }),
    })) {
      const value = present(fields.take(key));
      if (value) entries.push({ key: scalar(name, value), value });
    }
    for (const item of shapes.items(fields.take('parameters'))) {
      const parameter = shapes.fields(item, 'a parameter');
      const key =
        shapes.scalar(parameter.take('name'), 'name') ??
        shapes.findings.add('missing-key', item, 'this parameter has no name', 'Give it name and value.');
      const value = present(parameter.take('value'));
      parameter.refuseRest('a parameter');
      // A parameter brings its own SQL quotes, and a comment elsewhere is taken with them.
      const text =
        key && keyword(key.text) === 'comment' && value?.type === 'scalar'
          ? parseLiteral(value.text.trim())
          : undefined;
      if (key && value) entries.push({ key, value: text === undefined ? value : scalar(text, value) });
    }
    const properties = readProperties(kind, entries, this.#values, shapes.findings);
    if (kind === 'resource monitor')
      settleMonitor(properties, triggersValue(this.#triggers(fields.take('triggers')), shapes));
    return properties;
  }

  #triggers(node: Node | undefined): [Scalar, Scalar][] {
    const { shapes } = this;
    return shapes.items(node).flatMap((item): [Scalar, Scalar][] => {
      const fields = shapes.fields(item, 'a trigger');
      const [threshold, action] = ['threshold', 'action'].map((key) => shapes.scalar(present(fields.take(key)), key));
      fields.refuseRest('a trigger');
      if (threshold && action) return [[threshold, action]];
      return (
        shapes.findings.add('missing-key', item, 'a trigger needs both threshold and action', 'Give it both.') ?? []
      );
    });
  }

  #tags(node: Node | undefined, ref: Ref): ReadonlyMap<string, TagValue> {
    const { findings } = this.shapes;
    const schema = ref.type === 'SCHEMA' ? ref : ref.parent;
    const resolve = (key: Scalar): Ref =>
      foldPath(key.text).length === 1 && schema
        ? checked(childRef('TAG', schema, fold(key.text)), key, findings)
        : dottedRef('TAG', key, findings);
    const applied = this.shapes.entries(node, 'tags').filter(({ key }) => {
      if (
        this.tagging ??
        (resolve(key).path.length === 3 && (key.text.includes('.') || this.builder.objects.has(resolve(key).key)))
      )
        return true;
      findings.add(
        'no-effect',
        key,
        `the tag ${key.text} is only for Tram's own metadata table, so it is left out`,
        'For a Snowflake tag, write DATABASE.SCHEMA.TAG.',
      );
      return false;
    });
    return node ? readTags(mapping(applied, node), this.shapes, resolve) : NOTHING;
  }

  #control(kind: Kind, ref: Ref, fields: Fields): Control {
    if (kind === 'schema' && isBuiltInSchema(ref.path[1] ?? '')) return ref.path[1] === 'PUBLIC' ? 'built-in' : 'none';
    if (SYSTEM_ROLES.has(ref.key)) return 'none';
    return kind === 'user' && this.shapes.boolean(present(fields.take('alterable_only')), 'alterable_only')
      ? 'alter'
      : 'full';
  }

  read(kind: Kind, item: Node, parent?: Ref): void {
    const { shapes, builder } = this;
    const fields = shapes.fields(item.type === 'scalar' ? undefined : item, `a ${kind}`);
    const name = shapes.scalar(present(item.type === 'scalar' ? item : fields.take('name')), 'name');
    if (!name) {
      shapes.findings.add(
        'missing-key',
        item,
        `this ${kind} has no name`,
        'Check that the member has the variables that the model uses.',
      );
      return;
    }
    const ref = checked(childRef(KINDS[kind].type, parent, fold(name.text)), name, shapes.findings);
    if (isDeprovisioned(fields, shapes)) {
      builder.deprovisioned.add(ref.key);
      if (this.#control(kind, ref, fields) === 'alter') builder.deprovisionedOutsiders.push({ ref, at: name });
      return;
    }
    for (const [key, inner] of Object.entries(CONTENTS[kind] ?? {}))
      for (const child of shapes.items(fields.take(key))) this.read(inner, child, ref);
    const control = this.#control(kind, ref, fields);
    const properties = this.#properties(kind, fields);
    const createOnly = [...properties.keys()].filter(
      (each) => UPDATABLE[kind]?.includes(each) === false && control !== 'built-in',
    );
    const written = fields.take('tags');
    if (written && KINDS[kind].tags === 'none')
      shapes.findings.add('no-effect', written, `a ${kind} cannot be tagged in Snowflake`, 'Remove the tags.');
    const tags = KINDS[kind].tags === 'none' ? NOTHING : this.#tags(written, ref);
    fields.refuseRest(`a ${kind}`);
    builder.addObject({ kind, ref, control, properties, tags, createOnly, at: name });
  }
}
