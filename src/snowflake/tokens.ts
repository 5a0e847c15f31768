// SQL that a user wrote, as tokens. Bodies are compared and printed from these, so that layout and comments never count.

import { literal, parseLiteral } from './literals.js';
import { fold, nameFault, quote } from './names.js';

export interface Token {
  /** A `name` stands in double quotes, and a `block` between `$$`. A `stage` is `@D.S.FILES/in/`, or `s3://bucket/in/`. */
  readonly kind: 'word' | 'name' | 'stage' | 'string' | 'block' | 'number' | 'mark' | 'comment';
  readonly text: string;
  readonly start: number;
}

/** The text is no SQL that a script can hold. */
export class SqlFault extends Error {
  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message);
  }
}

const SPACE = /\s+/y;
const WORD = /[\p{L}_][\p{L}\d_$]*|\$[\w$]+/uy;
const NUMBER = /\d+(?:\.\d*)?(?:e[+-]?\d+)?/iy;
const STAGE = /@(?:[\w$.~%]|"[^"\n]*")+(?:\/[^\s\p{Cc};,()'"]*)?/uy;
const URL = /[a-z][a-z\d]{0,15}:\/\/[^\s\p{Cc};,()'"]*/iuy;
const MARK = /->>|->|=>|::|:=|\|\||<=|>=|<>|!=|[^\p{Cc}]/uy;
const LINE_COMMENT = /(?:--|\/\/).*/y;

function matchAt(pattern: RegExp, text: string, start: number): number | undefined {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}

function endOfDelimited(text: string, start: number, closing: string, what: string): number {
  const end = text.indexOf(closing, start + closing.length);
  if (end < 0) throw new SqlFault(`${what} is not closed`, start);
  return end + closing.length;
}

/** A quote is doubled to stand for itself. In a string, a backslash does that too. */
function endOfQuoted(text: string, start: number): number {
  const mark = text.charAt(start);
  for (let at = start + 1; at < text.length; at++) {
    const character = text.charAt(at);
    const isEscape = (character === '\\' && mark === "'") || (character === mark && text.charAt(at + 1) === mark);
    if (isEscape) at++;
    else if (character === mark) return at + 1;
  }
  throw new SqlFault('a quote is not closed', start);
}

function nextToken(text: string, start: number): [kind: Token['kind'], end: number] {
  if (text.startsWith("'", start)) return ['string', endOfQuoted(text, start)];
  if (text.startsWith('"', start)) return ['name', endOfQuoted(text, start)];
  if (text.startsWith('$$', start)) return ['block', endOfDelimited(text, start, '$$', 'a $$ block')];
  if (text.startsWith('/*', start)) return ['comment', endOfDelimited(text, start, '*/', 'a comment')];
  for (const [kind, pattern] of PLAIN_TOKENS) {
    const end = matchAt(pattern, text, start);
    if (end !== undefined) return [kind, end];
  }
  throw new SqlFault('there is a control character', start);
}

const PLAIN_TOKENS = [
  ['stage', URL],
  ['word', WORD],
  ['comment', LINE_COMMENT],
  ['number', NUMBER],
  ['stage', STAGE],
  ['mark', MARK],
] as const;

export function* tokensOf(text: string): Generator<Token> {
  for (let start = matchAt(SPACE, text, 0) ?? 0; start < text.length; ) {
    const [kind, end] = nextToken(text, start);
    yield { kind, text: text.slice(start, end), start };
    start = matchAt(SPACE, text, end) ?? end;
  }
}

export function tokenize(text: string): Token[] {
  return [...tokensOf(text)];
}

/** The text that a string or a `$$` block stands for. */
export function textInString({ kind, text }: Token): string {
  return kind === 'block' ? text.slice(2, -2) : (parseLiteral(text) ?? '');
}

/** As a script has it. A string is written afresh, so that no client substitutes anything in it. */
function safeText(token: Token): string {
  const { kind, text, start } = token;
  if (kind === 'string' || kind === 'block') return literal(textInString(token));
  // In a path, a client would take these for the start of a comment, a block or a variable.
  if (kind === 'stage') return /--|\/[/*]|\$\$|[&{<\\]/.test(text) ? literal(text) : text;
  const fault = kind === 'name' ? nameFault(fold(text)) : undefined;
  if (fault) throw new SqlFault(`the name ${text} ${fault}`, start);
  if (kind === 'word' && text.includes('$$')) throw new SqlFault(`clients take the $$ in ${text} for a block`, start);
  return text;
}

/** Pairs that a client would take for the start of a variable or a template, and that mean the same with a space between. */
const SUBSTITUTED = /^(&.|<%|\{[{%#]|''|\$\$)$/;

/** Without comments. `gapOf` gives what stands for the space between two tokens that do not touch. */
function joined(tokens: readonly Token[], gapOf: (from: number, next: Token) => string): string {
  const parts: string[] = [];
  let end = 0;
  for (const token of tokens) {
    if (token.kind === 'comment') continue;
    const [previous, text] = [parts.at(-1), safeText(token)];
    if (previous !== undefined && end !== token.start) parts.push(gapOf(end, token));
    else if (previous !== undefined && SUBSTITUTED.test(previous.slice(-1) + text.charAt(0))) parts.push(' ');
    parts.push(text);
    end = token.start + token.text.length;
  }
  return parts.join('');
}

/** On one line and without comments, but otherwise as written. */
export function onOneLine(tokens: readonly Token[]): string {
  return joined(tokens, () => ' ');
}

/** The same with its line breaks and indentation. A client would run a line that starts with `!` as a command. */
export function inItsLines(tokens: readonly Token[], source: string): string {
  return joined(tokens, (from, { start, text }) => {
    const gap = source.slice(from, start);
    const lastLine = gap.lastIndexOf('\n');
    return lastLine < 0 || text.startsWith('!') ? ' ' : (/^\n[ \t]*/.exec(gap.slice(lastLine))?.[0] ?? ' ');
  });
}

/** Equal for texts that differ only in layout, comments, the case of words, and needless quotes. */
export function comparableText(tokens: readonly Token[]): string {
  const parts: string[] = [];
  let isInPath = false;
  for (const token of tokens) {
    const { kind, text } = token;
    if (kind === 'comment') continue;
    // In `V:name.first` and `V[0].first`, the keys keep their case.
    const isKey: boolean = parts.at(-1) === ':' || (isInPath && parts.at(-1) === '.');
    isInPath = isKey || text === ']' || (isInPath && kind !== 'word' && /^[.[\]\d]/.test(text));
    if (kind === 'string' || kind === 'block') parts.push(literal(textInString(token)));
    else if (kind === 'stage') parts.push(text.replace(/^[^/"]*/, (name) => name.toUpperCase()));
    else if (isKey) parts.push(text);
    else parts.push(kind === 'name' ? quote(fold(text)) : text.toUpperCase());
  }
  return parts.join(' ');
}
