// A project's manifest.yml: which target is meant, who deploys it, and with which variables.

import { Refusal } from '../../model/diagnostic.js';
import { suggest } from '../../model/nearest.js';
import type { Ref } from '../../model/ref.js';
import type { Shapes } from '../../source/shapes.js';
import type { Entry, Node, Scalar } from '../../source/tree.js';
import type { Reading } from '../common/reading.js';
import { simpleRef } from '../common/refs.js';

export interface Deployment {
  readonly env: string;
  readonly owner: Ref;
  /** A configuration's value replaces a default whole. */
  readonly variables: ReadonlyMap<string, Node>;
}

interface Target {
  readonly owner: Ref | undefined;
  readonly configuration: Scalar | undefined;
  readonly account: string | undefined;
  readonly at: Scalar;
}

const nameOf = ({ text }: Scalar): string => text.trim().toUpperCase();

function byName(node: Node | undefined, what: string, shapes: Shapes): Map<string, Entry> {
  const named = new Map<string, Entry>();
  for (const entry of shapes.entries(node, what)) {
    if (named.has(nameOf(entry.key)))
      shapes.findings.add('duplicate-key', entry.key, `${entry.key.text} is given twice`, 'These names ignore case.');
    named.set(nameOf(entry.key), entry);
  }
  return named;
}

function readTarget({ key, value }: Entry, shapes: Shapes): Target {
  const fields = shapes.fields(value, `the target ${key.text}`);
  const owner = shapes.scalar(fields.take('project_owner'), 'project_owner');
  const configuration = shapes.scalar(fields.take('templating_config'), 'templating_config');
  const account = shapes.scalar(fields.take('account_identifier'), 'account_identifier')?.text.toUpperCase();
  fields.take('project_name');
  fields.refuseRest('a target');
  return { owner: owner && simpleRef('ROLE', owner, shapes.findings), configuration, account, at: key };
}

function checkVersion(version: Scalar | undefined, type: Scalar | undefined, root: Node): void {
  if (version?.text.trim() !== '2')
    throw new Refusal('bad-value', version ?? root, 'sfenv reads manifest_version 2', 'Bring the manifest up to it.');
  if (type && nameOf(type) !== 'DCM_PROJECT')
    throw new Refusal('bad-value', type, `${type.text} is not a type of project`, 'Write DCM_PROJECT.');
}

/** A configuration is deployed by the targets that use it, or failing those by any. They must agree on the role. */
function ownerOf(env: string, targets: ReadonlyMap<string, Target>, root: Node): Ref {
  const users = [...targets.values()].filter(({ configuration }) => configuration && nameOf(configuration) === env);
  const own = targets.get(env);
  const candidates = own ? [own] : users.length > 0 ? users : [...targets.values()];
  const [first] = candidates;
  if (!first?.owner)
    throw new Refusal('missing-key', first?.at ?? root, `no project_owner deploys ${env}`, 'Give its target one.');
  if (candidates.every(({ owner }) => owner?.key === first.owner?.key)) return first.owner;
  const fix = `Name a target: ${candidates.map(({ at }) => at.text).join(', ')}.`;
  throw new Refusal('unknown-environment', root, `the configuration ${env} has no one project_owner`, fix);
}

function defaultTarget(stated: Scalar | undefined, targets: ReadonlyMap<string, Target>, root: Node): string {
  const names = [...targets.keys()];
  if (stated && targets.has(nameOf(stated))) return nameOf(stated);
  if (stated)
    throw new Refusal(
      'bad-value',
      stated,
      `there is no target ${stated.text}`,
      suggest(stated.text, names, 'Name one.'),
    );
  if (names.length === 1) return names.join();
  const fix = names.length > 0 ? `Pass --env with one of: ${names.join(', ')}.` : 'Give it one under targets.';
  throw new Refusal('no-default-target', root, 'the manifest has no default target', fix);
}

export function readManifest(root: Node, reading: Reading, shapes: Shapes): Deployment {
  const fields = shapes.fields(root, 'a manifest');
  const [version, type, stated] = ['manifest_version', 'type', 'default_target'].map((key) =>
    shapes.scalar(fields.take(key), key),
  );
  checkVersion(version, type, root);
  const targets = new Map(
    Array.from(byName(fields.take('targets'), 'targets', shapes), ([name, entry]) => [name, readTarget(entry, shapes)]),
  );
  const templating = shapes.fields(fields.take('templating'), 'templating');
  const defaults = shapes.entries(templating.take('defaults'), 'defaults');
  const configurations = byName(templating.take('configurations'), 'configurations', shapes);
  // These say nothing about what is defined.
  for (const name of ['env_vars', 'env_secrets']) templating.take(name);
  fields.take('assets');
  templating.refuseRest('templating');
  fields.refuseRest('a manifest');
  for (const name of targets.keys()) reading.environments.names.add(name);
  reading.environments.listed = targets.size > 0;

  const env = reading.isEnvUnsaid ? defaultTarget(stated, targets, root) : reading.env;
  if (!targets.has(env) && !configurations.has(env)) {
    const names = [...targets.keys(), ...configurations.keys()];
    const fix = suggest(env, names, `It has: ${names.join(', ')}.`);
    throw new Refusal('unknown-environment', root, `the manifest has no target or configuration ${env}`, fix);
  }
  reading.environments.account = targets.get(env)?.account;
  const used = targets.get(env)?.configuration;
  const configuration = configurations.get(used ? nameOf(used) : targets.has(env) ? '' : env);
  if (used && !configuration)
    throw new Refusal(
      'bad-value',
      used,
      `there is no configuration ${used.text}`,
      suggest(used.text, configurations.keys(), 'Define it under templating.'),
    );
  const entries = [...defaults, ...shapes.entries(configuration?.value, 'a configuration')];
  return {
    env,
    owner: ownerOf(env, targets, root),
    variables: new Map(entries.map(({ key, value }) => [key.text, value])),
  };
}
