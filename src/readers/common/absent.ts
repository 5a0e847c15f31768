import { linksValue } from '../../kinds/common/values.js';
import { propertySpec } from '../../kinds/index.js';
import type { AccountBuilder } from '../../model/builder.js';
import { reliesOn } from '../../model/grant.js';
import { describe, enclosing } from '../../model/ref.js';

/** Takes out every grant, tag and link that needs an object which the input names but leaves out. */
export function removeAbsent(builder: AccountBuilder, absent: ReadonlySet<string>, env: string): void {
  if (absent.size === 0) return;
  builder.grants.removeWhere((grant) => reliesOn(grant, absent) !== undefined);
  for (const { name, needs = [], provides, at } of builder.scripts.values()) {
    const missing = [...needs, ...provides].map((ref) => enclosing(ref, absent)).find(Boolean);
    if (!missing) continue;
    const message = `the sql entry ${name} names ${describe(missing)}, which is not in ${env}`;
    builder.findings.add('likely-refused', at, message, 'Give the entry only_envs too.');
  }
  for (const [key, object] of builder.objects) {
    const properties = new Map(object.properties);
    for (const [name, { ref, refs, at }] of properties) {
      const missing = enclosing(ref, absent);
      if (missing) {
        properties.delete(name);
        builder.findings.add(
          'no-effect',
          at,
          `${describe(missing)} is not in ${env}, so ${name.toLowerCase()} is left unset`,
          'Set it under env_overrides.',
        );
      } else if (refs?.some((each) => absent.has(each.key))) {
        const present = refs.filter((each) => !absent.has(each.key));
        const spec = propertySpec(object.kind, name);
        properties.set(name, { ...linksValue(present, spec), at });
        // A rule or a policy that is left out changes who gets in, and what they see.
        for (const each of spec?.blocksDrop || spec?.limits ? refs.filter(({ key }) => absent.has(key)) : []) {
          const message = `${describe(each)} is not in ${env}, so ${name.toLowerCase()} is without it`;
          builder.findings.add('no-effect', at, message, 'Set the list under env_overrides.');
        }
      }
    }
    const tags = new Map([...object.tags].filter(([, { tag }]) => !enclosing(tag, absent)));
    builder.objects.set(key, { ...object, properties, tags });
  }
}
