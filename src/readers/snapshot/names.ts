import { remember } from '../../model/collections.js';
import { on, type Target } from '../../model/grant.js';
import type { Ref } from '../../model/ref.js';
import { argumentTypes, isRoutine, typeOfOne } from '../../snowflake/identity.js';
import { childRef, nameFault, splitName, unquoted } from '../../snowflake/names.js';
import { NAME_PARTS, OBJECT_TYPES, words } from '../../snowflake/privileges.js';

/** `F(A NUMBER, B VARCHAR):NUMBER(38,0)` is the name F with the signature `(NUMBER, VARCHAR)`. */
function splitRoutine(text: string): [name: string, signature: string | undefined] {
  const open = text.indexOf('(');
  if (open < 0) return [text, undefined];
  const returns = text.indexOf('):', open);
  const types = argumentTypes(text.slice(open + 1, returns < 0 ? -1 : returns));
  return [unquoted(text.slice(0, open)), `(${types.join(', ')})`];
}

/** Whether a statement can name it safely. */
export function isWritable({ type, path, signature = '' }: Ref): boolean {
  const level = OBJECT_TYPES.get(type)?.level;
  const parts = type === 'SHARE' || type === 'APPLICATION' ? 1 : level && NAME_PARTS[level];
  return path.length === parts && !path.some(nameFault) && /^[\w(), ]*$/.test(signature);
}

/** Makes each name once, however many rows repeat it. */
export class Names {
  readonly #types = new Map<string, string>();
  readonly #privileges = new Map<string, string>();
  readonly #refs = new Map<string, Ref>();
  readonly #targets = new Map<string, Target>();

  type(reported: string): string {
    return remember(this.#types, reported, () => typeOfOne(words(reported)));
  }

  privilege(reported: string): string {
    return remember(this.#privileges, reported, () => reported.trim().toUpperCase());
  }

  ref(type: string, path: readonly string[]): Ref {
    return remember(this.#refs, `${type}\0${path.join('\0')}`, () => {
      const parent = path.length > 1 ? this.ref(path.length > 2 ? 'SCHEMA' : 'DATABASE', path.slice(0, -1)) : undefined;
      const last = path.at(-1) ?? '';
      const [name, signature] = isRoutine(type) ? splitRoutine(last) : [last, undefined];
      // A row says FUNCTION of a data metric function too, and only those take a table.
      return childRef(signature?.startsWith('(TABLE(') ? 'DATA METRIC FUNCTION' : type, parent, name, signature);
    });
  }

  /** From a name as a grant row gives it. `within` are the containers that a view keeps in columns of their own. */
  target(type: string, reported: string, within: readonly string[] = []): Target {
    return remember(this.#targets, `${type}\0${within.join('\0')}\0${reported}`, () => {
      const dotted = within.length === 0 && OBJECT_TYPES.get(type)?.level !== 'account';
      const parts = dotted ? splitName(reported) : [reported];
      // A routine's types may hold dots.
      if (parts.length > 3) parts.splice(2, parts.length, parts.slice(2).join('.'));
      return on(this.ref(type, [...within, ...parts.map(unquoted)]));
    });
  }
}
