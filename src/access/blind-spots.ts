import { isClone } from '../kinds/common/containers.js';
import type { Account } from '../model/account.js';
import type { Findings } from '../model/diagnostic.js';

/** Says what may give access that no answer shows: SQL of which only the first words are read, and the grants inside a clone. */
export function noteBlindSpots({ scripts, objects }: Account, findings: Findings): void {
  const opaque = [...scripts.values()].filter(({ up }) => up.some(({ effect }) => !effect || effect.verb === 'revoke'));
  if (opaque[0]) {
    const message = `the sql entry ${opaque[0].name}${opaque.length > 1 ? `, and ${opaque.length - 1} more,` : ''} may give access that is not shown`;
    findings.add('unchecked', opaque[0].at, message, 'Of an entry, only plain GRANT statements are counted.');
  }
  const clone = [...objects.values()].find(isClone);
  if (clone) {
    const message = `a clone such as ${clone.ref.name} has its source's grants on what is inside, and those are not shown`;
    findings.add('unchecked', clone.at, message, 'Ask about its source too.');
  }
}
