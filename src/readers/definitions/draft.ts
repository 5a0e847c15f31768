// What is known of a definition before the others are read.

import type { Contents, Guard, Metric } from '../../kinds/definitions/contents.js';
import type { AccountObject, TagValue, Value } from '../../model/account.js';
import type { Findings } from '../../model/diagnostic.js';
import type { Ref } from '../../model/ref.js';
import type { Sighting } from './sightings.js';
import type { Marker } from './split.js';

/** One thing on an object or a column, from an ATTACH or from the definition itself. */
export type Attached =
  | { readonly mask: Guard }
  | { readonly rowAccess: Guard }
  | { readonly tag: TagValue; readonly column?: string }
  | { readonly metric: Metric }
  | { readonly schedule: Value };

/** The items of the outermost SELECT. */
export interface SelectList {
  /** Undefined for a `*`. */
  readonly items: readonly (string | undefined)[];
  /** It reads one source, and a `*` stands for just that source's columns. */
  readonly isPlain: boolean;
}

/** What the reader of each form adds to, as it goes. */
export interface Gathering {
  readonly ref: Ref;
  readonly properties: Map<string, Value>;
  readonly attached: Attached[];
  readonly sightings: Sighting[];
  readonly markers: Set<Marker>;
  readonly findings: Findings;
  /** The names in a view's own list of columns. */
  listed?: readonly string[];
  selected?: SelectList;
}

export interface Draft extends Pick<Gathering, 'sightings' | 'listed' | 'selected'> {
  readonly object: AccountObject;
  /** Undefined for a policy. */
  readonly contents: Contents | undefined;
}
