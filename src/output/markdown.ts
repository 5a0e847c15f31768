import { type AccessChange, accessChanges } from '../access/changes.js';
import { count } from '../model/collections.js';
import type { Finding } from '../model/diagnostic.js';
import { HAZARD_NAMES, HAZARDS } from '../model/hazard.js';
import { plainName } from '../model/ref.js';
import type { Plan } from '../plan/plan.js';
import { accessPhrases } from './access-phrases.js';
import { inFileOrder, printable, toDiagnostic } from './diagnostics.js';
import { renderSql } from './sql.js';
import { toPlanStep } from './steps.js';
import { summarize, summaryCounts } from './summary.js';

// GitHub takes 65,536 characters. Sizes are counted in bytes, which is never less, with room for the closing lines.
const WHOLE = 64_000;
const ROOM = { hazards: 14_000, warnings: 6_000, access: 28_000 } as const;
const MOST = { examples: 5, names: 25, phrases: 30, width: 300 } as const;

function fenceFor(text: string, least: number): string {
  return '`'.repeat([...text.matchAll(/`+/g)].reduce((longest, [run]) => Math.max(longest, run.length + 1), least));
}

/** All of the user's text goes into code spans, where nothing is markup, a link or a mention. */
function code(text: string): string {
  const line = printable(text).replaceAll('\n', ' ');
  const short = line.length > MOST.width ? `${line.slice(0, MOST.width).replace(/\p{Cs}$/u, '')}…` : line;
  const fence = fenceFor(short, 1);
  return short.includes('`') ? `${fence} ${short} ${fence}` : `${fence}${short}${fence}`;
}

/** As many of the blocks as fit in `room`. */
function fitting(blocks: Iterable<string>, room: number): string[] {
  const kept: string[] = [];
  let left = room;
  for (const block of blocks) {
    left -= Buffer.byteLength(block) + 2;
    if (left < 0) break;
    kept.push(block);
  }
  return kept;
}

function section(title: string, blocks: Iterable<string>, total: number, noun: string, room: number): string[] {
  if (total === 0) return [];
  const kept = fitting(blocks, room);
  return [
    `### ${title}`,
    ...kept,
    ...(kept.length < total
      ? [`_Left out for length: ${count(total - kept.length, noun, noun.replace(/^\w+/, '$&s'))}._`]
      : []),
  ];
}

function hazardBlocks({ steps }: Plan): string[] {
  return HAZARD_NAMES.flatMap((hazard) => {
    const named = steps.filter(({ hazards }) => hazards.includes(hazard));
    if (named.length === 0) return [];
    const examples = named
      .slice(0, MOST.examples)
      .map((step) => `  - ${code(toPlanStep(step).sql)}${step.commented ? ' (commented out)' : ''}`);
    if (named.length > examples.length) examples.push(`  - and ${named.length - examples.length} more`);
    return [[`- **${hazard}** (${count(named.length, 'step')}): ${HAZARDS[hazard]}`, ...examples].join('\n')];
  });
}

function* warningBlocks(findings: readonly Finding[]): Generator<string> {
  for (const finding of findings) {
    const { file, line, message, fix } = toDiagnostic(finding);
    yield `- ${file === undefined ? '' : `${code(`${file}:${line}`)} `}${code(`${message}. ${fix}`)}`;
  }
}

function changeLines(verb: string, accesses: AccessChange['gained']): string[] {
  const lines: string[] = [];
  for (const { words, name } of accessPhrases(accesses)) {
    if (lines.length === MOST.phrases)
      return [...lines, `- ${verb} more, left out for length (${count(accesses.length, 'privilege')} in all)`];
    lines.push(`- ${verb} ${words.replaceAll('_', '\\_')}${name ? ` ${code(name)}` : ''}`);
  }
  return lines;
}

function* changeBlocks(changes: readonly AccessChange[], noun: string): Generator<string> {
  for (const { holders, gained, lost } of changes) {
    const names = holders.slice(0, MOST.names).map((holder) => code(plainName(holder)));
    const more = holders.length > names.length ? ` and ${holders.length - names.length} more` : '';
    yield [
      `**${count(holders.length, noun)}**: ${names.join(', ')}${more}`,
      '',
      ...changeLines('**loses**', lost),
      ...changeLines('gains', gained),
    ].join('\n');
  }
}

function foldedSql(plan: Plan, room: number): string {
  // No statement is shorter than this, so later ones could not fit anyway.
  const sql = renderSql({ ...plan, steps: plan.steps.slice(0, room / 10) });
  const fence = fenceFor(sql, 3);
  const pieces = sql.split(/(?<=;\n)/);
  const whole = Buffer.byteLength(sql) + 2 * fence.length <= room && plan.steps.length <= room / 10;
  const shown = whole ? sql : fitting(pieces, room - 2 * fence.length).join('');
  const title = `SQL, ${count(plan.steps.length, 'statement')}${whole ? '' : ', cut short'}`;
  const warning = whole
    ? ''
    : '\n\n_The rest of the SQL is left out for length. Do not run this part: get the whole script with `--format sql`._';
  return `<details>\n<summary>${title}</summary>\n\n${shown ? `${fence}sql\n${shown}${fence}` : ''}${warning}\n\n</details>`;
}

/** A pull request comment: hazards, then who gains and loses what, then the SQL. */
export function renderMarkdown(plan: Plan, findings: readonly Finding[]): string {
  if (plan.steps.length === 0) return '';
  const hazards = hazardBlocks(plan);
  const { users, roles } = accessChanges(plan.before, plan.after, plan);
  const ofUsers = section('Access', changeBlocks(users, 'user'), users.length, 'group of users', ROOM.access);
  const roomForRoles = ROOM.access - Buffer.byteLength(ofUsers.join('\n\n'));
  const text = [
    `## sfenv: ${code(plan.env)}`,
    `${summaryCounts(summarize(plan))}.`,
    ...section('Hazards', hazards, hazards.length, 'hazard', ROOM.hazards),
    ...(users.length > 0 ? ofUsers : ['### Access', 'No user gains or loses access.']),
    ...section(
      'Roles that no user holds in these rules',
      changeBlocks(roles, 'role'),
      roles.length,
      'group of roles',
      roomForRoles,
    ),
    ...section('Warnings', warningBlocks(inFileOrder(findings)), findings.length, 'warning', ROOM.warnings),
  ].join('\n\n');
  return `${text}\n\n${foldedSql(plan, WHOLE - Buffer.byteLength(text))}\n`;
}
