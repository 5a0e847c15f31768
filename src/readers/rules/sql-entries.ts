import { DUTIES } from '../../model/account.js';
import { fold } from '../../snowflake/names.js';
import { splitRawSql } from '../../snowflake/raw-sql.js';
import { type Entry, keyword, type Node } from '../../source/tree.js';
import type { Scope } from './scope.js';

function readStatements({ shapes, findings }: Scope, node: Node | undefined, what: string): string[] {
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
    return fault ? [] : statements;
  });
}

export function readSqlEntry(scope: Scope, { key, value }: Entry): void {
  const { shapes, findings, builder } = scope;
  const fields = shapes.fields(value, `the sql entry ${key.text}`);
  if (scope.environments.presence(fields.take('only_envs')) === 'absent') return;
  const role = shapes.scalar(fields.take('as'), 'as');
  const duty = DUTIES.find((each) => each === keyword(role?.text ?? 'dbadm').replace('sysadm', 'dbadm'));
  const up = fields.take('up');
  const down = readStatements(scope, fields.take('down'), 'down');
  fields.take('comment');
  fields.refuseRest('an sql entry');
  const name = fold(key.text);
  if (!duty)
    findings.add('bad-value', role, `${role?.text} is not an admin role`, `Write one of: ${DUTIES.join(', ')}.`);
  else if (!up)
    findings.add('missing-key', key, `the sql entry ${key.text} has no up`, 'Give it the statement to run.');
  else if (builder.scripts.has(name))
    findings.add('duplicate-name', key, `the sql entry ${name} is defined twice`, 'Rename one of the two.');
  else builder.scripts.set(name, { name, duty, up: readStatements(scope, up, 'up'), down, at: key });
}
