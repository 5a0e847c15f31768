import { type Node, valueAt } from '../source/tree.js';

export const INPUT_FORMATS = ['rules', 'permifrost', 'tundra', 'tundri', 'tram', 'dcm'] as const;
export type InputFormat = (typeof INPUT_FORMATS)[number];

const LISTED_SECTIONS = ['databases', 'warehouses', 'roles', 'users', 'integrations', 'external_volumes'];

/** A spec lists its objects, where rules map them. `stated` decides, unless the file has what only rules have. */
export function formatOf(root: Node, stated: InputFormat | undefined): InputFormat {
  if (stated) return stated !== 'tram' && (valueAt(root, 'config') || valueAt(root, 'options')) ? 'rules' : stated;
  if (valueAt(root, 'manifest_version')) return 'dcm';
  if (valueAt(root, 'model')) return 'tram';
  const sections = LISTED_SECTIONS.map((name) => valueAt(root, name));
  if (sections.some((node) => node?.type === 'list' && node.items.some(({ type }) => type === 'mapping')))
    return 'permifrost';
  const marked = valueAt(root, 'version') ?? valueAt(root, 'require_owner');
  return marked && !sections.some((node) => node?.type === 'mapping') ? 'permifrost' : 'rules';
}

export const MANIFEST = 'manifest.yml';

/** Other tools have a manifest.yml too. */
export function isManifestText(text: string): boolean {
  return /\bmanifest_version["']?\s*:|\bDCM_PROJECT\b/i.test(text);
}
