// The objects that an account has and the rules do not mention.

import { isBuiltInSchema } from '../kinds/common/containers.js';
import { kindOfType, objectsInKindOrder } from '../kinds/index.js';
import { KINDS } from '../kinds/registry.js';
import type { Account, AccountObject } from '../model/account.js';
import { isOwn, NOTHING } from '../model/account.js';
import { count, groupBy } from '../model/collections.js';
import type { Findings } from '../model/diagnostic.js';
import type { Ref } from '../model/ref.js';
import { enclosing, isSchema, lastPart } from '../model/ref.js';
import type { Reach } from '../readers/common/reading.js';
import { isWritable } from '../readers/snapshot/names.js';
import { ACCOUNT } from '../snowflake/names.js';
import type { Comparison } from './comparison.js';
import { belongsToOthers, isProvisioner, mayBeProvisioned } from './others.js';
import { Reliance } from './reliance.js';

/** The keys of all that the rules declare or name, and of what holds that. */
function namedKeys({ objects, grants, admins, scripts }: Account): Set<string> {
  const keys = new Set<string>();
  const name = (ref: Ref | undefined): void => {
    for (let each = ref; each && !keys.has(each.key); each = each.parent) keys.add(each.key);
  };
  for (const admin of Object.values(admins ?? {})) name(admin);
  for (const { target, grantee } of grants.values()) for (const ref of [target.ref, grantee]) name(ref);
  for (const { ref, properties, tags } of objects.values()) {
    name(ref);
    for (const value of properties.values()) for (const each of value.refs ?? [value.ref]) name(each);
    for (const { tag } of tags.values()) name(tag);
  }
  for (const { provides, needs = [], up } of scripts.values()) {
    for (const ref of [...provides, ...needs]) name(ref);
    for (const { effect } of up) if (effect?.verb === 'create' && effect.isQualified) name(effect.ref);
  }
  return keys;
}

/** The contents of an undeclared or imported database are not worth listing one by one. */
function isInDeclaredContainer({ parent }: Ref, { objects }: Account): boolean {
  return !parent || objects.get(parent.key)?.kind === kindOfType(parent.type);
}

function straysOf({ rules, snapshot }: Comparison): AccountObject[] {
  const named = namedKeys(rules);
  const strays: AccountObject[] = [];
  for (const { ref, kind, special, properties } of snapshot.listed.values()) {
    const isSnowflakes =
      special || ref === ACCOUNT || snapshot.isSystem(ref) || (isSchema(ref) && isBuiltInSchema(lastPart(ref)));
    if (!kind || isSnowflakes || named.has(ref.key) || !isInDeclaredContainer(ref, rules)) continue;
    const set = [...properties].flatMap(([name, value]) => (value ? [[name, value] as const] : []));
    strays.push({ kind, ref, control: 'full', properties: new Map(set), tags: NOTHING });
  }
  return strays;
}

function noteStrays(strays: readonly AccountObject[], fix: string, findings: Findings): void {
  for (const [kind, objects] of groupBy(objectsInKindOrder(strays), (object) => object.kind)) {
    const amount = count(objects.length, kind, KINDS[kind].label.toLowerCase());
    const names = objects.map(({ ref }) => ref.name).join(', ');
    findings.add('not-in-rules', undefined, `the account has ${amount} that the rules do not: ${names}`, fix);
  }
}

/** Lists the strays. With `reach`, as under `--prune`, gives those that it claims instead, to be dropped. */
export function undeclaredObjects(comparison: Comparison, reach: Reach | undefined): Map<string, AccountObject> {
  const { rules, snapshot, findings } = comparison;
  const strays = straysOf(comparison);
  const reliance = reach && new Reliance(snapshot);
  function isNeededByOthers(ref: Ref): boolean {
    const isTheirs =
      isProvisioner(ref, snapshot) || mayBeProvisioned(ref, comparison) || belongsToOthers(ref, snapshot);
    return isTheirs || reliance?.includes(ref) === true;
  }
  function isOursToDrop({ ref }: AccountObject): boolean {
    const isInOwnContainer = !ref.parent || isOwn(rules.objects.get(ref.parent.key));
    return reach?.claims?.(ref) === true && isWritable(ref) && isInOwnContainer && !isNeededByOthers(ref);
  }
  const pruned = new Map(strays.filter(isOursToDrop).map((object) => [object.ref.key, object]));
  reliance?.report(findings);
  const fix = reach
    ? "--prune drops only what this environment's name templates give, and nothing that a share, an application or a SCIM provisioner may need."
    : 'They are neither altered nor dropped. Declare them, or see --prune.';
  noteStrays(
    strays.filter(({ ref }) => !enclosing(ref, pruned)),
    fix,
    findings,
  );
  return pruned;
}
