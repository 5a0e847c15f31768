import type { Lineage } from '../access/lineage.js';
import type { RoleGraph } from '../access/role-graph.js';
import { plainName, type Ref } from '../model/ref.js';
import { printable } from './diagnostics.js';

const MERMAID_SHAPES: Readonly<Record<string, readonly [string, string]>> = {
  USER: ['([', '])'],
  ROLE: ['[', ']'],
  'DATABASE ROLE': ['[(', ')]'],
  SHARE: ['{{', '}}'],
  TABLE: ['[(', ')]'],
};
const DOT_SHAPES: Readonly<Record<string, string>> = {
  USER: 'ellipse',
  ROLE: 'box',
  'DATABASE ROLE': 'cylinder',
  SHARE: 'hexagon',
  TABLE: 'cylinder',
};

/** Nodes are numbered, so that a name is only ever a label. */
function numbering({ nodes }: RoleGraph): (ref: Ref) => string {
  const ids = new Map(nodes.map(({ key }, index) => [key, `n${index}`]));
  return ({ key }) => ids.get(key) ?? '';
}

function labelOf({ remarks }: RoleGraph, node: Ref): string {
  const remark = remarks.get(node.key);
  return printable(remark ? `${plainName(node)} (${remark})` : plainName(node));
}

function mermaid(graph: RoleGraph): string {
  const id = numbering(graph);
  const nodes = graph.nodes.map((ref) => {
    const [open, close] = MERMAID_SHAPES[ref.type] ?? ['[', ']'];
    // Mermaid reads a label as Markdown, where an underscore at the edge of a word starts emphasis.
    const label = labelOf(graph, ref).replace(
      /[^\p{L}\d .@_-]|(?<![\p{L}\d])_|_(?![\p{L}\d])/gu,
      (character) => `#${character.codePointAt(0)};`,
    );
    return `  ${id(ref)}${open}"${label}"${close}`;
  });
  return [
    'flowchart LR',
    ...nodes,
    ...graph.edges.map(([holder, held]) => `  ${id(holder)} --> ${id(held)}`),
    ...graph.ownerships.map(([owner, owned]) => `  ${id(owner)} -. owns .-> ${id(owned)}`),
    '',
  ].join('\n');
}

function dot(graph: RoleGraph, title = 'roles'): string {
  const id = numbering(graph);
  const nodes = graph.nodes.map(
    (ref) =>
      `  ${id(ref)} [label="${labelOf(graph, ref).replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;')}", shape=${DOT_SHAPES[ref.type] ?? 'box'}];`,
  );
  return [
    `digraph ${title} {`,
    '  rankdir=LR;',
    ...nodes,
    ...graph.edges.map(([holder, held]) => `  ${id(holder)} -> ${id(held)};`),
    ...graph.ownerships.map(([owner, owned]) => `  ${id(owner)} -> ${id(owned)} [label="owns", style=dashed];`),
    '}',
    '',
  ].join('\n');
}

export const GRAPH_FORMATS = { mermaid, dot } as const;

export function renderLineage({ nodes, flows }: Lineage, format: keyof typeof GRAPH_FORMATS): string {
  const remarks = new Map(nodes.map(({ key, type }) => [key, type === 'TABLE' ? '' : type.toLowerCase()]));
  const graph = { nodes, edges: flows, ownerships: [], remarks };
  return format === 'dot' ? dot(graph, 'lineage') : mermaid(graph);
}
