// A link cannot outlive what it leads to. When a tag or a policy is made anew, whatever had it must be given it again.

import { alterStatements, tagStatements } from '../../kinds/common/alter.js';
import { mentionsIn } from '../../kinds/common/mentions.js';
import type { Statement } from '../../kinds/common/property-spec.js';
import { propertySpec } from '../../kinds/index.js';
import { KINDS } from '../../kinds/registry.js';
import type { AccountObject, Value } from '../../model/account.js';
import { NOTHING } from '../../model/account.js';
import { partition } from '../../model/collections.js';
import type { Ref } from '../../model/ref.js';
import { enclosing } from '../../model/ref.js';
import { ACCOUNT } from '../../snowflake/names.js';
import type { Context } from '../context.js';
import { isMadeNow } from '../context.js';
import { needsRecreate, type Pair } from './drop-rules.js';

/** The object without its links to what is only now made, so that comparing it with the object sets them again. */
export function withoutBrokenLinks(context: Context, object: AccountObject): AccountObject {
  const { fresh, replaced } = context.changes;
  const { remade } = context.entries;
  if (fresh.size + remade.size === 0) return object;
  const isNew = (ref: Ref | undefined): boolean => isMadeNow(context, ref) || enclosing(ref, remade) !== undefined;
  function isBroken([name, value]: [string, Value]): boolean {
    const spec = propertySpec(object.kind, name);
    if (spec?.byName) return false;
    const namesRemade = remade.size > 0 && mentionsIn(value, spec).some(({ ref }) => remade.has(ref.key));
    return namesRemade || [value.ref, ...(value.refs ?? [])].some(isNew);
  }
  const [broken, intact] = partition(object.properties, isBroken);
  if (broken.length === 0 && object.tags.size === 0) return object;
  const tags = [...object.tags].filter(([, { tag }]) => !isNew(tag) && !enclosing(tag, replaced));
  return { ...object, properties: new Map(intact), tags: new Map(tags) };
}

/** The object without the links that keep it from being dropped, such as a tag's masking policies. */
export function unpinned(object: AccountObject): AccountObject {
  const free = [...object.properties].filter(([name]) => !propertySpec(object.kind, name)?.pinsHolder);
  return free.length === object.properties.size ? object : { ...object, properties: new Map(free) };
}

/** What leaves an object for the account, as a user's network policy or a database's retention, stays until the account has it. */
export function altersWithoutGap(context: Context, { before, after }: Pair): Statement[] {
  const ofAccount = KINDS[after.kind].isSingle ? undefined : context.after.objects.get(ACCOUNT.key)?.properties;
  const handedOver = [...(ofAccount ? before.properties : [])].filter(
    ([name]) => ofAccount?.has(name) && !after.properties.has(name),
  );
  if (handedOver.length === 0) return alterStatements(before, after);
  const meanwhile = { ...after, properties: new Map([...after.properties, ...handedOver]) };
  const atLast = alterStatements(meanwhile, after).map((statement): Statement => ({ ...statement, when: 'last' }));
  return [...alterStatements(before, meanwhile), ...atLast];
}

/** Whether the script being undone made the tag anew, for a change that the rollback can take back in place. */
function wasReplaced({ changes, settings }: Context, tag: Ref): boolean {
  const pair = changes.kept.get(tag.key);
  return settings.rollback && pair !== undefined && needsRecreate({ before: pair.after, after: pair.before });
}

/**
 * For an object that a rollback undrops or finds left behind. If the script being undone removed schema S together with its
 * tag T, it took T off S first, so UNDROP brings S back without it.
 */
export function relinkStatements(context: Context, object: AccountObject): Statement[] {
  const wasTakenOff = (tag: Ref): boolean =>
    isMadeNow(context, enclosing(tag, context.changes.fresh)) || wasReplaced(context, tag);
  const tags = new Map([...object.tags].filter(([, { tag }]) => wasTakenOff(tag)));
  const unlinked = { ...unpinned(withoutBrokenLinks(context, object)), tags: object.tags };
  return [...tagStatements({ ...object, tags }, NOTHING), ...alterStatements(unlinked, object)];
}
