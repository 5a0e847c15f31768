import { literal } from './literals.js';

// A secret travels inside a statement between two NULs, which neither a name nor a literal can hold.
// Every view masks it; only the SQL script reveals it.
const SEALED = /\0([$=])([^\0]*)\0/g;

export const MASK = "'********'";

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

export function reveal(sql: string, lookUp: (variable: string) => string): string {
  return sql.replace(SEALED, (_, source: string, text: string) => (source === '$' ? literal(lookUp(text)) : text));
}
