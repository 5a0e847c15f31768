import type { AccessChange } from '../access/changes.js';
import type { Finding } from '../model/diagnostic.js';
import { plainName } from '../model/ref.js';
import type { Plan } from '../plan/plan.js';
import { changeFields, jsonArray } from './access.js';
import { inFileOrder, toDiagnostic } from './diagnostics.js';
import { changesOf, liveStepsWith } from './review.js';
import { toPlanStep } from './steps.js';
import { summarize } from './summary.js';

/** Users first, of those the ones who lose something, and then the larger groups. Programs may rely on that. */
function inReleasedOrder(a: AccessChange, b: AccessChange): number {
  const bySort = Number(a.sort !== 'user') - Number(b.sort !== 'user');
  return bySort || Math.sign(b.lost.length) - Math.sign(a.lost.length) || b.holders.length - a.holders.length;
}

export function* renderJson(plan: Plan, findings: readonly Finding[]): Generator<string> {
  yield `{\n  "formatVersion": 1,\n  "env": ${JSON.stringify(plan.env)},\n  "summary": ${JSON.stringify(summarize(plan))},\n  "steps": `;
  yield* jsonArray(plan.steps, toPlanStep, '  ');
  yield ',\n  "accessChanges": ';
  yield* jsonArray(
    changesOf(plan).holders.toSorted(inReleasedOrder),
    (change) => ({ users: change.holders.map(plainName), holder: change.sort, ...changeFields(change) }),
    '  ',
  );
  yield `,\n  "fullyAnalysed": ${liveStepsWith(plan, 'unanalysed').length === 0}`;
  yield ',\n  "diagnostics": ';
  yield* jsonArray(inFileOrder(findings), toDiagnostic, '  ');
  yield '\n}\n';
}
