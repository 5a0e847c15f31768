import type { AccountObject, Value } from '../../model/account.js';
import { parseLiteral } from '../../snowflake/literals.js';
import type { Property, PropertySpec, ValueType } from './property-spec.js';
import type { Judge } from './risks.js';
import { allRisks, HARMLESS, onScale, whenOff, whenOn } from './risks.js';
import type { Faults, Shown } from './spec.js';

export type Properties = Readonly<Record<string, Property>>;

export function wordsOf(text: string): string[] {
  return text.trim().split(/\s+/);
}

export function allOf(spec: ValueType | PropertySpec, risk: Judge, names: string): Properties {
  const property = { ...(typeof spec === 'string' ? { type: spec } : spec), risk };
  return Object.fromEntries(wordsOf(names).map((name) => [name, property]));
}

/** For the options inside one property. */
export function optionsOf(spec: PropertySpec, names: string): Record<string, PropertySpec> {
  return Object.fromEntries(wordsOf(names).map((name) => [name, spec]));
}

export function between(least: number, most: number): PropertySpec {
  return { type: 'int', range: [least, most] };
}

/** A string that must be one of these, in any letter case. */
export function textAmong(choices: string): PropertySpec {
  return { type: 'text', ignoresCase: true, choices: wordsOf(choices) };
}

/** The same, for one that Snowflake documents in upper case alone. */
export function upperCaseText(choices: string): PropertySpec {
  return { ...textAmong(choices), tidy: (text) => text.trim().toUpperCase() };
}

export function keywordAmong(choices: string): PropertySpec {
  return { type: 'keyword', choices: wordsOf(choices) };
}

export const COMMENT: Property = { type: 'text', default: "''", risk: HARMLESS };
export const SECRET_TEXT: PropertySpec = { type: 'text', secret: true, onlySecret: true };
export const AUTO_RESUME: Property = {
  type: 'bool',
  default: 'TRUE',
  risk: allRisks(whenOn('cost'), whenOff('interruption')),
};
export const STATEMENT_TIMEOUT: Property = {
  ...between(0, 604_800),
  risk: onScale({ unset: 172_800, unlimited: 0, higher: 'cost' }),
};
export const LOG_LEVEL: Property = { ...textAmong('TRACE DEBUG INFO WARN ERROR FATAL OFF'), risk: HARMLESS };
export const TRACE_LEVEL: Property = { ...textAmong('ALWAYS ON_EVENT OFF'), risk: HARMLESS };
export const METRIC_LEVEL: Property = { ...textAmong('ALL NONE'), risk: HARMLESS };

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

/** SHOW gives little more of a policy than its name. Its settings take a DESCRIBE of each. */
export const POLICY_LIST: Shown = {
  list: { asked: { when: 'if named' } },
  columns: columnsNamedAlike('COMMENT'),
};
