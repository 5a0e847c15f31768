import { expect, test } from 'vitest';
import { codes, folder, sfenv } from '../support/cli.js';

const RULES = `security_integrations: {SCIM: {type: scim, scim_client: okta, run_as_role: PROVISIONER}}
databases: {D: {schemas: {S: {acc_roles: {R: {table: [select]}}}}}}
roles:
  PROVISIONER: {grants: {account: [create user, create role]}}
  FROM_OKTA: {create: false, acc_roles: {D.S: R}}
assertions: {readers: {on: D.S, privilege: select, only: [role FROM_OKTA]}}
`;
const run = (args, stdin) => sfenv(folder(), args, { stdin });

test("a SCIM integration's role goes to acctadm and not to dbadm, and need be held by nobody", async () => {
  expect((await run('', RULES)).stdout.match(/^GRANT ROLE PROVISIONER .*/gm)).toEqual([
    'GRANT ROLE PROVISIONER TO ROLE ACCOUNTADMIN;',
  ]);
  expect(codes((await run('check', RULES)).stderr)).toEqual([]);
});

test('whoever holds it can give itself the roles of the identity provider', async () => {
  const { status, stderr } = await run('check', `${RULES}users: {EVE: {roles: [PROVISIONER]}}`);
  expect([status, stderr]).toEqual([3, expect.stringContaining('user EVE')]);
});

test('access says when only a role that nobody holds has what is asked for', async () => {
  const { stderr } = await run('access --on D.S --privilege select', RULES.replace('create: false, ', ''));
  expect(stderr).toContain('only to roles that nobody holds: FROM_OKTA');
});
