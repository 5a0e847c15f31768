// Features for the properties that are about security objects, which the default pairs have only a few of at a time.
import { IN_A_SCHEMA, IN_THE_ACCOUNT } from './security-variants.js';

const sections = (...names) => ['databases', 'schemas', ...names].map((name) => `section ${name}`);

/** These would keep the objects out, or make a pair slow for nothing. */
const without = ['admin grants', 'changing admins', 'large', 'rare types', 'sql'];

/** Every sort of every kind. */
export const ALL_SECURITY = {
  always: [
    'security',
    'every variant',
    'account',
    'section tag definitions',
    ...sections('roles', ...Object.keys({ ...IN_A_SCHEMA, ...IN_THE_ACCOUNT })),
  ],
  without,
  share: 0.8,
};

/** Policies on users, tags and the account. */
export const ATTACHMENTS = {
  always: ['security', 'account', ...sections('users', 'policies', 'tag definitions', ...Object.keys(IN_A_SCHEMA))],
  without,
  share: 0.5,
};
