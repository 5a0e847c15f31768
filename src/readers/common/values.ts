import type { Value } from '../../model/account.js';
import { sortBy } from '../../model/collections.js';
import { suggest } from '../../model/nearest.js';
import type { Ref } from '../../model/ref.js';
import type { PropertySpec } from '../../snowflake/kind-spec.js';
import { literal, parseList, parseLiteral } from '../../snowflake/literals.js';
import { isSealed, sealSql, sealVariable } from '../../snowflake/secrets.js';
import { SIZES, sizeNamed } from '../../snowflake/sizes.js';
import { parseBoolean, type Shapes } from '../../source/shapes.js';
import { isNull, keyword, mapping, type Node, type Scalar, SECRET, scalar } from '../../source/tree.js';
import { dottedRef, simpleRef } from './refs.js';

const WORD = /^[A-Za-z_]\w*$/;
const NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?$/;

/** Turns what is written for a property that names a `type` of object into the deployed name. */
export type Resolve = (type: string, written: Scalar) => Ref | undefined;

export function plainValue(sql: string): Value {
  return { sql, canonical: sql };
}

export function booleanValue(flag: boolean): Value {
  return plainValue(flag ? 'TRUE' : 'FALSE');
}

export function textValue(text: string, spec: PropertySpec): Value {
  return { sql: literal(text), canonical: literal(spec.ignoresCase ? text.toUpperCase() : text) };
}

export function refValue(ref: Ref): Value {
  return { sql: ref.name, canonical: ref.name, ref };
}

/** A list whose order means nothing to Snowflake. Its members are SQL, or objects. */
export function setValue(members: readonly (string | Ref)[]): Value {
  const items = [...new Set(members.map((member) => (typeof member === 'string' ? member : member.name)))];
  const refs = members.filter((member) => typeof member !== 'string');
  return { sql: `(${items.join(', ')})`, canonical: `(${items.toSorted().join(', ')})`, items, refs };
}

function unwrap(text: string): string {
  return parseLiteral(text.trim()) ?? text;
}

function wordOrString(text: string): string {
  return WORD.test(text) ? text.toUpperCase() : literal(text);
}

/** Reads a property's value as its type says. Nothing that it returns can end a statement. */
export class ValueReader {
  constructor(
    private readonly shapes: Shapes,
    private readonly resolve: Resolve = () => undefined,
  ) {}

  /** Undefined when the value is absent, or is wrong and has been reported. */
  read(name: string, node: Node, spec: PropertySpec | undefined): Value | undefined {
    if (spec?.nullMeans && node.type === 'scalar' && node.text.trim().toUpperCase() === 'NULL') {
      return { sql: 'NULL', canonical: spec.nullMeans, at: node };
    }
    if (isNull(node) && !(node.type === 'scalar' && node.tag)) return undefined;
    const what = name.toLowerCase();
    if (node.type === 'scalar' && node.tag === SECRET) return this.#secret(what, node, spec);
    const value = spec ? this.#typed(what, node, spec) : this.#untyped(what, node);
    if (!value) return undefined;
    const hidden = spec?.secret || (spec?.type === 'options' && value.sql.includes('MASTER_KEY'));
    if (!hidden || isSealed(value.sql)) return { ...value, at: node };
    this.shapes.findings.add(
      'plain-password',
      node,
      `${what} is written in the file`,
      'Write "!secret NAME" to take it from the environment.',
    );
    return { ...plainValue(sealSql(value.sql)), at: node };
  }

  #typed(what: string, node: Node, spec: PropertySpec): Value | undefined {
    if (spec.type === 'texts' || spec.type === 'names') return this.#list(what, node, spec);
    if (spec.type === 'options' && node.type === 'mapping') return this.#options(what, node, spec);
    const found = this.shapes.scalar(node, what);
    if (!found) return undefined;
    const text = what === 'comment' ? found.text : unwrap(found.text);
    const unwrapped = scalar(text, found);
    switch (spec.type) {
      case 'text':
        return textValue(text, spec);
      case 'bool': {
        const flag = this.shapes.boolean(unwrapped, what);
        return flag === undefined ? undefined : booleanValue(flag);
      }
      case 'int': {
        const number = this.shapes.wholeNumber(unwrapped, what);
        return number === undefined ? undefined : plainValue(String(number));
      }
      case 'number':
        if (/^\d{1,15}(\.\d{1,6})?$/.test(text.trim())) return plainValue(String(Number(text)));
        return this.#bad(found, `${what} must be a number`, 'Write digits, with a point for a fraction.');
      case 'size': {
        const size = sizeNamed(text);
        if (size) return plainValue(size);
        return this.#bad(
          found,
          `${text} is not a warehouse size`,
          suggest(text, SIZES, `The sizes are ${SIZES.join(', ')}.`),
        );
      }
      case 'keyword':
        return plainValue(wordOrString(text.trim().toUpperCase().replace('SNOWPARK_', 'SNOWPARK-')));
      case 'name':
        if (text !== found.text) return plainValue(literal(text));
        return spec.asString
          ? plainValue(literal(this.#name(spec.names ?? '', found).name))
          : refValue(this.#name(spec.names ?? '', found));
      case 'options': {
        const items = parseList(text.trim());
        if (items) return plainValue(`(${items.join(', ')})`);
        if (spec.shorthand)
          return this.#options(
            what,
            mapping([{ key: scalar(spec.shorthand(text.trim()), found), value: unwrapped }], found),
            spec,
          );
        return this.#bad(found, `${what} must be a mapping of options`, 'Write it as {name: value}.');
      }
    }
  }

  #bad(at: Scalar, message: string, fix: string): undefined {
    return this.shapes.findings.add('bad-value', at, message, fix);
  }

  #name(type: string, written: Scalar): Ref {
    const read = type === 'ROLE' || type === 'USER' || type === 'WAREHOUSE' ? simpleRef : dottedRef;
    return this.resolve(type, written) ?? read(type, written, this.shapes.findings);
  }

  #list(what: string, node: Node, spec: PropertySpec): Value {
    const written = node.type === 'scalar' ? parseList(node.text.trim()) : undefined;
    const members = written?.map((text) => scalar(text, node)) ?? this.shapes.scalars(node, what);
    return setValue(
      members.map((member) => {
        const text = unwrap(member.text);
        if (spec.type === 'names') return this.#name(spec.names ?? '', scalar(text, member));
        return literal(spec.ignoresCase ? text.trim().toUpperCase() : text);
      }),
    );
  }

  #options(what: string, node: Node, spec: PropertySpec | undefined): Value {
    const options = new Map<string, Value>();
    for (const { key, value } of this.shapes.fields(node, what).rest.values()) {
      const name = keyword(key.text).toUpperCase();
      if (!WORD.test(name))
        this.#bad(key, `${key.text} cannot be the name of an option`, 'Use letters, digits and "_".');
      const read =
        value.type === 'mapping'
          ? this.#options(key.text, value, undefined)
          : this.read(
              name,
              value,
              spec?.options?.[name] ?? (spec?.secret ? { type: 'text', secret: true } : undefined),
            );
      if (read) options.set(name, read);
    }
    // TYPE decides which other options there are, so it leads.
    const sorted = sortBy(options, ([name]) => name.replace(/^(TYPE|ENABLE)$/, ''));
    const joined = (form: 'sql' | 'canonical'): string =>
      `(${sorted.map(([name, value]) => `${name} = ${value[form]}`).join(' ')})`;
    return { sql: joined('sql'), canonical: joined('canonical'), options };
  }

  #secret(what: string, node: Scalar, spec: PropertySpec | undefined): Value | undefined {
    if (spec && spec.type !== 'text') return this.#bad(node, `${what} cannot be a secret`, 'Only text can.');
    if (!/^[A-Za-z_]\w*$/.test(node.text.trim()))
      return this.#bad(node, '!secret takes the name of an environment variable', 'Use letters, digits and "_".');
    return { ...plainValue(sealVariable(node.text.trim())), at: node };
  }

  #untyped(what: string, node: Node): Value | undefined {
    if (node.type === 'list') {
      const items = this.shapes
        .scalars(node, what)
        .map(({ text, plain }) => (plain && NUMBER.test(text) ? text : literal(unwrap(text))));
      return plainValue(`(${items.join(', ')})`);
    }
    const found = this.shapes.scalar(node, what);
    if (!found) return undefined;
    const text = found.text.trim();
    const items = parseList(text);
    if (items) return plainValue(`(${items.join(', ')})`);
    if (/^(true|false)$/i.test(text)) return booleanValue(parseBoolean(text) === true);
    if (NUMBER.test(text)) return plainValue(text);
    return plainValue(WORD.test(text) ? text.toUpperCase() : literal(unwrap(found.text)));
  }
}
