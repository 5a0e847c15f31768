// Most files use only the plainest YAML, which this reads several times faster than the `yaml` package. It decides nothing
// else: at anything unusual or wrong it gives up, and the package reads the file. A test holds the two to the same tree.
import { Findings, Refusal, type SourceFile } from '../model/diagnostic.js';
import { weightOf } from '../model/limits.js';
import { INCLUDE, list, type Node, type Scalar } from './tree.js';
import { type Pair, type Parsed, TreeBuilder } from './tree-builder.js';

const UNUSUAL_CHARACTER = /[^\n -~\u00a1-\u2027\u202a-\ufefe]/;
const START = String.raw`[\w./$(~\u00a1-\ufefe]`;
const IN_BLOCK = new RegExp(`${START}(?: *(?:[^ \\n:#]|:(?=[^ \\n])|(?<! )#)){0,999}|<<(?=:[ \\n])`, 'y');
const IN_FLOW = new RegExp(`${START}(?: *[^ \\n:#,[\\]{}]){0,999}|<<(?=: )`, 'y');
const QUOTED = /"(?:[^"\\\n]|\\["\\/bfnrt]|\\u[\da-fA-F]{4}){0,999}"|'(?:[^'\n]|''){0,999}'/y;
const NAME = /[\w-]+(?=[ \n,\]}])/y;
const TAG = /!(include|secret)(?= )/y;
const LONGEST_KEY = 1000;

function unquote(written: string): string {
  if (written.startsWith("'")) return written.slice(1, -1).replaceAll("''", "'");
  return written.includes('\\') ? JSON.parse(written) : written.slice(1, -1);
}

class Unusual extends Error {}

class PlainReader {
  readonly builder: TreeBuilder;
  includes = false;
  readonly #text: string;
  #at = 0;
  /** Of the line that `#at` is in, or -1 at the end. */
  #indent = 0;

  constructor(
    private readonly file: SourceFile,
    findings: Findings,
  ) {
    this.builder = new TreeBuilder(findings);
    this.#text = file.text.endsWith('\n') ? file.text : `${file.text}\n`;
  }

  document(): Node {
    this.#toContent();
    if (this.#indent === 0 && this.#text.startsWith('---\n', this.#at)) {
      this.#at += 3;
      this.#nextLine();
    }
    if (this.#indent !== 0) throw new Unusual();
    const isJson = this.#peek() === '{' || this.#peek() === '[';
    const root = isJson ? this.#inline(IN_FLOW, -1, 0) : this.#block(0, 0);
    if (isJson) this.#nextLine();
    if (this.#indent >= 0) throw new Unusual();
    return root;
  }

  #peek(ahead = 0): string {
    return this.#text.charAt(this.#at + ahead);
  }

  #spaces(): void {
    while (this.#peek() === ' ') this.#at++;
  }

  #take(pattern: RegExp): string | undefined {
    const start = this.#at;
    pattern.lastIndex = start;
    if (!pattern.test(this.#text)) return undefined;
    this.#at = pattern.lastIndex;
    return this.#text.slice(start, this.#at);
  }

  #name(): string {
    this.#at++;
    const name = this.#take(NAME);
    if (name === undefined) throw new Unusual();
    return name;
  }

  #atLineEnd(): boolean {
    this.#spaces();
    return this.#peek() === '\n' || (this.#peek() === '#' && this.#peek(-1) === ' ');
  }

  #toContent(): void {
    for (;;) {
      const start = this.#at;
      this.#spaces();
      const character = this.#peek();
      this.#indent = character === '' ? -1 : this.#at - start;
      if (character !== '\n' && character !== '#') return;
      this.#at = this.#text.indexOf('\n', this.#at) + 1;
    }
  }

  #nextLine(): void {
    if (!this.#atLineEnd()) throw new Unusual();
    this.#at = this.#text.indexOf('\n', this.#at) + 1;
    this.#toContent();
  }

  /** Whether the sign comes next, with a space or the line's end after it. */
  #sees(sign: string): boolean {
    return this.#peek() === sign && (this.#peek(1) === ' ' || this.#peek(1) === '\n');
  }

  #made(text: string, plain: boolean, offset: number, depth: number): Scalar {
    const node: Scalar = { type: 'scalar', text, plain, tag: undefined, file: this.file, offset };
    this.builder.count(node, depth, weightOf(text));
    return node;
  }

  #scalar(plain: RegExp, depth: number): Scalar {
    const offset = this.#at;
    const quote = this.#peek();
    const quoted = quote === '"' || quote === "'";
    const written = this.#take(quoted ? QUOTED : plain);
    if (written === undefined || written.startsWith('...')) throw new Unusual();
    return this.#made(quoted ? unquote(written) : written, !quoted, offset, depth);
  }

  #key(plain: RegExp, depth: number): Scalar {
    const key = this.#scalar(plain, depth);
    const endsKey = this.#sees(':') || (plain === IN_FLOW && !key.plain && this.#peek() === ':');
    if (!endsKey || this.#at - key.offset > LONGEST_KEY) throw new Unusual();
    this.#at++;
    return key;
  }

  /** Inside brackets, lines may break, and must stay deeper than the key at `indent`. */
  #gap(indent: number): void {
    for (this.#spaces(); this.#peek() === '\n'; ) {
      const start = ++this.#at;
      this.#spaces();
      if (this.#at - start <= indent) throw new Unusual();
    }
  }

  /** A value that starts on this line. */
  #inline(plain: RegExp, indent: number, depth: number): Node {
    const opener = this.#peek();
    const tag = opener === '!' ? this.#take(TAG) : undefined;
    if (tag) {
      this.includes ||= tag === INCLUDE;
      this.#spaces();
      return { ...this.#scalar(plain, depth), tag };
    }
    if (opener !== '*' && opener !== '[' && opener !== '{') return this.#scalar(plain, depth);
    const at = { file: this.file, offset: this.#at };
    if (opener === '*') return this.builder.alias(this.#name(), at, depth);
    this.builder.count(at, depth);
    const closer = opener === '[' ? ']' : '}';
    const items: Node[] = [];
    const pairs: Pair[] = [];
    this.#at++;
    for (this.#gap(indent); this.#peek() !== closer; this.#gap(indent)) {
      const key = opener === '{' ? this.#key(IN_FLOW, depth + 1) : undefined;
      this.#gap(indent);
      const value = this.#inline(IN_FLOW, indent, depth + 1);
      if (key) pairs.push({ key, value });
      else items.push(value);
      this.#gap(indent);
      if (this.#peek() === ',') this.#at++;
      else if (this.#peek() !== closer) throw new Unusual();
    }
    this.#at++;
    return opener === '[' ? list(items.slice(), at) : this.builder.mapping(pairs, at);
  }

  /** What follows a key, or a dash, that stands at `indent`. It ends at the next line's content. */
  #value(indent: number, depth: number, afterKey: boolean, anchored = false): Node {
    this.#spaces();
    const offset = this.#at;
    if (this.#peek() === '&' && afterKey && !anchored) {
      const name = this.#name();
      return this.builder.anchor(name, depth, () => this.#value(indent, depth, afterKey, true));
    }
    if (!this.#atLineEnd()) {
      if (anchored && this.#peek() === '*') throw new Unusual();
      const value = this.#inline(IN_BLOCK, indent, depth);
      this.#nextLine();
      return value;
    }
    this.#nextLine();
    if (this.#indent > indent || (afterKey && this.#indent === indent && this.#sees('-')))
      return this.#block(this.#indent, depth);
    return this.#made('', true, offset, depth);
  }

  #item(indent: number, depth: number): Node {
    const dash = this.#at++;
    this.#spaces();
    const start = this.#at;
    const isKey = (this.#take(QUOTED) ?? this.#take(IN_BLOCK)) !== undefined && this.#sees(':');
    this.#at = start;
    if (!isKey) return this.#value(indent, depth, false);
    this.#indent = indent + start - dash;
    return this.#block(this.#indent, depth);
  }

  #block(indent: number, depth: number): Node {
    const at = { file: this.file, offset: this.#at };
    this.builder.count(at, depth);
    const items: Node[] = [];
    const pairs: Pair[] = [];
    while (this.#indent === indent && this.#sees('-')) items.push(this.#item(indent, depth + 1));
    while (this.#indent === indent && items.length === 0)
      pairs.push({ key: this.#key(IN_BLOCK, depth + 1), value: this.#value(indent, depth + 1, true) });
    if (this.#indent > indent) throw new Unusual();
    return items.length > 0 ? list(items.slice(), at) : this.builder.mapping(pairs, at);
  }
}

/** Undefined when the file needs the full parser. */
export function parsePlainYaml(file: SourceFile, findings: Findings): Parsed | undefined {
  if (UNUSUAL_CHARACTER.test(file.text)) return undefined;
  const found = new Findings();
  const reader = new PlainReader(file, found);
  try {
    const root = reader.document();
    findings.addAll(found.list);
    return { root, anchored: reader.builder.anchored, includes: reader.includes };
  } catch (error) {
    if (error instanceof Unusual || (error instanceof Refusal && error.code !== 'limit-exceeded')) return undefined;
    throw error;
  }
}
