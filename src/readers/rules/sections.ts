import { kindsWithin } from '../../kinds/index.js';
import { KINDS } from '../../kinds/registry.js';
import { nearest } from '../../model/nearest.js';
import type { Fields, Shapes } from '../../source/shapes.js';
import { holdsOnlyAnchors, keyword, mapping, type Node, type Tree } from '../../source/tree.js';
import { ACCOUNT_KEYS } from './account.js';

/** In the order in which they are read. Of an import and a database with one key, the later is what a mention means. */
export const OBJECT_SECTIONS: readonly string[] = [
  ...new Set([KINDS.import.section.key, ...kindsWithin().map((kind) => KINDS[kind].section.key), 'apps', 'sql']),
];
export const SECTIONS = [
  'config',
  'options',
  'vars',
  'environments',
  'templates',
  'groups',
  'assertions',
  'account',
  'definitions',
  ...OBJECT_SECTIONS,
];

/** Those of the first release, at the top and in a schema. Any other name was a user's own to use. */
export const RELEASED_SECTIONS =
  `config options vars environments templates groups imports databases resource_monitors warehouses
  compute_pools shares network_policies roles users apps sql stages tag_definitions`.split(/\s+/);

const TEMPLATING = ['vars', 'environments', 'templates', 'groups'];

export type Sections = Partial<Record<string, Node>>;

export function takeSections(fields: Fields, names: readonly string[]): Sections {
  const sections: Sections = {};
  for (const name of names)
    sections[name] = name === 'compute_pools' ? fields.take(name, 'computepools') : fields.take(name);
  return sections;
}

function hasKeyAmong(node: Node, keys: readonly string[]): boolean {
  return node.type === 'mapping' && node.entries.some(({ key }) => keys.includes(keyword(key.text)));
}

/** Whether it holds what the section of that name does. `account: &acme XY123` is a user's own, and was always passed over. */
function looksLikeSection(name: string, node: Node): boolean {
  if (name === 'account') return hasKeyAmong(node, ACCOUNT_KEYS);
  if (name === 'definitions')
    return (node.type === 'list' ? node.items : [node]).every(
      (item) => item.type === 'scalar' && /(\.sql|\*)$/i.test(item.text),
    );
  const kind = kindsWithin().find((each) => KINDS[each].section.key === name);
  if (!kind) return true;
  const keys = [...Object.keys(KINDS[kind].properties).map(keyword), 'create', 'alter_only'];
  return node.type === 'mapping' && node.entries.some(({ value }) => hasKeyAmong(value, keys));
}

/** `vars` is present exactly when the file is templated. */
export function readSections({ root, anchored }: Tree, shapes: Shapes): Sections {
  const { findings } = shapes;
  const fields = shapes.fields(root, 'a rules file');
  // An empty `vars:` still says that the file is templated.
  const templated = TEMPLATING.some((name) => fields.peek(name));
  const sections = takeSections(fields, SECTIONS);
  if (templated) sections.vars ??= mapping([], root);
  for (const [name, node] of Object.entries(sections)) {
    if (!node || RELEASED_SECTIONS.includes(name) || !holdsOnlyAnchors(node, anchored) || looksLikeSection(name, node))
      continue;
    sections[name] = undefined;
    // The usual name for a place to keep anchors.
    if (name === 'definitions') continue;
    findings.add(
      'taken-literally',
      node,
      `${name} holds only anchors, and is not read as a section`,
      `Call it x-${name}.`,
    );
  }
  for (const [name, { key, value }] of fields.rest) {
    if (/^x-/i.test(key.text.trim()) || name === '$schema') continue;
    // A misspelt section must never read as "remove all that it held".
    const match = nearest(name, SECTIONS) ?? (name === 'dbs' ? 'databases' : undefined);
    const mayBeMisspelt = match !== undefined && (RELEASED_SECTIONS.includes(match) || looksLikeSection(match, value));
    if (!mayBeMisspelt && holdsOnlyAnchors(value, anchored)) continue;
    const fix = match
      ? `Did you mean ${match}?`
      : `The sections are: ${SECTIONS.join(', ')}. Start a section of your own with "x-".`;
    const isNewError = holdsOnlyAnchors(value, anchored) && !RELEASED_SECTIONS.includes(match ?? '');
    findings[isNewError ? 'addTolerable' : 'add']('unknown-section', key, `${key.text} is not a section`, fix);
  }
  return sections;
}
