// A place in the tokens of one statement, and the small forms that all statements share.

import type { Value } from '../../model/account.js';
import { remember } from '../../model/collections.js';
import { type Position, Refusal, type SourceFile } from '../../model/diagnostic.js';
import type { Ref } from '../../model/ref.js';
import { literal } from '../../snowflake/literals.js';
import { fold, makeRef, nameFault } from '../../snowflake/names.js';
import { NAME_PARTS, OBJECT_TYPES } from '../../snowflake/privileges.js';
import { comparableText, onOneLine, type Token, textInString } from '../../snowflake/tokens.js';

const phrases = new Map<string, string[]>();
const NAME_FORMS = ['', 'NAME', 'DATABASE.NAME', 'DATABASE.SCHEMA.NAME'];

/** A word in upper case, or a mark. Empty for a string, a number or a quoted name, which are never keywords. */
export function keywordOf(token: Token | undefined): string {
  if (token?.kind === 'word') return token.text.toUpperCase();
  return token?.kind === 'mark' ? token.text : '';
}

export function isName(token: Token | undefined): token is Token {
  return token?.kind === 'word' || token?.kind === 'name';
}

export function isText(token: Token | undefined): token is Token {
  return token?.kind === 'string' || token?.kind === 'block';
}

/** 1 for an opening bracket, and -1 for a closing one. */
export function nestingOf({ kind, text }: Token): number {
  return kind === 'mark' ? Number('([{'.includes(text)) - Number(')]}'.includes(text)) : 0;
}

export function valueOfTokens(tokens: readonly Token[]): Value {
  return { sql: onOneLine(tokens), canonical: comparableText(tokens) };
}

export class Cursor {
  #index = 0;

  /** The brackets among `tokens` match. `end` is the offset at which something missing is reported. */
  constructor(
    readonly tokens: readonly Token[],
    readonly file: SourceFile,
    private readonly end: number,
  ) {}

  get isAtEnd(): boolean {
    return this.#index >= this.tokens.length;
  }

  get here(): Position {
    return { file: this.file, offset: this.peek()?.start ?? this.end };
  }

  peek(ahead = 0): Token | undefined {
    return this.tokens[this.#index + ahead];
  }

  word(ahead = 0): string {
    return keywordOf(this.peek(ahead));
  }

  next(): Token {
    const token = this.peek() ?? this.expected('more');
    this.#index++;
    return token;
  }

  expected(what: string, fix = 'Mend the statement.'): never {
    const token = this.peek();
    const shown = token?.kind === 'string' || token?.kind === 'block' ? 'a string' : `"${token?.text.slice(0, 40)}"`;
    const message = token ? `expected ${what}, and found ${shown}` : `expected ${what} here`;
    throw new Refusal('syntax', this.here, message, fix);
  }

  /** For sound SQL that sfenv cannot plan. */
  unsupported(message: string, fix: string, at = this.here): never {
    throw new Refusal('unsupported', at, message, fix);
  }

  /** `phrase` is keywords and marks with a space between each two: `NOT NULL`. */
  isAt(phrase: string): boolean {
    return remember(phrases, phrase, () => phrase.split(' ')).every((word, ahead) => this.word(ahead) === word);
  }

  take(phrase: string): boolean {
    const isThere = this.isAt(phrase);
    if (isThere) this.#index += phrases.get(phrase)?.length ?? 0;
    return isThere;
  }

  takeOneOf<T extends string>(choices: readonly T[]): T | undefined {
    return choices.find((phrase) => this.take(phrase));
  }

  expect(phrase: string): void {
    if (!this.take(phrase)) this.expected(/^\w/.test(phrase) ? phrase : `"${phrase}"`);
  }

  expectEnd(what = 'the end of the statement'): void {
    if (!this.isAtEnd) this.expected(what);
  }

  /** The tokens up to the first place outside brackets where `stops` holds. */
  until(stops: (taken: number) => boolean): Token[] {
    const start = this.#index;
    for (let depth = 0; !this.isAtEnd && (depth > 0 || !stops(this.#index - start)); ) depth += nestingOf(this.next());
    return this.tokens.slice(start, this.#index);
  }

  rest(): Token[] {
    return this.until(() => false);
  }

  /** With its parentheses. */
  group(): Token[] {
    if (this.word() !== '(') this.expected('"("');
    return this.until((taken) => taken > 0);
  }

  over(tokens: readonly Token[]): Cursor {
    return new Cursor(tokens, this.file, this.here.offset);
  }

  inside(): Cursor {
    const group = this.group();
    return new Cursor(group.slice(1, -1), this.file, group.at(-1)?.start ?? this.end);
  }

  /** What is left, split at the commas. */
  members(): Cursor[] {
    const members: Cursor[] = [];
    if (this.isAtEnd) return members;
    do members.push(this.over(this.until(() => this.word() === ',')));
    while (this.take(','));
    return members;
  }

  /** With its case settled, and without quotes. */
  name(what = 'a name'): string {
    if (!isName(this.peek())) this.expected(what);
    const at = this.here;
    const name = fold(this.next().text);
    const fault = nameFault(name);
    if (fault) throw new Refusal('bad-name', at, `the name ${JSON.stringify(name)} ${fault}`, 'Choose another name.');
    return name;
  }

  /** `(A, B)`. */
  names(): string[] {
    const inside = this.inside();
    const names = [inside.name("a column's name")];
    while (inside.take(',')) names.push(inside.name("a column's name"));
    inside.expectEnd('"," or ")"');
    return names;
  }

  path(): string[] {
    const path = [this.name()];
    while (this.take('.')) path.push(path.length === 1 && this.word() === '.' ? 'PUBLIC' : this.name());
    return path;
  }

  /** A full name. With `schema`, the parts that are left out are that schema's. */
  ref(type: string, schema?: Ref): Ref {
    const at = this.here;
    const written = this.path();
    const level = type === 'SHARE' ? 'account' : OBJECT_TYPES.get(type)?.level;
    const parts = level ? NAME_PARTS[level] : Math.min(written.length, NAME_PARTS.schema);
    const path = [...(schema?.path.slice(0, Math.max(0, parts - written.length)) ?? []), ...written];
    if (path.length === parts) return makeRef(type, path);
    const message = `${written.join('.')} is not the full name of a ${type.toLowerCase()}`;
    throw new Refusal('bad-name', at, message, `Write it as ${NAME_FORMS[parts]}.`);
  }

  text(): string {
    return isText(this.peek()) ? textInString(this.next()) : this.expected('text in single quotes');
  }

  literal(): string {
    return literal(this.text());
  }

  integer(): string {
    const sign = this.takeOneOf(['-', '+']) === '-' ? '-' : '';
    if (!/^\d+$/.test(this.peek()?.text ?? '')) this.expected('a whole number');
    return sign + this.next().text.replace(/^0+(?=\d)/, '');
  }
}
