import { between, COMMENT, POLICY_LIST, type Properties } from './common/properties.js';
import type { Property, PropertySpec } from './common/property-spec.js';
import { allowList, always, onScale } from './common/risks.js';
import type { KindSpec } from './common/spec.js';

function minutes(least: number, most: number, unset: number): Property {
  const risk = onScale({ unset, unlimited: 0, higher: 'exposure', lower: 'tightens' });
  return { ...between(least, most), default: String(unset), reset: 'default', risk };
}

const ROLES: PropertySpec = {
  type: 'names',
  names: 'ROLE',
  literalUnlessDeclared: true,
  limits: true,
  wholeWords: { ALL: "('ALL')", NONE: '()' },
  reset: 'default',
};

const PROPERTIES: Properties = {
  SESSION_IDLE_TIMEOUT_MINS: minutes(5, 1440, 240),
  SESSION_UI_IDLE_TIMEOUT_MINS: minutes(5, 1440, 1080),
  SESSION_MAX_LIFESPAN_MINS: minutes(0, 43_200, 0),
  SESSION_UI_MAX_LIFESPAN_MINS: minutes(0, 43_200, 0),
  // A role that cannot be secondary gives nothing beside another, and privileges given to a user need them all.
  ALLOWED_SECONDARY_ROLES: {
    ...ROLES,
    default: "('ALL')",
    risk: allowList({ wider: ['exposure'], narrower: ['access-removed', 'tightens'], unset: 'all' }),
  },
  BLOCKED_SECONDARY_ROLES: {
    ...ROLES,
    default: '()',
    risk: allowList({ wider: ['access-removed', 'tightens'], narrower: ['exposure'], unset: 'none' }),
  },
  AGENT_RESTRICTED_SESSION_SCOPE: { type: 'text', risk: always('exposure', 'access-removed') },
  COMMENT,
};

export const SESSION_POLICY: KindSpec = {
  type: 'SESSION POLICY',
  within: 'SCHEMA',
  label: 'Session policies',
  duty: 'dbadm',
  accountPrivileges: [],
  dropHazards: [],
  renames: true,
  tags: 'alter',
  properties: PROPERTIES,
  section: { key: 'session_policies' },
  shown: POLICY_LIST,
  dcm: 'none',
};
