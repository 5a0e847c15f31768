import { expect, test } from 'vitest';
import { onClause } from '../../src/model/grant.ts';
import { effectOf } from '../../src/snowflake/effects.ts';

test.each([
  ['CREATE TABLE IF NOT EXISTS d.s.log(a int)', 'create TABLE D.S.LOG'],
  ['create or replace secure view\n"My Db".S."v" as select 1', 'create TABLE "My Db".S."v"'],
  ['CREATE DATABASE ROLE D.R', 'create DATABASE ROLE D.R'],
  ['CREATE DATABASE ROLES', 'create DATABASE ROLES'],
  ['CREATE EXTERNAL ACCESS INTEGRATION API ENABLED = TRUE', 'create INTEGRATION API'],
  [
    'CREATE FUNCTION D.S.F(A INT, B TEXT(10) DEFAULT NULL) RETURNS INT AS $$ 1 $$',
    'create FUNCTION D.S.F(NUMBER,VARCHAR)',
  ],
  ['DROP DYNAMIC TABLE IF EXISTS D.S.T', 'drop TABLE D.S.T'],
  ['CREATE TABLE LOG (A INT)', 'create TABLE LOG, loosely'],
])('%j is %s', (sql, expected) => {
  const { verb, ref, isQualified } = effectOf(sql);
  expect(`${verb} ${ref.key}${isQualified ? '' : ', loosely'}`).toBe(expected);
});

test.each([
  [
    'grant select, insert on table d.s."T" to r with grant option',
    'grant',
    ['SELECT', 'INSERT'],
    'TABLE D.S.T',
    'ROLE R',
  ],
  [
    'REVOKE ALL ON ALL TABLES IN SCHEMA D.S FROM DATABASE ROLE D.R',
    'revoke',
    ['ALL PRIVILEGES'],
    'ALL TABLES IN SCHEMA D.S',
    'DATABASE ROLE D.R',
  ],
  [
    'REVOKE APPLICATION ROLE APP.USERS FROM ROLE "a b"',
    'revoke',
    ['USAGE'],
    'APPLICATION ROLE APP.USERS',
    'ROLE "a b"',
  ],
])('%j is a %s', (sql, verb, privileges, target, grantee) => {
  const { grants, ...effect } = effectOf(sql);
  expect(effect).toEqual({ verb });
  expect(grants.map((grant) => [grant.privilege, onClause(grant.target), grant.grantee.key])).toEqual(
    privileges.map((privilege) => [privilege, target, grantee]),
  );
});

test.each([
  ["alter account set timezone = 'A = B', network_policy=P", 'ACCOUNT', ['TIMEZONE', 'NETWORK_POLICY']],
  ['ALTER USER IF EXISTS JO UNSET EMAIL, COMMENT', 'USER JO', ['EMAIL', 'COMMENT']],
  ['ALTER USER JO SET AUTHENTICATION POLICY D.S.P', 'USER JO', ['AUTHENTICATION POLICY']],
  ['ALTER TABLE D.S.T UNSET TAG G.T.PII', 'TABLE D.S.T', ['G.T.PII']],
])('%j changes settings', (sql, key, settings) => {
  expect(effectOf(sql)).toMatchObject({ verb: 'set', ref: { key }, settings });
});

test.each([
  'CREATE TEMPORARY TABLE D.S.T (A INT)',
  "CREATE TABLE IDENTIFIER('D.S.T') (A INT)",
  'CREATE TABLE D..T (A INT)',
  'CREATE TABLE IF NOT EXISTS D..T (A INT)',
  'CREATE NEWER THING X',
  'EXECUTE IMMEDIATE $$ CREATE TABLE D.S.T (A INT) $$',
  'ALTER TABLE D.S.T RENAME TO D.S.U',
])('nothing is known of %j', (sql) => {
  expect(effectOf(sql)).toBeUndefined();
});
