import { Scalar } from 'yaml';
import { ACCOUNT_LINKS } from '../../kinds/account.js';
import { valueFault } from '../../kinds/common/property-checks.js';
import type { PropertySpec } from '../../kinds/common/property-spec.js';
import { propertySpec } from '../../kinds/index.js';
import type { AccountObject, Value } from '../../model/account.js';
import { partition, sortBy } from '../../model/collections.js';
import { lastPart, type Ref } from '../../model/ref.js';
import { parseLiteral } from '../../snowflake/literals.js';
import { fold, inQuotes } from '../../snowflake/names.js';
import { isSealed, reveal, sealedVariable } from '../../snowflake/secrets.js';

/** Maps and not objects, since a name may be `__proto__` or a number. */
export type Body = Map<string, unknown>;

/** The key that gives this name, and no other. */
export function keyFor(ref: Ref): string {
  const part = lastPart(ref);
  return fold(part) === part && part !== '<<' && !part.includes('"') ? part : inQuotes(part);
}

function textOf(sql: string, unwrapped: boolean): string {
  const text = parseLiteral(sql) ?? sql;
  // Text that itself looks like a literal keeps the outer quotes, which the reader takes off.
  return unwrapped && parseLiteral(text.trim()) !== undefined ? sql : text;
}

function written(name: string, value: Value, spec: PropertySpec | undefined): unknown {
  if (spec?.type === 'option lists')
    return value.members?.map((member) => written(name, member, { ...spec, type: 'options' }));
  if (spec?.type === 'sql') return value.sql;
  if (value.options)
    return new Map(
      [...value.options].map(([option, inner]) => [
        option.toLowerCase(),
        written(option, inner, spec?.options?.[option]),
      ]),
    );
  const variable = sealedVariable(value.sql);
  if (variable !== undefined) return Object.assign(new Scalar(variable), { tag: '!secret' });
  // What was written in the input is written in the output.
  const sql = isSealed(value.sql) ? reveal(value.sql, () => '') : value.sql;
  if (value.refs?.length) return value.refs.map((ref) => (ref.parent ? ref.name : keyFor(ref)));
  if (value.items) return value.items.map((item) => textOf(item, true));
  if (value.ref)
    return value.ref.parent || !/^(ROLE|WAREHOUSE|NETWORK POLICY|RESOURCE MONITOR)$/.test(value.ref.type)
      ? value.ref.name
      : keyFor(value.ref);
  if (spec?.type === 'text' || spec?.type === 'path') return textOf(sql, name !== 'COMMENT');
  if (sql === 'TRUE' || sql === 'FALSE') return sql === 'TRUE';
  return String(Number(sql)) === sql ? Number(sql) : sql === 'NULL' ? null : sql;
}

/** The keys that every object has, and its properties. */
export function bodyOf(object: AccountObject, createdByDefault: boolean): Body {
  const { kind, control, properties, tags, createOnly = [], neverDropped } = object;
  const body: Body = new Map();
  const created = control === 'full' || control === 'built-in';
  if (control === 'alter') body.set('alter_only', true);
  else if (created !== createdByDefault) body.set('create', created);
  if (neverDropped) body.set('never_drop', true);
  if (object.incomplete?.length) body.set('incomplete', object.incomplete);
  if (control === 'none') return body;
  const unchecked: Body = new Map();
  for (const [name, value] of sortBy(properties, ([each]) => each)) {
    const spec = propertySpec(kind, name);
    const place = !spec || value.unchecked || valueFault(name, value, spec) ? unchecked : body;
    const ownKeys = spec?.asRules?.(value);
    if (!ownKeys) place.set(name.toLowerCase(), written(name, value, spec));
    for (const [key, stated] of ownKeys ?? []) body.set(key, stated);
  }
  if (unchecked.size > 0) body.set('properties', unchecked);
  const fixed = createOnly.filter((name) => !propertySpec(kind, name)?.fleeting);
  if (fixed.length > 0) body.set('create_only', fixed.map((name) => name.toLowerCase()).sort());
  if (tags.size > 0)
    body.set('tags', new Map(sortBy(tags.values(), ({ tag }) => tag.name).map(({ tag, value }) => [tag.name, value])));
  return body;
}

/** The `account` section, which has its parameters under a key of their own. */
export function accountBody(account: AccountObject): Body {
  const [own, parameters] = partition(
    bodyOf(account, true),
    ([key]) => key === 'properties' || key.toUpperCase() in ACCOUNT_LINKS,
  );
  return new Map(parameters.length > 0 ? [['parameters', new Map(parameters)], ...own] : own);
}
