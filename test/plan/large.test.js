// The short cuts that only a large account takes. The generated accounts are too small to reach them.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { makeGrant, membership, on, withChanges } from '../../src/model/grant.ts';
import { GrantTable } from '../../src/model/grant-table.ts';
import { inStatements } from '../../src/snowflake/dcl.ts';
import { makeRef, roleRef } from '../../src/snowflake/names.ts';
import { linksThatMayCycle } from '../../src/snowflake/roles.ts';
import { accountOf, NOTHING, planFor } from '../support/deploy.js';

const anyGrant = fc
  .tuple(fc.constantFrom('USAGE', 'MONITOR', 'MODIFY'), fc.nat(14), fc.nat(2), fc.boolean())
  .map(([privilege, database, role, grantOption]) =>
    withChanges(makeGrant(privilege, on(makeRef('DATABASE', [`D${database}`])), roleRef(`R${role}`)), { grantOption }),
  );

test('a table of grants answers as a Map does, for grantees with few grants and with many', () => {
  const rounds = fc.array(fc.array(anyGrant, { maxLength: 150, size: 'max' }), { maxLength: 3 });
  fc.assert(
    fc.property(rounds, fc.array(anyGrant, { minLength: 30 }), (added, sought) => {
      const [table, map] = [new GrantTable(), new Map()];
      const expectAlike = () => {
        expect([...table]).toEqual([...map]);
        expect([...table.keys()]).toEqual([...map.keys()]);
        expect(table.size).toBe(map.size);
        for (const grant of [...sought, ...map.values()]) {
          expect(table.find(grant)).toBe(map.get(grant.key));
          expect(table.get(grant.key)).toBe(map.get(grant.key));
        }
      };
      for (const round of added) {
        for (const grant of round) {
          if (table.has(grant.key)) table.replace(grant);
          else table.add(grant);
          map.set(grant.key, grant);
        }
        expectAlike();
        table.removeWhere(({ grantOption }) => grantOption);
        for (const [key, { grantOption }] of map) if (grantOption) map.delete(key);
        expectAlike();
      }
    }),
    { numRuns: 30 },
  );
});

test('links into a database count for cycles only when one leads back out', () => {
  const [a, b] = [roleRef('A'), roleRef('B')];
  const [inner, innermost] = [makeRef('DATABASE ROLE', ['D', 'X']), makeRef('DATABASE ROLE', ['D', 'Y'])];
  const [outside, inward, inside] = [membership(b, a), membership(inner, b), membership(innermost, inner)];
  const back = membership(a, innermost);
  expect(linksThatMayCycle([outside, inward, inside])).toEqual([outside, inside]);
  expect(linksThatMayCycle([outside, inward, inside, back])).toEqual([outside, inward, inside, back]);
});

test('no privilege joins the statement that gives a role', () => {
  const [role, holder] = [roleRef('A'), roleRef('B')];
  const statements = inStatements([membership(role, holder), makeGrant('MONITOR', on(role), holder)], 'grant');
  expect(statements.map(({ privileges }) => privileges)).toEqual([['USAGE'], ['MONITOR']]);
});

test('across the batches of a long script, privileges share statements and FUTURE comes before ALL', async () => {
  const DATABASES = 120;
  const database = '{schemas: {S: {acc_roles: {R: {table: [select, insert, update]}}}}}';
  const lines = Array.from({ length: DATABASES }, (_, index) => `  D${index}: ${database}`);
  const { steps } = planFor(NOTHING, await accountOf(`databases:\n${lines.join('\n')}`));
  const waves = new Map(steps.map(({ sql, wave }) => [sql, wave]));
  for (let index = 0; index < DATABASES; index++) {
    const [future, all] = ['FUTURE', 'ALL'].map((scope) =>
      waves.get(`GRANT INSERT, SELECT, UPDATE ON ${scope} TABLES IN SCHEMA D${index}.S TO DATABASE ROLE D${index}.S_R`),
    );
    expect(future).toBeLessThan(all);
  }
  expect(steps.filter(({ sql }) => sql.includes(' TABLES '))).toHaveLength(2 * DATABASES);
});
