// Names that point at a spec's entries. One that points at nothing is an error: as a slip, it would revoke what was meant.

import type { Findings } from '../../model/diagnostic.js';
import { nearest, suggest } from '../../model/nearest.js';
import type { Ref } from '../../model/ref.js';
import { objectName, objectPath, principalName } from '../../snowflake/kept-case.js';
import { makeRef, roleRef } from '../../snowflake/names.js';
import { SYSTEM_ROLES } from '../../snowflake/roles.js';
import type { Scalar } from '../../source/tree.js';
import { checked } from '../common/refs.js';
import type { Spec } from './entities.js';
import { type SpecSection, VERSIONS_READ } from './keys.js';

const MOST_SUGGESTIONS = 200;

/** A later tundra asks the account which sort a dotted role is. These look like database roles of SNOWFLAKE, and are not. */
const APPLICATION_ROLES = [
  'SNOWFLAKE.AI_OBSERVABILITY_READER',
  'SNOWFLAKE.CORTEX_ANALYST_REQUESTS_VIEWER',
  'SNOWFLAKE.DATA_QUALITY_MONITORING_VIEWER',
];

export class References {
  #strays = 0;

  constructor(
    private readonly spec: Spec,
    private readonly findings: Findings,
  ) {}

  #candidates(section: SpecSection): string[] {
    if (this.#strays++ >= MOST_SUGGESTIONS) return [];
    return Array.from(this.spec[section].values(), ({ name }) => name.text);
  }

  requireDefined(section: SpecSection, name: string, at: Scalar): void {
    if (this.spec[section].has(name)) return;
    const fix = suggest(name, this.#candidates(section), `Add it under ${section}.`);
    this.findings.addTolerable('undeclared', at, `${name} is not among the spec's ${section}`, fix);
  }

  object(section: SpecSection, type: string, written: Scalar): Ref {
    const name = objectName(written.text);
    if (name.includes('*')) this.findings.add('bad-name', written, `${section} takes no pattern`, 'Name each one.');
    else this.requireDefined(section, name, written);
    return checked(makeRef(type, [name]), written, this.findings);
  }

  /** A spec defines no database roles, so a slip in a role such as `jo.doe` looks like one. */
  #vetDatabaseRole(database: string, holder: Ref, written: Scalar): void {
    if (APPLICATION_ROLES.includes(written.text.trim().toUpperCase())) {
      const message = `${written.text} is an application role, which only a newer tundra takes in member_of`;
      this.findings.addTolerable('bad-name', written, message, `${VERSIONS_READ} Take it out, and grant it by hand.`);
    }
    if (database === 'SNOWFLAKE' || this.spec.databases.has(database)) return;
    const message = `${written.text} is neither among the spec's roles nor in one of its databases`;
    const match = nearest(written.text, this.#candidates('roles'));
    const fix = `It is taken as a database role, and not as an application's. Add its database under databases. ${VERSIONS_READ}`;
    if (match) this.findings.addTolerable('undeclared', written, message, `Did you mean ${match}?`);
    else if (holder.type === 'USER') this.findings.addTolerable('undeclared', written, message, fix);
    else this.findings.add('undeclared', written, message, fix);
  }

  /** A role in the `member_of` of `holder`. */
  role(written: Scalar, holder: Ref): Ref {
    const name = principalName(written.text);
    const path = objectPath(written.text);
    if (name.includes('*')) {
      const fix = 'Only a role\'s member_of takes "*", and only alone.';
      this.findings.add('bad-name', written, 'a role cannot be a pattern here', fix);
    } else if (path.length === 2 && !this.spec.roles.has(name)) {
      this.#vetDatabaseRole(path[0] ?? '', holder, written);
      return checked(makeRef('DATABASE ROLE', path), written, this.findings);
    } else if (!SYSTEM_ROLES.has(roleRef(name).key)) this.requireDefined('roles', name, written);
    return checked(roleRef(name), written, this.findings);
  }
}
