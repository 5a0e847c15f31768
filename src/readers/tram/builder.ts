import type { AccountObject, TagValue, Value } from '../../model/account.js';
import { AccountBuilder } from '../../model/builder.js';
import { type Position, placeOf } from '../../model/diagnostic.js';
import { describe } from '../../model/ref.js';

/** Many members of a stack define the same object, so definitions are merged and not refused. */
export class StackBuilder extends AccountBuilder {
  /** The keys of what a model marks with `deprovision`. */
  readonly deprovisioned = new Set<string>();

  /** The users with `alterable_only` among those. */
  readonly deprovisionedOutsiders: Pick<AccountObject, 'ref' | 'at'>[] = [];

  override addObject(object: AccountObject): void {
    const first = this.objects.get(object.ref.key);
    if (!first) {
      super.addObject(object);
      return;
    }
    const merge = <T extends { readonly at?: Position }>(
      earlier: ReadonlyMap<string, T>,
      later: ReadonlyMap<string, T>,
      textOf: (value: T) => string,
    ): Map<string, T> => {
      for (const [name, value] of later) {
        const other = earlier.get(name);
        if (!other || textOf(other) === textOf(value)) continue;
        const message = `${describe(object.ref)} gets another ${name.toLowerCase()} at ${other.at ? placeOf(other.at) : 'an earlier place'}, and this later one is used`;
        this.findings.add('overridden', value.at, message, 'Give it in one place, or make the two agree.');
      }
      return new Map([...earlier, ...later]);
    };
    this.objects.set(object.ref.key, {
      ...first,
      control: object.control === 'full' ? 'full' : first.control,
      properties: merge(first.properties, object.properties, ({ canonical }: Value) => canonical),
      tags: merge(first.tags, object.tags, ({ value }: TagValue) => value),
      createOnly: [...new Set([...(first.createOnly ?? []), ...(object.createOnly ?? [])])],
    });
  }
}
