import { type Findings, Refusal } from '../../model/diagnostic.js';
import { fold, foldPath, makeRef } from '../../snowflake/names.js';
import { isNull, keyword, type Node, valueAt } from '../../source/tree.js';
import { checked } from '../common/refs.js';
import type { Helper } from '../templates/helpers.js';
import type { Config, TemplateName } from './config.js';
import type { Environments } from './environments.js';
import type { Sections } from './sections.js';

/** For each word that the helper takes: the sections that declare such objects, and their template. */
const NAMED_KINDS: ReadonlyMap<string, readonly [sections: readonly string[], template?: TemplateName]> = new Map([
  ['database', [['databases', 'imports'], 'database']],
  ['schema', [[], 'schema']],
  ['warehouse', [['warehouses'], 'warehouse']],
  ['compute_pool', [['compute_pools'], 'cpool']],
  ['role', [['roles'], 'fn_role']],
  ['app', [['apps'], 'app_id']],
  ['user', [['users']]],
]);

/** What the objects that have a `name` are called, by the helper's word for their kind and then their keys. */
export type StatedNames = ReadonlyMap<string, string>;

function placeOf(kind: string, ...keys: string[]): string {
  return JSON.stringify([kind, ...keys]);
}

export function statedNames(sections: Sections, environments: Environments): StatedNames {
  const names = new Map<string, string>();

  function collect(kind: string, objects: Node | undefined, ...under: string[]): void {
    for (const { key, value } of objects?.type === 'mapping' ? objects.entries : []) {
      const name = valueAt(value, 'name');
      if (name?.type === 'scalar' && !isNull(name)) names.set(placeOf(kind, ...under, fold(key.text)), fold(name.text));
      if (kind === 'database') collect('schema', valueAt(value, 'schemas'), fold(key.text));
    }
  }

  for (const [kind, [declaredIn]] of NAMED_KINDS) {
    for (const section of declaredIn) {
      const node = sections[section];
      collect(kind, node && environments.applyTo(section, node));
    }
  }
  return names;
}

/** `{{name "schema" "SALES.ORDERS"}}`: the deployed name, as SQL. */
export class NameHelper implements Helper {
  readonly takes = [2, 2] as const;
  readonly safeInSql = true;
  readonly #asked = new Set<string>();

  constructor(
    private readonly config: Config,
    private readonly stated: StatedNames,
    private readonly findings: Findings,
    private readonly at: Node,
  ) {}

  #part(kind: string, ...keys: string[]): string {
    const template = NAMED_KINDS.get(kind)?.[1];
    const place = placeOf(kind, ...keys);
    this.#asked.add(place);
    return this.stated.get(place) ?? (template ? this.config.name(template, ...keys) : keys.join('.'));
  }

  readonly run = (written = '', key = ''): string => {
    const kind = keyword(written);
    if (!NAMED_KINDS.has(kind)) {
      const fix = `It knows: ${[...NAMED_KINDS.keys()].join(', ')}.`;
      throw new Refusal('template', undefined, `the helper name knows no ${written}`, fix);
    }
    const [database = '', schema = '', ...inner] = foldPath(key);
    const path =
      kind === 'schema'
        ? [this.#part('database', database), this.#part('schema', database, schema), ...inner]
        : [this.#part(kind, fold(key))];
    return checked(makeRef('', path), this.at, this.findings).name;
  };

  get wasUsed(): boolean {
    return this.#asked.size > 0;
  }

  /** Whether it has given a name that `names` overrule. */
  missed(names: StatedNames): boolean {
    return [...this.#asked].some((place) => names.get(place) !== this.stated.get(place));
  }
}
