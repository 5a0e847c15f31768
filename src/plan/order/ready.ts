import FlatQueue from 'flatqueue';
import type { Duty } from '../../model/account.js';
import { compareText, remember } from '../../model/collections.js';
import type { Admins } from '../../snowflake/roles.js';
import type { Draft, Runner } from './draft.js';
import { SECTIONS } from './draft.js';

// grantadm leads because dbadm's grants ON ALL wait for its grants ON FUTURE.
const DUTY_ORDER: readonly Duty[] = ['grantadm', 'dbadm', 'secadm', 'useradm', 'acctadm'];

/** Stands for every role in a section that is not grouped by role. */
const ANY_ROLE = '';

/** Of steps' nodes, the lowest first. */
type Queue = FlatQueue<number>;

const newQueue = (): Queue => new FlatQueue();

export function roleOf({ role, duty }: Runner, admins: Admins): string {
  return (role ?? admins[duty]).name;
}

/** The steps that wait for nothing, and which of them reads best next. */
export class ReadySteps {
  /** By section, in reading order, and then by role. */
  readonly #queues = new Map(Object.keys(SECTIONS).map((section) => [section, new Map<string, Queue>()]));
  readonly #preferredRoles: readonly string[];
  /** Where the last step came from. Until a step is added elsewhere, the next comes from there too. */
  #latest: Queue | undefined;

  constructor(private readonly admins: Admins) {
    this.#preferredRoles = DUTY_ORDER.map((duty) => admins[duty].name);
  }

  add(node: number, { work, placement: { section } }: Draft): void {
    const byRole = this.#queues.get(section) ?? new Map<string, Queue>();
    const role = SECTIONS[section] === 'by role' ? roleOf(work, this.admins) : ANY_ROLE;
    const queue = remember(byRole, role, newQueue);
    queue.push(node, node);
    if (queue !== this.#latest) this.#latest = undefined;
  }

  #nextRole(byRole: ReadonlyMap<string, Queue>, current: string): string {
    if (byRole.has(current)) return current;
    return this.#preferredRoles.find((role) => byRole.has(role)) ?? [...byRole.keys()].sort(compareText)[0] ?? ANY_ROLE;
  }

  /** From the first section that has any: the first that was listed for the `current` role, or else for another. */
  take(current = ANY_ROLE): number | undefined {
    if (this.#latest && this.#latest.length > 1) return this.#latest.pop();
    for (const byRole of this.#queues.values()) {
      if (byRole.size === 0) continue;
      const role = this.#nextRole(byRole, current);
      const queue = byRole.get(role);
      if (queue?.length === 1) byRole.delete(role);
      this.#latest = queue;
      return queue?.pop();
    }
    return undefined;
  }
}
