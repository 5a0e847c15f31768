import { Document, isScalar, visit } from 'yaml';
import { KIND_ORDER, kindOfType, kindsWithin } from '../../kinds/index.js';
import { KINDS } from '../../kinds/registry.js';
import type { SqlEntry } from '../../model/account.js';
import { type Account, type AccountObject, DUTIES, NOTHING } from '../../model/account.js';
import { groupBy, remember, sortBy } from '../../model/collections.js';
import { type Grant, IMPORTED_PRIVILEGES, isMembership } from '../../model/grant.js';
import { describe, isApplicationRole, outermost, type Ref } from '../../model/ref.js';
import { inQuotes } from '../../snowflake/names.js';
import { DEFAULT_ADMINS } from '../../snowflake/roles.js';
import { grantsBody, statedGrants } from './grants.js';
import { accountBody, type Body, bodyOf, keyFor } from './values.js';

const FLOW_WIDTH = 80;

/** The declared objects, and as made elsewhere whatever else a rules file would be warned for not declaring. */
function objectsToDeclare(account: Account, grants: readonly Grant[]): Map<string, AccountObject> {
  const objects = new Map(account.objects);
  const imported = new Set(
    grants.filter(({ privilege }) => privilege === IMPORTED_PRIVILEGES).map(({ target }) => target.key),
  );
  const declare = (ref: Ref | undefined): void => {
    const kind = imported.has(ref?.key ?? '') ? 'import' : kindOfType(ref?.type ?? '');
    if (!ref || objects.has(ref.key)) return;
    declare(ref.parent);
    const isInImport = ref.parent !== undefined && objects.get(outermost(ref).key)?.kind === 'import';
    // What is inside a schema can be named without being declared, and so can an integration, whose sort is not known.
    const isOnlyNamed =
      kind !== undefined && (KINDS[kind].within === 'SCHEMA' || KINDS[kind].isSingle || KINDS[kind].neverReplaced);
    if (!kind || isOnlyNamed || isInImport) return;
    objects.set(ref.key, { kind, ref, control: 'none', properties: NOTHING, tags: NOTHING });
  };
  for (const grant of grants) {
    declare(grant.grantee);
    if (!isMembership(grant) || grant.grantee.type === 'SHARE') declare(grant.target.ref);
  }
  for (const { ref, properties, control } of account.objects.values()) {
    declare(ref.parent);
    for (const value of control === 'none' ? [] : properties.values())
      for (const named of value.refs ?? [value.ref]) if (named?.type !== 'ACCOUNT') declare(named);
  }
  for (const { provides, needs = [] } of account.scripts.values())
    for (const ref of [...provides, ...needs]) declare(ref);
  return objects;
}

function addGrants(body: Body, grants: readonly Grant[], objects: ReadonlyMap<string, AccountObject>): void {
  const held = sortBy(grants.filter(isMembership), ({ target }) => target.key).map(({ target }) => target.ref);
  const granteeType = grants[0]?.grantee.type;
  function listOf(role: Ref): string {
    if (isApplicationRole(role)) return 'application_roles';
    if (granteeType === 'SHARE') return 'database_roles';
    return role.type === granteeType?.replace('USER', 'ROLE') && objects.has(role.key) ? 'roles' : 'external_roles';
  }
  const lists = groupBy(held, listOf);
  for (const key of ['roles', 'external_roles', 'application_roles', 'database_roles']) {
    const names = lists.get(key)?.map((role) => (key === 'roles' ? keyFor(role) : role.name));
    if (names) body.set(key, names);
  }
  const privileges = grantsBody(grants.filter((grant) => !isMembership(grant)));
  if (privileges.size > 0) body.set('grants', privileges);
}

function entryBody({ duty, up, down, provides, needs, holdsData }: SqlEntry): Body {
  const body: Body = new Map<string, unknown>([
    ['as', duty],
    ['up', up.map(({ sql }) => sql)],
    ['down', down.map(({ sql }) => sql)],
  ]);
  if (provides.length > 0) body.set('provides', provides.map(describe));
  if (needs) body.set('needs', needs.map(describe));
  if (!holdsData) body.set('holds_data', false);
  return body;
}

function settingsOf({ admins, options }: Account, repeatFutures: boolean): [config: Body, options: Body] {
  const usual = (duty: (typeof DUTIES)[number]): Ref | undefined =>
    duty === 'useradm' ? admins?.secadm : DEFAULT_ADMINS[duty];
  const config = DUTIES.flatMap((duty) =>
    admins && admins[duty].key !== usual(duty)?.key ? [[duty, keyFor(admins[duty])] as const] : [],
  );
  const stated = {
    drop: options.drop,
    only_future: options.onlyFuture,
    max_drops: options.maxDrops,
    disable_removed_users: options.disableRemovedUsers || undefined,
    keep_ownership: options.keepOwnership || undefined,
    admin_grants: options.adminGrants === false ? false : undefined,
    repeat_future_grants: repeatFutures ? undefined : false,
  };
  return [new Map(config), new Map(Object.entries(stated).filter(([, value]) => value !== undefined))];
}

function toYaml(root: Body, comment: string): string {
  const document = new Document(
    new Map([...root].filter(([, section]) => section instanceof Map && section.size > 0)),
    { aliasDuplicateObjects: false },
  );
  visit(document, {
    Seq(_, node) {
      node.flow = node.items.every(isScalar) && node.items.join(', ').length <= FLOW_WIDTH;
    },
  });
  const text =
    root.size > 0 ? document.toString({ lineWidth: 0, flowCollectionPadding: false, singleQuote: true }) : '';
  return `# ${comment}\n${text.replace(/^[a-z_]+:$/gm, '\n$&')}`;
}

/** A rules file that compiles to `account`, with every name literal. */
export function renderRules(account: Account, comment: string): string {
  const { grants, repeatFutures } = statedGrants(account);
  const objects = objectsToDeclare(account, grants);
  const [config, options] = settingsOf(account, repeatFutures);
  const notCreated = new Set<string>();
  for (const kind of KIND_ORDER) {
    const option = KINDS[kind].section.createOption;
    if (!option) continue;
    const all = [...objects.values()].filter((object) => object.kind === kind);
    if (all.length === 0 || all.some(({ control }) => control === 'full')) continue;
    options.set(option, false);
    notCreated.add(kind);
  }

  const root: Body = new Map<string, unknown>([
    ['config', config],
    ['options', options],
    ...kindsWithin().map((kind) => [KINDS[kind].section.key, new Map()] as const),
  ]);
  const bodies = new Map<string, Body>();
  const byGrantee = groupBy(grants, ({ grantee }) => grantee.key);
  for (const object of sortBy(objects.values(), ({ ref }) => `${ref.path.length}${ref.path.join('\0')}`)) {
    const { kind, ref } = object;
    if (KINDS[kind].isSingle) {
      root.set(KINDS[kind].section.key, accountBody(object));
      continue;
    }
    const body = bodyOf(object, !notCreated.has(kind));
    addGrants(body, byGrantee.get(ref.key) ?? [], objects);
    const section = remember(bodies.get(ref.parent?.key ?? '') ?? root, KINDS[kind].section.key, () => new Map());
    if (section instanceof Map) section.set(keyFor(ref), body);
    bodies.set(ref.key, body);
  }
  const entries = sortBy(account.scripts.values(), ({ name }) => name).map(
    (entry) => [inQuotes(entry.name), entryBody(entry)] as const,
  );
  return toYaml(root.set('sql', new Map(entries)), comment);
}
