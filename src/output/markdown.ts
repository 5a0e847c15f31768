import type { AccessChange } from '../access/changes.js';
import { isAboutAssertion } from '../model/codes.js';
import { count, partition } from '../model/collections.js';
import type { Finding } from '../model/diagnostic.js';
import { HAZARD_NAMES, HAZARDS } from '../model/hazard.js';
import { plainName } from '../model/ref.js';
import type { Plan, Step } from '../plan/plan.js';
import { accessPhrases } from './access-phrases.js';
import { inFileOrder, printable, toDiagnostic } from './diagnostics.js';
import {
  type ChangeLines,
  caveatsOf,
  changesOf,
  doubtfulSteps,
  inReadingOrder,
  linesOf,
  liveStepsWith,
  verdictOf,
  whoChanges,
} from './review.js';
import { renderSql } from './sql.js';
import { toPlanStep } from './steps.js';
import { isPervasive, summarize, summaryCounts } from './summary.js';

// GitHub takes 65,536 characters. Sizes are counted in bytes, which is never less, with room for the closing lines.
const WHOLE = 64_000;
const ROOM = { assertions: 6_000, hazards: 14_000, warnings: 6_000, access: 28_000, columns: 6_000 } as const;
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

function stepLines(steps: readonly Step[], indent: string): string[] {
  const lines = steps
    .slice(0, MOST.examples)
    .map((step) => `${indent}- ${code(toPlanStep(step).sql)}${step.commented ? ' (commented out)' : ''}`);
  return steps.length > lines.length ? [...lines, `${indent}- and ${steps.length - lines.length} more`] : lines;
}

function hazardBlocks(plan: Plan): string[] {
  return HAZARD_NAMES.flatMap((hazard) => {
    const named = plan.steps.filter(({ hazards }) => hazards.includes(hazard));
    if (named.length === 0) return [];
    if (isPervasive(plan, hazard))
      return `- **${hazard}** (${named.length} of ${plan.steps.length} steps): ${HAZARDS[hazard]}`;
    // Those that run are the ones to look at.
    const examples = stepLines(
      named.toSorted((a, b) => Number(a.commented) - Number(b.commented)),
      '  ',
    );
    return [`- **${hazard}** (${count(named.length, 'step')}): ${HAZARDS[hazard]}`, ...examples].join('\n');
  });
}

function* warningBlocks(findings: readonly Finding[]): Generator<string> {
  for (const finding of findings) {
    const { file, line, message, fix } = toDiagnostic(finding);
    yield `- ${file === undefined ? '' : `${code(`${file}:${line}`)} `}${code(`${message}. ${fix}`)}`;
  }
}

function nameList(names: readonly string[]): string {
  const shown = names.slice(0, MOST.names).map(code).join(', ');
  return names.length > MOST.names ? `${shown} and ${names.length - MOST.names} more` : shown;
}

function changeLines({ direction, verb, accesses, names }: ChangeLines): string[] {
  const start = direction === 'gained' ? `- **${verb}**` : `- ${verb}`;
  if (!accesses) return [names ? `${start} ${nameList(names)}` : start];
  const lines: string[] = [];
  for (const { words, name, remark } of accessPhrases(accesses)) {
    if (lines.length === MOST.phrases)
      return [...lines, `${start} more, left out for length (${count(accesses.length, 'privilege')} in all)`];
    const text = /^[\w ,.()]*$/.test(words) ? words.replaceAll('_', '\\_') : code(words);
    lines.push([start, text, name && code(name), remark && `(${remark})`].filter(Boolean).join(' '));
  }
  return lines;
}

function* changeBlocks(changes: readonly AccessChange[], who: (change: AccessChange) => string): Generator<string> {
  for (const change of inReadingOrder(changes)) {
    const consumers = change.accounts && (nameList(change.accounts.all) || 'no account');
    const title = `**${who(change)}**: ${nameList(change.holders.map(plainName))}${consumers ? `, to ${consumers}` : ''}`;
    yield [title, '', ...linesOf(change).flatMap(changeLines)].join('\n');
  }
}

function* columnBlocks({ before, after }: Plan, steps: readonly Step[]): Generator<string> {
  const planner = after.definitions ?? before.definitions;
  for (const { subject, column, commented } of steps) {
    if (!column) continue;
    const readers = planner?.downstream(after, subject, column.name).map(plainName) ?? [];
    const change = `- ${code(`${plainName(subject)}.${column.name} ${column.change}`)}${commented ? ' (commented out)' : ''}`;
    yield readers.length > 0 ? `${change}\n  - downstream: ${nameList(readers)}` : change;
  }
}

function columnSection(plan: Plan): string[] {
  const steps = plan.steps.filter(({ column }) => column);
  return section('Columns', columnBlocks(plan, steps), steps.length, 'change', ROOM.columns);
}

function verdictBlocks(plan: Plan): string[] {
  const steps = caveatsOf(plan).length > 0 ? [] : stepLines(doubtfulSteps(plan), '');
  return steps.length > 0 ? [verdictOf(plan), steps.join('\n')] : [verdictOf(plan)];
}

function accessSections(plan: Plan): string[] {
  const { holders, unheld } = changesOf(plan);
  const doubts = [
    ...caveatsOf(plan).map((caveat) => `**${caveat}**`),
    stepLines(liveStepsWith(plan, 'unanalysed'), '').join('\n'),
  ];
  const noun = holders.every(({ sort }) => sort === 'user') ? 'group of users' : 'group of holders';
  const [title = '### Access', ...groups] = section(
    'Access',
    changeBlocks(holders, whoChanges),
    holders.length,
    noun,
    ROOM.access,
  );
  const ofHolders = [title, ...doubts.filter(Boolean), ...(holders.length > 0 ? groups : verdictBlocks(plan))];
  const roomLeft = ROOM.access - Buffer.byteLength(ofHolders.join('\n\n'));
  const roles = changeBlocks(unheld, (change) => count(change.holders.length, 'role'));
  return [
    ...ofHolders,
    ...section('Roles that no user holds in these rules', roles, unheld.length, 'group of roles', roomLeft),
  ];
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

/** A pull request comment: broken assertions, hazards, who gains and loses what, and then the SQL. */
export function renderMarkdown(plan: Plan, findings: readonly Finding[], stops: readonly string[] = []): string {
  const [broken, others] = partition(inFileOrder(findings), ({ code }) => isAboutAssertion(code));
  if (plan.steps.length + broken.length === 0) return '';
  const hazards = hazardBlocks(plan);
  const text = [
    `## sfenv: ${code(plan.env)}`,
    `${summaryCounts(summarize(plan))}.`,
    ...stops.map((reason) => `**Stopped:** ${reason}.`),
    ...section('Broken assertions', warningBlocks(broken), broken.length, 'finding', ROOM.assertions),
    ...section('Hazards', hazards, hazards.length, 'hazard', ROOM.hazards),
    ...(plan.steps.length > 0 ? accessSections(plan) : []),
    ...columnSection(plan),
    ...section('Warnings', warningBlocks(others), others.length, 'warning', ROOM.warnings),
  ].join('\n\n');
  if (plan.steps.length === 0) return `${text}\n`;
  const sql =
    stops.length > 0
      ? '_The script is stopped, so its SQL is not shown._'
      : foldedSql(plan, Math.max(0, WHOLE - Buffer.byteLength(text)));
  return `${text}\n\n${sql}\n`;
}
