import { NOTHING } from '../../model/account.js';
import type { Findings } from '../../model/diagnostic.js';
import { suggest } from '../../model/nearest.js';
import type { Files } from '../../source/files.js';
import { unite } from '../../source/merge.js';
import type { Shapes } from '../../source/shapes.js';
import { type Entry, isNull, keyword, type Node, scalar, startOf } from '../../source/tree.js';
import { readMembers } from '../members/index.js';
import { loadEngine } from '../templates/engine.js';
import { HELPERS } from '../templates/helpers.js';
import { Variables } from '../templates/variables.js';
import { Config } from './config.js';
import type { Environments } from './environments.js';
import { NameHelper, type StatedNames, statedNames } from './name-helper.js';
import { Renderer, type Rendering } from './renderer.js';
import { OBJECT_SECTIONS, type Sections, takeSections } from './sections.js';

export interface Expansion {
  readonly env: string;
  readonly vars: ReadonlyMap<string, string>;
  readonly environments: Environments;
  readonly shapes: Shapes;
  readonly files: Files;
}

/** The names that a template may ask of a member, which tell a CSV file's header from its title. */
function wordsIn(node: Node, words = new Set<string>()): Set<string> {
  if (node.type === 'scalar') {
    for (const [, inside = ''] of node.text.matchAll(/\{\{([^{}]*)\}\}/g))
      for (const word of inside.match(/\[[^\]]*\]|[\p{L}\d_-]+/gu) ?? [])
        words.add(keyword(word.replace(/^\[|\]$/g, '')));
  } else
    for (const child of node.type === 'list' ? node.items : node.entries.flatMap(({ key, value }) => [key, value]))
      wordsIn(child, words);
  return words;
}

async function expandGroup(
  { key, value }: Entry,
  templates: ReadonlyMap<string, Entry>,
  globals: Variables,
  rendering: Rendering,
  expansion: Expansion,
): Promise<Sections[]> {
  const { shapes, environments, files } = expansion;
  const { findings } = shapes;
  const renderer = new Renderer(rendering, globals);
  const fields = shapes.fields(environments.overridden(value), `the group ${key.text}`);
  const take = (name: string): Node | undefined => {
    const node = fields.take(name);
    return node && renderer.render(node);
  };
  if (environments.presence(take('only_envs')) === 'absent') return [];
  const name = shapes.scalar(take('template'), 'template');
  const defaults = fields.take('defaults');
  const source = fields.entry('members');
  fields.refuseRest('a group');
  const template = name && templates.get(keyword(name.text))?.value;
  if (!name || !source)
    findings.add(
      'missing-key',
      key,
      `the group ${key.text} needs both template and members`,
      'For a group with nobody in it, write "members: []".',
    );
  else if (!template)
    findings.add(
      'unknown-template',
      name,
      `there is no template ${name.text}`,
      suggest(name.text, templates.keys(), 'Define it under templates.'),
    );
  if (!template || !source) return [];

  const parts = shapes.fields(template, `the template ${name?.text}`);
  const sections = takeSections(parts, OBJECT_SECTIONS);
  parts.refuseRest('a template');
  const wanted = wordsIn(template, defaults && wordsIn(defaults));
  const members = await readMembers(renderer.render(source.value), wanted, shapes, files);
  return members.map(({ entries, label, imported }) => {
    const member = { context: `for ${label} of group ${key.text}`, imported };
    // An empty field falls back on the default, and is otherwise just empty.
    const fallback = new Variables(globals).define(shapes.entries(defaults, 'defaults'), (node) =>
      forMember.render(node),
    );
    const variables = new Variables(fallback).define(
      entries.filter((entry) => !(isNull(entry.value) && fallback.has(keyword(entry.key.text)))),
    );
    const forMember: Renderer = new Renderer(rendering, variables, member);
    return renderSections(sections, forMember);
  });
}

function renderSections(sections: Sections, renderer: Renderer): Sections {
  const rendered: Sections = {};
  for (const name of OBJECT_SECTIONS) {
    const node = sections[name];
    if (node) rendered[name] = renderer.section(name, node);
  }
  return rendered;
}

function asEntries(pairs: Iterable<readonly [string, string]>, root: Node): Entry[] {
  const start = startOf(root.file);
  return Array.from(pairs, ([name, value]) => ({
    key: scalar(name, start),
    value: scalar(value, start, value !== ''),
  }));
}

/** Renders every section, and merges in what the groups' members define. Gives the variables too. */
export async function expand(
  sections: Sections,
  root: Node,
  expansion: Expansion,
  known?: StatedNames,
): Promise<[Sections, Variables]> {
  const { env, shapes, environments, vars } = expansion;
  const { findings } = shapes;
  const helpers = new Map(HELPERS);
  const rendering = { engine: await loadEngine(), env, helpers, findings };
  const lazily = (node: Node): Node => renderer.render(node);
  const defaults = new Variables(new Variables().define(asEntries([['env', env]], root))).define(
    [...shapes.fields(sections.vars, 'vars').rest.values()],
    lazily,
  );
  const declared = new Variables(defaults).define(environments.variables, lazily);
  const globals = new Variables(declared).define(asEntries(vars, root));
  const renderer: Renderer = new Renderer(rendering, globals);

  const config = sections.config && renderer.render(sections.config);
  const nameHelper = new NameHelper(new Config(config, env, root, shapes), known ?? NOTHING, findings, root);
  helpers.set('name', nameHelper);
  const all = [renderSections(sections, renderer)];
  const templates = shapes.fields(sections.templates, 'templates').rest;
  for (const group of shapes.fields(sections.groups, 'groups').rest.values()) {
    for (const member of await expandGroup(group, templates, globals, rendering, expansion)) all.push(member);
  }
  const result: Sections = {
    config,
    options: sections.options && renderer.render(sections.options),
    account: sections.account && renderer.render(sections.account),
    assertions: sections.assertions && renderer.render(sections.assertions),
    definitions: sections.definitions && renderer.render(sections.definitions),
  };
  for (const name of OBJECT_SECTIONS)
    result[name] = unite(
      all.flatMap((each) => each[name] ?? []),
      findings,
      name,
    );

  // An object's `name` may itself come from a template, so it is known only now.
  const stated = nameHelper.wasUsed ? statedNames(result, environments) : NOTHING;
  if (nameHelper.missed(stated)) {
    if (!known) return expand(sections, root, expansion, stated);
    findings.add('template', root, 'a name is made by the name helper from another that has a name', 'Write it out.');
  }
  return [result, globals];
}

/** For rules that are not templated themselves: `env`, and what `--var` gives. */
export function givenVariables({ env, vars }: Pick<Expansion, 'env' | 'vars'>, root: Node): Variables {
  return new Variables(new Variables().define(asEntries([['env', env]], root))).define(asEntries(vars, root));
}

export function warnOfUnusedVars(vars: Expansion['vars'], globals: Variables, findings: Findings): void {
  const declared = globals.outer?.names() ?? [];
  for (const name of vars.keys()) {
    if (globals.used.has(keyword(name)) || declared.includes(keyword(name))) continue;
    const fix = suggest(name, declared, 'Check the name after --var.');
    findings.add('no-effect', undefined, `the rules have no variable ${name}`, fix);
  }
}
