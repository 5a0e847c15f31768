// Tasks and alerts. `running` is whether one is started; a task comes `after` others, or `finalizes` a root.
import { changeProperties, readProperties } from './content-settings.js';
import { qualified, readAction, readBracketed, readUntil, textOf } from './expressions.js';
import { refuse } from './lexer.js';
import { pathInString } from './links.js';
import { Session } from './session.js';
import { find, futuresFor, label } from './state.js';

const linksOf = ({ after = [], finalizes }) => (finalizes ? [...after, finalizes] : after);
const isRoot = (task) => linksOf(task).length === 0;
const tasksBeside = ({ parent }) => [...parent.children.values()].filter(({ type }) => type === 'TASK');

/** It ends even on a cycle, which an ALTER holds until it is refused. */
function above(task) {
  const all = new Set(linksOf(task));
  for (const each of all) for (const other of linksOf(each)) all.add(other);
  return [...all];
}

/** A root or a lone task is its own root. */
function checkRootSuspended(task) {
  const started = [task, ...above(task)].find((each) => isRoot(each) && each.running);
  if (started) refuse(`${label(started)} must be suspended first`);
}

/** Only a lone task can be dropped while it is started. */
export function checkTaskDrop(task) {
  if (!isRoot(task) || tasksBeside(task).some((other) => linksOf(other).includes(task))) checkRootSuspended(task);
}

/** A task that loses its last predecessor is left suspended. */
export function cutLinks(task, isCut) {
  if (!linksOf(task).some(isCut)) return;
  task.after = task.after?.filter((other) => !isCut(other));
  if (task.finalizes && isCut(task.finalizes)) task.finalizes = undefined;
  if (isRoot(task)) task.running = false;
}

function readTask({ state }, cursor, { parent }) {
  const path = cursor.next?.kind === 'string' ? pathInString(cursor.take('string')) : cursor.path();
  return find(state, 'TASK', qualified(parent, path));
}

/** Holds the links of `wanted` against the graph. `present` is the task that is to have them, if it exists. */
function checkGraph(wanted, present, owner) {
  const { after = [], finalizes, props, parent } = wanted;
  const others = tasksBeside(wanted).filter((each) => each !== present);
  for (const other of linksOf(wanted)) {
    if (other.parent !== parent || other.owner !== owner) refuse('a graph has one schema and one owner');
    if (other === present || above(other).includes(present)) refuse('that would make a cycle');
    if (other.finalizes) refuse('a finalizer has no children');
    checkRootSuspended(other);
  }
  if (!isRoot(wanted) && props.SCHEDULE) refuse('only a root has a schedule');
  if (props.WAREHOUSE && props.USER_TASK_MANAGED_INITIAL_WAREHOUSE_SIZE)
    refuse('a task is serverless or has a warehouse');
  if (!present && !finalizes) return;
  const finalized = (task) => task && others.some((each) => each.finalizes === task);
  if ((finalizes && !isRoot(finalizes)) || (!isRoot(wanted) && finalized(present)))
    refuse('only a root has a finalizer');
  if (finalized(finalizes)) refuse('a root has one finalizer');
  if (finalizes && (after.length > 0 || others.some((each) => each.after?.includes(present))))
    refuse('a finalizer has no predecessors and no children');
}

function definitionOf({ props, after = [], finalizes }) {
  return JSON.stringify([Object.entries(props).sort(), after.map(({ id }) => id).sort(), finalizes?.id]);
}

/** STARTED and SUSPENDED are only for a project's definitions, and must not pass as the end of a condition. */
function readCondition(cursor) {
  const tokens = readUntil(cursor, () => cursor.sees('AS'));
  const { kind, text } = tokens.at(-1);
  if (kind === 'word' && /^(STARTED|SUSPENDED)$/.test(text)) refuse(`syntax error: unexpected ${text}`);
  return textOf(tokens);
}

export function defineTask(session, cursor, task, { mode, present }) {
  const clause = () => {
    if (cursor.accept('AFTER')) task.after = [...new Set(cursor.separated(() => readTask(session, cursor, task)))];
    else if (cursor.accept('FINALIZE =')) task.finalizes = readTask(session, cursor, task);
    else if (cursor.accept('EXECUTE AS USER')) task.props.EXECUTE_AS = find(session.state, 'USER', cursor.path()).name;
    else if (cursor.accept('WHEN')) task.props.WHEN = readCondition(cursor);
    else return false;
    return true;
  };
  readProperties(session, cursor, task, { stops: () => cursor.sees('AS'), clause });
  cursor.expect('AS');
  task.props.BODY = readAction(cursor);
  const alters = present && mode === 'OR ALTER';
  if (alters ? definitionOf(present) === definitionOf(task) : present && !mode) return;
  if (alters) checkRootSuspended(present);
  const heir = futuresFor(task.parent, 'TASK').find(({ privilege }) => privilege === 'OWNERSHIP')?.grantee;
  checkGraph(task, present, alters ? present.owner : (heir ?? task.owner));
  task.running = alters && present.running && !isRoot(task);
}

export function defineAlert(session, cursor, alert, { mode, present }) {
  readProperties(session, cursor, alert, { stops: () => cursor.sees('IF') });
  cursor.expect('IF ( EXISTS');
  alert.props.CONDITION = textOf(readBracketed(cursor));
  cursor.expect(') THEN');
  alert.props.BODY = readAction(cursor);
  if (present?.props.BODY && mode === 'OR ALTER' && Boolean(present.props.SCHEDULE) !== Boolean(alert.props.SCHEDULE))
    refuse('an alert cannot pass between a schedule and new data');
}

/** SUSPEND or RESUME. It is the owner, and not who resumes it, that must be able to run it. */
export function switchState(session, cursor, object) {
  const { state } = session;
  const resumes = cursor.oneOf(['SUSPEND', 'RESUME']) === 'RESUME';
  session.need(object, 'OPERATE');
  if (!isRoot(object)) checkRootSuspended(object);
  if (resumes) {
    const owner = Object.assign(new Session(state), { role: object.owner });
    owner.need(state.root, `EXECUTE ${object.type}`);
    if (object.props.WAREHOUSE) owner.need(find(state, 'WAREHOUSE', [object.props.WAREHOUSE]), 'USAGE');
  }
  object.running = resumes;
}

export function alterTask(session, cursor, task) {
  const readTasks = () => cursor.separated(() => readTask(session, cursor, task));
  checkRootSuspended(task);
  if (cursor.accept('ADD AFTER')) task.after = [...new Set([...(task.after ?? []), ...readTasks()])];
  else if (cursor.accept('REMOVE AFTER')) for (const gone of readTasks()) cutLinks(task, (other) => other === gone);
  else if (cursor.accept('SET FINALIZE =')) task.finalizes = readTask(session, cursor, task);
  else if (cursor.accept('UNSET FINALIZE')) cutLinks(task, (other) => other === task.finalizes);
  else if (cursor.accept('MODIFY AS')) task.props.BODY = readAction(cursor);
  else if (cursor.accept('MODIFY WHEN')) task.props.WHEN = readCondition(cursor);
  else if (cursor.accept('REMOVE WHEN')) delete task.props.WHEN;
  else changeProperties(session, cursor, task);
  checkGraph(task, task, task.owner);
}
