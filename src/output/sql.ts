import type { Hazard } from '../model/hazard.js';
import { HAZARDS } from '../model/hazard.js';
import type { Plan, Step } from '../plan/plan.js';
import { literal } from '../snowflake/literals.js';
import { isSealed, mask, reveal } from '../snowflake/secrets.js';
import { isPervasive } from './summary.js';

/** A comment must stay one line, and give no client anything to substitute. */
function comment(text: string): string {
  return `-- ${text.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, ' ')}`;
}

/** The environment is DEV unless someone says otherwise, so a reviewer should see which one this is for. */
function openingOf({ env, drop }: Plan): string {
  const name = /^[\w.-]+$/.test(env) ? env : literal(env);
  return comment(`sfenv: environment ${name}, drop mode ${drop}`);
}

function headingOf({ heading, hazards }: Step, saidOnce: Hazard | undefined): string {
  const named = saidOnce ? hazards.filter((hazard) => hazard !== saidOnce) : hazards;
  return named.length > 0 ? `${heading} [${named.join(', ')}]` : heading;
}

type SqlFor = (variable: string) => string;

function statementLine({ sql, commented }: Step, sqlFor: SqlFor | undefined): string {
  let text = sql;
  if (isSealed(sql)) text = sqlFor && !commented ? reveal(sql, sqlFor) : mask(sql);
  return commented ? `${text.split('\n').map(comment).join('\n')};` : `${text};`;
}

const LINES_PER_PIECE = 500;

/** The script in pieces, since a large one is slow to put together and to write as one text. */
export function renderSqlInPieces(plan: Plan, sqlFor?: SqlFor): string[] {
  if (plan.steps.length === 0) return [];
  const pieces: string[] = [];
  const notes = plan.findings.filter(({ code }) => code === 'admin-roles-needed' || code === 'admin-changed');
  let lines = [openingOf(plan), ...notes.map(({ message, fix }) => comment(`Note: ${message}. ${fix}`))];
  // USE ROLE still shows which steps it marks.
  const saidOnce = isPervasive(plan, 'elevated-role') ? 'elevated-role' : undefined;
  if (saidOnce) lines.push(comment(`Most of this script ${HAZARDS[saidOnce]} [${saidOnce}]`));
  const last = plan.steps.at(-1);
  let role: string | undefined;
  let heading: string | undefined;
  for (const step of plan.steps) {
    if (step.role !== role) {
      lines.push('', `USE ROLE ${step.role};`);
      role = step.role;
      heading = undefined;
    }
    const next = headingOf(step, saidOnce);
    if (next !== heading) lines.push('', comment(next));
    heading = next;
    if (step.note) lines.push(comment(step.note));
    lines.push(statementLine(step, sqlFor));
    if (lines.length >= LINES_PER_PIECE || step === last) {
      pieces.push(`${lines.join('\n')}\n`);
      lines = [];
    }
  }
  return pieces;
}

/** The script. Secrets are masked unless `sqlFor` is given. */
export function renderSql(plan: Plan, sqlFor?: SqlFor): string {
  return renderSqlInPieces(plan, sqlFor).join('');
}
