import { roleGraph } from '../../access/role-graph.js';
import { GRAPH_FORMATS } from '../../output/graph.js';
import type { Flags } from '../flags.js';
import { EXIT, type Io } from '../io.js';
import { loadQuestion } from '../question.js';
import { writeResult } from '../write.js';

export async function run(io: Io, flags: Flags): Promise<number> {
  const format = flags.choice('format', ['mermaid', 'dot']) ?? 'mermaid';
  const { output } = flags;
  const loaded = await loadQuestion(io, flags);
  if (!loaded) return EXIT.badInput;
  await writeResult(io, output, GRAPH_FORMATS[format](roleGraph(loaded.holdings, loaded.question)));
  return EXIT.done;
}
