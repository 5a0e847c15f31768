import { count } from '../model/collections.js';
import { HAZARD_NAMES, HAZARDS, type Hazard } from '../model/hazard.js';
import { liveHazards } from '../plan/guards.js';
import type { Action, Plan, Step } from '../plan/plan.js';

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

function hasHazards({ hazards }: Step): boolean {
  return hazards.length > 0;
}

export function summarize({ steps }: Plan): Summary {
  const live = steps.filter(({ commented }) => !commented);
  return {
    statements: live.length,
    commented: steps.length - live.length,
    actions: tally(
      ACTIONS,
      live.map(({ action }) => action),
    ),
    hazards: tally(HAZARD_NAMES, steps.filter(hasHazards).flatMap(liveHazards)),
  };
}

export function summaryCounts({ statements, commented, actions }: Summary): string {
  if (statements + commented === 0) return 'no changes';
  const parts = Object.entries(actions).map(([action, amount]) => `${amount} ${action}`);
  return `${count(statements, 'statement')}${statements > 0 ? ` (${parts.join(', ')})` : ''}${commented > 0 ? `, ${commented} commented out` : ''}`;
}

export function hazardLines({ steps }: Plan, { hazards }: Summary): string[] {
  const commented = tally(
    HAZARD_NAMES,
    steps.filter(({ commented }) => commented).flatMap(({ hazards }) => hazards),
  );
  return HAZARD_NAMES.flatMap((hazard) => {
    const live = hazards[hazard];
    if (live) return `hazard ${hazard} (${count(live, 'step')}): ${HAZARDS[hazard]}`;
    const idle = commented[hazard];
    return idle ? `hazard ${hazard} (${count(idle, 'step')}, commented out): ${HAZARDS[hazard]}` : [];
  });
}
