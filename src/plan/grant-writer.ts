import type { Duty } from '../model/account.js';
import { groupBy, reachable, sortBy } from '../model/collections.js';
import { type Grant, isMembership, OWNERSHIP, onClause } from '../model/grant.js';
import type { Hazard } from '../model/hazard.js';
import { describe, outermost } from '../model/ref.js';
import { grantSql, revokeSql, standsAlone, transferEffect } from '../snowflake/dcl.js';
import { PUBLIC_ROLE, roleEdges, standingKeys } from '../snowflake/roles.js';
import type { Context } from './context.js';
import { Duties } from './duties.js';
import { asRevoked } from './overlap.js';
import type { Phase } from './script.js';

export type Verb = 'grant' | 'revoke' | 'revoke option';

export interface Wording {
  readonly heading?: string;
  readonly duty?: Duty;
  /** The grants come back within this script, so nobody gains or loses by the step. */
  readonly passing?: boolean;
}

const SCOPE_ORDER = { object: 0, future: 1, all: 2 } as const;

function readingOrder(grant: Grant): string {
  const { target, grantee } = grant;
  if (isMembership(grant)) return `${grantee.key}\0${target.key}`;
  const depth = target.ref.path.length + (target.scope === 'object' ? 0 : 1);
  return `${outermost(target.ref).key}\0${grantee.key}\0${depth}${target.ref.name}\0${target.type}\0${SCOPE_ORDER[target.scope]}${grant.privilege}`;
}

function statementKey(grant: Grant, verb: Verb): string {
  return standsAlone(grant.privilege) || isMembership(grant)
    ? grant.key
    : `${verb === 'grant' && grant.grantOption}\0${onClause(grant.target)}\0${grant.grantee.key}`;
}

function headingOf(grant: Grant, verb: Verb): string {
  if (isMembership(grant)) {
    const holders = grant.grantee.type === 'USER' ? 'users' : 'roles';
    return verb === 'grant' ? `Roles given to ${holders}` : `Roles taken from ${holders}`;
  }
  const root = outermost(grant.target.ref);
  const what =
    root.type === 'DATABASE'
      ? `in ${describe(root)}`
      : root.type === 'ACCOUNT'
        ? 'on the account'
        : `on ${describe(root)}`;
  return `Privileges ${verb === 'grant' ? 'given' : 'taken'} ${what}`;
}

/** Turns grants into steps: as few statements as Snowflake allows, each with its role and hazards. */
export class GrantWriter {
  readonly duties: Duties;
  #powerful: Set<string> | undefined;

  constructor(private readonly context: Context) {
    this.duties = new Duties(context);
  }

  /** The roles through which one holds a system role or an account privilege. */
  #powerfulRoles(): Set<string> {
    const { after, script } = this.context;
    const sources = [...standingKeys(script.admins)].filter((key) => key !== PUBLIC_ROLE.key);
    for (const { target, grantee } of after.grants.values()) if (target.type === 'ACCOUNT') sources.push(grantee.key);
    const holders = roleEdges(after.grants.values(), script.admins, 'up');
    return reachable(sources, (key) => holders.get(key));
  }

  #hazards(grant: Grant, verb: Verb): Hazard[] | undefined {
    if (grant.privilege === OWNERSHIP) return ['ownership-change'];
    if (verb !== 'grant') return ['access-removed'];
    if (grant.target.type === 'ACCOUNT') return ['admin-access'];
    if (!isMembership(grant)) return undefined;
    this.#powerful ??= this.#powerfulRoles();
    return this.#powerful.has(grant.target.key) ? ['admin-access'] : undefined;
  }

  write(phase: Phase, verb: Verb, grants: Iterable<Grant>, wording: Wording = {}): void {
    const worded = verb === 'grant' ? grants : Array.from(grants, asRevoked);
    const statements = groupBy(sortBy(worded, readingOrder), (grant) => statementKey(grant, verb));
    for (const group of statements.values()) {
      const [grant] = group;
      if (!grant) continue;
      const privileges = [...new Set(group.map(({ privilege }) => privilege))];
      const member = isMembership(grant);
      this.context.script.add(phase, {
        action: verb === 'grant' ? 'grant' : 'revoke',
        kind: member ? 'membership' : grant.privilege === OWNERSHIP ? 'ownership' : 'privilege',
        subject: grant.grantee,
        granted: member ? grant.target.ref : undefined,
        duty: wording.duty ?? this.duties.of(grant),
        sql: verb === 'grant' ? grantSql(grant, privileges) : revokeSql(grant, privileges, verb === 'revoke option'),
        hazards: wording.passing ? undefined : this.#hazards(grant, verb),
        note: verb === 'grant' ? transferEffect(grant)?.what : undefined,
        heading: wording.heading ?? headingOf(grant, verb),
      });
    }
  }
}
