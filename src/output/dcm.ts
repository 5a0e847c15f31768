// A Snowflake DCM project: the objects and grants that DCM can define, and a script for the rest.

import { stringify } from 'yaml';
import { INHERITED_GRANTS_FEATURE } from '../kinds/account.js';
import { definition } from '../kinds/common/ddl.js';
import { propertyMentions, tagMentions } from '../kinds/common/mentions.js';
import { objectsInKindOrder, propertySpec } from '../kinds/index.js';
import { KINDS } from '../kinds/registry.js';
import { type Account, type AccountObject, NOTHING } from '../model/account.js';
import { groupBy, sortBy } from '../model/collections.js';
import { type Grant, isInherited, OWNERSHIP, onClause } from '../model/grant.js';
import { enclosing, typeAndName } from '../model/ref.js';
import { withFuturesByName } from '../plan/grants/wide-grants.js';
import { planChange } from '../plan/index.js';
import { grantSql, inStatements } from '../snowflake/dcl.js';
import { literal } from '../snowflake/literals.js';
import { managesContainer } from '../snowflake/powers.js';
import { isSealed } from '../snowflake/secrets.js';
import { renderSql } from './sql.js';

/** As much of the object as DEFINE holds. */
function definable(object: AccountObject): AccountObject | undefined {
  const { kind, control, properties, tags } = object;
  if (object.isOnlyAttached) return object;
  if (control !== 'full' || KINDS[kind].dcm === 'none' || [...properties.values()].some(({ sql }) => isSealed(sql)))
    return undefined;
  return {
    ...object,
    properties: new Map([...properties].filter(([name]) => propertySpec(kind, name)?.only !== 'alter')),
    tags: KINDS[kind].dcm === 'with tags' ? tags : NOTHING,
  };
}

/**
 * The keys of what the companion makes. It runs after the project, so that includes whatever names such an object or is in
 * one: a stage on a declared integration, or a network policy with a declared rule.
 */
function madeLater({ objects }: Account): Set<string> {
  const own = [...objects.values()].filter(({ control }) => control === 'full');
  const later = new Set(own.filter((object) => !definable(object)).map(({ ref }) => ref.key));
  function mustWait(object: AccountObject): boolean {
    const defined = definable(object);
    if (!defined || later.has(object.ref.key)) return false;
    const { needs = [], attached = [] } = defined.definition ?? {};
    const mentions = [...propertyMentions(defined), ...tagMentions(defined.tags.values()), ...needs, ...attached];
    const named = mentions.map(({ ref }) => ref);
    return [object.ref, ...named].some((ref) => enclosing(ref, later));
  }
  for (let waiting = own.filter(mustWait); waiting.length > 0; waiting = own.filter(mustWait))
    for (const { ref } of waiting) later.add(ref.key);
  return later;
}

/** The part of the account that the project itself deploys. */
function projectPart(account: Account): Account {
  const later = madeLater(account);
  const objects = new Map<string, AccountObject>();
  for (const [key, object] of account.objects) {
    const defined = object.control === 'none' ? object : definable(object);
    if (defined && !later.has(key)) objects.set(key, defined);
  }
  const grants = [...withFuturesByName(account, account.grants)].filter(
    ([, { target, grantee }]) => !enclosing(target.ref, later) && !later.has(grantee.key),
  );
  return { ...account, objects, grants: new Map(grants), scripts: NOTHING };
}

function grantStatements(grants: Iterable<Grant>): string[] {
  const sorted = sortBy(grants, ({ grantee, target, privilege }) => `${grantee.key}\0${target.key}\0${privilege}`);
  return inStatements(sorted, 'grant').map(({ grant, privileges }) =>
    // DCM moves ownership without COPY CURRENT GRANTS.
    grant.privilege === OWNERSHIP
      ? `GRANT OWNERSHIP ON ${onClause(grant.target)} TO ${grant.grantee.key}`
      : grantSql(grant, privileges),
  );
}

function definitions({ objects, grants, definitions: planner }: Account): string {
  const defined = objectsInKindOrder(
    [...objects.values()].filter(({ control, isOnlyAttached }) => control === 'full' || isOnlyAttached),
  );
  const groups = [...groupBy(defined, ({ kind }) => kind)].map(([kind, all]): [string, string[]] => [
    KINDS[kind].label,
    all.flatMap((object) =>
      KINDS[kind].isDefined || object.isOnlyAttached
        ? (planner?.inProject(object) ?? [])
        : `DEFINE ${definition(object)}`,
    ),
  ]);
  const tags = defined.flatMap(({ ref, tags }) =>
    sortBy(tags.values(), ({ tag }) => tag.name).map(
      ({ tag, value }) => `ATTACH TAG ${tag.name} = ${literal(value)} TO ${typeAndName(ref)}`,
    ),
  );
  const needsFeature = [...grants.values()].some((grant) => isInherited(grant) || managesContainer(grant));
  const title = needsFeature ? `Grants. Enable the account's ${INHERITED_GRANTS_FEATURE} before you deploy` : 'Grants';
  groups.push(['Tags', tags], [title, grantStatements(grants.values())]);
  return groups
    .filter(([, statements]) => statements.length > 0)
    .map(([title, statements]) => `-- ${title}\n${statements.map((sql) => `${sql};\n`).join('')}`)
    .join('\n');
}

/** The project's files, by path. Each Account is one target, and its environment's name must be a plain word. */
export function renderDcm(accounts: readonly Account[]): Map<string, string> {
  const manifest = {
    manifest_version: 2,
    type: 'DCM_PROJECT',
    default_target: (accounts.find(({ env }) => env === 'DEV') ?? accounts[0])?.env,
    targets: new Map(
      accounts.map(({ env, admins }) => [
        env,
        {
          account_identifier: 'MYORG-MYACCOUNT',
          project_name: `MYDB.MYSCHEMA.ACCESS_${env.replaceAll('-', '_')}`,
          project_owner: admins?.dbadm.name ?? 'SYSADMIN',
          templating_config: env,
        },
      ]),
    ),
    templating: { configurations: new Map(accounts.map(({ env }) => [env, { env }])) },
  };
  const files = new Map([
    ['manifest.yml', `# Fill in each target's account_identifier and project_name.\n${stringify(manifest)}`],
  ]);
  for (const account of accounts) {
    const name = account.env.toLowerCase();
    const part = projectPart(account);
    // Neither a name nor a literal can hold Jinja's marks, so nothing here needs escaping.
    files.set(
      `sources/definitions/${name}.sql`,
      accounts.length > 1
        ? `{% if env == '${account.env}' %}\n\n${definitions(part)}\n{% endif %}\n`
        : definitions(part),
    );
    // The project's owner will own the roles, so the remaining grants take MANAGE GRANTS.
    const { steps, ...plan } = planChange({ ...part, options: {} }, { ...account, options: { adminGrants: false } });
    const script = renderSql({ ...plan, steps, findings: [] }, (variable) => `'<% ${variable} %>'`);
    files.set(
      `companion/${name}.sql`,
      `-- What DCM cannot hold. Run this after deploying the target ${account.env}.\n${script && `\n${script}`}`,
    );
  }
  return files;
}
