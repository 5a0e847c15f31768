import type { Control, Kind, Origin, Value } from '../../model/account.js';
import { enforce } from '../../model/limits.js';
import type { Ref } from '../../model/ref.js';
import { KINDS, propertySpec } from '../../snowflake/kinds.js';
import { fold, foldPath } from '../../snowflake/names.js';
import type { Fields } from '../../source/shapes.js';
import { type Entry, keyword, type Node, type Scalar } from '../../source/tree.js';
import { readProperties, readTags } from '../common/properties.js';
import { checked } from '../common/refs.js';
import type { ValueReader } from '../common/values.js';
import type { TemplateName } from './config.js';
import type { Scope } from './scope.js';

/** An object that the file declares, as far as its name. */
export interface Declared {
  readonly ref: Ref;
  readonly key: string;
  readonly control: Control;
  readonly shared: boolean;
  /** `only_envs` leaves it out of this environment. */
  readonly absent: boolean;
  readonly origin: Origin;
}

export interface Declaration {
  readonly kind: Kind;
  readonly ref: Ref;
  readonly key: Scalar;
  /** With the section's own keys already taken. */
  readonly fields: Fields;
  readonly section: string;
  readonly template?: TemplateName;
  readonly under?: Declared;
  /** What `create` is when the object does not say. */
  readonly create?: boolean;
  /** Overrules `create`, for what exists whatever the file says. */
  readonly control?: Control;
  /** The entries that are properties, when that is not all that is left in `fields`. */
  readonly properties?: readonly Entry[];
  readonly values?: ValueReader;
  /** Adds to or corrects the properties once they are read. */
  readonly settle?: (properties: Map<string, Value>) => void;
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

/** Takes the keys that every object has, and adds the object once all the names that it may use are known. */
export function declare(scope: Scope, declaration: Declaration): Declared {
  const { kind, key: at, fields, section, template, under } = declaration;
  const { config, shapes, findings } = scope;
  enforce('objects', ++scope.declared, at);
  const key = fold(at.text);
  const ref = checked(key === '' ? { ...declaration.ref, path: [key] } : declaration.ref, at, findings);
  const create = shapes.boolean(fields.take('create'), 'create') ?? declaration.create ?? true;
  const presence = scope.environments.presence(fields.take('only_envs'));
  const absent = presence === 'absent' || under?.absent === true;
  const alterOnly = shapes.boolean(fields.take('alter_only'), 'alter_only');
  const control: Control = absent ? 'none' : alterOnly ? 'alter' : create ? (declaration.control ?? 'full') : 'none';
  const neverDropped = shapes.boolean(fields.take('never_drop'), 'never_drop');
  const createOnly = shapes
    .scalars(fields.take('create_only'), 'create_only')
    .map(({ text }) => keyword(text).toUpperCase());
  const origin = {
    section,
    key,
    under: under?.ref.key,
    renamedFrom: readFormerKey(scope, declaration, fields.take('renamed_from')),
  };
  const inPrivateParent = ref.parent !== undefined && under?.shared === false;
  const namesEnv = (template && config.usesEnv(template)) || key.split(/[^\p{L}\d]/u).includes(config.env);
  const shared = config.perEnv && !inPrivateParent && !namesEnv && presence !== 'alone';
  // In an access role, a list under `tags` is privileges on tags.
  const tagsNode = section === 'acc_roles' && fields.peek('tags')?.type !== 'mapping' ? undefined : fields.take('tags');

  const declared = { ref, key, control, shared, absent, origin };
  if (absent) {
    scope.absent.add(ref.key);
    return declared;
  }
  const comment = propertySpec(kind, 'COMMENT') ? undefined : fields.take('comment');
  if (comment)
    findings.add('no-effect', comment, `Snowflake keeps no comment on this ${kind}`, 'Make it a YAML comment.');
  if (tagsNode && KINDS[kind].tags === 'none')
    findings.add('no-effect', tagsNode, `a ${kind} cannot be tagged`, 'Remove the tags.');
  scope.afterwards(() => {
    const entries = declaration.properties ?? fields.rest.values();
    const properties = readProperties(kind, entries, declaration.values ?? scope.values, findings, fields.asked);
    declaration.settle?.(properties);
    const tags = readTags(KINDS[kind].tags === 'none' ? undefined : tagsNode, shapes, (written) =>
      scope.qualified('TAG', written),
    );
    scope.builder.addObject({ kind, ref, control, properties, tags, createOnly, neverDropped, origin, shared, at });
  });
  return declared;
}

/** For kinds with no pass-through properties: the entries among `names` that are present. */
export function onlyProperties(fields: Fields, ...names: string[]): Entry[] {
  return names.flatMap((name) => fields.entry(name) ?? []);
}
