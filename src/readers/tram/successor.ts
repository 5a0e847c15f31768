// Tram's successor keeps the folder `groups`, and little else.

import { type Position, Refusal } from '../../model/diagnostic.js';
import { type Node, valueAt } from '../../source/tree.js';

/** It has `entries`, where a Tram group has a model and members. */
export function isSuccessorsGroup(root: Node): boolean {
  const entries = valueAt(root, 'entries');
  return entries?.type === 'list' && entries.items.length > 0 && valueAt(root, 'model') === undefined;
}

export function successorRefusal(at: Position | undefined): Refusal {
  return new Refusal(
    'unreadable-file',
    at,
    "this is in the format of Tram's successor, the Provision Tool (Tram V2), and sfenv reads only Tram V1",
    'A V1 stack has models/ and members, where V2 has templates/ and entries. To start from the account instead, see "sfenv import".',
  );
}
