import { kindsWithin } from '../../kinds/index.js';
import { KINDS } from '../../kinds/registry.js';
import { type Findings, Refusal } from '../../model/diagnostic.js';
import { suggest } from '../../model/nearest.js';
import type { Shapes } from '../../source/shapes.js';
import {
  type Entry,
  isNull,
  keyIdentity,
  keyword,
  mapping,
  type Node,
  type Scalar,
  scalar,
} from '../../source/tree.js';
import type { NamedEnvironments } from '../common/reading.js';

/** The sections inside an object whose entries are objects too. */
const NESTED: Readonly<Record<string, readonly string[]>> = {
  databases: ['schemas', 'database_roles'],
  schemas: ['acc_roles', ...kindsWithin('SCHEMA').map((kind) => KINDS[kind].section.key)],
  warehouses: ['acc_roles'],
  compute_pools: ['acc_roles'],
};

/** Mappings merge, anything else replaces, and null removes. */
function overlay(base: Node | undefined, patch: Node): Node {
  if (patch.type !== 'mapping') return patch;
  const patches = new Map(patch.entries.map((entry) => [keyIdentity(entry.key.text), entry]));
  const entries: Entry[] = [];
  for (const entry of base?.type === 'mapping' ? base.entries : []) {
    const change = patches.get(keyIdentity(entry.key.text));
    patches.delete(keyIdentity(entry.key.text));
    if (!change) entries.push(entry);
    else if (!isNull(change.value)) entries.push({ key: entry.key, value: overlay(entry.value, change.value) });
  }
  return mapping([...entries, ...[...patches.values()].filter(({ value }) => !isNull(value))], base ?? patch);
}

/** Every key of every object comes here, and most are too short to be worth normalising. */
function isOverrides({ key }: Entry): boolean {
  return key.text.length >= 'env_overrides'.length && keyword(key.text) === 'env_overrides';
}

/** The `environments` section, and all that depends on which one is compiled. */
export class Environments {
  /** Undefined when the file lists none, so that any will do. */
  readonly declared: ReadonlyMap<string, Entry> | undefined;
  readonly #key: string;
  readonly #findings: Findings;

  constructor(
    node: Node | undefined,
    env: string,
    private readonly shapes: Shapes,
    /** Gets every environment that the file lists or, without a list, mentions. */
    private readonly named: NamedEnvironments,
  ) {
    this.#key = keyword(env);
    this.#findings = shapes.findings;
    const listed =
      node?.type === 'list'
        ? mapping(
            shapes.scalars(node, 'environments').map((key) => ({ key, value: scalar('', key, true) })),
            node,
          )
        : node;
    const { rest } = shapes.fields(listed, 'environments');
    named.listed = rest.size > 0;
    this.declared = rest.size > 0 ? rest : undefined;
    for (const { key } of rest.values()) this.named.names.add(key.text.trim().toUpperCase());
  }

  /** Refuses to go on for an environment that the file does not list. */
  requireDeclared(env: string, at: Node | undefined): void {
    if (!this.declared || this.declared.has(this.#key)) return;
    throw new Refusal('unknown-environment', at, `the rules have no environment ${env}`, this.#choices(env));
  }

  #choices(written: string): string {
    return suggest(written, this.named.names, `They have: ${[...this.named.names].join(', ')}.`);
  }

  get variables(): readonly Entry[] {
    return this.shapes.entries(this.declared?.get(this.#key)?.value, "an environment's variables");
  }

  #isThis(written: Scalar): boolean {
    if (!this.declared) this.named.names.add(written.text.trim().toUpperCase());
    // A slip here would remove an object from the environment that was meant.
    else if (!this.declared.has(keyword(written.text)))
      this.#findings.add(
        'unlisted-environment',
        written,
        `${written.text} is not one of the environments`,
        this.#choices(written.text),
      );
    return keyword(written.text) === this.#key;
  }

  /** The entry for this environment in a mapping from environments. */
  pick(node: Node | undefined, what: string): Node | undefined {
    return node && [...this.shapes.fields(node, what).rest.values()].filter(({ key }) => this.#isThis(key))[0]?.value;
  }

  /** What `only_envs` says. */
  presence(node: Node | undefined): 'absent' | 'alone' | 'present' {
    if (!node) return 'present';
    const here = this.shapes.scalars(node, 'only_envs').map((written) => this.#isThis(written));
    return !here.includes(true) ? 'absent' : here.includes(false) ? 'present' : 'alone';
  }

  /** One object with its `env_overrides` applied. */
  overridden(object: Node): Node {
    if (object.type !== 'mapping') return object;
    const overrides = object.entries.find(isOverrides);
    if (!overrides) return object;
    const base = mapping(
      object.entries.filter((entry) => entry !== overrides),
      object,
    );
    const patch = this.pick(overrides.value, 'env_overrides');
    return patch ? overlay(base, mapping(this.shapes.entries(patch, "an environment's overrides"), patch)) : base;
  }

  /** A section with the `env_overrides` of its objects, and of theirs, applied. */
  applyTo(section: string, node: Node): Node {
    if (node.type !== 'mapping') return node;
    const nested = NESTED[section];
    const entries = node.entries.map((entry) => {
      const object = this.overridden(entry.value);
      if (!nested || object.type !== 'mapping')
        return object === entry.value ? entry : { key: entry.key, value: object };
      const fields = object.entries.map((field) => {
        const name = keyword(field.key.text);
        return nested.includes(name) ? { key: field.key, value: this.applyTo(name, field.value) } : field;
      });
      return { key: entry.key, value: mapping(fields, object) };
    });
    return mapping(entries, node);
  }
}
