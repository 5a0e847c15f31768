// File formats, sequences, streams and pipes.
import { readCounter } from './columns.js';
import { changeProperties, checkFixed, readProperties } from './content-settings.js';
import { acceptAny, qualified, readUntil, textOf } from './expressions.js';
import { Cursor, refuse } from './lexer.js';
import { find } from './state.js';

export function defineFileFormat(session, cursor, format, { mode, present }) {
  format.props.TYPE = 'CSV';
  readProperties(session, cursor, format);
  if (present?.props.TYPE && mode === 'OR ALTER') checkFixed(present, format, ['TYPE']);
}

function readOrder(cursor, { props }) {
  const word = acceptAny(cursor, ['ORDER', 'NOORDER']);
  if (word === 'ORDER') props.ORDER = 'TRUE';
  else if (word) delete props.ORDER;
  return word;
}

export function defineSequence(session, cursor, sequence) {
  const { props } = sequence;
  cursor.accept('WITH');
  readProperties(session, cursor, sequence, {
    clause: () => readCounter(cursor, props) || readOrder(cursor, sequence),
  });
  forgetUsualCounts(props);
}

function forgetUsualCounts(props) {
  for (const name of ['START', 'INCREMENT']) if (props[name] === '1') delete props[name];
}

/** The increment has a statement of its own, while the order and the comment may share one. */
export function alterSequence(session, cursor, sequence) {
  const { props } = sequence;
  if (cursor.sees('SET INCREMENT') || cursor.sees('INCREMENT')) {
    cursor.accept('SET');
    readCounter(cursor, props);
    forgetUsualCounts(props);
  } else if (cursor.sees('SET ORDER') || cursor.sees('SET NOORDER')) {
    cursor.expect('SET');
    if (cursor.sees('ORDER') && !props.ORDER) refuse('a NOORDER sequence cannot become ORDER');
    readOrder(cursor, sequence);
    readProperties(session, cursor, sequence);
  } else changeProperties(session, cursor, sequence);
}

export function defineStream(session, cursor, stream, statement) {
  statement.copiesGrants = cursor.accept('COPY GRANTS');
  cursor.expect('ON');
  const type = cursor.oneOf(['TABLE', 'VIEW', 'DYNAMIC TABLE', 'EXTERNAL TABLE', 'EVENT TABLE', 'STAGE']);
  stream.source = find(session.state, type, qualified(stream.parent, cursor.path()));
  session.need(stream.source, type === 'STAGE' ? undefined : 'SELECT');
  // Where a stream starts is no part of what it is.
  if (acceptAny(cursor, ['AT (', 'BEFORE ('])) {
    readUntil(cursor);
    cursor.expect(')');
  }
  readProperties(session, cursor, stream);
}

export function definePipe(session, cursor, pipe) {
  readProperties(session, cursor, pipe, { stops: () => cursor.sees('AS') });
  cursor.expect('AS');
  const tokens = readUntil(cursor);
  const copy = new Cursor(tokens);
  copy.accept('(');
  copy.expect('COPY INTO');
  pipe.source = find(session.state, 'TABLE', qualified(pipe.parent, copy.path()));
  session.need(pipe.source, 'INSERT');
  pipe.props.BODY = textOf(tokens);
  pipe.running = true;
}

export function alterPipe(session, cursor, pipe) {
  if (changeProperties(session, cursor, pipe).includes('PIPE_EXECUTION_PAUSED'))
    pipe.running = !pipe.props.PIPE_EXECUTION_PAUSED;
}
