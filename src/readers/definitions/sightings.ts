// The names that a body mentions. There is no grammar of queries here: a name is known by the words around it.

import { fold, foldPath } from '../../snowflake/names.js';
import { type Token, textInString } from '../../snowflake/tokens.js';
import { isName, isText, keywordOf, nestingOf } from './cursor.js';

export interface Sighting {
  /** `TABLE` is anything with rows, a stream too. Undefined for a full name whose place does not tell its type. */
  readonly type: string | undefined;
  /** As written, so perhaps without its database and schema. */
  readonly path: readonly string[];
  readonly flow?: 'from' | 'to';
  /** It stands in a clause, and so must exist even where a body is not checked. */
  readonly isInHead?: boolean;
}

/** One level of parentheses. */
interface Level {
  /** In `EXTRACT(YEAR FROM DAY)` there is no query, so DAY is no table. */
  hasQuery: boolean;
  isInFrom: boolean;
  /** What the next name is. */
  awaits: Sighting['flow'];
  /** The name that WITH gives to this query. */
  defines?: string;
}

const ENDS_A_FROM = new Set(
  'SELECT WHERE GROUP HAVING QUALIFY ORDER LIMIT UNION EXCEPT MINUS INTERSECT SET WHEN FETCH WINDOW CONNECT ;'.split(
    ' ',
  ),
);
const NO_TABLES = new Set('SELECT WITH VALUES LATERAL TABLE SET IF EXISTS ONLY FIRST LAST ON'.split(' '));
/** By the words before a name or a string. */
const TYPES_AFTER: Readonly<Record<string, string>> = {
  'FILE_FORMAT =': 'FILE FORMAT',
  'FILE_FORMAT =>': 'FILE FORMAT',
  'FORMAT_NAME =': 'FILE FORMAT',
  'SYSTEM$STREAM_HAS_DATA (': 'STREAM',
  'EXECUTE TASK': 'TASK',
};

class Scanner {
  readonly found: Sighting[] = [];
  readonly #words: readonly string[];
  readonly #levels: Level[] = [];
  /** The names that WITH gives. */
  readonly #local = new Set<string>();
  /** The name whose query is about to open. */
  #defining: string | undefined;
  #level: Level = { hasQuery: true, isInFrom: false, awaits: undefined };

  constructor(private readonly tokens: readonly Token[]) {
    this.#words = tokens.map(keywordOf);
  }

  #word(index: number): string {
    return this.#words[index] ?? '';
  }

  #typeAfter(index: number): string | undefined {
    return TYPES_AFTER[`${this.#word(index - 2)} ${this.#word(index - 1)}`];
  }

  /** Whether the word is one that says where rows come from or go to. */
  #steer(index: number): boolean {
    const [word, previous, level] = [this.#word(index), this.#word(index - 1), this.#level];
    if (previous === '.' || previous === ':') return false;
    if (word === 'SELECT') level.hasQuery = true;
    if (word === 'UNION') this.#nameQuery();
    if (word === ';') this.#local.clear();
    // WHEN ends a MERGE's source, but not a CASE in a join.
    if (
      ENDS_A_FROM.has(word) &&
      (word !== 'WHEN' || /^(NOT )?MATCHED/.test(`${this.#word(index + 1)} ${this.#word(index + 2)}`))
    )
      [level.isInFrom, level.awaits] = [false, undefined];
    const isFrom = word === 'FROM' && level.hasQuery && previous !== 'DISTINCT';
    const isUsing = word === 'USING' && !level.isInFrom && this.#levels.length === 0;
    if (word === 'INTO' || word === 'UPDATE' || word === 'TRUNCATE' || (isFrom && previous === 'DELETE'))
      level.awaits = this.#word(index + 1) === '(' ? undefined : 'to';
    else if (isFrom || isUsing || word === 'JOIN' || (word === ',' && level.isInFrom))
      [level.isInFrom, level.awaits] = [true, 'from'];
    else return NO_TABLES.has(word) && this.#word(index + 1) !== '.';
    return true;
  }

  /** In `WITH ORDERS AS (SELECT * FROM ORDERS)` the inner name is the table. Only after a UNION can it be the query itself. */
  #nameQuery(): void {
    if (this.#level.defines !== undefined) this.#local.add(this.#level.defines);
  }

  #nest(nesting: number, previous: string): void {
    if (nesting < 0) {
      this.#nameQuery();
      this.#level = this.#levels.pop() ?? this.#level;
      return;
    }
    const { awaits } = this.#level;
    this.#levels.push({ ...this.#level, awaits: undefined });
    this.#level = { hasQuery: false, isInFrom: awaits === 'from', awaits };
    if (previous === 'AS') [this.#level.defines, this.#defining] = [this.#defining, undefined];
  }

  /** `@D.S.FILES/in`, and a name in a string, as in `IDENTIFIER('D.S.T')`. */
  #text(index: number, text: string, flow: Sighting['flow']): void {
    const stage = /^@((?:[\w$.]|"[^"]*")+)(\/|$)/.exec(text)?.[1];
    const isTable = this.#word(index - 1) === '(' && ['IDENTIFIER', 'TABLE'].includes(this.#word(index - 2));
    const type = stage ? 'STAGE' : isTable && flow ? 'TABLE' : this.#typeAfter(index);
    if (type) this.found.push({ type, path: foldPath(stage ?? text), flow });
  }

  #isDefinedByWith(start: number, end: number): boolean {
    if (!['WITH', 'RECURSIVE', ','].includes(this.#word(start - 1))) return false;
    let next = end;
    if (this.#word(next) === '(') {
      do next += 2;
      while (this.#word(next) === ',');
      next++;
    }
    return this.#word(next) === 'AS' && this.#word(next + 1) === '(';
  }

  /** Gives the index after the name. */
  #name(start: number, flow: Sighting['flow']): number {
    const path = [fold(this.tokens[start]?.text ?? '')];
    let end = start + 1;
    for (; this.#word(end) === '.'; end += 2) {
      if (this.#word(end + 1) === '.' && path.length === 1) end += path.push('PUBLIC') - 1;
      const part = this.tokens[end + 1];
      if (!isName(part)) break;
      path.push(fold(part.text));
    }
    const [previous, isCalled, told] = [this.#word(start - 1), this.#word(end) === '(', this.#typeAfter(start)];
    if (previous === ':' || previous === '::') return end;
    if (path.length === 1 && this.#isDefinedByWith(start, end)) this.#defining = path.join();
    else if (path.join() === 'IDENTIFIER' && isCalled) this.#level.awaits = flow;
    else if (told) this.found.push({ type: told, path });
    else if (path.length > 1 && path.at(-1) === 'NEXTVAL')
      this.found.push({ type: 'SEQUENCE', path: path.slice(0, -1) });
    else if (isCalled && flow !== 'to') this.found.push({ type: previous === 'CALL' ? 'PROCEDURE' : 'FUNCTION', path });
    else if (flow && !this.#local.has(path.join('.'))) this.found.push({ type: 'TABLE', path, flow });
    else if (path.length >= 3) this.found.push({ type: undefined, path: path.slice(0, 3) });
    return end;
  }

  scan(): this {
    for (let index = 0; index < this.tokens.length; index++) {
      const token = this.tokens[index] as Token;
      const nesting = nestingOf(token);
      if (nesting !== 0) this.#nest(nesting, this.#word(index - 1));
      else if (this.#word(index) === 'VALUES') [this.#level.isInFrom, this.#level.awaits] = [false, undefined];
      else if (!this.#steer(index)) {
        const flow = this.#level.awaits;
        this.#level.awaits = undefined;
        if (token.kind === 'stage') this.#text(index, token.text, flow);
        else if (token.kind === 'word' || token.kind === 'name') index = this.#name(index, flow) - 1;
        else if (isText(token)) this.#text(index, textInString(token), flow);
      }
    }
    return this;
  }
}

/** `tokens` hold no comments. */
export function sightingsIn(tokens: readonly Token[]): Sighting[] {
  return new Scanner(tokens).scan().found;
}

/** In Python or JavaScript, only a full name can be told from the code around it. */
export function sightingsInCode(code: string): Sighting[] {
  return Array.from(code.matchAll(/(?<![\w$.])[A-Za-z_][\w$]*(?:\.[A-Za-z_][\w$]*){2}/g), ([name]) => ({
    type: undefined,
    path: foldPath(name),
  }));
}
