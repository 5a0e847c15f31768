import { catchRefusal, Findings, type Position, type SourceFile } from '../../model/diagnostic.js';
import { literal, parseLiteral } from '../../snowflake/literals.js';
import { list, mapping, type Node, type Scalar, startOf } from '../../source/tree.js';
import { parseYaml } from '../../source/yaml.js';
import type { Engine, Piece } from '../templates/engine.js';
import type { Run } from '../templates/run.js';
import type { Variables } from '../templates/variables.js';
import { TRAM_HELPERS } from './helpers.js';

const MARKER = /\ue000(\d+)\ue001/g;
const SQL_STRING = /'(?:[^'\\]|''|\\.)*'/g;
const HOLDS_SQL = /^(value|startTimestamp|endTimestamp)$/i;

interface Skeleton {
  readonly root: Node | undefined;
  readonly findings: Findings;
  /** From an offset in the rendered text to one in the model. */
  readonly sourceOf: (offset: number) => number;
}

export class Model {
  /** Members that take the same branches share a skeleton. */
  readonly #skeletons = new Map<string, Skeleton>();
  readonly #lineStarts: number[];

  constructor(
    private readonly file: SourceFile,
    private readonly engine: Engine,
  ) {
    this.#lineStarts = [0, ...Array.from(file.text.matchAll(/\n/g), ({ index }) => index + 1)];
  }

  async #parse(text: string, parts: readonly string[], pieces: readonly Piece[]): Promise<Skeleton> {
    const starts: [rendered: number, source: number, literally: boolean][] = [];
    let length = 0;
    for (const [index, { text: own, source, location }] of pieces.entries()) {
      const near = (this.#lineStarts[location.start.line - 1] ?? 0) + location.start.column;
      starts.push([
        length,
        source === 'template' ? Math.max(near, this.file.text.indexOf(own, near)) : near,
        source === 'template',
      ]);
      length += parts[index]?.length ?? 0;
    }
    const sourceOf = (offset: number): number => {
      let low = 0;
      for (let step = 1 << 22; step > 0; step >>= 1) if ((starts[low + step]?.[0] ?? Infinity) <= offset) low += step;
      const [rendered = 0, source = 0, literally] = starts[low] ?? [];
      return Math.min(this.file.text.length, source + (literally ? offset - rendered : 0));
    };
    const findings = new Findings();
    this.engine.spend(text.length, startOf(this.file));
    const root = await catchRefusal(findings, () => parseYaml({ name: this.file.name, text }, findings).root);
    return { root, findings, sourceOf };
  }

  /** Undefined when the result is not YAML, which it has reported. */
  async render(variables: Variables, context: string, findings: Findings): Promise<Node | undefined> {
    const file = { ...this.file, context };
    const run: Run = { at: startOf(file), helpers: TRAM_HELPERS, findings, dialect: 'java', lenient: true };
    const pieces = this.engine.pieces(this.engine.parse(file.text, run.at), variables, run);
    const values: string[] = [];
    const parts = pieces.map(({ text, source }) =>
      source === 'template' || text === '' ? text : `\ue000${values.push(text) - 1}\ue001`,
    );
    const text = parts.join('');
    const skeleton = this.#skeletons.get(text) ?? (await this.#parse(text, parts, pieces));
    this.#skeletons.set(text, skeleton);
    const place = ({ offset }: Position): Position => ({ file, offset: skeleton.sourceOf(offset) });
    const filled = (marked: string): string =>
      marked.replace(MARKER, (_, index: string) => values[Number(index)] ?? '');
    findings.addAll(
      skeleton.findings.list.map((finding) => ({
        ...finding,
        at: finding.at && place(finding.at),
        message: finding.message.replace(MARKER, '…').replace(/, first at .*/, ''),
      })),
    );

    const fillScalar = (node: Scalar, key: string): Scalar => {
      // A value that lands between the model's SQL quotes stays between them.
      const quoted = (sql: string): string =>
        sql.includes('\ue000') ? literal(filled(parseLiteral(sql) ?? '')).replaceAll('\ue000', '\\ue000') : sql;
      const marked = node.text.includes('\ue000');
      return {
        ...node,
        ...place(node),
        plain: node.plain && !marked,
        text: marked ? filled(HOLDS_SQL.test(key) ? node.text.replace(SQL_STRING, quoted) : node.text) : node.text,
      };
    };
    const fill = (node: Node, key: string): Node => {
      this.engine.spend(1, run.at);
      if (node.type === 'scalar') return fillScalar(node, key);
      if (node.type === 'list')
        return list(
          node.items.map((item) => fill(item, key)),
          place(node),
        );
      return mapping(
        node.entries.map((entry) => ({ key: fillScalar(entry.key, ''), value: fill(entry.value, entry.key.text) })),
        place(node),
      );
    };
    return skeleton.root && skeleton.findings.blockingErrors === 0 ? fill(skeleton.root, '') : undefined;
  }
}
