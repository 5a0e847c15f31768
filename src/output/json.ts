import { accessChanges } from '../access/changes.js';
import type { Finding } from '../model/diagnostic.js';
import { plainName } from '../model/ref.js';
import type { Plan } from '../plan/plan.js';
import { accessFields, jsonArray } from './access.js';
import { inFileOrder, toDiagnostic } from './diagnostics.js';
import { toPlanStep } from './steps.js';
import { summarize } from './summary.js';

export function* renderJson(plan: Plan, findings: readonly Finding[]): Generator<string> {
  yield `{\n  "formatVersion": 1,\n  "env": ${JSON.stringify(plan.env)},\n  "summary": ${JSON.stringify(summarize(plan))},\n  "steps": `;
  yield* jsonArray(plan.steps, toPlanStep, '  ');
  yield ',\n  "accessChanges": ';
  const changes = plan.steps.length > 0 ? accessChanges(plan.before, plan.after, plan).users : [];
  yield* jsonArray(
    changes,
    ({ holders, gained, lost }) => ({
      users: holders.map(plainName),
      gained: Array.from(gained, accessFields),
      lost: Array.from(lost, accessFields),
    }),
    '  ',
  );
  yield ',\n  "diagnostics": ';
  yield* jsonArray(inFileOrder(findings), toDiagnostic, '  ');
  yield '\n}\n';
}
