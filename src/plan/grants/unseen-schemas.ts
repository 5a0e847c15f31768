// A delta cannot name the schemas that only the account knows, and so cannot mend what another tool granted in them.

import { compositeKey, groupBy } from '../../model/collections.js';
import { type Grant, grantKey, isOnFuture } from '../../model/grant.js';
import { isDatabase, isSchema, outermost } from '../../model/ref.js';
import { bulkTarget } from '../../snowflake/privileges.js';
import type { Context } from '../context.js';
import type { GrantDiff } from './diff.js';

const USE_A_SNAPSHOT = 'Plan this change with --snapshot. See the cut-over checklist in docs/migrating.md.';

function isDatabaseWide(grant: Grant): boolean {
  return isOnFuture(grant) && isDatabase(grant.target.ref) && !isSchema(grant.target);
}

/** The future grants in one schema that are revoked because the grantee's database-wide one is to serve instead. */
function leftToTheDatabase({ removed, wanted }: GrantDiff): Grant[] {
  return removed.filter((grant) => {
    const { privilege, target, grantee } = grant;
    if (!isOnFuture(grant) || !target.ref.parent) return false;
    return wanted.has(grantKey(privilege, bulkTarget('future', target.type, target.ref.parent), grantee));
  });
}

function warnOfFuturesInEverySchema({ findings }: Context, diff: GrantDiff): void {
  const changes = [
    [diff.removed.filter(isDatabaseWide), 'may go on getting new tables'],
    [[...diff.added.filter(isDatabaseWide), ...leftToTheDatabase(diff)], 'may not get new tables'],
  ] as const;
  for (const [grants, outcome] of changes) {
    const lines = groupBy(grants, ({ grantee, target }) => compositeKey(grantee.key, outermost(target.ref).key));
    for (const [first] of lines.values()) {
      if (!first) continue;
      const cause = 'Permifrost also makes future grants in each schema, which overrule those of the database and stay';
      const message = `${first.grantee.name} ${outcome} in ${outermost(first.target.ref).name}: ${cause}`;
      findings.add('cut-over', first.at, message, USE_A_SNAPSHOT);
    }
  }
}

function warnOfRemovedPatterns({ before, after, findings }: Context): void {
  for (const [key, { grantee, text, at }] of before.openPatterns ?? []) {
    if (after.openPatterns?.has(key)) continue;
    const message = `${grantee.name} loses ${text} only in the schemas that the spec names, and keeps it in any other`;
    findings.add('pattern', at, message, USE_A_SNAPSHOT);
  }
}

export function warnOfUnseenSchemas(context: Context, diff: GrantDiff): void {
  const { before, after, settings } = context;
  if (before.capabilities.showsWhatExists) return;
  const older = settings.rollback ? after : before;
  if (older.capabilities.mayHaveFuturesInEverySchema) warnOfFuturesInEverySchema(context, diff);
  warnOfRemovedPatterns(context);
}
