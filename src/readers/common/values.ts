import type { PropertySpec, Written } from '../../kinds/common/property-spec.js';
import { booleanValue, linksValue, linkValue, plainValue, textValue } from '../../kinds/common/values.js';
import { isPrivateKey } from '../../kinds/user/public-keys.js';
import type { Value } from '../../model/account.js';
import { sortBy } from '../../model/collections.js';
import { Findings } from '../../model/diagnostic.js';
import { suggest } from '../../model/nearest.js';
import type { Ref } from '../../model/ref.js';
import { literal, parseList, parseLiteral } from '../../snowflake/literals.js';
import { foldPath, makeRef, nameFault } from '../../snowflake/names.js';
import { isSealed, sealSql, sealVariable } from '../../snowflake/secrets.js';
import { SIZES, sizeNamed } from '../../snowflake/sizes.js';
import { SqlFault } from '../../snowflake/tokens.js';
import { parseBoolean, Shapes } from '../../source/shapes.js';
import { isNull, keyword, mapping, type Node, type Scalar, SECRET, scalar } from '../../source/tree.js';
import { dottedRef, isReadable, simpleRef } from './refs.js';

const WORD = /^[A-Za-z_]\w*$/;
const NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?$/;

/** How a format turns a written name into the deployed one. Undefined leaves the name as it is written. */
export interface Resolver {
  /** For a name that should be declared: it goes through its template either way. */
  resolve(type: string, written: Scalar): Ref | undefined;
  /** Only the parts that the input declares go through their templates. */
  declaredName(type: string, path: readonly string[]): Ref | undefined;
}

const LITERAL_NAMES: Resolver = { resolve: () => undefined, declaredName: () => undefined };

function unwrap(text: string): string {
  return parseLiteral(text.trim()) ?? text;
}

function wordOrString(text: string): string {
  return WORD.test(text) ? text.toUpperCase() : literal(text);
}

/** Whether a value of any shape can stand in the property's statements. */
function takesAnyShape(spec: PropertySpec): boolean {
  return !spec.clause && !spec.change && !spec.secret && spec.type !== 'options' && spec.type !== 'sql';
}

/** Reads a property's value as its type says. Nothing that it returns can end a statement. */
export class ValueReader {
  constructor(
    private readonly shapes: Shapes,
    private readonly resolver: Resolver = LITERAL_NAMES,
  ) {}

  /**
   * Undefined when the value is absent, or is wrong and has been reported. With `unchecked`, a value that does not fit
   * the type passes through as written.
   */
  read(name: string, node: Node, spec: PropertySpec | undefined, unchecked = false): Value | undefined {
    if (spec?.nullMeans && node.type === 'scalar' && node.text.trim().toUpperCase() === 'NULL') {
      return { sql: 'NULL', canonical: spec.nullMeans, at: node };
    }
    if (isNull(node) && !(node.type === 'scalar' && node.tag)) return undefined;
    const what = name.toLowerCase();
    if (node.type === 'scalar' && node.tag === SECRET) return this.#secret(what, node, spec);
    if (node.type === 'scalar' && !spec?.secret && isPrivateKey(node.text)) return this.#privateKey(what, node);
    if (spec?.onlySecret) return this.#notInTheFile(what, node);
    const value = spec ? this.#typedOrAsWritten(what, node, spec, unchecked) : this.#untyped(what, node, unchecked);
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

  #notInTheFile(what: string, node: Node): Value {
    const at = { ...node, file: { ...node.file, confidential: true } };
    const fix = 'Write "!secret NAME" to take it from the environment. Change a value that was ever committed.';
    this.shapes.findings.addTolerable('bad-value', at, `${what} cannot be written in the file`, fix);
    return { ...plainValue(sealSql(literal(node.type === 'scalar' ? node.text : ''))), at };
  }

  #privateKey(what: string, node: Scalar): Value {
    const at = { ...node, file: { ...node.file, confidential: true } };
    const fix = 'Take it out of the file and of its history, make a new pair, and give the public key.';
    this.shapes.findings.addTolerable('bad-value', at, `${what} holds a private key`, fix);
    return { ...plainValue(sealSql(literal(node.text))), at };
  }

  /** An earlier release passed some of these properties through untyped, so a wrong shape must not hide an old version. */
  #typedOrAsWritten(what: string, node: Node, spec: PropertySpec, unchecked: boolean): Value | undefined {
    if (this.#fitsAtSight(node, spec) || !(takesAnyShape(spec) || spec.lenient)) return this.#typed(what, node, spec);
    const trial = new Findings();
    const value = new ValueReader(new Shapes(trial), this.resolver).#typed(what, node, spec);
    if (!trial.failed) {
      this.shapes.findings.addAll(trial.list);
      return value;
    }
    for (const { code, at, message, fix } of unchecked && !spec.lenient ? [] : trial.list)
      this.shapes.findings.addTolerable(code, at, message, fix);
    if (spec.lenient) return undefined;
    const asWritten = unchecked || node.type !== 'mapping' ? this.#untyped(what, node, unchecked) : undefined;
    return asWritten && { ...asWritten, unchecked: true };
  }

  #fitsAtSight(node: Node, { type }: PropertySpec): boolean {
    return node.type === 'scalar' && (type === 'text' || type === 'keyword');
  }

  #typed(what: string, node: Node, spec: PropertySpec): Value | undefined {
    if (spec.type === 'texts' || spec.type === 'names') return this.#list(what, node, spec);
    if (spec.type === 'options' && node.type === 'mapping') return this.#options(what, node, spec);
    if (spec.type === 'option lists') return this.#optionLists(what, node, spec);
    if (spec.type === 'sql') return this.#sql(what, node, spec);
    const found = this.shapes.scalar(node, what);
    if (!found) return undefined;
    const text = what === 'comment' ? found.text : unwrap(found.text);
    const unwrapped = scalar(text, found);
    switch (spec.type) {
      case 'text':
        return textValue(spec.tidy?.(text) ?? text, spec);
      case 'bool': {
        const flag = this.shapes.boolean(unwrapped, what);
        return flag === undefined ? undefined : booleanValue(flag);
      }
      case 'int': {
        const number = this.shapes.wholeNumber(unwrapped, what);
        return number === undefined ? undefined : plainValue(String(number));
      }
      case 'number':
        if (/^(-1|\d{1,15}(\.\d{1,6})?)$/.test(text.trim())) return plainValue(String(Number(text)));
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
      case 'name': {
        const isText = !spec.isQualified && (text !== found.text || (spec.asString && text === ''));
        const ref = isText ? undefined : this.#name(spec, unwrapped);
        if (!ref) return plainValue(literal(text));
        return linkValue(ref, spec);
      }
      case 'path':
        return plainValue(literal(text.replace(/[^,\s]+/g, (item) => this.#declaredItem(spec, item))));
      case 'options':
        return this.#optionsInOneValue(what, unwrapped, spec);
    }
  }

  #bad(at: Scalar, message: string, fix: string): undefined {
    return this.shapes.findings.add('bad-value', at, message, fix);
  }

  /** Undefined for what is no name, and has been reported. An earlier release passed most of these through as text. */
  #name({ names: type = '', literalUnlessDeclared, isQualified }: PropertySpec, node: Scalar): Ref | undefined {
    const isDotted = !['ROLE', 'USER', 'WAREHOUSE'].includes(type);
    // DB..NAME is Snowflake's short form for the schema PUBLIC.
    const written = isDotted ? scalar(node.text.replace(/^([^."]+)\.\.(?=[^.])/, '$1.PUBLIC.'), node) : node;
    const read = isDotted ? dottedRef : simpleRef;
    if (!isReadable(this.shapes.findings, (trial) => read(type, written, trial))) return undefined;
    if (isQualified && foldPath(written.text).length !== 3) {
      const message = `${node.text} is not the full name of a ${type.toLowerCase()}`;
      return this.shapes.findings.addTolerable('bad-name', node, message, 'Write it as DATABASE.SCHEMA.NAME.');
    }
    if (!literalUnlessDeclared)
      return this.resolver.resolve(type, written) ?? read(type, written, this.shapes.findings);
    const asWritten = read(type, written, this.shapes.findings);
    return this.resolver.declaredName(type, asWritten.path) ?? asWritten;
  }

  /** One name of a path. What the templates do not change stays as it is spelt, as `$current` must. */
  #declaredItem({ names: type = '' }: PropertySpec, item: string): string {
    const path = foldPath(item);
    const declared = path.length === 2 && !path.some(nameFault) ? this.resolver.declaredName(type, path) : undefined;
    return declared && declared.key !== makeRef(type, path).key ? declared.name : item;
  }

  #list(what: string, node: Node, spec: PropertySpec): Value {
    const written = node.type === 'scalar' ? parseList(node.text.trim()) : undefined;
    const members = written?.map((text) => scalar(text, node)) ?? this.shapes.scalars(node, what);
    const word =
      members.length > 1
        ? ''
        : unwrap(members[0]?.text ?? 'NONE')
            .trim()
            .toUpperCase();
    const whole = spec.wholeWords?.[word];
    if (whole) return plainValue(whole);
    const values = members.flatMap((member): (string | Ref)[] => {
      const text = spec.tidy ? spec.tidy(unwrap(member.text)) : unwrap(member.text);
      if (text === undefined) return [];
      if (spec.isBare) return [wordOrString(text.trim())];
      if (spec.type === 'texts') return [literal(spec.ignoresCase ? text.trim().toUpperCase() : text)];
      return [this.#name(spec, scalar(text, member)) ?? literal(text)];
    });
    return linksValue(values, spec);
  }

  #sql(what: string, node: Node, { parse }: PropertySpec): Value | undefined {
    const textOf = (each: Node): string => this.shapes.scalar(each, what)?.text ?? '';
    const written: Written =
      node.type === 'mapping' ? node.entries.map(({ key, value }) => [key.text, textOf(value)]) : textOf(node);
    try {
      return parse?.(written);
    } catch (error) {
      if (!(error instanceof SqlFault)) throw error;
      return this.shapes.findings.add('bad-value', node, `${what} cannot be read: ${error.message}`, 'Mend its SQL.');
    }
  }

  #optionLists(what: string, node: Node, spec: PropertySpec): Value {
    const members = this.shapes.items(node).map((item) => this.#options(what, item, spec));
    const joined = (form: 'sql' | 'canonical'): string => `(${members.map((member) => member[form]).join(', ')})`;
    return { sql: joined('sql'), canonical: joined('canonical'), members };
  }

  /** Options written as SQL's own `(A = 1)`, or as the one value that stands for them. */
  #optionsInOneValue(what: string, node: Scalar, spec: PropertySpec): Value | undefined {
    const mayHideSecret = Object.values(spec.options ?? {}).some(({ onlySecret }) => onlySecret);
    const items = parseList(node.text.trim());
    if (items && !mayHideSecret) return plainValue(`(${items.join(', ')})`);
    if (items || !spec.shorthand)
      return this.#bad(node, `${what} must be a mapping of options`, 'Write it as {name: value}.');
    return this.#options(
      what,
      mapping([{ key: scalar(spec.shorthand(node.text.trim()), node), value: node }], node),
      spec,
    );
  }

  #options(what: string, node: Node, spec: PropertySpec | undefined): Value {
    const options = new Map<string, Value>();
    for (const { key, value } of this.shapes.fields(node, what).rest.values()) {
      const name = keyword(key.text).toUpperCase();
      if (!WORD.test(name))
        this.#bad(key, `${key.text} cannot be the name of an option`, 'Use letters, digits and "_".');
      const optionSpec = spec?.options?.[name] ?? (spec?.secret ? { type: 'text', secret: true } : undefined);
      const innerSpec = optionSpec?.type === 'options' ? optionSpec : undefined;
      const read =
        value.type === 'mapping' ? this.#options(key.text, value, innerSpec) : this.read(name, value, optionSpec);
      if (read) options.set(name, read);
    }
    // TYPE decides which other options there are, so it leads.
    const byName = sortBy(options, ([name]) => name.replace(/^(TYPE|ENABLE)$/, ''));
    const documented = spec?.type === 'option lists' ? Object.keys(spec.options ?? {}) : [];
    const sorted = byName.toSorted(([one], [other]) => documented.indexOf(one) - documented.indexOf(other));
    const joined = (form: 'sql' | 'canonical'): string =>
      `(${sorted.map(([name, value]) => `${name} = ${value[form]}`).join(spec?.separator ?? ' ')})`;
    return { sql: joined('sql'), canonical: joined('canonical'), options };
  }

  #secret(what: string, node: Scalar, spec: PropertySpec | undefined): Value | undefined {
    const isText = !spec || spec.type === 'text' || spec.type === 'path' || (spec.type === 'name' && spec.asString);
    if (!isText) return this.#bad(node, `${what} cannot be a secret`, 'Only text can.');
    if (!/^[A-Za-z_]\w*$/.test(node.text.trim()))
      return this.#bad(node, '!secret takes the name of an environment variable', 'Use letters, digits and "_".');
    return { ...plainValue(sealVariable(node.text.trim())), at: node };
  }

  /** `takesOptions` lets a mapping stand for a list of options. Elsewhere a mapping is a slip of indentation. */
  #untyped(what: string, node: Node, takesOptions: boolean): Value | undefined {
    if (node.type === 'mapping' && takesOptions) return this.#options(what, node, undefined);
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
