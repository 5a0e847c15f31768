// Turns grants into steps: as few statements as Snowflake allows, each with its role, its hazards and its heading.

import { servesOtherAccounts, signsIn } from '../../kinds/index.js';
import type { Duty } from '../../model/account.js';
import { concatenated, remember } from '../../model/collections.js';
import type { Grant } from '../../model/grant.js';
import { isMembership, OWNERSHIP } from '../../model/grant.js';
import type { Ref } from '../../model/ref.js';
import { describe, isDatabase, outermost } from '../../model/ref.js';
import type { GrantStatement } from '../../snowflake/dcl.js';
import { grantSql, inStatements, revokeSql, transferEffect } from '../../snowflake/dcl.js';
import { ACCOUNT } from '../../snowflake/names.js';
import { dependentPrivilegeOn } from '../../snowflake/privileges.js';
import type { Context } from '../context.js';
import { hazardsOfGrant } from '../hazards/grants.js';
import type { Draft, Placement, Work } from '../order/draft.js';
import { withFacts } from '../order/draft.js';
import { Duties } from './duties.js';
import { asRevoked } from './overlap.js';
import { inReadingOrder } from './reading-order.js';
import { edgesAmong } from './sequence.js';

type Verb = 'grant' | 'revoke';

/** Where the statements go: all in one place, or each according to its first grant. */
type Place = Placement | ((grant: Grant) => Placement);

export interface Wording {
  readonly heading?: string;
  readonly duty?: Duty;
  /** The grants come back within this script, so nobody gains or loses by the step. */
  readonly passing?: boolean;
  /** A revoke takes the grant option, and leaves the privilege. */
  readonly optionOnly?: boolean;
}

const USUAL_BATCH = 500;

const ROLES_HEADINGS = {
  grant: { users: 'Roles given to users', roles: 'Roles given to roles', shares: 'Roles given to shares' },
  revoke: { users: 'Roles taken from users', roles: 'Roles taken from roles', shares: 'Roles taken from shares' },
} as const;

function sortOfGrantee({ grantee }: Grant): 'users' | 'shares' | 'roles' {
  if (signsIn(grantee)) return 'users';
  return servesOtherAccounts(grantee) ? 'shares' : 'roles';
}

function privilegesHeading(root: Ref, verb: Verb): string {
  const change = verb === 'grant' ? 'Privileges given' : 'Privileges taken';
  if (root.key === ACCOUNT.key) return `${change} on the account`;
  return `${change} ${isDatabase(root) ? 'in' : 'on'} ${describe(root)}`;
}

function kindOf(grant: Grant): string {
  if (isMembership(grant)) return 'membership';
  return grant.privilege === OWNERSHIP ? 'ownership' : 'privilege';
}

export class GrantWriter {
  readonly duties: Duties;
  readonly #headings = { grant: new Map<string, string>(), revoke: new Map<string, string>() };

  constructor(private readonly context: Context) {
    this.duties = new Duties(context);
  }

  grants(grants: Iterable<Grant>, place: Place, wording: Wording = {}): Draft[] {
    return this.#write('grant', [...grants], place, wording);
  }

  revokes(grants: Iterable<Grant>, place: Place, wording: Wording = {}): Draft[] {
    return this.#write('revoke', Array.from(grants, asRevoked), place, wording);
  }

  #write(verb: Verb, grants: readonly Grant[], place: Place, wording: Wording): Draft[] {
    // READ and WRITE on stages keep an order across databases, so those must be seen together.
    const batchSize = grants.some(({ target }) => dependentPrivilegeOn(target)) ? grants.length : USUAL_BATCH;
    const batches = inReadingOrder(grants, batchSize);
    return concatenated(Array.from(batches, (batch) => this.#writeBatch(verb, batch, place, wording)));
  }

  #writeBatch(verb: Verb, ordered: readonly Grant[], place: Place, wording: Wording): Draft[] {
    const statements = inStatements(ordered, verb);
    const orderAmong = edgesAmong(statements, verb);
    return statements.map((statement) => {
      const placement = 'section' in place ? place : place(statement.grant);
      const draft = { work: this.#work(verb, statement, wording), placement };
      const edges = orderAmong.get(statement);
      return edges ? withFacts(draft, edges.needs, edges.provides) : draft;
    });
  }

  #work(verb: Verb, { grant, privileges }: GrantStatement, wording: Wording): Work {
    return {
      action: verb,
      kind: kindOf(grant),
      subject: grant.grantee,
      grant,
      granted: isMembership(grant) ? grant.target.ref : undefined,
      duty: wording.duty ?? this.duties.of(grant),
      sql: verb === 'grant' ? grantSql(grant, privileges) : revokeSql(grant, privileges, wording.optionOnly),
      hazards: wording.passing ? undefined : hazardsOfGrant(this.context, verb, grant, privileges),
      note: verb === 'grant' ? transferEffect(grant)?.what : undefined,
      heading: wording.heading ?? this.#heading(grant, verb),
    };
  }

  #heading(grant: Grant, verb: Verb): string {
    if (isMembership(grant)) return ROLES_HEADINGS[verb][sortOfGrantee(grant)];
    const root = outermost(grant.target.ref);
    return remember(this.#headings[verb], root.key, () => privilegesHeading(root, verb));
  }
}
