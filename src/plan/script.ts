import type { Duty } from '../model/account.js';
import { append, groupBy, sortBy } from '../model/collections.js';
import { HAZARD_NAMES, type Hazard } from '../model/hazard.js';
import type { Ref } from '../model/ref.js';
import type { Admins } from '../snowflake/roles.js';
import type { Step } from './plan.js';

/**
 * The whole order of a script. The steps of a `free` phase do not depend on each other, and are grouped by role;
 * those of a `fixed` phase keep the order in which they were added.
 */
const PHASES = {
  handover: 'fixed',
  'rename containers': 'fixed',
  'rename principals': 'fixed',
  'enable admins': 'free',
  replace: 'fixed',
  containers: 'fixed',
  'container tags': 'fixed',
  'needed principals': 'fixed',
  'enable admins in new': 'free',
  principals: 'fixed',
  'lift future grants': 'free',
  'account settings': 'fixed',
  'reverse roles': 'free',
  'grant roles': 'free',
  'run up': 'fixed',
  'grant privileges': 'free',
  'grant to shares': 'fixed',
  ownership: 'fixed',
  narrow: 'fixed',
  'revoke privileges': 'free',
  'revoke from shares': 'fixed',
  'after grants': 'fixed',
  'revoke roles': 'free',
  'run down': 'fixed',
  'drop principals': 'fixed',
  'grant again': 'free',
  'release tags': 'fixed',
  'release secadm': 'free',
  'drop containers': 'fixed',
  'release dbadm': 'free',
} as const;

export type Phase = keyof typeof PHASES;

export type Draft = Omit<Step, 'role' | 'commented' | 'hazards'> & {
  readonly duty: Duty;
  /** Runs it in place of the duty's own role. */
  readonly role?: Ref;
  readonly commented?: boolean;
  readonly hazards?: readonly Hazard[];
};

// grantadm leads so that ON FUTURE precedes ON ALL, and no object made in between misses both.
const DUTY_ORDER: readonly Duty[] = ['grantadm', 'dbadm', 'secadm', 'useradm', 'acctadm'];
const NO_HAZARDS: readonly Hazard[] = [];

export class Script {
  readonly #phases = new Map<Phase, Draft[]>();

  constructor(readonly admins: Admins) {}

  add(phase: Phase, draft: Draft): void {
    append(this.#phases, phase, draft);
  }

  steps(): Step[] {
    const steps: Step[] = [];
    for (const phase of Object.keys(PHASES) as Phase[]) {
      const drafts = this.#phases.get(phase) ?? [];
      for (const draft of PHASES[phase] === 'free' ? this.#byRole(drafts, steps.at(-1)?.role) : drafts)
        steps.push(this.#step(draft));
    }
    return steps;
  }

  #byRole(drafts: readonly Draft[], current: string | undefined): Draft[] {
    const roles = [current, ...DUTY_ORDER.map((duty) => this.admins[duty].name)];
    const groups = groupBy(drafts, ({ duty }) => this.admins[duty].name);
    return sortBy(groups, ([role]) => String(roles.indexOf(role))).flatMap(([, group]) => group);
  }

  #step({
    action,
    kind,
    subject,
    granted,
    duty,
    role,
    sql,
    commented = false,
    hazards = NO_HAZARDS,
    heading,
    note,
  }: Draft): Step {
    const elevated = duty === 'grantadm' || duty === 'acctadm';
    const all =
      elevated || hazards.length > 0
        ? HAZARD_NAMES.filter((name) => (name === 'elevated-role' ? elevated : hazards.includes(name)))
        : NO_HAZARDS;
    return {
      action,
      kind,
      subject,
      granted,
      role: (role ?? this.admins[duty]).name,
      sql,
      commented,
      hazards: all,
      heading,
      note,
    };
  }
}
