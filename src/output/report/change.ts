// The part of the report that compares two versions.

import type { AccessChange } from '../../access/changes.js';
import { count, partition } from '../../model/collections.js';
import { isGrave } from '../../model/hazard.js';
import type { Plan } from '../../plan/plan.js';
import { accessPhrases } from '../access-phrases.js';
import type { ChangeLines } from '../review.js';
import {
  caveatsOf,
  changesOf,
  hasGains,
  inReadingOrder,
  linesOf,
  liveStepsWith,
  verdictOf,
  whoChanges,
} from '../review.js';
import { toPlanStep } from '../steps.js';
import { hazardLines, summarize, summaryCounts } from '../summary.js';
import type { ChangeGroup, ReportData } from './data.js';

// Gains are what a reviewer must not miss, so they are cut only where the page would grow unusable.
const MOST_GROUPS = { gaining: 1000, others: 200 } as const;
const MOST_LINES = { gained: 200, lost: 40, kept: 40 } as const;
const MOST_STEPS = 50;

function linesFor({ direction, verb, accesses, names = [] }: ChangeLines): ChangeGroup['lines'] {
  if (!accesses) return [[direction, verb, names.join(', ')]];
  const lines: ChangeGroup['lines'][number][] = [];
  for (const { words, name, remark } of accessPhrases(accesses)) {
    if (lines.length === MOST_LINES[direction])
      return [...lines, [direction, verb, `more: ${accesses.length} privileges in all`]];
    lines.push([direction, verb, [words, name, remark && `(${remark})`].filter(Boolean).join(' ')]);
  }
  return lines;
}

export function describeChange(plan: Plan, indexOf: (key: string) => number): ReportData['change'] {
  const { holders, unheld } = changesOf(plan);
  const titled = (
    changes: readonly AccessChange[],
    title: (change: AccessChange) => string,
  ): [string, AccessChange][] => inReadingOrder(changes).map((change) => [title(change), change]);
  const all = [
    ...titled(holders, whoChanges),
    ...titled(unheld, (change) => `${count(change.holders.length, 'role')} that nobody holds`),
  ];
  const [gaining, others] = partition(all, ([, change]) => hasGains(change));
  const shown = [...gaining.slice(0, MOST_GROUPS.gaining), ...others.slice(0, MOST_GROUPS.others)];
  const summary = summarize(plan);
  return {
    summary: summaryCounts(summary),
    hazards: hazardLines(plan, summary).map(([hazard, line]) => {
      const steps = isGrave(hazard) ? liveStepsWith(plan, hazard) : [];
      const texts = steps.slice(0, MOST_STEPS).map((step) => toPlanStep(step).sql);
      if (steps.length > texts.length) texts.push(`and ${steps.length - texts.length} more`);
      return { line, isGrave: isGrave(hazard), steps: texts };
    }),
    caveats: caveatsOf(plan),
    verdict: holders.length === 0 ? verdictOf(plan) : undefined,
    groups: shown.map(([title, change]) => ({
      title,
      holders: change.holders.map(({ key }) => indexOf(key)).filter((index) => index >= 0),
      lines: linesOf(change).flatMap(linesFor),
    })),
    groupsLeftOut: all.length - shown.length,
  };
}
