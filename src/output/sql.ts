import type { Plan, Step } from '../plan/plan.js';
import { isSealed, mask, reveal } from '../snowflake/secrets.js';

/** A comment must stay one line, and give no client anything to substitute. */
function comment(text: string): string {
  return `-- ${text.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, ' ')}`;
}

function headingOf({ heading, hazards }: Step): string {
  return hazards.length > 0 ? `${heading} [${hazards.join(', ')}]` : heading;
}

/** The script. Secrets are masked unless `sqlFor` is given. */
export function renderSql(plan: Plan, sqlFor?: (variable: string) => string): string {
  if (plan.steps.length === 0) return '';
  const lines: string[] = [];
  for (const { code, message, fix } of plan.findings) {
    if (code === 'admin-roles-needed' || code === 'admin-changed') lines.push(comment(`Note: ${message}. ${fix}`));
  }
  let role: string | undefined;
  let heading: string | undefined;
  for (const step of plan.steps) {
    if (step.role !== role) {
      if (lines.length > 0) lines.push('');
      lines.push(`USE ROLE ${step.role};`);
      role = step.role;
      heading = undefined;
    }
    const next = headingOf(step);
    if (next !== heading) lines.push('', comment(next));
    heading = next;
    if (step.note) lines.push(comment(step.note));
    const sql = !isSealed(step.sql) ? step.sql : sqlFor && !step.commented ? reveal(step.sql, sqlFor) : mask(step.sql);
    lines.push(step.commented ? `${sql.split('\n').map(comment).join('\n')};` : `${sql};`);
  }
  return `${lines.join('\n')}\n`;
}
