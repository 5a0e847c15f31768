// A secret travels inside a statement between two NULs, which neither a name nor a literal can hold.
// Every view masks it; only the SQL script reveals it.
const SEALED = /\0([$=])([^\0]*)\0/g;

const MASK = "'********'";

export function sealVariable(name: string): string {
  return `\0$${name}\0`;
}

export function sealSql(sql: string): string {
  return `\0=${sql}\0`;
}

export function isSealed(sql: string): boolean {
  return sql.includes('\0');
}

export function mask(sql: string): string {
  return sql.replace(SEALED, MASK);
}

/** The variable's name, when the SQL is one `!secret` and nothing else. */
export function sealedVariable(sql: string): string | undefined {
  return sql.startsWith('\0$') ? sql.slice(2, -1) : undefined;
}

/** `sqlFor` gives the SQL that stands for a variable. */
export function reveal(sql: string, sqlFor: (variable: string) => string): string {
  return sql.replace(SEALED, (_, source: string, text: string) => (source === '$' ? sqlFor(text) : text));
}
