import { Composer, isAlias, isMap, isScalar, isSeq, type ParsedNode, Parser, type YAMLError, type YAMLMap } from 'yaml';
import { type Findings, type Position, placeOf, Refusal, type SourceFile } from '../model/diagnostic.js';
import { suggest } from '../model/nearest.js';
import { enforce } from './limits.js';
import { withMerged } from './merge.js';
import {
  type Entry,
  INCLUDE,
  list,
  mapping,
  type Node,
  type Scalar,
  SECRET,
  scalar,
  startOf,
  type Tree,
} from './tree.js';

const CONFLICT_MARKER = /^(<{7}|>{7})( |$)/m;
const OWN_TAGS: readonly string[] = [INCLUDE, SECRET];

function syntaxFault(file: SourceFile, error: YAMLError): Refusal {
  const at = { file, offset: error.pos[0] };
  const lineStart = file.text.lastIndexOf('\n', at.offset - 1) + 1;
  if (error.code === 'TAB_AS_INDENT' || (/^ *\t/.test(file.text.slice(lineStart)) && !/^\s*[{[]/.test(file.text))) {
    return new Refusal(
      'tab-indent',
      at,
      'a tab indents this line, and YAML allows only spaces',
      'Replace the tabs with spaces.',
    );
  }
  const pasted = /^```|:\u00a0/m.exec(file.text);
  if (pasted) {
    const what = pasted[0] === '```' ? 'a Markdown code fence' : 'a no-break space after its colon';
    return new Refusal(
      'syntax',
      { file, offset: pasted.index },
      `this line has ${what}`,
      'It came with pasted text. Remove it.',
    );
  }
  const message = error.message.charAt(0).toLowerCase() + error.message.slice(1);
  return new Refusal(
    'syntax',
    at,
    message,
    'Check the indentation here, and quote text that holds ": " or starts with a symbol.',
  );
}

/** The file's one document, as the `yaml` package's nodes. Undefined when it holds nothing. */
function compose(file: SourceFile, findings: Findings): ParsedNode | undefined {
  const conflict = CONFLICT_MARKER.exec(file.text);
  if (conflict) {
    const at = { file, offset: conflict.index };
    throw new Refusal(
      'merge-conflict',
      at,
      'the file holds an unresolved merge conflict',
      'Resolve it and remove the markers.',
    );
  }
  const fakeIndent = /^ *\u00a0[ \u00a0]*[^\s#]+:/m.exec(file.text);
  if (fakeIndent) {
    const at = { file, offset: fakeIndent.index };
    throw new Refusal(
      'syntax',
      at,
      'no-break spaces indent this line, and YAML takes them for text',
      'Replace them with spaces.',
    );
  }
  // The package's own alias resolution and duplicate check are quadratic, so TreeBuilder does both.
  const composer = new Composer({ schema: 'failsafe', uniqueKeys: false, merge: false, resolveKnownTags: false });
  const documents = [...composer.compose(new Parser().parse(file.text), true, file.text.length)];
  // What follows a syntax error is mostly its echo.
  const [error] = documents.flatMap((document) => document.errors);
  if (error) throw syntaxFault(file, error);
  const [first, second] = documents.flatMap(({ contents }) =>
    !contents || (isScalar(contents) && !contents.source) ? [] : [contents],
  );
  if (second) {
    const at = { file, offset: second.range[0] };
    findings.add('syntax', at, 'the file holds a second YAML document', 'Remove the "---" line before it.');
  }
  return first;
}

function awaitsInclude(node: Node): boolean {
  return node.type === 'mapping'
    ? node.entries.at(-1)?.key.text === '<<'
    : node.type === 'scalar' && node.tag === INCLUDE;
}

class TreeBuilder {
  readonly anchored = new Set<Node>();
  readonly #anchors = new Map<string, { node: Node; size: number; height: number }>();
  /** Counted as if aliases were written out, since that is the work that readers will do. */
  #size = 0;
  #deepest = 0;
  includes = false;

  constructor(
    private readonly file: SourceFile,
    private readonly findings: Findings,
  ) {}

  build(source: ParsedNode | null, near: Position, depth: number): Node {
    if (!source) return scalar('', near, true);
    const at = { file: this.file, offset: source.range[0] };
    if (isAlias(source)) return this.#alias(source.source, at, depth);
    enforce('levels of nesting', depth, at);
    const sizeBefore = this.#size++;
    const deepestBefore = this.#deepest;
    this.#deepest = depth;
    const tag = source.tag && this.#ownTag(source, source.tag, at);
    let node: Node;
    if (isMap(source)) node = this.#mapping(source, at, depth + 1);
    else if (isSeq(source))
      node = list(
        source.items.map((item) => this.build(item, at, depth + 1)),
        at,
      );
    else {
      const plain = source.type === 'PLAIN' && !source.tag?.endsWith(':str');
      node = { type: 'scalar', text: source.source, plain, tag, file: this.file, offset: at.offset };
    }
    if (source.anchor) {
      this.#anchors.set(source.anchor, { node, size: this.#size - sizeBefore, height: this.#deepest - depth });
      this.anchored.add(node);
    }
    this.#deepest = Math.max(this.#deepest, deepestBefore);
    return node;
  }

  #ownTag(source: ParsedNode, tag: string, at: Position): string | undefined {
    if (/^tag:yaml\.org,2002:(str|int|float|bool|null|map|seq)$/.test(tag)) return undefined;
    this.includes ||= tag === INCLUDE;
    if (isScalar(source) && OWN_TAGS.includes(tag)) return tag;
    return this.findings.add(
      'syntax',
      at,
      // The tag is not shown, since it may be a password that starts with the sign.
      'this starts with "!", and is not !include or !secret before a single value',
      suggest(tag, OWN_TAGS, 'Quote text that starts with "!".'),
    );
  }

  #alias(name: string, at: Position, depth: number): Node {
    const anchor = this.#anchors.get(name);
    if (!anchor) {
      const fix = suggest(name, this.#anchors.keys(), 'An anchor must be complete before its first use.');
      throw new Refusal('syntax', at, `no anchor &${name} comes before this alias`, fix);
    }
    this.#size += anchor.size;
    this.#deepest = Math.max(this.#deepest, depth + anchor.height);
    enforce('values after aliases and includes are expanded', this.#size, at);
    enforce('levels of nesting', this.#deepest, at);
    return anchor.node;
  }

  #mapping(source: YAMLMap.Parsed, at: Position, depth: number): Node {
    const entries: Entry[] = [];
    const merged: Node[] = [];
    const seen = new Map<string, Scalar>();
    for (const pair of source.items) {
      const key = this.build(pair.key, at, depth);
      const value = this.build(pair.value, key, depth);
      if (key.type !== 'scalar') {
        this.findings.add(
          'syntax',
          key,
          'a key must be text',
          'Put quotes around a value that starts with "{" or "[".',
        );
      } else if (key.text === '<<') merged.push(...(value.type === 'list' ? value.items : [value]));
      else {
        const first = seen.get(key.text);
        if (first)
          this.findings.add(
            'duplicate-key',
            key,
            `${key.text} is given twice, first at ${placeOf(first)}`,
            'Keep one of the two.',
          );
        else entries.push({ key, value });
        seen.set(key.text, first ?? key);
      }
    }
    if (merged.length === 0) return mapping(entries, at);
    // A merge that needs another file waits until that is read.
    if (merged.some(awaitsInclude))
      return mapping([...entries, { key: scalar('<<', at), value: list(merged, at) }], at);
    return mapping(withMerged(entries, merged, this.findings), at);
  }
}

/** Reads YAML, and so JSON. `includes` says that the tree has `!include` values still to resolve. */
export function parseYaml(file: SourceFile, findings: Findings): Tree & { readonly includes: boolean } {
  const builder = new TreeBuilder(file, findings);
  const root = builder.build(compose(file, findings) ?? null, startOf(file), 0);
  return { root, anchored: builder.anchored, includes: builder.includes };
}
