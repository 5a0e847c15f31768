import { KINDS } from '../../kinds/registry.js';
import type { Account, Options } from '../../model/account.js';
import { AS_WRITTEN } from '../../model/account.js';
import type { AccountBuilder } from '../../model/builder.js';
import { isMembership } from '../../model/grant.js';
import { type Admins, PUBLIC_ROLE } from '../../snowflake/roles.js';
import { sortsNamedIn, withSorts } from '../../snowflake/sorts.js';
import { checkAccount } from './checks.js';

/** The last step of every reader. */
export function finishAccount(
  builder: AccountBuilder,
  env: string,
  admins: Admins,
  options: Options,
  capabilities = AS_WRITTEN,
): Account {
  // Everyone holds PUBLIC, and it cannot be revoked.
  builder.grants.removeWhere((grant) => grant.target.key === PUBLIC_ROLE.key && isMembership(grant));
  for (const [key, object] of builder.objects) {
    const completed = KINDS[object.kind].completeAmong?.(object, (ref) => builder.objects.get(ref.key));
    if (completed) builder.objects.set(key, completed);
  }
  const sorts = sortsNamedIn(builder.grants.values());
  for (const { ref, definition } of builder.objects.values()) if (definition?.contents) sorts.set(ref.key, ref.type);
  const grants = withSorts(builder.grants, sorts);
  const account = { env, admins, options, capabilities, objects: builder.objects, grants, scripts: builder.scripts };
  checkAccount(account, admins, builder.findings);
  return account;
}
