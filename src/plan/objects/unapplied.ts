// What the file says of an object that is made elsewhere, and that no statement sets.

import { unappliedChanges } from '../../kinds/common/property-changes.js';
import { isOwn } from '../../model/account.js';
import { describe } from '../../model/ref.js';
import type { Context } from '../context.js';

export function warnOfUnappliedSettings({ before, after, settings, findings }: Context): void {
  if (settings.rollback) return;
  for (const [key, object] of after.objects) {
    if (isOwn(object)) continue;
    const names = unappliedChanges(before.objects.get(key), object);
    if (names.length === 0) continue;
    const message = `${describe(object.ref)} is not made here, so no statement sets its ${names.join(', ').toLowerCase()}`;
    const fix =
      object.control === 'none'
        ? 'To set the properties of something that is made elsewhere, give it "alter_only: true".'
        : 'That is set at creation only. Change it by hand.';
    findings.add('not-applied', object.properties.get(names[0] ?? '')?.at ?? object.at, message, fix);
  }
}
