import type { Issued, TaskGraph } from '../../../kinds/definitions/contents.js';
import { fingerprintOf } from '../../../kinds/definitions/issued.js';
import { append, reachable } from '../../../model/collections.js';
import { lastPart, type Ref } from '../../../model/ref.js';
import { digest } from './digest.js';
import type { Linked } from './needs.js';

function predecessorsOf({ clauses }: Issued): Ref[] {
  return ['AFTER', 'FINALIZE'].flatMap((name) => clauses.get(name)?.refs ?? []);
}

/** By key, each task's place among the others. */
export function taskGraphs(all: readonly Linked[]): Map<string, TaskGraph> {
  const tasks = new Map<string, readonly [Ref, Issued]>();
  for (const { object, contents } of all)
    if (object.kind === 'task' && contents?.form === 'issued') tasks.set(object.ref.key, [object.ref, contents]);
  const successors = new Map<string, string[]>();
  const outsiders = new Map<string, Ref>();
  for (const [key, [, contents]] of tasks)
    for (const predecessor of predecessorsOf(contents)) {
      append(successors, predecessor.key, key);
      if (!tasks.has(predecessor.key)) outsiders.set(key, predecessor);
    }
  // The map grows as it is read, so an outsider reaches the whole of its graph.
  for (const [key, outsider] of outsiders)
    for (const next of successors.get(key) ?? []) if (!outsiders.has(next)) outsiders.set(next, outsider);

  function membersAfter(root: string): string {
    const members = [...reachable(successors.get(root) ?? [], (key) => successors.get(key))].flatMap((key) => {
      const [ref, contents] = tasks.get(key) ?? [];
      return ref && contents ? `${lastPart(ref)} ${contents.state} ${fingerprintOf(contents)}` : [];
    });
    return members.length > 0 ? digest(members.sort()) : '';
  }

  return new Map(
    Array.from(tasks, ([key, [, contents]]) => {
      const isRoot = predecessorsOf(contents).length === 0;
      return [key, { isRoot, members: isRoot ? membersAfter(key) : '', outsider: outsiders.get(key) }];
    }),
  );
}
