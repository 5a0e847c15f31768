import type { RawStatement } from '../../model/account.js';
import { DUTIES } from '../../model/account.js';
import type { Ref } from '../../model/ref.js';
import { effectOf } from '../../snowflake/effects.js';
import { fold } from '../../snowflake/names.js';
import { splitRawSql } from '../../snowflake/raw-sql.js';
import type { Scalar } from '../../source/tree.js';
import { type Entry, keyword, type Node } from '../../source/tree.js';
import { readTargets } from '../common/targets.js';
import type { Scope } from './scope.js';

function readStatements({ shapes, findings }: Scope, node: Node | undefined, what: string): RawStatement[] {
  return shapes.scalars(node, what).flatMap((written) => {
    const { statements, fault, substituted } = splitRawSql(written.text);
    if (fault) findings.add('bad-value', written, `this SQL cannot go into a script: ${fault}`, 'Mend it.');
    if (substituted)
      findings.add(
        'client-substitution',
        written,
        `this SQL holds ${substituted}, which a client may substitute`,
        'Run the script with templating turned off.',
      );
    return fault ? [] : statements.map((sql) => ({ sql, effect: effectOf(sql) }));
  });
}

/** One of `provides` or `needs`, in the words of a grant's key: `integration S3_LAKE`. */
function readObject(scope: Scope, written: Scalar, what: string): Ref[] {
  const { findings } = scope;
  const text = written.text.trim();
  if (!/\s/.test(text) || /\sin\s+(schema|database)\s/i.test(text.replace(/"[^"]*"/g, ''))) {
    const fix = 'Write its type and its full name, such as "integration S3_LAKE" or "table DB.SCHEMA.LOG".';
    findings.add('bad-value', written, `${what} names single objects, and ${text} is not one`, fix);
    return [];
  }
  return readTargets(text, written, (type, name) => scope.objectNamed(type, name), findings).map(({ ref }) => ref);
}

function readObjects(scope: Scope, node: Node | undefined, what: string): Ref[] {
  return scope.shapes.scalars(node, what).flatMap((written) => readObject(scope, written, what));
}

export function readSqlEntry(scope: Scope, { key, value }: Entry): void {
  const { shapes, findings, builder } = scope;
  const fields = shapes.fields(value, `the sql entry ${key.text}`);
  if (scope.environments.presence(fields.take('only_envs')) === 'absent') return;
  const role = shapes.scalar(fields.take('as'), 'as');
  const duty = DUTIES.find((each) => each === keyword(role?.text ?? 'dbadm').replace('sysadm', 'dbadm'));
  const up = fields.take('up');
  const down = readStatements(scope, fields.take('down'), 'down');
  const [provides, needs] = [fields.take('provides'), fields.take('needs')];
  const holdsData = shapes.boolean(fields.take('holds_data'), 'holds_data') ?? true;
  fields.take('comment');
  fields.refuseRest('an sql entry');
  const name = fold(key.text);
  if (!duty)
    findings.add('bad-value', role, `${role?.text} is not an admin role`, `Write one of: ${DUTIES.join(', ')}.`);
  else if (!up)
    findings.add('missing-key', key, `the sql entry ${key.text} has no up`, 'Give it the statement to run.');
  else if (builder.scripts.has(name))
    findings.add('duplicate-name', key, `the sql entry ${name} is defined twice`, 'Rename one of the two.');
  else
    builder.scripts.set(name, {
      name,
      duty,
      up: readStatements(scope, up, 'up'),
      down,
      // The sql section is read last, so every name that these may use is declared by now.
      provides: readObjects(scope, provides, 'provides'),
      needs: needs && readObjects(scope, needs, 'needs'),
      holdsData,
      at: key,
    });
}
