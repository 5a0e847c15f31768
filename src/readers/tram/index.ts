import { join, relative, sep } from 'node:path';
import type { Account, Kind } from '../../model/account.js';
import { count } from '../../model/collections.js';
import { catchRefusal, Findings, Refusal, type SourceFile } from '../../model/diagnostic.js';
import { suggest } from '../../model/nearest.js';
import { enclosing, type Ref } from '../../model/ref.js';
import { type Admins, SYSTEM_ROLES } from '../../snowflake/roles.js';
import { type Directory, readLdif } from '../../source/ldif.js';
import { Shapes } from '../../source/shapes.js';
import { type Node, type Scalar, scalar, startOf } from '../../source/tree.js';
import { parseYaml } from '../../source/yaml.js';
import { removeAbsent } from '../common/absent.js';
import { finishAccount } from '../common/finish.js';
import type { Reading } from '../common/reading.js';
import { simpleRef } from '../common/refs.js';
import { loadEngine } from '../templates/engine.js';
import { Variables } from '../templates/variables.js';
import { StackBuilder } from './builder.js';
import { readPrivilege, readRoleGrant } from './grants.js';
import { readGroup } from './groups.js';
import { Model } from './model.js';
import { ObjectReader } from './objects.js';
import { successorRefusal } from './successor.js';

const SECTIONS: Readonly<Record<string, Kind>> = {
  resourcemonitors: 'resource monitor',
  databases: 'database',
  warehouses: 'warehouse',
  roles: 'role',
  users: 'user',
};
const YAML_FILE = /\.ya?ml$/i;
/** A line that is not blank, a comment or the mark of a document. */
const SAYS_SOMETHING = /^[ \t]*(?!(---|\.\.\.)[ \t]*(#|$))[^\s#]/m;
const MOST_SUGGESTIONS = 200;

/** An emptied file reads as "take it all away". What Tram makes of one is not documented, so this is no error. */
function warnIfEmpty(file: SourceFile, findings: Findings): SourceFile {
  if (!SAYS_SOMETHING.test(file.text))
    findings.add('empty-input', startOf(file), `${file.name} declares nothing`, 'Fill it in, or remove it.');
  return file;
}

function readResources(root: Node, builder: StackBuilder, tagging: boolean | undefined): void {
  const shapes = new Shapes(builder.findings);
  const objects = new ObjectReader(builder, shapes, tagging);
  const fields = shapes.fields(root, 'a model');
  for (const [section, kind] of Object.entries(SECTIONS))
    for (const item of shapes.items(fields.take(section))) objects.read(kind, item);
  for (const item of shapes.items(fields.take('privileges'))) readPrivilege(item, builder, shapes);
  for (const item of shapes.items(fields.take('rolegrants'))) readRoleGrant(item, builder, shapes);
  fields.refuseRest('a model');
}

/** The settings in application.properties. */
function readSettings(file: SourceFile | undefined): Map<string, Scalar> {
  const lines = file ? [...file.text.matchAll(/^[ \t]*(tram\.[\w.]+)[ \t]*[=:][ \t]*(\S.*)$/gm)] : [];
  return new Map(
    lines.flatMap(({ 1: key = '', 2: value = '', index }) =>
      file ? [[key, scalar(value.trim(), { file, offset: index })]] : [],
    ),
  );
}

function adminsOf(settings: ReadonlyMap<string, Scalar>, start: Scalar, findings: Findings): Admins {
  const owner = (what: string, fallback: string): Ref =>
    simpleRef('ROLE', settings.get(`tram.owners.${what}`) ?? scalar(fallback, start), findings);
  return {
    dbadm: owner('objects', 'SYSADMIN'),
    secadm: owner('roles', 'SECURITYADMIN'),
    useradm: owner('users', 'SECURITYADMIN'),
    grantadm: owner('grants', 'SECURITYADMIN'),
    acctadm: owner('monitors', 'ACCOUNTADMIN'),
  };
}

function warnUndeclared({ objects, grants, findings }: StackBuilder): void {
  const reported = new Set(SYSTEM_ROLES);
  for (const { target, grantee, at } of grants.values()) {
    for (const ref of [target.ref, grantee].filter(
      ({ type, key }) => (type === 'ROLE' || type === 'USER') && !objects.has(key) && !reported.has(key),
    )) {
      const names =
        reported.add(ref.key).size < MOST_SUGGESTIONS
          ? [...objects.values()].filter((object) => object.ref.type === ref.type).map((object) => object.ref.name)
          : [];
      findings.add(
        'undeclared',
        at,
        `the stack does not make the ${ref.type.toLowerCase()} ${ref.name}`,
        suggest(ref.name, names, 'It must exist already.'),
      );
    }
  }
}

/** A user that is made elsewhere loses its roles when it is deprovisioned, and nothing more. */
function warnOfUsersLeftEnabled(builder: StackBuilder, gone: StackBuilder): void {
  const ofGoneMembers = [...gone.objects.values()].filter(({ control }) => control === 'alter');
  for (const { ref, at } of [...ofGoneMembers, ...gone.deprovisionedOutsiders, ...builder.deprovisionedOutsiders]) {
    if (builder.objects.has(ref.key)) continue;
    const message = `user ${ref.name} is alterable_only, so deprovisioning does not disable it`;
    builder.findings.add('not-applied', at, message, 'Disable it where it is made, and then take it out of the stack.');
  }
}

/** Reads the stack in `folder`, whose files are `paths`. */
export async function readTram(
  folder: string,
  name: string,
  paths: readonly string[],
  { env, files, findings }: Reading,
): Promise<Account> {
  const start = scalar('', startOf({ name, text: '' }));
  const inside = (part: string): string[] =>
    paths.filter((path) => path.startsWith(join(folder, part) + sep) && YAML_FILE.test(path));
  if (inside('groups').length + inside('objects').length + inside('models').length === 0) {
    if (inside('templates').length > 0) throw successorRefusal(undefined);
    throw new Refusal(
      'unreadable-file',
      undefined,
      `${name} is a folder, and not a Tram stack`,
      'Name a rules file, or a folder with groups/ and models/.',
    );
  }
  const confidential = async (path: string): Promise<SourceFile> => ({
    ...(await files.read(path, start)),
    confidential: true,
  });
  const readYaml = async (path: string): Promise<SourceFile> => warnIfEmpty(await files.read(path, start), findings);
  const settingsPath = paths.find((path) => path === join(folder, 'application.properties'));
  const settings = readSettings(settingsPath === undefined ? undefined : await confidential(settingsPath));
  const implementation = settings.get('tram.tagging.implementation')?.text.toLowerCase();
  const tagging = implementation === undefined ? undefined : implementation === 'snowflake';
  const directories: Directory[] = [];
  for (const path of paths.filter((each) => /\.(ldif|ldf)$/i.test(each)))
    directories.push(readLdif(await confidential(path), findings));

  const builder = new StackBuilder(findings);
  // What only deprovisioned members define is gone, and so is every grant that names it.
  const gone = new StackBuilder(new Findings());
  const engine = await loadEngine();
  const modelPaths = new Map(
    inside('models').map((path) => [
      relative(join(folder, 'models'), path).replaceAll(sep, '/').replace(YAML_FILE, ''),
      path,
    ]),
  );
  const models = new Map<string, Model>();

  async function readMembers(path: string): Promise<void> {
    const file = await readYaml(path);
    const group = readGroup(file, directories, new Shapes(findings));
    if (!group) return;
    const modelPath = modelPaths.get(group.model.text.trim().replace(YAML_FILE, ''));
    if (!modelPath)
      throw new Refusal(
        'unknown-template',
        group.model,
        `there is no model ${group.model.text}`,
        suggest(group.model.text, modelPaths.keys(), 'Name it by its path under models/.'),
      );
    const model = models.get(modelPath) ?? new Model(await readYaml(modelPath), engine);
    models.set(modelPath, model);
    for (const { entries, label, deprovisioned } of group.members) {
      const root = await model.render(
        new Variables(new Variables().define(group.defaults)).define(entries),
        `for ${label}`,
        findings,
      );
      if (root) readResources(root, deprovisioned ? gone : builder, tagging);
    }
  }

  for (const path of inside('groups')) {
    await catchRefusal(findings, () => readMembers(path));
    if (findings.list.at(-1)?.code === 'limit-exceeded') break;
  }
  for (const path of inside('objects'))
    await catchRefusal(findings, async () =>
      readResources(parseYaml(await readYaml(path), findings).root, builder, tagging),
    );
  const absent = new Set(
    [...gone.objects.keys(), ...gone.deprovisioned, ...builder.deprovisioned].filter(
      (key) => !builder.objects.has(key),
    ),
  );
  for (const { ref } of builder.objects.values()) if (enclosing(ref, absent)) builder.objects.delete(ref.key);
  removeAbsent(builder, absent, env);
  if (absent.size > 0)
    findings.add(
      'deprovisioned',
      undefined,
      `the stack deprovisions ${count(absent.size, 'object')}`,
      'They are left out, so a delta from a version that has them removes them.',
    );
  warnUndeclared(builder);
  warnOfUsersLeftEnabled(builder, gone);
  const disableRemovedUsers = settings.get('tram.users.deprovision')?.text.toLowerCase() !== 'drop';
  return finishAccount(builder, env, adminsOf(settings, start, findings), { adminGrants: false, disableRemovedUsers });
}
