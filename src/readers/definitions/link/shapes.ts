// The columns of views and dynamic tables, and what their `*` stands for.

import type { Contents, Shape } from '../../../kinds/definitions/contents.js';
import { fingerprintOf } from '../../../kinds/definitions/issued.js';
import { reachable } from '../../../model/collections.js';
import type { Findings } from '../../../model/diagnostic.js';
import { enforce } from '../../../model/limits.js';
import { describe } from '../../../model/ref.js';
import type { Draft } from '../draft.js';
import { digest } from './digest.js';
import type { Linked } from './needs.js';

const HAS_A_QUERY = ['view', 'materialized view', 'dynamic table'];

function sourcesOf({ links }: Linked): string[] {
  return links.filter(({ flow }) => flow === 'from').map(({ ref }) => ref.key);
}

export class Shapes {
  readonly #shapes = new Map<string, Shape>();
  readonly #streamed: ReadonlySet<string>;

  constructor(
    private readonly all: ReadonlyMap<string, Linked & Draft>,
    private readonly findings: Findings,
  ) {
    const streams = [...all.values()].filter(({ object }) => object.kind === 'stream');
    this.#streamed = reachable(streams.flatMap(sourcesOf), (key) => {
      const source = all.get(key);
      return source?.object.kind === 'view' ? sourcesOf(source) : [];
    });
  }

  #columnsOf(key: string): readonly string[] | undefined {
    const contents = this.all.get(key)?.contents;
    return contents?.form === 'table' ? contents.columns.map(({ name }) => name) : this.#shapes.get(key)?.columns;
  }

  /** Where a source's columns are not known, any change of it may change them. */
  #describe(key: string): string {
    const contents: Contents | undefined = this.all.get(key)?.contents;
    const columns = this.#columnsOf(key);
    if (columns || contents?.form !== 'issued') return columns?.join('\0') ?? '';
    const tables = this.all.get(key)?.object.kind === 'stream' ? sourcesOf(this.all.get(key) as Linked) : [];
    return [
      fingerprintOf(contents),
      this.#shapes.get(key)?.ofSources,
      ...tables.map((table) => this.#columnsOf(table)),
    ].join();
  }

  #selected(view: Linked & Draft): string[] | undefined {
    const { items, isPlain } = view.selected ?? {};
    const relations = view.links.filter(({ flow, ref }) => flow === 'from' && ref.signature === undefined);
    const starred = isPlain && relations.length === 1 ? this.#columnsOf(relations[0]?.ref.key ?? '') : undefined;
    return starred || !items?.includes(undefined) ? items?.flatMap((item) => item ?? starred ?? []) : undefined;
  }

  /** Its sources must have been given before it. */
  of(view: Linked & Draft): Shape | undefined {
    const { object, listed } = view;
    if (!HAS_A_QUERY.includes(object.kind)) return undefined;
    const selected = this.#selected(view);
    enforce('columns in one table', selected?.length ?? 0, object.at);
    if (listed && selected && listed.length !== selected.length) {
      const message = `${describe(object.ref)} lists ${listed.length} columns, and its query gives ${selected.length}`;
      this.findings.add('impossible-property', object.at, message, 'Make the two agree.');
    }
    const hasStar = view.selected?.items.includes(undefined) ?? false;
    const shape = {
      columns: listed ?? selected,
      ofSources: hasStar ? digest(selected ?? sourcesOf(view).map((key) => this.#describe(key))) : '',
      isStreamed: this.#streamed.has(object.ref.key),
    };
    this.#shapes.set(object.ref.key, shape);
    return shape;
  }
}
