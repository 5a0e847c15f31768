// Data metric functions on a table, view or dynamic table.
import { readBracketed, readIdentifier, textOf } from './expressions.js';
import { refuse } from './lexer.js';
import { checkArguments } from './protections.js';
import { idsOf, readNames } from './relations.js';
import { overloadsOf } from './routines.js';
import { find } from './state.js';

const VERBS = ['ADD', 'DROP', 'MODIFY'];

export const seesMetrics = (cursor) => VERBS.some((verb) => cursor.sees(`${verb} DATA METRIC FUNCTION`));

/** The functions that a name may mean. One of Snowflake's own is just its name. */
function readCandidates(state, cursor) {
  const path = cursor.path();
  if (path.length === 3 && path[0] === 'SNOWFLAKE' && path[1] === 'CORE') return [path.join('.')];
  const found = overloadsOf(state, path).filter(({ type }) => type === 'DATA METRIC FUNCTION');
  return found.length > 0 ? found : refuse(`DATA METRIC FUNCTION ${path.join('.')} does not exist`);
}

function chooseOverload(session, object, candidates, columns) {
  const [metric, ...others] = candidates;
  if (typeof metric === 'string') return metric;
  try {
    checkArguments(object, columns, metric, /\(TABLE\(([^()]*)\)/.exec(metric.name)[1].split(', '));
  } catch (error) {
    if (others.length === 0) throw error;
    return chooseOverload(session, object, others, columns);
  }
  session.need(metric, 'USAGE');
  return metric;
}

function changeExpectations(cursor, attached, verb) {
  const expectations = { ...attached.expectations };
  // After a comma, a name with no condition starts the next function.
  const continues = () => verb === 'DROP' || cursor.tokens[cursor.at + 2]?.text === '(';
  do {
    const name = readIdentifier(cursor);
    if (name in expectations === (verb === 'ADD'))
      refuse(`expectation ${name} ${verb === 'ADD' ? 'already exists' : 'does not exist'}`);
    if (verb === 'DROP') delete expectations[name];
    else expectations[name] = textOf(readBracketed(cursor));
  } while (continues() && cursor.accept(','));
  attached.expectations = expectations;
}

function changeMetric(session, cursor, object, verb) {
  const { state } = session;
  const candidates = readCandidates(state, cursor);
  cursor.expect('ON');
  const columns = idsOf(state, object, readNames(cursor));
  const { metrics = [] } = object;
  const present = metrics.find((each) => candidates.includes(each.metric) && String(each.columns) === String(columns));
  if (Boolean(present) === (verb === 'ADD')) refuse(`that function is ${present ? 'already' : 'not'} attached`);
  if (verb === 'DROP') object.metrics = metrics.filter((each) => each !== present);
  else if (verb === 'MODIFY') {
    const change = cursor.oneOf(VERBS);
    cursor.expect('EXPECTATION');
    changeExpectations(cursor, present, change);
  } else {
    const added = { metric: chooseOverload(session, object, candidates, columns), columns, expectations: {} };
    if (cursor.accept('EXPECTATION')) changeExpectations(cursor, added, 'ADD');
    if (cursor.accept('EXECUTE AS ROLE')) added.role = find(state, 'ROLE', cursor.path());
    if (added.role) session.need(object, 'SELECT');
    else session.needOwnership(object);
    session.need(state.root, 'EXECUTE DATA METRIC FUNCTION');
    object.metrics = [...metrics, added];
  }
  if (present && !session.active.has(present.role)) session.needOwnership(object);
}

export function alterMetrics(session, cursor, object) {
  const verb = cursor.oneOf(VERBS);
  cursor.expect('DATA METRIC FUNCTION');
  if (session.state.standardEdition) refuse('that takes Enterprise Edition');
  cursor.separated(() => changeMetric(session, cursor, object, verb));
}
