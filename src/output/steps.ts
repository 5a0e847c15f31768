import type { Hazard } from '../model/hazard.js';
import { plainName } from '../model/ref.js';
import type { Action, Step } from '../plan/plan.js';
import { mask } from '../snowflake/secrets.js';

/** One statement of a plan. */
export interface PlanStep {
  readonly action: Action;
  /** An object's kind, or for a grant `privilege`, `membership` or `ownership`. */
  readonly kind: string;
  /** The object, or for a grant the grantee. */
  readonly name: string;
  /** The role that runs it. */
  readonly role: string;
  /** Without its `;`, and with secrets masked. */
  readonly sql: string;
  /** The script has it as a comment. */
  readonly commented: boolean;
  readonly hazards: readonly Hazard[];
  /** From 1. The steps of one wave can run in any order or at once, when the earlier waves are done. */
  readonly wave: number;
}

export function toPlanStep({ action, kind, subject, role, sql, commented, hazards, wave }: Step): PlanStep {
  return { action, kind, name: plainName(subject), role, sql: mask(sql), commented, hazards, wave };
}
