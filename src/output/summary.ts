import { count } from '../model/collections.js';
import { HAZARD_NAMES, HAZARDS, type Hazard, isGrave } from '../model/hazard.js';
import { liveHazards } from '../plan/guards.js';
import type { Action, Plan } from '../plan/plan.js';

export interface Summary {
  /** Those that run, `USE ROLE` aside. */
  readonly statements: number;
  readonly commented: number;
  /** Of the statements that run. */
  readonly actions: Readonly<Partial<Record<Action, number>>>;
  /** How many steps would trip each guard. */
  readonly hazards: Readonly<Partial<Record<Hazard, number>>>;
}

const ACTIONS: readonly Action[] = ['rename', 'undrop', 'create', 'alter', 'run', 'grant', 'revoke', 'drop'];

function addOne<K>(counts: Map<K, number>, item: K): void {
  counts.set(item, (counts.get(item) ?? 0) + 1);
}

function inOrder<K extends string>(order: readonly K[], counts: ReadonlyMap<K, number>): Partial<Record<K, number>> {
  const result: Partial<Record<K, number>> = {};
  for (const key of order) if (counts.has(key)) result[key] = counts.get(key);
  return result;
}

export function summarize({ steps }: Plan): Summary {
  const actions = new Map<Action, number>();
  const hazards = new Map<Hazard, number>();
  let commented = 0;
  for (const step of steps) {
    if (step.commented) commented++;
    else addOne(actions, step.action);
    if (step.hazards.length > 0) for (const hazard of liveHazards(step)) addOne(hazards, hazard);
  }
  return {
    statements: steps.length - commented,
    commented,
    actions: inOrder(ACTIONS, actions),
    hazards: inOrder(HAZARD_NAMES, hazards),
  };
}

export function summaryCounts({ statements, commented, actions }: Summary): string {
  if (statements + commented === 0) return 'no changes';
  const parts = Object.entries(actions).map(([action, amount]) => `${amount} ${action}`);
  return `${count(statements, 'statement')}${statements > 0 ? ` (${parts.join(', ')})` : ''}${commented > 0 ? `, ${commented} commented out` : ''}`;
}

const MOST_OF_THE_STEPS = 0.8;
const FEWEST_TO_TIRE = 5;

/** Whether an everyday hazard marks nearly every step, as `elevated-role` does for a Permifrost spec. It is then said once. */
export function isPervasive({ steps }: Plan, hazard: Hazard): boolean {
  if (isGrave(hazard)) return false;
  let marked = 0;
  for (const { hazards } of steps) if (hazards.includes(hazard)) marked++;
  return marked >= FEWEST_TO_TIRE && marked >= steps.length * MOST_OF_THE_STEPS;
}

/** Each hazard that the plan has, gravest first, with a line about it. */
export function hazardLines({ steps }: Plan, { hazards }: Summary): [hazard: Hazard, line: string][] {
  const commented = new Map<Hazard, number>();
  for (const step of steps.filter((each) => each.commented))
    for (const hazard of step.hazards) addOne(commented, hazard);
  return HAZARD_NAMES.filter((hazard) => hazards[hazard] ?? commented.has(hazard)).map((hazard) => {
    const live = hazards[hazard];
    const amount = live ? count(live, 'step') : `${count(commented.get(hazard) ?? 0, 'step')}, commented out`;
    return [hazard, `hazard ${hazard} (${amount}): ${HAZARDS[hazard]}`];
  });
}
