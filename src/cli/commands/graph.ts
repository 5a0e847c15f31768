import { lineageOf } from '../../access/lineage.js';
import { roleGraph } from '../../access/role-graph.js';
import { GRAPH_FORMATS, renderLineage } from '../../output/graph.js';
import type { Flags } from '../flags.js';
import { EXIT, type Io, say } from '../io.js';
import { loadQuestion } from '../question.js';
import { writeResult } from '../write.js';

export async function run(io: Io, flags: Flags): Promise<number> {
  const format = flags.choice('format', ['mermaid', 'dot']) ?? 'mermaid';
  const { output } = flags;
  flags.exclusive('lineage', 'user', 'role', 'privilege');
  const loaded = await loadQuestion(io, flags);
  if (!loaded) return EXIT.badInput;
  const { holdings, question } = loaded;
  if (flags.toggle('lineage')) {
    const lineage = lineageOf(holdings.account, question.on);
    await writeResult(io, output, renderLineage(lineage, format));
    if (lineage.nodes.length === 0) say(io, `${holdings.account.env}: no definition reads or writes anything there`);
  } else await writeResult(io, output, GRAPH_FORMATS[format](roleGraph(holdings, question)));
  return EXIT.done;
}
