import { isClone } from '../kinds/common/containers.js';
import type { Account, RawStatement } from '../model/account.js';
import { someOf } from '../model/collections.js';
import type { Findings } from '../model/diagnostic.js';
import { isSpeltOut } from '../snowflake/effects.js';
import { adminKeys, SYSTEM_ROLES } from '../snowflake/roles.js';

function isOpaque({ effect }: RawStatement): boolean {
  if (effect?.verb === 'grant') return !effect.grants.every(isSpeltOut);
  return !effect || effect.verb === 'revoke';
}

/** Says what may give access that no answer shows: SQL of which only the first words are read, and the grants inside a clone. */
export function noteBlindSpots({ scripts, objects, admins }: Account, findings: Findings): void {
  const opaque = [...scripts.values()].filter(({ up }) => up.some(isOpaque));
  if (opaque[0]) {
    const message = `the sql entry ${opaque[0].name}${opaque.length > 1 ? `, and ${opaque.length - 1} more,` : ''} may give access that is not shown`;
    findings.add('unchecked', opaque[0].at, message, 'Of an entry, only plain GRANT statements are counted.');
  }
  for (const key of adminKeys(admins)) {
    const declared = SYSTEM_ROLES.has(key) ? undefined : objects.get(key);
    if (!declared) continue;
    const message = `${declared.ref.name} is an admin role, so only those of its holders that the rules name are shown`;
    findings.add('unchecked', declared.at, message, 'Let no identity provider hand it out.');
  }
  const partial = [...objects.values()].filter(({ incomplete }) => incomplete?.some((topic) => topic !== 'holders'));
  if (partial[0]) {
    const message = `the rules say that they do not list all grants of ${someOf(partial.map(({ ref }) => ref.name))}`;
    findings.add('unchecked', partial[0].at, message, 'Add the rest, and remove "incomplete".');
  }
  const clone = [...objects.values()].find(isClone);
  if (clone) {
    const message = `a clone such as ${clone.ref.name} has its source's grants on what is inside, and those are not shown`;
    findings.add('unchecked', clone.at, message, 'Ask about its source too.');
  }
}
