// The `definitions` section: SQL files beside the rules, rendered with their variables.

import { dirname, relative, sep } from 'node:path';
import type { DefinitionPlanner } from '../../kinds/common/definition.js';
import { partition } from '../../model/collections.js';
import type { Keys } from '../../model/ref.js';
import { keyword, type Node } from '../../source/tree.js';
import type { Reading } from '../common/reading.js';
import { readDefinitions } from '../definitions/index.js';
import type { Variables } from '../templates/variables.js';
import type { Scope } from './scope.js';

export async function readDefinitionFiles(
  section: Node,
  { shapes, builder }: Scope,
  { files, vars }: Reading,
  [globals, absent]: readonly [Variables, Keys],
): Promise<DefinitionPlanner | undefined> {
  const paths = new Set<string>();
  for (const pattern of shapes.scalars(section, 'definitions'))
    for (const path of await files.matching(pattern)) paths.add(path);
  const home = dirname(section.file.path ?? '');
  const holdsMacros = (path: string): boolean => relative(home, dirname(path)).split(sep).includes('macros');
  const [macros, definitions] = partition(paths, holdsMacros);
  const variables = {
    get: (name: string) => globals.get(keyword(name), section),
    names: () => globals.names(),
    fromOutside: (name: string) => globals.get(keyword(name), section) && vars.get(name),
  };
  return readDefinitions({ definitions, macros, variables, at: section, absent }, files, builder);
}
