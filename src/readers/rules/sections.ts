import { kindsWithin } from '../../kinds/index.js';
import { KINDS } from '../../kinds/registry.js';
import { nearest } from '../../model/nearest.js';
import type { Fields, Shapes } from '../../source/shapes.js';
import { holdsOnlyAnchors, mapping, type Node, type Tree } from '../../source/tree.js';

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
  ...OBJECT_SECTIONS,
];

const TEMPLATING = ['vars', 'environments', 'templates', 'groups'];

export type Sections = Partial<Record<string, Node>>;

export function takeSections(fields: Fields, names: readonly string[]): Sections {
  const sections: Sections = {};
  for (const name of names)
    sections[name] = name === 'compute_pools' ? fields.take(name, 'computepools') : fields.take(name);
  return sections;
}

/** `vars` is present exactly when the file is templated. */
export function readSections({ root, anchored }: Tree, shapes: Shapes): Sections {
  const fields = shapes.fields(root, 'a rules file');
  // An empty `vars:` still says that the file is templated.
  const templated = TEMPLATING.some((name) => fields.peek(name));
  const sections = takeSections(fields, SECTIONS);
  if (templated) sections.vars ??= mapping([], root);
  for (const [name, { key, value }] of fields.rest) {
    if (/^x-/i.test(key.text.trim()) || name === '$schema') continue;
    // A misspelt section must never read as "remove all that it held".
    const match = nearest(name, SECTIONS) ?? (name === 'dbs' ? 'databases' : undefined);
    if (!match && holdsOnlyAnchors(value, anchored)) continue;
    const fix = match
      ? `Did you mean ${match}?`
      : `The sections are: ${SECTIONS.join(', ')}. Start a section of your own with "x-".`;
    shapes.findings.add('unknown-section', key, `${key.text} is not a section`, fix);
  }
  return sections;
}
