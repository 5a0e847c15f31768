// Stands in for Snowflake Scripting. It takes the first questions and the follow-ups from the block's own text, and walks
// them as the block does. So it tests those tables and the result's shape, and not the block's syntax.
import { Refused } from '../model/lexer.js';
import { show } from '../model/show.js';

const literalsIn = (text) => [...text.matchAll(/'([^']*)'/g)].map(([, each]) => each);

function tablesOf(block) {
  const part = (pattern) => literalsIn(pattern.exec(block)[1]);
  return {
    questions: part(/questions ARRAY DEFAULT ARRAY_CONSTRUCT\(([^)]*)\)/),
    paged: part(/is_paged := \(list_name IN \(([^)]*)\)/),
    followUps: [...block.matchAll(/\('([A-Z ]+)', '(SHOW [A-Z ]+)'\)/g)].map(([, list, ask]) => ({ list, ask })),
    skippedKinds: part(/object_kind NOT IN \(([^)]*)\)/),
    skippedObjects: part(/' ' \|\| listed.object_name NOT IN \(([^)]*)\)/),
    skippedQuestions: part(/COLUMN2 \|\| listed.object_name NOT IN \(([^)]*)\)/),
    chunkSize: Number(/\/ (\d+)\) AS chunk/.exec(block)[1]),
  };
}

function ask(state, statement, fails) {
  if (fails(statement)) return { rows: [], error: 'error 3001: Insufficient privileges' };
  try {
    return { rows: show(state, `${statement};`)[0], error: '' };
  } catch (error) {
    if (error instanceof Refused) return { rows: [], error: `error 2003: ${error.message}` };
    throw error;
  }
}

function followUpsOf(question, list, rows, tables) {
  const container = question.split(`SHOW ${list} IN DATABASE `)[1];
  const prefix = container === undefined ? '' : `${container}.`;
  return rows
    .map(({ name, kind }) => ({ name, kind, sort: kind === 'APPLICATION' ? 'APPLICATIONS' : list }))
    .filter(
      ({ name, kind, sort }) =>
        !tables.skippedKinds.includes(kind) && !tables.skippedObjects.includes(`${sort} ${name}`),
    )
    .flatMap(({ name, sort }) =>
      tables.followUps
        .filter((step) => step.list === sort && !tables.skippedQuestions.includes(step.ask + name))
        .map((step) => `${step.ask}${prefix}"${name.replaceAll('"', '""')}"`),
    );
}

/** The rows of the block's result. `fails` picks the statements that give an error. */
export function runSingleBlock(state, block, fails = () => false) {
  const tables = tablesOf(block);
  const chunks = [];
  for (const question of tables.questions) {
    const list = question.split(' IN ')[0].slice('SHOW '.length);
    const isPaged = tables.paged.includes(list);
    for (let asked = isPaged ? `${question} LIMIT 10000` : question; asked; ) {
      const { rows, error } = ask(state, asked, fails);
      for (let start = 0; start === 0 || start < rows.length; start += tables.chunkSize)
        chunks.push({ asked, error, rows: rows.slice(start, start + tables.chunkSize) });
      tables.questions.push(...followUpsOf(question, list, rows, tables));
      const from = isPaged && rows.length === 10_000 && rows.at(-1).name.replaceAll("'", "''");
      asked = from && `${question} LIMIT 10000 FROM '${from}'`;
    }
  }
  return chunks.map(({ asked, error, rows }, index) => ({
    SFENV_ASKS: asked,
    SFENV_ERROR: error,
    SFENV_PART: index + 1,
    SFENV_PARTS: chunks.length,
    SFENV_ROWS: JSON.stringify(rows),
  }));
}

export function asCsv(rows) {
  const line = (cells) => cells.map((cell) => (/[",\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)).join();
  return `${[Object.keys(rows[0]), ...rows.map((row) => Object.values(row).map(String))].map(line).join('\n')}\n`;
}
