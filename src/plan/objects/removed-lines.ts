// Some formats leave a property as it is when its line is removed.

import { effective } from '../../kinds/common/property-changes.js';
import type { Account, AccountObject, Value } from '../../model/account.js';
import type { Findings } from '../../model/diagnostic.js';
import { describe } from '../../model/ref.js';
import type { Settings } from '../settings.js';

function propertiesThatStay(older: AccountObject | undefined, newer: AccountObject): [string, Value][] {
  const { resetsOnly, properties } = newer;
  if (!resetsOnly || older?.kind !== newer.kind || older.control === 'none') return [];
  return [...older.properties].filter(
    ([name]) => !properties.has(name) && !resetsOnly.includes(name) && !older.createOnly?.includes(name),
  );
}

/** `newer`, with the values that stay although it no longer states them. So neither the script nor its rollback sets them. */
export function withRemovedLinesKept(older: Account, newer: Account, settings: Settings, findings: Findings): Account {
  const isRemovedLine = !settings.rollback && !older.capabilities.showsWhatExists;
  const completed: [string, AccountObject][] = [];
  for (const [key, object] of newer.objects) {
    if (!object.resetsOnly) continue;
    const staying = propertiesThatStay(older.objects.get(key), object);
    if (staying.length === 0) continue;
    completed.push([key, { ...object, properties: new Map([...object.properties, ...staying]) }]);
    for (const [name, { canonical }] of isRemovedLine ? staying : []) {
      if (canonical === effective(object, name)) continue;
      const message = `${describe(object.ref)} keeps its ${name.toLowerCase()}, since removing that line resets nothing`;
      findings.add('not-applied', object.at, message, 'Write the value that you want, or unset it by hand.');
    }
  }
  return completed.length === 0 ? newer : { ...newer, objects: new Map([...newer.objects, ...completed]) };
}
