// What the contents of schemas hold on to, when something is dropped or replaced. `outside` is all that would be left.
import { refuse } from './lexer.js';
import { columnsOf } from './relations.js';
import { isInside, label } from './state.js';
import { checkTaskDrop, cutLinks } from './tasks.js';

export function checkContentDrop(object, outside) {
  if (object.type === 'TASK') checkTaskDrop(object);
  for (const holder of outside) {
    const held = [
      holder.rowAccessPolicy,
      ...(holder.metrics ?? []).map(({ metric }) => metric),
      // A tag itself can be dropped while it is in use, but not its schema.
      ...columnsOf(holder).flatMap(({ maskingPolicy, tags }) => [
        maskingPolicy,
        ...(object.type === 'TAG' ? [] : tags.keys()),
      ]),
    ].find((each) => each && isInside(each, object));
    if (held) refuse(`${label(held)} is in use by ${label(holder)}`);
  }
}

export function releaseContent(object, outside) {
  for (const other of outside) {
    cutLinks(other, (task) => task === object);
    for (const { tags } of columnsOf(other)) tags.delete(object);
  }
}
