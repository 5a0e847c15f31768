import { literal, parseLiteral } from './literals.js';

// A string, a quoted name, a $$ block, a comment, a run of plain text, or one character.
const PIECE =
  /'(?:[^'\\]|''|\\[\s\S])*'|"(?:[^"]|"")*"|\$\$[\s\S]*?\$\$|--.*|\/\*[\s\S]*?\*\/|\/\/.*|[^'"$;/-]+|[\s\S]/g;

export interface RawSql {
  readonly statements: readonly string[];
  /** Why the text cannot go into a script. */
  readonly fault?: string;
  /** Text that a client would substitute, where it cannot be escaped. */
  readonly substituted?: string;
}

/** Splits SQL that a user wrote into statements, so that none can run on into the next. Comments are left out. */
export function splitRawSql(text: string): RawSql {
  const statements: string[] = [];
  let current = '';
  let fault = /[^\P{Cc}\n\t]/u.test(text) ? 'it holds a control character' : undefined;
  for (const { 0: piece, index } of `${text}\n;`.matchAll(PIECE)) {
    if (piece === ';') {
      if (current.trim()) statements.push(current.trim());
      current = '';
    } else if (/^(--|\/\/|\/\*)/.test(piece)) current += ' ';
    else if (
      piece === "'" ||
      piece === '"' ||
      (piece.length === 1 && /^(\$\$|\/\*)/.test(text.slice(index, index + 2)))
    ) {
      return { statements: [], fault: 'a quote or a comment in it is not closed' };
    } else if (piece.startsWith("'")) current += /[&{\n]|<%/.test(piece) ? literal(parseLiteral(piece) ?? '') : piece;
    else {
      if (!/^["$]/.test(piece) && /\n!/.test(piece))
        fault = 'a line in it starts with "!", which clients run as a command';
      current += piece;
    }
  }
  if (statements.some((statement) => !/^[A-Za-z(]/.test(statement)))
    fault ??= 'a statement in it does not start with a word';
  if (statements.some((statement) => /^use\s+(secondary\s+)?role/i.test(statement)))
    fault ??= 'it changes the role, which "as" sets';
  return { statements, fault, substituted: /&[\w{&]|<%|\{[{#%]/.exec(statements.join('\n'))?.[0] };
}
