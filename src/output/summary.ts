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

function tally<K extends string>(order: readonly K[], items: readonly K[]): Partial<Record<K, number>> {
  const counts = new Map<K, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  const result: Partial<Record<K, number>> = {};
  for (const key of order) if (counts.has(key)) result[key] = counts.get(key);
  return result;
}

export function summarize({ steps }: Plan): Summary {
  const actions: Action[] = [];
  const hazards: Hazard[] = [];
  for (const step of steps) {
    if (!step.commented) actions.push(step.action);
    if (step.hazards.length > 0) hazards.push(...liveHazards(step));
  }
  return {
    statements: actions.length,
    commented: steps.length - actions.length,
    actions: tally(ACTIONS, actions),
    hazards: tally(HAZARD_NAMES, hazards),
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
  const commented = tally(
    HAZARD_NAMES,
    steps.filter(({ commented }) => commented).flatMap(({ hazards }) => hazards),
  );
  return HAZARD_NAMES.filter((hazard) => hazards[hazard] ?? commented[hazard]).map((hazard) => {
    const live = hazards[hazard];
    const amount = live ? count(live, 'step') : `${count(commented[hazard] ?? 0, 'step')}, commented out`;
    return [hazard, `hazard ${hazard} (${amount}): ${HAZARDS[hazard]}`];
  });
}
