// Joins the definitions with each other, and with what the rules declare.

import { isBuiltInSchema } from '../../../kinds/common/containers.js';
import type { Definition } from '../../../kinds/common/definition.js';
import { listValue } from '../../../kinds/common/values.js';
import { attachedMentions, privilegesToAttach } from '../../../kinds/definitions/attachments.js';
import type { Contents } from '../../../kinds/definitions/contents.js';
import { KIND_ORDER } from '../../../kinds/index.js';
import { KINDS } from '../../../kinds/registry.js';
import { type AccountObject, isSet, NOTHING } from '../../../model/account.js';
import type { AccountBuilder } from '../../../model/builder.js';
import { groupBy } from '../../../model/collections.js';
import { describe, lastPart, type Ref } from '../../../model/ref.js';
import { mayStandFor } from '../../../snowflake/identity.js';
import { tokenize } from '../../../snowflake/tokens.js';
import type { Attachment } from '../attach.js';
import type { Draft } from '../draft.js';
import { sightingsIn } from '../sightings.js';
import { checkAttachments, gatherAttachments } from './attachments.js';
import { withParents } from './foreign-keys.js';
import { Directory } from './names.js';
import { type Linked, Needs } from './needs.js';
import { Shapes } from './shapes.js';
import { taskGraphs } from './task-graphs.js';

/** PUBLIC comes with its database, and all in a transient database is transient, whatever it says. */
function settleSchema(schema: AccountObject, database: AccountObject | undefined): AccountObject {
  const properties = new Map(schema.properties);
  const transient = properties.get('TRANSIENT');
  if (transient && isSet(database, 'TRANSIENT')) properties.set('TRANSIENT', { ...transient, canonical: 'FALSE' });
  if (!isBuiltInSchema(lastPart(schema.ref))) return { ...schema, properties };
  return { ...schema, properties, control: database?.control === 'full' ? 'built-in' : 'alter' };
}

function warnIfMissing(ref: Ref, user: AccountObject, { objects, findings }: AccountBuilder): void {
  const container = objects.get(ref.parent?.key ?? '');
  if (objects.has(ref.key) || container?.control !== 'full' || isBuiltInSchema(lastPart(ref))) return;
  const message = `${describe(user.ref)} needs ${describe(ref)}, which is not defined`;
  findings.add('undeclared', user.at, message, 'Define it, or see that it exists before the script runs.');
}

/** An object that is made elsewhere gets an entry for the sake of what is attached to it. */
function addTargets(attachments: readonly Attachment[], builder: AccountBuilder): void {
  for (const { to, at } of attachments) {
    const known = builder.objects.get(to.key);
    const kind = KIND_ORDER.find((each) => KINDS[each].type === to.type);
    const refuse = (message: string, fix: string): undefined =>
      builder.findings.add('impossible-property', at, message, fix);
    if (known?.control === 'none')
      refuse(`the rules set nothing on ${describe(known.ref)}`, 'Give it "alter_only: true".');
    else if (known && !mayStandFor(to.type, known.ref.type))
      refuse(`${to.name} is a ${known.ref.type.toLowerCase()}`, `Write ${known.ref.type}.`);
    else if (!kind)
      refuse(`sfenv attaches nothing to a ${to.type.toLowerCase()}`, 'Do that in an sql entry of a rules file.');
    else if (!known)
      builder.addObject({
        kind,
        ref: to,
        control: 'alter',
        properties: NOTHING,
        tags: NOTHING,
        isOnlyAttached: true,
        at,
      });
  }
}

/** A policy's body may read a table, wherever the policy is declared. */
function draftsAmong({ objects }: AccountBuilder, drafts: readonly Draft[]): Draft[] {
  const written = new Map(drafts.map((draft) => [draft.object.ref.key, draft]));
  return Array.from(objects.values(), (object) => {
    const body = KINDS[object.kind].properties.BODY && object.properties.get('BODY');
    const sightings = body ? sightingsIn(tokenize(body.sql)) : [];
    const draft = written.get(object.ref.key);
    return draft?.contents ? { ...draft, object } : { object, contents: undefined, sightings };
  });
}

function privilegesToRun({ kind }: AccountObject, contents: Contents | undefined): string[] {
  if ((kind !== 'task' && kind !== 'alert') || contents?.form !== 'issued') return [];
  const type = kind.toUpperCase();
  return [
    ...(contents.state === 'STARTED' ? [`EXECUTE ${type}`] : []),
    ...(contents.clauses.has('WAREHOUSE') ? [] : [`EXECUTE MANAGED ${type}`]),
  ];
}

/** A graph has one finalizer. Of F(A) and F(A, B DEFAULT 1) there can be only one too, since a call could mean either. */
function slotOf({ ref }: AccountObject, contents: Contents | undefined): string | undefined {
  if (contents?.form !== 'issued') return undefined;
  const finalized = contents.clauses.get('FINALIZE');
  if (finalized) return `the place of finalizer to ${finalized.canonical}`;
  const required = contents.list?.items;
  return required && `the calls to ${ref.type.toLowerCase()} ${lastPart(ref)}(${required.join(', ')})`;
}

/** Each definition's contents, with what only the others can tell. */
function completedContents(
  all: ReadonlyMap<string, Linked & Draft>,
  needs: Needs,
  { findings }: AccountBuilder,
): Map<string, Contents> {
  const [shapes, graphs] = [new Shapes(all, findings), taskGraphs([...all.values()])];
  const completed = new Map<string, Contents>();
  for (const key of needs.sourcesFirst) {
    const each = all.get(key);
    if (each?.contents?.form === 'table')
      completed.set(key, withParents(each.object, each.contents, [all, needs], findings));
    else if (each?.contents) completed.set(key, { ...each.contents, shape: shapes.of(each), graph: graphs.get(key) });
  }
  return completed;
}

/** The planner sees from this whether CREATE OR ALTER can give a dynamic table its new columns. */
function withColumnOrder(
  { kind, properties }: AccountObject,
  contents: Contents | undefined,
): AccountObject['properties'] {
  const { columns } = (contents?.form === 'issued' && contents.shape) || {};
  if (kind !== 'dynamic table' || !columns) return properties;
  return new Map(properties).set('COLUMN NAMES OR ORDER', listValue(columns, true));
}

export function link(drafts: readonly Draft[], attachments: readonly Attachment[], builder: AccountBuilder): void {
  const { objects, findings } = builder;
  for (const { object } of drafts) builder.addObject(object);
  for (const { object } of drafts) {
    if (object.kind === 'schema')
      objects.set(object.ref.key, settleSchema(object, objects.get(object.ref.parent?.key ?? '')));
    if (object.ref.parent) warnIfMissing(object.ref.parent, object, builder);
  }
  addTargets(attachments, builder);
  const directory = new Directory(objects);
  const linked = draftsAmong(builder, drafts).map((draft) => ({
    ...draft,
    links: directory.linksOf(draft.object, draft.sightings),
  }));
  const needs = new Needs(linked);
  const completed = completedContents(new Map(linked.map((each) => [each.object.ref.key, each])), needs, builder);
  const attachedTo = groupBy(attachments, ({ to }) => to.key);

  for (const each of linked) {
    const { object, links } = each;
    const contents = completed.get(object.ref.key);
    const written = attachedTo.get(object.ref.key)?.map(({ what }) => what) ?? [];
    if (!contents && links.length + written.length === 0) continue;
    const [own, tags] = gatherAttachments(object, written, directory, findings);
    const parents =
      contents?.form === 'table' ? contents.constraints.flatMap(({ parent }) => (parent ? { ref: parent } : [])) : [];
    const definition: Definition = {
      contents,
      attachments: own,
      names: [...links.map(({ ref, flow }) => ({ ref, flow })), ...parents],
      needs: needs.of(each),
      attached: attachedMentions(own),
      slot: slotOf(object, contents),
      accountPrivileges: [...privilegesToRun(object, contents), ...privilegesToAttach(own)],
    };
    const isOfText = KINDS[object.kind].isDefined || links.length > 0;
    const whole = {
      ...object,
      properties: withColumnOrder(object, contents),
      tags,
      definition: isOfText ? definition : undefined,
    };
    objects.set(object.ref.key, whole);
    checkAttachments(whole, objects, findings);
    for (const { ref } of definition.attached) warnIfMissing(ref, object, builder);
  }
}
