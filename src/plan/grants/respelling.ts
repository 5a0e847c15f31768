import type { Account } from '../../model/account.js';
import type { Findings } from '../../model/diagnostic.js';
import { depthOf } from '../../model/grant.js';
import { sortsNamedIn, withSorts } from '../../snowflake/sorts.js';

/** `table X` to `view X` may mean that someone dropped the one and made the other, which no delta can see. */
function noteRespellings(before: Account, after: Account, findings: Findings): void {
  const noted = new Set<string>();
  for (const { key, target, at } of after.grants.values()) {
    if (target.scope !== 'object' || depthOf(target) < 3) continue;
    const former = before.grants.get(key)?.target;
    if (!former || former.type === target.type || noted.has(target.key)) continue;
    noted.add(target.key);
    const message = `${former.type.toLowerCase()} and ${target.type.toLowerCase()} ${target.ref.name} are one object, so its grants stay`;
    findings.add(
      'respelt',
      at,
      message,
      'If it was dropped and made again, its grants went with it: run the full script.',
    );
  }
}

/** Both versions, with each table and routine of the same sort in both: the new version's, or else the old one's. */
export function withCommonSorts(before: Account, after: Account, findings: Findings): [Account, Account] {
  if (before.grants.size === 0) return [before, after];
  const sorts = new Map([...sortsNamedIn(before.grants.values()), ...sortsNamedIn(after.grants.values())]);
  if (sorts.size === 0) return [before, after];
  if (!before.capabilities.showsWhatExists) noteRespellings(before, after, findings);
  return [
    { ...before, grants: withSorts(before.grants, sorts) },
    { ...after, grants: withSorts(after.grants, sorts) },
  ];
}
