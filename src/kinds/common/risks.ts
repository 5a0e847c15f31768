// What a change of a property means, in each direction. Every property of every kind names one of these, or has its own.

import type { Value } from '../../model/account.js';
import type { Hazard } from '../../model/hazard.js';

/**
 * A hazard, or one of two that depend on whom the object concerns. `tightens` makes signing in harder, and is `lock-out`
 * for someone with an admin role. `admits` may let another person in, and is `admin-access` for someone with power.
 */
export type Risk = Hazard | 'tightens' | 'admits';

/** One property, in two versions that differ. */
export interface Shift {
  /** The canonical values that apply: set, by default or from the container. Undefined where the rules do not tell. */
  readonly before: string | undefined;
  readonly after: string | undefined;
  readonly beforeValue: Value | undefined;
  readonly afterValue: Value | undefined;
}

export type Judge = (shift: Shift) => readonly Risk[];

/** In neither direction does it touch access, data, cost or what is running. */
export const HARMLESS: Judge = () => [];

/** No ALTER changes it. Where a change makes the object anew, that DROP has the hazards. */
export const NEVER_ALTERED: Judge = HARMLESS;

export function when(test: (shift: Shift) => boolean, ...risks: Risk[]): Judge {
  return (shift) => (test(shift) ? risks : []);
}

export function allRisks(...judges: Judge[]): Judge {
  return (shift) => judges.flatMap((judge) => judge(shift));
}

export function always(...risks: Risk[]): Judge {
  return () => risks;
}

export function whenOn(...risks: Risk[]): Judge {
  return when(({ after }) => after === 'TRUE', ...risks);
}

/** Also when TRUE is unset, since what applies then may be FALSE. */
export function whenOff(...risks: Risk[]): Judge {
  return when(({ before, after }) => after === 'FALSE' || before === 'TRUE', ...risks);
}

/** It gets a value, or another one. */
export function whenGiven(...risks: Risk[]): Judge {
  return when(({ after }) => after !== undefined, ...risks);
}

/** It loses the value that it had, for another or for none. */
export function whenTaken(...risks: Risk[]): Judge {
  return when(({ before }) => before !== undefined, ...risks);
}

interface Scale {
  /** What Snowflake uses where nothing is set. */
  readonly unset: number;
  /** The value that means "no limit". */
  readonly unlimited?: number;
  /** For what is no number: its place on the scale. */
  readonly rank?: (canonical: string) => number;
  readonly higher?: Risk;
  readonly lower?: Risk;
}

/** For an amount. With `{unset: 600, unlimited: 0, higher: 'cost'}`, going from 60 to nothing or to 0 is `cost`. */
export function onScale({ unset, unlimited, rank = Number, higher, lower }: Scale): Judge {
  function amountOf(canonical: string | undefined): number {
    const amount = canonical === undefined ? unset : rank(canonical);
    return amount === unlimited ? Infinity : amount;
  }
  return ({ before, after }) => {
    const [was, is] = [amountOf(before), amountOf(after)];
    if (Number.isNaN(was) || Number.isNaN(is)) return ['unanalysed'];
    const risk = is > was ? higher : lower;
    return is === was || !risk ? [] : [risk];
  };
}

interface ListRisks {
  readonly wider: readonly Risk[];
  readonly narrower: readonly Risk[];
  /** What the list takes in when it is not set. */
  readonly unset: 'all' | 'none';
}

const EVERYTHING = /^\(?'?(ALL|\*)'?\)?$/;

function membersOf(
  canonical: string | undefined,
  value: Value | undefined,
  unset: ListRisks['unset'],
): readonly string[] | 'all' {
  if (canonical === undefined) return unset === 'all' ? unset : [];
  const members = value?.items ?? (/^(NONE|\(\))$/.test(canonical) ? [] : [canonical]);
  return members.some((member) => EVERYTHING.test(member)) ? 'all' : members;
}

function goesBeyond(list: readonly string[] | 'all', other: readonly string[] | 'all'): boolean {
  return other !== 'all' && (list === 'all' || list.some((member) => !other.includes(member)));
}

/** For a list of what is allowed or blocked. One member for another makes it both wider and narrower. */
export function allowList({ wider, narrower, unset }: ListRisks): Judge {
  return ({ before, after, beforeValue, afterValue }) => {
    const [was, is] = [membersOf(before, beforeValue, unset), membersOf(after, afterValue, unset)];
    return [...(goesBeyond(is, was) ? wider : []), ...(goesBeyond(was, is) ? narrower : [])];
  };
}

/** For a list of options, each of which has a risk of its own. */
export function byOption(
  options: Readonly<Record<string, { readonly risk: Judge; readonly default?: unknown }>>,
): Judge {
  return ({ beforeValue: older, afterValue: newer }) => {
    // Options that were written as one piece of SQL are not taken apart.
    if ([older, newer].some((value) => value && !value.options)) return ['unanalysed'];
    const names = new Set([...(older?.options?.keys() ?? []), ...(newer?.options?.keys() ?? [])]);
    return [...names].flatMap((name) => {
      const spec = options[name];
      const unset = typeof spec?.default === 'string' ? spec.default : undefined;
      const [beforeValue, afterValue] = [older?.options?.get(name), newer?.options?.get(name)];
      const [before, after] = [beforeValue?.canonical ?? unset, afterValue?.canonical ?? unset];
      return before === after ? [] : (spec?.risk({ before, after, beforeValue, afterValue }) ?? 'unanalysed');
    });
  };
}
