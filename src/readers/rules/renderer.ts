import { remember } from '../../model/collections.js';
import { type Findings, type Position, Refusal, type SourceFile } from '../../model/diagnostic.js';
import { type Entry, keyword, list, mapping, type Node, type Scalar, scalar, valueAt } from '../../source/tree.js';
import type { Engine, Piece } from '../templates/engine.js';
import type { Helpers } from '../templates/helpers.js';
import type { Run } from '../templates/run.js';
import type { Variables } from '../templates/variables.js';

export interface Rendering {
  readonly engine: Engine;
  readonly env: string;
  readonly helpers: Helpers;
  readonly findings: Findings;
}

export interface Member {
  /** Who the template is rendered for, to be named in diagnostics. */
  readonly context: string;
  /** Its values come from an export, which the author of the rules has not read. */
  readonly imported: boolean;
}

const PER_ENVIRONMENT = new Set(['env_overrides', 'env_acc_roles']);
const BREAKS_OUT_OF_SQL = /['";\\\n]|--|\/[*/]|\$\$/;

/** Renders a tree's keys and strings. The YAML is parsed already, so no value can change its structure. */
export class Renderer {
  readonly #files = new Map<SourceFile, SourceFile>();
  #inSql = false;

  constructor(
    private readonly rendering: Rendering,
    private readonly variables: Variables,
    private readonly member?: Member,
  ) {}

  #place({ file, offset }: Position): Position {
    const context = this.member?.context;
    return { file: context ? remember(this.#files, file, () => ({ ...file, context })) : file, offset };
  }

  section(name: string, node: Node): Node {
    this.#inSql = name === 'sql';
    const rendered = this.render(node);
    this.#inSql = false;
    return rendered;
  }

  /** `absent` is set inside an object that this environment lacks, where only the names matter. */
  render(node: Node, absent = false): Node {
    const at = this.#place(node);
    if (this.member) this.rendering.engine.spend(1, at);
    if (node.type === 'scalar') return this.#scalar(node, at, absent);
    if (node.type === 'list') {
      const items = node.items.flatMap((item) => {
        const rendered = this.render(item, absent);
        return item.type === 'scalar' && rendered.type === 'list' ? rendered.items : [rendered];
      });
      return list(items, at);
    }
    const only = valueAt(node, 'only_envs');
    const lacking = absent || (only !== undefined && !this.#namesThisEnv(this.render(only)));
    return mapping(
      node.entries.map((entry) => this.#entry(entry, lacking)),
      at,
    );
  }

  #namesThisEnv(node: Node): boolean {
    return node.type === 'list'
      ? node.items.some((item) => this.#namesThisEnv(item))
      : node.type === 'scalar' && keyword(node.text) === keyword(this.rendering.env);
  }

  #entry(entry: Entry, absent: boolean): Entry {
    const key = this.#key(entry.key, absent);
    const { value } = entry;
    if (keyword(key.text) === 'body' && value.type === 'scalar' && !this.#inSql)
      return { key, value: this.#asSql(value, absent) };
    if (value.type !== 'mapping' || !PER_ENVIRONMENT.has(keyword(key.text)))
      return { key, value: this.render(value, absent) };
    // Another environment's part may use variables that only it defines.
    const parts = value.entries.map((part) => {
      const env = this.#key(part.key, absent);
      return { key: env, value: this.#namesThisEnv(env) ? this.render(part.value, absent) : scalar('', env, true) };
    });
    return { key, value: mapping(parts, this.#place(value)) };
  }

  /** A policy's body is SQL too, which a value from an export must not rewrite. */
  #asSql(body: Scalar, absent: boolean): Node {
    this.#inSql = true;
    const rendered = this.render(body, absent);
    this.#inSql = false;
    return rendered;
  }

  #key(key: Scalar, absent: boolean): Scalar {
    const at = this.#place(key);
    const rendered = this.#scalar(key, at, absent);
    if (rendered.type === 'scalar' && !rendered.tag) return rendered;
    this.rendering.findings.add('template', at, 'a key must be text', 'Use a variable that holds a single value.');
    return scalar('', at);
  }

  #scalar(node: Scalar, at: Position, absent: boolean): Node {
    if (!node.text.includes('{{')) return this.member ? { ...node, ...at } : node;
    const { engine, helpers, findings } = this.rendering;
    const run: Run = { at, helpers, findings, dialect: 'javascript', lenient: absent };
    try {
      const program = engine.parse(node.text, at);
      const whole =
        node.tag || (this.#inSql && this.member?.imported)
          ? undefined
          : engine.wholeValue(program, this.variables, run);
      if (whole) return this.#moved(whole, at);
      const pieces = engine.pieces(program, this.variables, run);
      if (this.#inSql && this.member?.imported) checkSqlPieces(pieces, at);
      return { ...scalar(pieces.map(({ text }) => text).join(''), at), tag: node.tag };
    } catch (error) {
      if (!(error instanceof Refusal) || error.code === 'limit-exceeded') throw error;
      findings.add(error.code, error.at ?? at, error.message, error.fix);
      return scalar('', at, true);
    }
  }

  /** A variable's value, reported at the place that uses it. */
  #moved(node: Node, at: Position): Node {
    this.rendering.engine.spend(1, at);
    if (node.type === 'scalar') return { ...node, ...at };
    if (node.type === 'list')
      return list(
        node.items.map((item) => this.#moved(item, at)),
        at,
      );
    return mapping(
      node.entries.map(({ key, value }) => ({ key: { ...key, ...at }, value: this.#moved(value, at) })),
      at,
    );
  }
}

function checkSqlPieces(pieces: readonly Piece[], at: Position): void {
  if (!pieces.some(({ text, source }) => source === 'value' && BREAKS_OUT_OF_SQL.test(text))) return;
  const fix = 'Write {{literal x}} for a string, or {{identifier x}} for part of a name.';
  throw new Refusal('template', at, "a member's value holds a character that would change this SQL", fix);
}
