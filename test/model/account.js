// A model of a Snowflake account that reads SQL text. It shares no code with src/, and it is not Snowflake.
import { alterContent, isAboutContent } from './content-alter.js';
import { createContent, makesContent } from './content-create.js';
import { grant, revoke } from './dcl.js';
import { alter, create, place } from './ddl.js';
import { drop, undrop } from './drop.js';
import { isRoutine } from './facts.js';
import { Cursor, Refused, split } from './lexer.js';
import { faultOf } from './queries.js';
import { Session } from './session.js';
import { accessOf, addObject, descendants, describeState, find, label, newState, pathOf, slot } from './state.js';

export { installApplication } from './application.js';

const STATEMENTS = {
  CREATE: (session, cursor) => (makesContent(cursor) ? createContent : create)(session, cursor),
  ALTER: (session, cursor) => (isAboutContent(cursor) ? alterContent : alter)(session, cursor),
  DROP: drop,
  UNDROP: undrop,
  GRANT: grant,
  REVOKE: revoke,
};

export function sqlName(object) {
  const name = pathOf(object)
    .map((part) => `"${part.replaceAll('"', '""')}"`)
    .join('.');
  return isRoutine(object.type) ? name.replace(/(\([A-Z_, ()]*\))"$/, '"$1') : name;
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

  /** The views and dynamic tables that would fail now. */
  broken() {
    return this.objects()
      .filter((object) => faultOf(this.state, object))
      .map(label)
      .sort();
  }

  access(nameOf = label) {
    return accessOf(this.state, nameOf);
  }

  /** Gives each schema the contents that it lacks, as happens between deployments. `makerOf` gives the role that makes them. */
  populate(makerOf, types = ['TABLE', 'VIEW', 'STAGE']) {
    for (const schema of this.objects('SCHEMA')) {
      const usual = () => find(this.state, 'ROLE', [schema.owner.name === 'OUTSIDER' ? 'OUTSIDER' : makerOf]);
      const maker = typeof makerOf === 'function' ? makerOf(schema) : usual();
      const make = (type, name, props) => {
        if (!maker || schema.children.has(slot(type, name))) return;
        const object = Object.assign(addObject(this.state, type, name, undefined, maker), {
          parent: schema,
          populated: true,
        });
        Object.assign(object.props, props);
        place(this.state, object);
      };
      for (const type of types) make(type, `A_${type.replaceAll(' ', '_')}`);
      if (types.includes('STAGE')) make('STAGE', 'AN_EXTERNAL_STAGE', { URL: 's3://bucket' });
    }
    return this;
  }
}
