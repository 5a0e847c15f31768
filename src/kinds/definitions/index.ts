// What an Account with definitions brings along for the planner.

import type { Definition, DefinitionPlanner, Relink } from '../common/definition.js';
import { attachedMentions, followed } from './attachments.js';
import { downstream, reportBreakage, warnOfRemadeSources } from './breakage.js';
import type { Column, Contents } from './contents.js';
import { exposures } from './exposure.js';
import { inProject } from './project.js';
import { beforeDrop, statements, stillAttached } from './statements.js';
import { reportWhatRestsOnUndone } from './undone.js';

/** A foreign key and a sequence are links, and follow a rename. A name in a body is text, and does not. */
function relinkedContents(contents: Contents | undefined, relink: Relink): Contents | undefined {
  if (contents?.form !== 'table') return contents;
  function withSequence(column: Column): Column {
    const ref = column.default?.ref && relink(column.default.ref);
    return ref && column.default ? { ...column, default: { ...column.default, ref } } : column;
  }
  const constraints = contents.constraints.map((each) =>
    each.parent ? { ...each, parent: relink(each.parent) ?? each.parent } : each,
  );
  return { ...contents, columns: contents.columns.map(withSequence), constraints };
}

function relinked(definition: Definition, relink: Relink): Definition {
  const attachments = followed(definition.attachments, relink);
  return {
    ...definition,
    contents: relinkedContents(definition.contents, relink),
    attachments,
    attached: attachedMentions(attachments),
    needs: definition.needs.map((need) => ({ ...need, ref: relink(need.ref) ?? need.ref })),
    names: definition.names.map((name) => ({ ...name, ref: relink(name.ref) ?? name.ref })),
  };
}

export const DEFINITIONS: DefinitionPlanner = {
  statements,
  beforeDrop,
  relinked,
  stillAttached,
  check(outcome, findings) {
    // A rollback returns to what was deployed, whatever its faults.
    if (!outcome.rollback) reportBreakage(outcome, findings);
    warnOfRemadeSources(outcome, findings);
    reportWhatRestsOnUndone(outcome, findings);
  },
  exposures,
  downstream,
  inProject,
};
