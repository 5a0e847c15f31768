import { fold, nameFault, quote } from './names.js';

// Besides the quote and the backslash: what `snow sql` and SnowSQL substitute, and whatever breaks a line.
const NEEDS_ESCAPE = /['\\&{\p{Cc}\p{Zl}\p{Zp}]|<(?=%)/gu;
const ESCAPES: Readonly<Record<string, string>> = { "'": "''", '\\': '\\\\', '\n': '\\n', '\r': '\\r', '\t': '\\t' };
const UNESCAPES: Readonly<Record<string, string>> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', '0': '\0' };
const LITERAL = String.raw`'(?:[^'\\]|''|\\[^])*'`;
const WHOLE_LITERAL = new RegExp(`^${LITERAL}$`);
const TOKEN = new RegExp(String.raw`\s*(${LITERAL}|"(?:[^"]|"")+"|[A-Za-z_][\w$]*|-?\d+(?:\.\d+)?|[(),=.])`, 'y');

function escapeCharacter(character: string): string {
  const code = character.charCodeAt(0);
  const hex = code.toString(16);
  return ESCAPES[character] ?? (code < 0x80 ? `\\x${hex.padStart(2, '0')}` : `\\u${hex.padStart(4, '0')}`);
}

export function literal(text: string): string {
  return `'${text.replace(NEEDS_ESCAPE, escapeCharacter)}'`;
}

/** The text of one well-formed SQL string literal. */
export function parseLiteral(sql: string): string | undefined {
  if (!sql.startsWith("'") || !WHOLE_LITERAL.test(sql)) return undefined;
  return sql.slice(1, -1).replace(/''|\\(x[\da-fA-F]{2}|u[\da-fA-F]{4}|[0-7]{3}|[\s\S])/g, (_, escaped?: string) => {
    if (escaped === undefined) return "'";
    if (escaped.length === 1) return UNESCAPES[escaped] ?? escaped;
    return String.fromCharCode(/^\d/.test(escaped) ? parseInt(escaped, 8) : parseInt(escaped.slice(1), 16));
  });
}

function tidyToken(token: string): string | undefined {
  if (token.startsWith("'")) return literal(parseLiteral(token) ?? '');
  if (token.startsWith('"')) return nameFault(fold(token)) ? undefined : quote(fold(token));
  return token.includes('$$') ? quote(fold(token)) : token.toUpperCase();
}

/** The members of one well-formed `(list)`, each written afresh from its tokens so that none can escape it. */
export function parseList(sql: string): string[] | undefined {
  if (!sql.startsWith('(')) return undefined;
  const items: string[] = [];
  let item = '';
  let previous = '(';
  TOKEN.lastIndex = 1;
  for (let depth = 1; depth > 0; ) {
    const token = tidyToken(TOKEN.exec(sql)?.[1] ?? '');
    if (!token || (previous === ',' && token === ')') || ('(,'.includes(previous) && token === ',')) return undefined;
    depth += token === '(' ? 1 : token === ')' ? -1 : 0;
    if (depth === 0 || (depth === 1 && token === ',')) {
      if (item) items.push(item);
      item = '';
    } else item += !item || '(.'.includes(previous) || '),.'.includes(token) ? token : ` ${token}`;
    previous = token;
  }
  return TOKEN.lastIndex === sql.length ? items : undefined;
}
