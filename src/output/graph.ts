import type { RoleGraph } from '../access/role-graph.js';
import { plainName, type Ref } from '../model/ref.js';

const MERMAID_SHAPES: Readonly<Record<string, readonly [string, string]>> = {
  USER: ['([', '])'],
  ROLE: ['[', ']'],
  'DATABASE ROLE': ['[(', ')]'],
};
const DOT_SHAPES: Readonly<Record<string, string>> = { USER: 'ellipse', ROLE: 'box', 'DATABASE ROLE': 'cylinder' };

/** Nodes are numbered, so that a name is only ever a label. */
function numbering({ nodes }: RoleGraph): (ref: Ref) => string {
  const ids = new Map(nodes.map(({ key }, index) => [key, `n${index}`]));
  return ({ key }) => ids.get(key) ?? '';
}

function mermaid(graph: RoleGraph): string {
  const id = numbering(graph);
  const nodes = graph.nodes.map((ref) => {
    const [open, close] = MERMAID_SHAPES[ref.type] ?? ['[', ']'];
    // Mermaid reads a label as Markdown, where an underscore at the edge of a word starts emphasis.
    const label = plainName(ref).replace(
      /[^\p{L}\d .@_-]|(?<![\p{L}\d])_|_(?![\p{L}\d])/gu,
      (character) => `#${character.codePointAt(0)};`,
    );
    return `  ${id(ref)}${open}"${label}"${close}`;
  });
  return ['flowchart LR', ...nodes, ...graph.edges.map(([holder, held]) => `  ${id(holder)} --> ${id(held)}`), ''].join(
    '\n',
  );
}

function dot(graph: RoleGraph): string {
  const id = numbering(graph);
  const nodes = graph.nodes.map(
    (ref) =>
      `  ${id(ref)} [label="${plainName(ref).replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;')}", shape=${DOT_SHAPES[ref.type]}];`,
  );
  return [
    'digraph roles {',
    '  rankdir=LR;',
    ...nodes,
    ...graph.edges.map(([holder, held]) => `  ${id(holder)} -> ${id(held)};`),
    '}',
    '',
  ].join('\n');
}

export const GRAPH_FORMATS = { mermaid, dot } as const;
