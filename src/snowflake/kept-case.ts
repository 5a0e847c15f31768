// How a name is read where the capability `namesKeepCase` holds. Permifrost puts double quotes around a name that it
// thinks needs them, and so that name keeps its case.

import { isQuoted, quote, splitName, unquoted } from './names.js';

const PLAIN_WORD = /^\w*$/;
const BARE_IN_ONE_CASE = /^(?:[a-z_][a-z0-9_$]*|[A-Z_][A-Z0-9_$]*)$/;
/** We quote these too, but Permifrost does not. */
const LEFT_BARE = /^(?:WINDOW|CURRENT_ROLE)$|\$\$/;

/** A user's or role's: `Jo` is JO, and `jo.doe` stays as it is. */
export function principalName(written: string): string {
  const text = written.trim();
  return PLAIN_WORD.test(text) ? text.toUpperCase() : unquoted(text);
}

/** One part of any other name: `raw` is RAW, and `Raw`, `raw-eu` and the reserved word `order` stay as they are. */
export function objectName(written: string): string {
  const text = written.trim();
  if (isQuoted(text) || !BARE_IN_ONE_CASE.test(text)) return unquoted(text);
  const upper = text.toUpperCase();
  const isReserved = quote(upper) !== upper && !LEFT_BARE.test(upper);
  return isReserved ? text : upper;
}

export function objectPath(written: string): string[] {
  return splitName(written).map(objectName);
}
