import { propertySpec } from '../../kinds/index.js';
import { KINDS } from '../../kinds/registry.js';
import {
  type AccountObject,
  type Control,
  type Kind,
  NOTHING,
  type Origin,
  ROLE_TOPICS,
  type RoleTopic,
  type Value,
} from '../../model/account.js';
import { NONE } from '../../model/collections.js';
import { makeGrant, OWNERSHIP, on } from '../../model/grant.js';
import { enforce } from '../../model/limits.js';
import { suggest } from '../../model/nearest.js';
import { isRole, lastPart, type Ref } from '../../model/ref.js';
import { childRef, fold, foldPath, isQuoted, nameFault } from '../../snowflake/names.js';
import { OBJECT_TYPES } from '../../snowflake/privileges.js';
import type { Fields } from '../../source/shapes.js';
import { type Entry, keyword, type Node, type Scalar } from '../../source/tree.js';
import { reportIfNoName } from '../common/non-names.js';
import { addUncheckedProperties, readProperties, readTags } from '../common/properties.js';
import { checked, isReadable, literalRole } from '../common/refs.js';
import type { ValueReader } from '../common/values.js';
import type { TemplateName } from './config.js';
import type { Scope } from './scope.js';

/** An object that the file declares, as far as its name. */
export interface Declared {
  readonly ref: Ref;
  readonly key: string;
  /** The keys by which the file mentions it: those of its containers, then its own. */
  readonly keys: readonly string[];
  readonly control: Control;
  readonly shared: boolean;
  /** `only_envs` leaves it out of this environment. */
  readonly absent: boolean;
  readonly origin: Origin;
}

export interface Declaration {
  readonly kind: Kind;
  /** The name that its template gives, which `name` overrules. */
  readonly ref: Ref;
  readonly key: Scalar;
  /** With the section's own keys already taken. */
  readonly fields: Fields;
  readonly section: string;
  readonly template?: TemplateName;
  readonly under?: Declared;
  /** What `create` is when the object does not say. */
  readonly create?: boolean;
  /** Overrules `create` for a name that exists whatever the file says. */
  readonly controlOf?: (ref: Ref) => Control | undefined;
  /** The entries that are properties, when that is not all that is left in `fields`. */
  readonly properties?: readonly Entry[];
  readonly values?: ValueReader;
  /** Adds to or corrects the properties with what only the section's reader knows. */
  readonly settle?: (properties: Map<string, Value>, declared: Declared) => void;
}

function readFormerKey(scope: Scope, { kind, under }: Declaration, node: Node | undefined): Origin['renamedFrom'] {
  const at = scope.shapes.scalar(node, 'renamed_from');
  if (!at) return undefined;
  if (!KINDS[kind].renames) {
    return scope.findings.add(
      'bad-value',
      at,
      `Snowflake cannot rename a ${kind}`,
      'Remove renamed_from: the old one is dropped and the new one made.',
    );
  }
  const [database, schema, extra] = foldPath(at.text);
  if (kind !== 'schema' || schema === undefined) return { key: fold(at.text), at };
  if (extra === undefined && (database === under?.key || database === under?.origin.renamedFrom?.key))
    return { key: schema, at };
  return scope.findings.add(
    'bad-value',
    at,
    'a schema cannot move to another database, since its access roles cannot follow',
    'Name a schema of the same database.',
  );
}

/** The one value of a key that an earlier release passed through, whatever its shape. */
function takeOne({ findings }: Scope, fields: Fields, key: string): Scalar | undefined {
  const node = fields.take(key);
  if (!node || (node.type === 'scalar' && !node.tag)) return node;
  return findings.addTolerable('wrong-type', node, `${key} must be a single name`, 'Write one name.');
}

function readName({ findings }: Scope, { ref, kind }: Declaration, written: Scalar): Ref {
  const text = written.text.trim();
  const refuse = (message: string, fix: string): Ref => findings.addTolerable('bad-name', written, message, fix) ?? ref;
  const name = fold(text);
  const fault = nameFault(name);
  if (fault) return refuse(`the name ${JSON.stringify(name)} ${fault}`, 'Choose another name.');
  if (reportIfNoName(written, findings)) return childRef(ref.type, ref.parent, name);
  if (!isQuoted(text) && /\{\w+\}/.test(text))
    return refuse(
      'name is the deployed name, and no template',
      'Write {{env}} in a file with vars, or use env_overrides.',
    );
  if (!isQuoted(text) && ref.parent && text.includes('.'))
    return refuse(
      `name is the last part of a ${kind}'s name`,
      'Leave out what holds it, or put the name in double quotes.',
    );
  return childRef(ref.type, ref.parent, name);
}

function readControl(scope: Scope, declaration: Declaration, ref: Ref): Control {
  const { fields } = declaration;
  const create = scope.shapes.boolean(fields.take('create'), 'create') ?? declaration.create ?? true;
  if (scope.shapes.boolean(fields.take('alter_only'), 'alter_only')) return 'alter';
  return create ? (declaration.controlOf?.(ref) ?? 'full') : 'none';
}

function giveToOwner(scope: Scope, { kind }: Declaration, ref: Ref, owner: Scalar): void {
  if (!isReadable(scope.findings, (trial) => literalRole(owner, trial))) return;
  if (OBJECT_TYPES.get(ref.type)?.privileges.has(OWNERSHIP))
    scope.builder.addGrant(makeGrant(OWNERSHIP, on(ref), scope.owner(owner), owner));
  else
    scope.findings.add('impossible-grant', owner, `the ownership of a ${kind} cannot be transferred`, 'Remove owner.');
}

/** A slip here would let the property change after all. */
function readCreateOnly(
  scope: Scope,
  kind: Kind,
  written: readonly Scalar[],
  properties: ReadonlyMap<string, Value>,
): string[] {
  return written.map((each) => {
    const name = keyword(each.text).toUpperCase();
    if (!propertySpec(kind, name) && !properties.has(name)) {
      const known = Object.keys(KINDS[kind].properties).map((property) => property.toLowerCase());
      scope.findings.add(
        'no-effect',
        each,
        `${each.text} is not a property of this ${kind}`,
        suggest(each.text, known, 'Remove it.'),
      );
    }
    return name;
  });
}

function readIncomplete({ shapes, findings }: Scope, node: Node | undefined): RoleTopic[] | undefined {
  if (!node) return undefined;
  return shapes.scalars(node, 'incomplete').flatMap((written) => {
    const topic = ROLE_TOPICS.find((each) => keyword(each) === keyword(written.text));
    if (topic) return topic;
    const fix = suggest(written.text, ROLE_TOPICS, `It takes: ${ROLE_TOPICS.join(', ')}.`);
    return findings.add('bad-value', written, `incomplete cannot be ${written.text}`, fix) ?? [];
  });
}

function hasWord(name: string, word: string): boolean {
  return name.includes(word) && name.split(/[^\p{L}\d]/u).includes(word);
}

/** Takes the keys that every object has, and adds the object once all the names that it may use are known. */
export function declare(scope: Scope, declaration: Declaration): Declared {
  const { kind, key: at, fields, section, template, under } = declaration;
  const { config, shapes, findings } = scope;
  enforce('objects', ++scope.declared, at);
  const key = fold(at.text);
  const name = takeOne(scope, fields, 'name');
  if (!name) reportIfNoName(at, findings);
  const ref = name
    ? readName(scope, declaration, name)
    : checked(key === '' ? { ...declaration.ref, path: [key] } : declaration.ref, at, findings);
  const stated = readControl(scope, declaration, ref);
  const presence = scope.environments.presence(fields.take('only_envs'));
  const absent = presence === 'absent' || under?.absent === true;
  const control = absent ? 'none' : stated;
  const neverDropped = shapes.boolean(fields.take('never_drop'), 'never_drop');
  const fixed = shapes.scalars(fields.take('create_only'), 'create_only');
  const incomplete =
    isRole(ref) && section !== 'acc_roles' ? readIncomplete(scope, fields.take('incomplete')) : undefined;
  const owner = takeOne(scope, fields, 'owner');
  const unchecked = fields.take('properties');
  const renamedFrom = readFormerKey(scope, declaration, fields.take('renamed_from'));
  const origin = { section, key, under: under?.ref.key, renamedFrom, statesName: name !== undefined };
  const inPrivateParent = ref.parent !== undefined && under?.shared === false;
  const namesEnv = (!name && template && config.usesEnv(template)) || hasWord(name ? lastPart(ref) : key, config.env);
  const shared = config.perEnv && !inPrivateParent && !namesEnv && presence !== 'alone';
  // In an access role, a list under `tags` is privileges on tags.
  const tagsNode = section === 'acc_roles' && fields.peek('tags')?.type !== 'mapping' ? undefined : fields.take('tags');

  const comment = propertySpec(kind, 'COMMENT') ? undefined : fields.take('comment');

  const declared = { ref, key, keys: under ? under.keys.concat(key) : [key], control, shared, absent, origin };
  if (section !== 'acc_roles') scope.register(declared);
  if (absent) {
    scope.absent.add(ref.key);
    return declared;
  }
  if (comment)
    findings.add('no-effect', comment, `Snowflake keeps no comment on this ${kind}`, 'Make it a YAML comment.');
  if (tagsNode && KINDS[kind].tags === 'none')
    findings.add('no-effect', tagsNode, `a ${kind} cannot be tagged`, 'Remove the tags.');
  const hasProperties = (declaration.properties?.length ?? fields.rest.size) + fixed.length > 0;
  const bare: AccountObject = {
    kind,
    ref,
    control,
    properties: NOTHING,
    tags: NOTHING,
    createOnly: NONE,
    neverDropped,
    incomplete,
    origin,
    shared,
    at,
  };
  const isSettledLater = declaration.settle !== undefined || KINDS[kind].section.settle !== undefined;
  if (!hasProperties && !unchecked && !tagsNode && !owner && !isSettledLater) addAfterwards(scope, bare);
  else completeAfterwards(scope, declaration, declared, bare, { unchecked, fixed, tagsNode, owner });
  return declared;
}

/** Most objects of a large account are only a name, and need keep nothing of their text until then. */
function addAfterwards(scope: Scope, object: AccountObject): void {
  scope.afterwards(() => scope.builder.addObject(object));
}

/** What can be read only once all names are known. */
interface Unread {
  readonly unchecked: Node | undefined;
  readonly fixed: readonly Scalar[];
  readonly tagsNode: Node | undefined;
  readonly owner: Scalar | undefined;
}

function completeAfterwards(
  scope: Scope,
  declaration: Declaration,
  declared: Declared,
  bare: AccountObject,
  unread: Unread,
): void {
  const { shapes, findings } = scope;
  const { kind, key: at, fields } = declaration;
  const { ref, control, origin, shared } = declared;
  const { neverDropped, incomplete } = bare;
  const { unchecked, fixed, tagsNode, owner } = unread;
  scope.afterwards(() => {
    const values = declaration.values ?? scope.values;
    const properties = readProperties(
      kind,
      declaration.properties ?? fields.rest.values(),
      values,
      findings,
      fields.asked,
    );
    if (unchecked) addUncheckedProperties(kind, unchecked, properties, values, shapes);
    KINDS[kind].section.settle?.(properties, { control, name: at.text, at }, findings);
    declaration.settle?.(properties, declared);
    const createOnly = fixed.length > 0 ? readCreateOnly(scope, kind, fixed, properties) : NONE;
    const tags = readTags(KINDS[kind].tags === 'none' ? undefined : tagsNode, shapes, (written) =>
      scope.qualified('TAG', written),
    );
    scope.builder.addObject({
      kind,
      ref,
      control,
      properties: properties.size > 0 ? properties : NOTHING,
      tags,
      createOnly,
      neverDropped,
      incomplete,
      origin,
      shared,
      at,
    });
    if (owner) giveToOwner(scope, declaration, ref, owner);
  });
}

/** For kinds with no pass-through properties: the entries among `names` that are present. */
export function onlyProperties(fields: Fields, ...names: string[]): Entry[] {
  return names.map((name) => fields.entry(name)).filter((entry) => entry !== undefined);
}
