import {
  Composer,
  type CST,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  Lexer,
  type ParsedNode,
  Parser,
  type YAMLError,
} from 'yaml';
import { type Findings, type Position, Refusal, type SourceFile } from '../model/diagnostic.js';
import { enforce, weightOf } from '../model/limits.js';
import { suggest } from '../model/nearest.js';
import { parsePlainYaml } from './plain-yaml.js';
import { INCLUDE, list, type Node, SECRET, scalar, startOf } from './tree.js';
import { type Parsed, TreeBuilder } from './tree-builder.js';

const CONFLICT_MARKER = /^(<{7}|>{7})( |$)/m;
const COLLECTION_WEIGHT = 4;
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

/** The package takes some hundred bytes for each token, and its stack for each level, so both are counted as it reads. */
function* syntaxTree(file: SourceFile): Generator<CST.Token> {
  const parser = new Parser();
  let tokens = 0;
  for (const lexeme of new Lexer().lex(file.text)) {
    const at = { file, offset: parser.offset };
    tokens += lexeme === '[' || lexeme === '{' ? COLLECTION_WEIGHT : 1;
    enforce('tokens in one YAML file', tokens, at);
    // The document and the value being read are on the stack too.
    enforce('levels of nesting', parser.stack.length - 2, at);
    yield* parser.next(lexeme);
  }
  yield* parser.end();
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
  const composer = new Composer({ schema: 'failsafe', uniqueKeys: false, merge: false, resolveKnownTags: false });
  // Only the first error is shown, and the package would keep a million of them, each with its stack.
  const report: (...details: unknown[]) => void = Reflect.get(composer, 'onError');
  let errors = 0;
  Reflect.set(composer, 'onError', (...details: unknown[]) => !details[3] && errors++ === 0 && report(...details));
  const documents = [...composer.compose(syntaxTree(file), true, file.text.length)];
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

export function parseFullYaml(file: SourceFile, findings: Findings): Parsed {
  const builder = new TreeBuilder(findings);
  let includes = false;

  function ownTag(source: ParsedNode, tag: string, at: Position): string | undefined {
    if (/^tag:yaml\.org,2002:(str|int|float|bool|null|map|seq)$/.test(tag)) return undefined;
    includes ||= tag === INCLUDE;
    if (isScalar(source) && OWN_TAGS.includes(tag)) return tag;
    // The tag is not shown, since it may be a password that starts with the sign.
    const message = 'this starts with "!", and is not !include or !secret before a single value';
    return findings.add('syntax', at, message, suggest(tag, OWN_TAGS, 'Quote text that starts with "!".'));
  }

  function content(source: ParsedNode, depth: number): Node {
    const at = { file, offset: source.range[0] };
    if (isAlias(source)) return builder.alias(source.source, at, depth);
    builder.count(at, depth, isScalar(source) ? weightOf(source.source) : 1);
    const tag = source.tag && ownTag(source, source.tag, at);
    if (isSeq(source))
      return list(
        source.items.map((item) => build(item, at, depth + 1)),
        at,
      );
    if (!isMap(source)) {
      const plain = source.type === 'PLAIN' && !source.tag?.endsWith(':str');
      return { type: 'scalar', text: source.source, plain, tag, file, offset: at.offset };
    }
    const pairs = source.items.map((pair) => {
      const key = build(pair.key, at, depth + 1);
      return { key, value: build(pair.value, key, depth + 1) };
    });
    return builder.mapping(pairs, at);
  }

  function build(source: ParsedNode | null, near: Position, depth: number): Node {
    if (!source) return scalar('', near, true);
    return source.anchor ? builder.anchor(source.anchor, depth, () => content(source, depth)) : content(source, depth);
  }

  const root = build(compose(file, findings) ?? null, startOf(file), 0);
  return { root, anchored: builder.anchored, includes };
}

/** Reads YAML, and so JSON. */
export function parseYaml(file: SourceFile, findings: Findings): Parsed {
  return parsePlainYaml(file, findings) ?? parseFullYaml(file, findings);
}
