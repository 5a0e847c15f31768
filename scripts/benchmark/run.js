// Prints the tables of docs/performance.md. An argument keeps only the cases whose name it matches.
import { execFileSync, spawnSync } from 'node:child_process';
import { closeSync, mkdirSync, mkdtempSync, openSync, readFileSync, rmSync, statSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { grouped, permifrost, project, rules, SNAPSHOT_RULES, snapshot, specVersions, terse } from './accounts.js';

const near = (path) => fileURLToPath(new URL(path, import.meta.url));
const RUNS = Number(process.env.SFENV_BENCHMARK_RUNS ?? 5);
/** For the cases that lie close to their bounds. */
const MANY_RUNS = RUNS * 4 + 1;
const COMMITS = 670;
const SCALES = { medium: 1, large: 10 };
const only = new RegExp(process.argv[2] ?? '');
const cwd = mkdtempSync(join(tmpdir(), 'sfenv-benchmark-'));
const output = join(cwd, 'output');

function once(args) {
  const descriptor = openSync(output, 'w');
  const start = performance.now();
  const result = spawnSync(process.execPath, args, {
    cwd,
    // Settings such as NODE_EXTRA_CA_CERTS slow every start, which would flatter the ratios.
    env: { PATH: process.env.PATH },
    stdio: ['ignore', descriptor, 'pipe', 'pipe'],
    maxBuffer: 1 << 28,
  });
  const seconds = (performance.now() - start) / 1000;
  closeSync(descriptor);
  if (result.status !== 0) throw new Error(`node ${args.join(' ')} failed:\n${result.stderr}`);
  return { seconds, kibibytes: Number(result.output[3]) };
}

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/** The commands take turns, so that a slow spell of the machine falls on all of them. A first, untimed run gives the rest. */
function measure(commands, runs = RUNS) {
  const results = commands.map((args) => {
    const { kibibytes } = once(['--require', near('peak-memory.cjs'), ...args]);
    const { size } = statSync(output);
    const statements =
      size < 1 << 28 ? (readFileSync(output, 'latin1').match(/^(?!USE )[A-Z]+ .*;$/gm)?.length ?? 0) : 0;
    return { mebibytes: Math.round(kibibytes / 1024), size, statements, times: [] };
  });
  for (let run = 0; run < runs; run++)
    for (const [index, args] of commands.entries()) results[index].times.push(once(args).seconds);
  return results.map((result) => ({ ...result, seconds: median(result.times) }));
}

/** Each run is set against the floor's run of the same round, since the machine's speed drifts between rounds. */
function timesFloor(result, floor) {
  return `${median(result.times.map((seconds, round) => seconds / floor.times[round])).toFixed(2)} x`;
}

const sfenv = (...args) => [near('../../bin/sfenv.js'), ...args];
const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);
const header = (...cells) => {
  console.log();
  row(...cells);
  row(...cells.map(() => '---'));
};
const time = ({ seconds }) => `${seconds.toFixed(seconds < 0.2 ? 3 : 2)} s`;
const ratio = (a, b) => `${(a / b).toFixed(1)} x`;

async function writeInputs() {
  await writeFile(join(cwd, 'terse.yaml'), terse(SCALES.large));
  await writeFile(join(cwd, 'terse-changed.yaml'), terse(SCALES.large, true));
  for (const [name, scale] of Object.entries(SCALES)) {
    const group = grouped(scale, `${name}.csv`);
    const files = {
      '.yaml': rules(scale),
      '-block.yaml': `x-note: |\n  A block scalar.\n${rules(scale)}`,
      '-changed.yaml': rules(scale, true),
      '-groups.yaml': group.rules,
      '.csv': group.members,
      '-spec.yml': permifrost(scale),
      '-readers.yaml': SNAPSHOT_RULES,
      '.json': only.test('snapshot') ? [...snapshot(100_000 * scale)].join('') : '',
    };
    for (const [ending, text] of Object.entries(files)) await writeFile(join(cwd, name + ending), text);
  }
}

function againstFloors() {
  header('Case', 'Median', 'Peak memory', 'Statements', 'Against its floor');
  const show = (name, result, floor) => {
    row(
      name,
      time(result),
      `${result.mebibytes} MiB`,
      floor ? result.statements.toLocaleString('en-US') : '',
      floor ? timesFloor(result, floor) : '',
    );
  };
  const [node, sample] = measure([['-e', '0'], sfenv(near('../../sample.yaml'))], MANY_RUNS);
  show('Floor: `node -e 0`', node);
  show('sample.yaml', sample, node);
  for (const name of [...Object.keys(SCALES), 'terse']) {
    const file = `${name}.yaml`;
    const commands = [[near('parse-floor.cjs'), file], sfenv(file), sfenv(`${name}-changed.yaml`, '--diff', file)];
    const [parse, full, delta] = measure(commands, name === 'terse' ? MANY_RUNS : RUNS);
    show(`Floor: parsing ${name}`, parse);
    show(`${name}, full script`, full, parse);
    show(`${name}, one-line delta`, delta, parse);
  }
}

async function definitions() {
  header('Definitions', 'Rendering both sides', 'One-line delta', 'Peak memory');
  for (const count of [1000, 10_000, 20_000]) {
    for (const side of ['old', 'new'])
      for (const [name, text] of Object.entries(project(count, side === 'new'))) {
        const path = join(cwd, side, name);
        mkdirSync(dirname(path), { recursive: true });
        await writeFile(path, text);
      }
    const [floor, delta] = measure([[near('jinja-floor.cjs'), 'old', 'new'], sfenv('new', '--diff', 'old')], 3);
    row(count.toLocaleString('en-US'), time(floor), time(delta), `${delta.mebibytes} MiB`);
  }
}

/** Counted and not timed, so the library does. */
async function waves() {
  const { load, plan } = await import('../../dist/index.js');
  header('First deployment', 'Statements', 'Waves', 'Largest wave');
  for (const file of Object.keys(SCALES).flatMap((name) => [`${name}.yaml`, `${name}-spec.yml`])) {
    const { steps } = plan(await load(join(cwd, file)));
    const sizes = [];
    for (const { wave } of steps) sizes[wave - 1] = (sizes[wave - 1] ?? 0) + 1;
    row(file, ...[steps.length, sizes.length, Math.max(...sizes)].map((amount) => amount.toLocaleString('en-US')));
  }
}

/** Each commit gives one user another role, and every tenth gives a role another schema. */
function history() {
  const folder = join(cwd, 'history');
  const git = (args, input) => execFileSync('git', ['-C', folder, ...args], { input });
  mkdirSync(folder);
  git(['init', '-q', '-b', 'main']);
  const versions = [...specVersions(COMMITS)];
  const commitOf = (text, index) =>
    `commit refs/heads/main\ncommitter A <a@example.com> ${1_700_000_000 + index} +0000\ndata 6\nchange\n` +
    `M 100644 inline spec.yml\ndata ${text.length}\n${text}\n`;
  git(['fast-import', '--quiet'], versions.map(commitOf).join(''));
  const lines = versions[0].split('\n').length;
  git(['reset', '-q', '--hard']);
  header('Case', 'Median', 'Peak memory');
  const [result] = measure([sfenv('history', 'history/spec.yml', '--format', 'json')], 1);
  row(
    `${COMMITS} commits of a spec of ${lines.toLocaleString('en-US')} lines`,
    time(result),
    `${result.mebibytes} MiB`,
  );
}

const GROWTH = {
  'Full script': '@.yaml',
  'Full script, by the full YAML parser': '@-block.yaml',
  '`check`': 'check @.yaml',
  '`access`, everyone': 'access @.yaml --format csv',
  'Markdown, one-line delta': '@-changed.yaml --diff @.yaml --format markdown',
  'Markdown, full script': '@.yaml --format markdown',
  '`report`': 'report @.yaml',
  'Users from a group': '@-groups.yaml',
  'Permifrost spec': '@-spec.yml',
  'A snapshot of 100,000 and 1,000,000 rows': '@-readers.yaml --snapshot @.json',
};

function growth() {
  const cases = Object.entries(GROWTH).filter(([each]) => only.test(each));
  if (cases.length === 0) return;
  header('Case', 'Medium', 'Large', 'Time grows', 'Output grows', 'Peak memory, large');
  for (const [name, line] of cases) {
    const [medium, large] = measure(
      Object.keys(SCALES).map((scale) => sfenv(...line.replaceAll('@', scale).split(' '))),
      Math.min(RUNS, 3),
    );
    const sizes = medium.size > 0 ? ratio(large.size, medium.size) : '';
    row(name, time(medium), time(large), ratio(large.seconds, medium.seconds), sizes, `${large.mebibytes} MiB`);
  }
}

try {
  await writeInputs();
  console.log(`Node ${process.versions.node}, ${availableParallelism()} cores of ${cpus()[0]?.model}`);
  if (only.test('floors')) againstFloors();
  if (only.test('definitions')) await definitions();
  if (only.test('waves')) await waves();
  if (only.test('history')) history();
  growth();
} finally {
  rmSync(cwd, { recursive: true, force: true });
}
