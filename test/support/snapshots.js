import { expect } from 'vitest';
import { sqlName } from '../model/account.js';
import { pluralOf, TYPES } from '../model/facts.js';
import { show } from '../model/show.js';
import { databaseOf, isRole } from '../model/state.js';
import { sfenv, write } from './cli.js';

/** Follows the rounds of snapshot-sql as a user would, and gives the names of the files. `scripts` collects what was run. */
export async function exportSnapshot(cwd, model, rules = ['rules.yaml'], scripts = []) {
  const files = [];
  for (;;) {
    const { stdout, status, stderr } = await sfenv(cwd, [
      'snapshot-sql',
      ...rules,
      ...(files.length > 0 ? ['--snapshot', ...files] : []),
    ]);
    expect(status, stderr).toBe(0);
    if (stdout === '') return files;
    expect(files.length).toBeLessThan(model.objects().length > 10_000 ? 4 : 3);
    scripts.push(stdout);
    const results = show(model.state, stdout);
    files.push(`${files.length + 1}.json`);
    write(cwd, { [files.at(-1)]: JSON.stringify(results, null, 2) });
  }
}

/** The script that brings the model to the rules in `cwd`. */
export async function repair(cwd, model, ...flags) {
  const files = await exportSnapshot(cwd, model);
  const env = { SECRET_ONE: 'value of SECRET_ONE', SECRET_TWO: 'value of SECRET_TWO' };
  const { stdout, status, stderr } = await sfenv(cwd, ['rules.yaml', ...flags, '--snapshot', ...files], { env });
  expect(status, stderr).toBe(0);
  return stdout;
}

// Whether ALL PRIVILEGES gave a rarer one cannot be told from a snapshot in which its only holder lacks it.
const ALWAYS_IN_ALL =
  /^(SELECT|INSERT|UPDATE|DELETE|TRUNCATE|REFERENCES|USAGE|READ|WRITE|MONITOR|OPERATE|MODIFY|CREATE (DATABASE ROLE|SCHEMA|TABLE|VIEW|STAGE))$/;

const ALTERS = {
  COMMENT: "'by hand'",
  WAREHOUSE_SIZE: 'X4LARGE',
  AUTO_SUSPEND: '7',
  LAST_NAME: "'Else'",
  DISABLED: 'TRUE',
  DEFAULT_ROLE: 'PUBLIC',
  DATA_RETENTION_TIME_IN_DAYS: '1',
  CREDIT_QUOTA: '3',
};

/** What the rules say of an object of the model. */
export function declaredIn(account, object) {
  return [...account.objects.values()].find(
    ({ ref }) =>
      ref.type === object.type &&
      ref.path.map((part) => `"${part.replaceAll('"', '""')}"`).join('.') === sqlName(object),
  );
}

/** One change by hand, to something that the rules have a say over. `pick` chooses from a list. */
export function tampering(model, account, pick) {
  const declared = (object) => declaredIn(account, object);
  const name = (object) => `${object.type} ${sqlName(object)}`;
  const own = model.objects().filter((object) => declared(object)?.control === 'full');
  const roles = own.filter((object) => isRole(object) && !declared(object).shared);
  const role = pick(roles);
  const option = pick(['', '', ' WITH GRANT OPTION']);
  const reachable = model.objects().filter((object) => role?.type === 'ROLE' || databaseOf(object) === role?.parent);
  const target = pick(reachable.filter(({ type }) => TYPES[type].privileges.length > 0));
  const holdersOfAll = [...account.grants.values()].filter(({ privilege }) => privilege === 'ALL PRIVILEGES');
  const wouldBeMissed = ({ privilege, grantee }) =>
    ALWAYS_IN_ALL.test(privilege) || !holdersOfAll.some((grant) => grant.grantee.path.at(-1) === grantee.name);
  const given = pick(
    model.objects().flatMap((object) =>
      object.grants
        .filter(
          ({ grantee, privilege }) =>
            wouldBeMissed({ privilege, grantee }) &&
            grantee.parent !== object &&
            !object.system &&
            // No round asks who holds a database role that the rules only mention.
            (object.type !== 'DATABASE ROLE' || declared(object)) &&
            (declared(object)?.control === 'full' || declared(grantee)?.control === 'full') &&
            !/^(ONE|TWO)_/.test(object.name),
        )
        .map((grant) => [object, grant]),
    ),
  );
  const future = pick(
    model.objects().flatMap((object) => object.futures.filter(wouldBeMissed).map((grant) => [object, grant])),
  );
  const object = pick(own);
  const property = pick(
    Object.keys(ALTERS).filter(
      (each) => object && declared(object).properties.has(each) && !declared(object).createOnly?.includes(each),
    ),
  );
  const schema = pick(reachable.filter(({ type }) => type === 'SCHEMA'));
  const holder = pick(
    model
      .objects()
      .filter((each) => each.type === 'USER' || (isRole(each) && !each.system && each.name !== 'OUTSIDER')),
  );
  const verb = pick(['REVOKE', 'REVOKE', 'REVOKE GRANT OPTION FOR']);
  const leaf = pick(own.filter(({ type }) => /^(ROLE|USER|WAREHOUSE|DATABASE ROLE|COMPUTE POOL)$/.test(type)));
  const disposable = leaf && !model.objects().some(({ owner }) => owner === leaf);
  return pick(
    [
      role && target && `GRANT ${pick(TYPES[target.type].privileges)} ON ${name(target)} TO ${name(role)}${option}`,
      role &&
        schema &&
        `GRANT ${pick(['SELECT', 'DELETE', 'ALL'])} ON ${pick(['ALL', 'FUTURE'])} TABLES IN ${name(schema)} TO ${name(role)}${option}`,
      role && holder && `GRANT ${name(role)} TO ${name(holder)}`,
      given &&
        (isRole(given[0])
          ? `REVOKE ${name(given[0])} FROM ${name(given[1].grantee)}`
          : `${verb} ${given[1].privilege} ON ${name(given[0])} FROM ${name(given[1].grantee)}`),
      future &&
        `REVOKE ${future[1].privilege} ON FUTURE ${pluralOf(future[1].type)} IN ${name(future[0])} FROM ${name(future[1].grantee)}`,
      property && `ALTER ${name(object)} SET ${property} = ${ALTERS[property]}`,
      role?.type === 'ROLE' &&
        object?.type === 'WAREHOUSE' &&
        !account.options.keepOwnership &&
        account.options.adminGrants !== false &&
        `GRANT OWNERSHIP ON ${name(object)} TO ${name(role)} COPY CURRENT GRANTS`,
      disposable && `DROP ${name(leaf)}`,
    ].filter(Boolean),
  );
}
