import type { AccountObject, Value } from '../../model/account.js';
import { parseLiteral } from '../../snowflake/literals.js';
import type { PropertySpec, ValueType } from './property-spec.js';
import type { Faults } from './spec.js';

export type Properties = Readonly<Record<string, PropertySpec>>;

export function wordsOf(text: string): string[] {
  return text.trim().split(/\s+/);
}

export function allOf(spec: ValueType | PropertySpec, names: string): Properties {
  return Object.fromEntries(wordsOf(names).map((name) => [name, typeof spec === 'string' ? { type: spec } : spec]));
}

export function between(least: number, most: number): PropertySpec {
  return { type: 'int', range: [least, most] };
}

/** A string that must be one of these, in any letter case. */
export function textAmong(choices: string): PropertySpec {
  return { type: 'text', ignoresCase: true, choices: wordsOf(choices) };
}

export function keywordAmong(choices: string): PropertySpec {
  return { type: 'keyword', choices: wordsOf(choices) };
}

export const COMMENT: PropertySpec = { type: 'text', default: "''" };
export const STATEMENT_TIMEOUT: PropertySpec = between(0, 604_800);
export const LOG_LEVEL: PropertySpec = textAmong('TRACE DEBUG INFO WARN ERROR FATAL OFF');
export const TRACE_LEVEL: PropertySpec = textAmong('ALWAYS ON_EVENT OFF');
export const METRIC_LEVEL: PropertySpec = textAmong('ALL NONE');

export function removed(_: Value | undefined, after: Value | undefined): boolean {
  return after === undefined;
}

/** The value as text, without its quotes. */
export function textOf(value: Value | undefined): string | undefined {
  return value && (parseLiteral(value.canonical) ?? value.canonical);
}

export function written(object: AccountObject, name: string): string | undefined {
  return textOf(object.properties.get(name));
}

/** The members of `from` that `others` lacks. */
export function lacking(from: Value | undefined, others: Value | undefined): string[] {
  const present = new Set(others?.items);
  return (from?.items ?? []).filter((item) => !present.has(item));
}

/** Whether what the rules leave out has its default. Someone else's object may have any value there. */
export function hasDefaults(object: AccountObject): boolean {
  return object.control !== 'alter';
}

export function checkLeastAndMost(object: AccountObject, least: string, most: string, faults: Faults): void {
  const limit = written(object, most) ?? (hasDefaults(object) ? '1' : undefined);
  if (Number(written(object, least)) > Number(limit))
    faults.refused(least, `${least.toLowerCase()} is above ${most.toLowerCase()}`, `Raise ${most.toLowerCase()}.`);
}

const OPTION = /(\w+) = (\0[^\0]*\0|'(?:[^'\\]|''|\\.)*'|\([^()]*\)|[^\s(),]+)/g;

/** A list of options by name, whether it was written as a mapping or as SQL. */
export function optionsIn(value: Value | undefined): Map<string, string> {
  const pairs = [...(value?.canonical ?? '').matchAll(OPTION)];
  return new Map(pairs.map(([, name = '', text = '']) => [name, parseLiteral(text) ?? text]));
}

/** For a list of SHOW: the properties whose column has their own name. */
export function columnsNamedAlike(names: string): Record<string, string> {
  return Object.fromEntries(wordsOf(names).map((name) => [name, name.toLowerCase()]));
}
