// A file as statements. A semicolon ends one, except inside a BEGIN … END block.

import { Refusal, type SourceFile } from '../../model/diagnostic.js';
import { SqlFault, type Token, tokensOf } from '../../snowflake/tokens.js';
import { Cursor, keywordOf, nestingOf } from './cursor.js';

/** A comment `-- renamed_from: OLD`. */
export interface Marker {
  readonly text: string;
  readonly offset: number;
  /** It has a line to itself, above the statement. */
  readonly isAbove: boolean;
}

export interface Written {
  readonly cursor: Cursor;
  /** Whoever understands one takes it out. */
  readonly markers: Set<Marker>;
}

const MARKER = /^(?:--|\/\/|\/\*)\s*renamed[_ -]from\s*:([\s\S]*?)(?:\*\/)?$/i;
const BEFORE_A_STATEMENT = new Set([';', 'AS', 'THEN', 'ELSE', 'DO', 'LOOP', 'REPEAT', 'BEGIN']);
const AFTER_BEGIN_OF_TRANSACTION = new Set([';', 'TRANSACTION', 'WORK', 'NAME']);
const OTHER_ENDS = new Set(['IF', 'FOR', 'LOOP', 'WHILE', 'REPEAT']);
const RUNS_A_BLOCK = new Set(['TASK', 'PROCEDURE', 'ALERT', 'FUNCTION']);
const MOST_WORDS_BEFORE_A_NAME = 6;

/** Follows the blocks of Snowflake Scripting. BEGIN and END are not reserved, so they count only where a statement starts. */
class Blocks {
  readonly #open: string[] = [];

  get isOpen(): boolean {
    return this.#open.length > 0;
  }

  #mayOpen(statement: readonly Token[], previous: string): boolean {
    if (this.isOpen) return BEFORE_A_STATEMENT.has(previous);
    if (previous !== 'AS' && previous !== 'THEN') return false;
    return statement.slice(0, MOST_WORDS_BEFORE_A_NAME).some((token) => RUNS_A_BLOCK.has(keywordOf(token)));
  }

  #closes(previous: string, next: string): boolean {
    if (previous === ';' || previous === 'BEGIN') return !OTHER_ENDS.has(next);
    return this.#open.at(-1) === 'CASE' && !['.', ':', 'AS', 'THEN', 'ELSE', 'WHEN'].includes(previous);
  }

  see(word: string, statement: readonly Token[], following: Token | undefined): void {
    if (word !== 'BEGIN' && word !== 'DECLARE' && word !== 'CASE' && word !== 'END') return;
    const [previous, next] = [keywordOf(statement.at(-1)), keywordOf(following)];
    if (word === 'END') {
      if (this.#closes(previous, next)) this.#open.pop();
    } else if (word === 'CASE') {
      if (this.isOpen && !['END', '.', ':'].includes(previous)) this.#open.push(word);
    } else if (this.#mayOpen(statement, previous) && !AFTER_BEGIN_OF_TRANSACTION.has(word === 'BEGIN' ? next : '')) {
      if (this.#open.at(-1) === 'DECLARE') this.#open.pop();
      this.#open.push(word);
    }
  }
}

const BEFORE_A_VERB_INSIDE = new Set(['AS', 'THEN', 'GRANT', 'INHERITED', 'WITH', ',', '.', ':']);
const NEVER_A_TYPE = new Set(['AS', 'FROM', 'IS', 'IN', 'AND', 'OR', 'ON', 'ASC', 'DESC', 'WHERE', 'END', 'THEN']);

/** Without this, a view would swallow the GRANT that follows it. */
function startsAnother(word: string, statement: readonly Token[], following: Token | undefined): boolean {
  if (word !== 'CREATE' && word !== 'GRANT' && word !== 'DEFINE' && word !== 'ATTACH') return false;
  if (statement.length === 0 || BEFORE_A_VERB_INSIDE.has(keywordOf(statement.at(-1)))) return false;
  const isReserved = word === 'CREATE' || word === 'GRANT';
  return isReserved || (following?.kind === 'word' && !NEVER_A_TYPE.has(keywordOf(following)));
}

function checkBracket(token: Token, open: Token[]): void {
  const nesting = nestingOf(token);
  if (nesting > 0) open.push(token);
  else if (nesting < 0 && !['()', '[]', '{}'].includes(`${open.pop()?.text}${token.text}`))
    throw new SqlFault(`this "${token.text}" closes nothing`, token.start);
}

/** Each token that is no comment, with the next such token and the markers between the two. */
function* withFollowing(text: string): Generator<[Token | undefined, Token | undefined, Token[]]> {
  let [last, markers]: [Token | undefined, Token[]] = [undefined, []];
  for (const token of tokensOf(text)) {
    if (token.kind !== 'comment') {
      yield [last, token, markers];
      [last, markers] = [token, []];
    } else if (MARKER.test(token.text)) markers.push(token);
  }
  yield [last, undefined, markers];
}

function markerOf({ text, start }: Token, isAbove: boolean): Marker {
  return { text: MARKER.exec(text)?.[1]?.trim() ?? '', offset: start, isAbove };
}

/** Throws at the first fault after which the statements cannot be told apart. The last one may have no tokens. */
export function* statementsOf(file: SourceFile): Generator<Written> {
  const { text } = file;
  const [blocks, brackets]: [Blocks, Token[]] = [new Blocks(), []];
  let [tokens, markers]: [Token[], Set<Marker>] = [[], new Set()];

  function finished(end: number): Written {
    const [unclosed] = brackets;
    if (unclosed) throw new SqlFault(`this "${unclosed.text}" is not closed`, unclosed.start);
    const written = { cursor: new Cursor(tokens, file, end), markers };
    [tokens, markers] = [[], new Set()];
    return written;
  }

  for (const [token, following, comments] of withFollowing(text)) {
    const word = keywordOf(token);
    if (token && word === ';' && !blocks.isOpen) {
      const isOnThisLine = ({ start }: Token): boolean => !text.slice(token.start, start).includes('\n');
      if (comments[0] && isOnThisLine(comments[0])) markers.add(markerOf(comments.shift() as Token, false));
      yield finished(token.start);
    } else if (token) {
      if (!blocks.isOpen && brackets.length === 0 && startsAnother(word, tokens, following))
        throw new Refusal('syntax', { file, offset: token.start }, `a ";" is missing before this ${word}`, 'Add it.');
      if (word === '->>' && !blocks.isOpen) throw new SqlFault('"->>" would chain another statement', token.start);
      blocks.see(word, tokens, following);
      checkBracket(token, brackets);
      tokens.push(token);
    }
    for (const comment of comments) markers.add(markerOf(comment, tokens.length === 0));
  }
  if (blocks.isOpen) throw new SqlFault('a block in this statement has no END', tokens[0]?.start ?? 0);
  yield finished(text.trimEnd().length);
}
