// A model of a Snowflake account that reads SQL text. It shares no code with src/, and it is not Snowflake.
import { grant, revoke } from './dcl.js';
import { alter, create, drop, undrop } from './ddl.js';
import { Cursor, Refused, split } from './lexer.js';
import { Session } from './session.js';
import { accessOf, descendants, describeState, label, newState, pathOf } from './state.js';

const STATEMENTS = { CREATE: create, ALTER: alter, DROP: drop, UNDROP: undrop, GRANT: grant, REVOKE: revoke };

export function sqlName(object) {
  return pathOf(object)
    .map((part) => `"${part.replaceAll('"', '""')}"`)
    .join('.');
}

export class ModelAccount {
  constructor(state = newState()) {
    this.state = state;
  }

  clone() {
    return new ModelAccount(structuredClone(this.state));
  }

  /** Stops at the first refusal that is not `tolerated`. `after` sees each statement, and what an ON ALL reached. */
  run(script, after, tolerated) {
    const session = new Session(this.state);
    for (const { text, tokens } of split(script)) {
      const cursor = new Cursor(tokens);
      let reached;
      try {
        if (cursor.accept('USE ROLE')) {
          session.use(cursor.path());
          cursor.end();
          continue;
        }
        reached = STATEMENTS[cursor.oneOf(Object.keys(STATEMENTS))](session, cursor);
      } catch (error) {
        if (error instanceof Refused && tolerated?.(text, error.message)) continue;
        if (error instanceof Refused) error.message += `\n  in: ${text}`;
        throw error;
      }
      after?.(text, reached);
    }
    return this;
  }

  objects(type) {
    return descendants(this.state.root).filter((object) => !type || object.type === type);
  }

  describe() {
    return describeState(this.state);
  }

  access(nameOf = label) {
    return accessOf(this.state, nameOf);
  }

  /** Gives each schema the contents that it lacks, made by the schema's own people as happens between deployments. */
  populate(dbadm, types = ['TABLE', 'VIEW', 'STAGE']) {
    for (const schema of this.objects('SCHEMA')) {
      const maker = schema.owner.name === 'OUTSIDER' ? 'OUTSIDER' : dbadm;
      const made = types.map((type) => `CREATE ${type} IF NOT EXISTS ${sqlName(schema)}.A_${type};`);
      made.push(`CREATE STAGE IF NOT EXISTS ${sqlName(schema)}.AN_EXTERNAL_STAGE URL = 's3://bucket';`);
      this.run(`USE ROLE ${maker}; ${made.join(' ')}`);
    }
    return this;
  }
}
