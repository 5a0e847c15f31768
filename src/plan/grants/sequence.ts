// The order that statements of one verb must keep among themselves.
import { compositeKey, groupBy, partition } from '../../model/collections.js';
import type { Grant } from '../../model/grant.js';
import { isInherited, isOnAll, isOnFuture } from '../../model/grant.js';
import type { GrantStatement } from '../../snowflake/dcl.js';
import { dependentPrivilegeOn, includesPrivilege } from '../../snowflake/privileges.js';
import type { Edges } from '../order/draft.js';
import { checkpoint } from '../order/facts.js';

type EdgesOf = Map<GrantStatement, Edges>;

const NO_EDGES: Edges = { needs: [], provides: [] };

function putBefore(edges: EdgesOf, first: readonly GrantStatement[], then: readonly GrantStatement[]): void {
  if (first.length === 0 || then.length === 0) return;
  const done = checkpoint('earlier grant');
  for (const statement of first) {
    const { needs, provides } = edges.get(statement) ?? NO_EDGES;
    edges.set(statement, { needs, provides: provides.concat(done) });
  }
  for (const statement of then) {
    const { needs, provides } = edges.get(statement) ?? NO_EDGES;
    edges.set(statement, { needs: needs.concat(done), provides });
  }
}

function differOnlyInScope(one: Grant, other: Grant): boolean {
  return (
    one.grantee.key === other.grantee.key &&
    one.target.type === other.target.type &&
    one.target.ref.key === other.target.ref.key
  );
}

/**
 * ON FUTURE before ON ALL. The other way round, a table that is made in between would miss a grant for good, or keep one
 * that is being revoked. In reading order the two stand side by side.
 */
function futureBeforeAll(edges: EdgesOf, statements: readonly GrantStatement[]): void {
  let futures: GrantStatement[] = [];
  for (const statement of statements) {
    const { grant } = statement;
    if (futures[0] && !differOnlyInScope(futures[0].grant, grant)) futures = [];
    if (isOnFuture(grant)) futures.push(statement);
    else if (isOnAll(grant)) putBefore(edges, futures, [statement]);
  }
}

/**
 * A role cannot have WRITE on a stage without READ. So a grant of WRITE alone waits for that role's grants of READ, and a
 * revoke of READ alone for its revokes of WRITE.
 */
function prerequisitesOutlast(edges: EdgesOf, statements: readonly GrantStatement[], verb: 'grant' | 'revoke'): void {
  const concerned = statements.filter(({ grant }) => dependentPrivilegeOn(grant.target));
  // Future grants, inherited ones and those on what exists do not meet.
  const groups = groupBy(concerned, ({ grant }) =>
    compositeKey(grant.grantee.key, grant.target.type, isOnFuture(grant), isInherited(grant)),
  );
  for (const group of groups.values()) {
    const pair = group[0] && dependentPrivilegeOn(group[0].grant.target);
    if (!pair) continue;
    const [leading, following] =
      verb === 'grant' ? [pair.prerequisite, pair.dependent] : [pair.dependent, pair.prerequisite];
    const [first, others] = partition(group, ({ privileges }) =>
      privileges.some((each) => includesPrivilege(each, leading)),
    );
    putBefore(
      edges,
      first,
      others.filter(({ privileges }) => privileges.includes(following)),
    );
  }
}

/** For statements in reading order. One that is free of all the others has no entry. */
export function edgesAmong(statements: readonly GrantStatement[], verb: 'grant' | 'revoke'): EdgesOf {
  const edges: EdgesOf = new Map();
  futureBeforeAll(edges, statements);
  prerequisitesOutlast(edges, statements, verb);
  return edges;
}
