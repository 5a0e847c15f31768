// Reads a script as a client and then Snowflake would.

export class Refused extends Error {}

export function refuse(reason) {
  throw new Refused(reason);
}

const RESERVED = new Set(
  `ALL ALTER AND ANY AS BETWEEN BY CHECK COLUMN CONNECT CREATE CURRENT DELETE DISTINCT DROP ELSE EXISTS FOLLOWING FOR FROM
  GRANT GROUP HAVING ILIKE IN INCREMENT INSERT INTERSECT INTO IS LIKE MINUS NOT NULL OF ON OR ORDER QUALIFY REGEXP REVOKE
  RLIKE ROW ROWS SAMPLE SELECT SET SOME START TABLE TABLESAMPLE THEN TO TRIGGER UNION UNIQUE UPDATE VALUES WHENEVER WHERE
  WINDOW WITH`.split(/\s+/),
);
const PIECE =
  /\s+|--.*|'((?:[^'\\]|''|\\[\s\S])*)'|"((?:[^"]|"")+)"|([A-Za-z_][\w$]*)|(-?\d+(?:\.\d+)?)(?!\w)|(->|[(),=.;])/y;
// Operators, $$ and the other forms of comment are read only where there can be an expression: after a policy's arrow,
// and in a statement about the contents of a schema.
const IN_BODY =
  /(\/\/.*|\/\*[\s\S]*?\*\/)|<%|\{[{#%]|=>|<>|[!<>]=|\|\||::|[-+*/%<>:[\]{}|^~?]|\$\d+|\d\w+|@[\w$.~%/=-]*/y;
const DOLLAR_QUOTED = /\$\$([\s\S]*?)\$\$/y;
const ABOUT_CONTENTS =
  /(CREATE|ALTER)\s+((OR|REPLACE|ALTER|SECURE|TRANSIENT|DYNAMIC|DATA|METRIC|FILE)\s+)*(TABLE|VIEW|FUNCTION|PROCEDURE|FORMAT|SEQUENCE|STREAM|PIPE|TASK|ALERT)\b/iy;
const NAMED_ESCAPES = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', 0: '\0' };

function unescaped(body) {
  return body.replace(/''|\\x(..)|\\u(....)|\\([\s\S])/g, (all, byte, unit, other) => {
    if (all === "''") return "'";
    return other ? (NAMED_ESCAPES[other] ?? other) : String.fromCharCode(Number.parseInt(byte ?? unit, 16));
  });
}

function matchAt(pattern, script, at) {
  pattern.lastIndex = at;
  return pattern.exec(script);
}

/** The text at `at`, then its string, quoted name, word, number or mark. A comment has none of these. */
function pieceAt(script, at, inBody) {
  const dollars = inBody && matchAt(DOLLAR_QUOTED, script, at);
  if (dollars) return dollars;
  const piece = matchAt(PIECE, script, at);
  const [operator, comment] = (inBody && matchAt(IN_BODY, script, at)) || [];
  if (operator && operator.length > (piece?.[0].length ?? 0))
    return [operator, undefined, undefined, undefined, undefined, comment ? undefined : operator];
  return piece ?? refuse(`syntax error at ${script.slice(at, at + 30)}`);
}

/** Each statement's text and tokens. */
export function split(script) {
  const statements = [];
  let tokens = [];
  let start = 0;
  let inBody = false;
  for (let at = 0, length = 0; at < script.length; at += length) {
    const [text, string, quoted, word, number, mark] = pieceAt(script, at, inBody);
    length = text.length;
    if ((string ?? quoted ?? word ?? number ?? mark) === undefined) continue;
    if (mark === '->' || mark === ';') inBody = mark === '->';
    if (/&[\w{&]|<%|\{[{#%]/.test(text) || word?.includes('$$') || quoted?.includes('\\'))
      refuse(`a client would alter ${text}`);
    if (tokens.length === 0) {
      start = at;
      inBody = matchAt(ABOUT_CONTENTS, script, at) !== null;
    }
    if (mark === ';') {
      statements.push({ text: script.slice(start, at), tokens });
      tokens = [];
    } else if (string !== undefined)
      tokens.push({ kind: 'string', text: text[0] === '$' ? string : unescaped(string) });
    else if (quoted) tokens.push({ kind: 'quoted', text: quoted.replaceAll('""', '"') });
    else tokens.push({ kind: word ? 'word' : number ? 'number' : 'mark', text: text.toUpperCase() });
  }
  if (tokens.length > 0) refuse('syntax error: the last statement has no end');
  return statements;
}

const phrases = new Map();

function wordsOf(phrase) {
  if (!phrases.has(phrase)) phrases.set(phrase, phrase.split(' '));
  return phrases.get(phrase);
}

export class Cursor {
  at = 0;

  constructor(tokens) {
    this.tokens = tokens;
  }

  get next() {
    return this.tokens[this.at];
  }

  sees(phrase) {
    const first = this.next?.text;
    if (first?.[0] !== phrase[0] || !phrase.startsWith(first)) return false;
    return wordsOf(phrase).every((word, index) => {
      const token = this.tokens[this.at + index];
      return token?.text === word && (token.kind === 'word' || token.kind === 'mark');
    });
  }

  accept(phrase) {
    const found = this.sees(phrase);
    if (found) this.at += wordsOf(phrase).length;
    return found;
  }

  fail(expected) {
    refuse(`syntax error: expected ${expected}, found ${this.next?.text ?? 'the end'}`);
  }

  expect(phrase) {
    if (!this.accept(phrase)) this.fail(phrase);
  }

  /** The longest of `phrases` that comes next. */
  oneOf(phrases) {
    const found = phrases.filter((phrase) => this.sees(phrase)).sort((a, b) => b.length - a.length)[0];
    this.expect(found ?? this.fail(`one of ${[...phrases].slice(0, 5)}`));
    return found;
  }

  take(kind) {
    if (this.next?.kind !== kind) this.fail(`a ${kind}`);
    return this.tokens[this.at++].text;
  }

  separated(read, separator = ',') {
    const items = [read()];
    while (this.accept(separator)) items.push(read());
    return items;
  }

  path() {
    return this.separated(() => {
      if (this.next?.kind === 'quoted') return this.take('quoted');
      return RESERVED.has(this.next?.text) ? this.fail('a name') : this.take('word');
    }, '.');
  }

  end() {
    if (this.next) this.fail('the end');
  }
}
