// Any text can be quoted into a name. These are the texts that were plainly meant as something else.
import type { Findings } from '../../model/diagnostic.js';
import { splitName } from '../../snowflake/names.js';
import { OBJECT_TYPES, plural } from '../../snowflake/privileges.js';
import type { Scalar } from '../../source/tree.js';

function outsideQuotes(text: string): string {
  return text.replace(/"[^"]*"/g, '');
}

/** `table D.S.*` is written `tables in schema D.S`. */
function bulkFormOf(type: string, text: string): string | undefined {
  const parts = splitName(text.trim());
  const container = parts.slice(
    0,
    parts.findIndex((part) => /[*%]/.test(outsideQuotes(part))),
  );
  const known = OBJECT_TYPES.get(type);
  if (container.length === 0 || !(known?.all || known?.future)) return undefined;
  return `${plural(type).toLowerCase()} in ${container.length > 1 ? 'schema' : 'database'} ${container.join('.')}`;
}

/** Whether the text is a wildcard or an instance role, on which no grant can have been made. */
export function namesNothing({ text }: Scalar): boolean {
  return /[*!]/.test(text) && /\*|\..*!/.test(outsideQuotes(text));
}

/** Reports a wildcard or an instance role, and tells whether it found one. `type` is what the text should name. */
export function reportIfNoName(written: Scalar, findings: Findings, type = ''): boolean {
  if (!/[*%!]/.test(written.text)) return false;
  const text = outsideQuotes(written.text);
  const quoteIt = 'If it is part of the name, put the name in double quotes.';
  if (/\..*!/.test(text)) {
    const fix = `Grant it in an sql entry, with its class: GRANT <class> ROLE ${written.text.trim()} TO ROLE …`;
    findings.addTolerable(
      'bad-name',
      written,
      `${written.text} is a role of a class instance, which rules cannot name`,
      fix,
    );
    return true;
  }
  // A "%" is odd in any name, but only where a grant names an object is it likely to be LIKE's.
  if (!text.includes('*') && !(text.includes('%') && type !== '')) return false;
  const bulk = bulkFormOf(type, written.text);
  const fix = bulk ? `For all of them, write "${bulk}". ${quoteIt}` : `Name each one. ${quoteIt}`;
  if (text.includes('*'))
    findings.addTolerable('bad-name', written, `${written.text} has a "*", and rules have no wildcards`, fix);
  else findings.add('likely-refused', written, `the "%" in ${written.text} is no wildcard here`, fix);
  return true;
}
