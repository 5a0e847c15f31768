import { DROP_MODES } from '../model/account.js';
import { HAZARD_NAMES } from '../model/hazard.js';
import type { Command } from './command.js';
import {
  ASKING,
  ASSERTING,
  AT,
  COMPARING,
  formats,
  OUTPUT,
  PLAN_FORMATS,
  READING,
  SNAPSHOT,
  text,
  toggle,
  under,
} from './flags.js';

export const MAIN: Command = {
  operands: '[rules]',
  summary:
    'Compiles a rules file (standard input when left out) into Snowflake SQL, or two versions into the SQL between them.',
  flags: {
    ...READING,
    ...COMPARING,
    ...under('Comparing with the account:', {
      ...SNAPSHOT,
      prune: toggle("Drop undeclared objects that match this environment's name templates"),
    }),
    ...under('The script:', {
      rollback: toggle('Undo what this command line would otherwise print'),
      drop: text('Which DROPs run: all, non-local (default) or none', { alias: ['D', 'gen-drop'], values: DROP_MODES }),
      'allow-drops': toggle('The same as --drop all'),
      'only-future': toggle('Skip GRANT ... ON ALL', { alias: ['F', 'futures-only'] }),
      'admin-roles': toggle('The one-time script that makes secadm and dbadm'),
      role: text('Only the steps about this role (repeatable)'),
      user: text('Only the steps about this user (repeatable)'),
      'ignore-memberships': toggle('Leave out granting and revoking roles'),
      ...formats(...PLAN_FORMATS),
      ...OUTPUT,
    }),
    ...under('Guards:', {
      'max-drops': text('Exit 3 when more DROPs than this would run'),
      'fail-on': text(`Exit 3 on these hazards: ${HAZARD_NAMES.join(', ')}`, { values: HAZARD_NAMES }),
      ...ASSERTING,
      'exit-code': toggle('Exit 4 when there are changes'),
    }),
  },
  examples: [
    ['sfenv --env PROD rules.yaml > deploy.sql', 'The full script'],
    ['sfenv rules.yaml --from HEAD~1', 'What changed since a commit'],
    ['git difftool -yt sfenv rules.yaml', 'What is not committed yet'],
    ['sfenv rules.yaml --snapshot account.json', 'What the account lacks, or has too much of'],
    ['sfenv good.yaml --diff bad.yaml', 'Back from bad to good'],
  ],
  load: () => import('./commands/script.js'),
};

export const COMMANDS: ReadonlyMap<string, Command> = new Map(
  Object.entries<Command>({
    init: {
      operands: '[file]',
      summary: 'Write a starter rules.yaml',
      flags: {},
      examples: [],
      load: () => import('./commands/init.js'),
    },
    'git-setup': {
      operands: '',
      summary: 'Register sfenv as a git difftool',
      flags: { global: toggle('For all your repositories') },
      examples: [],
      load: () => import('./commands/git-setup.js'),
    },
    check: {
      operands: '[files..]',
      summary: 'Compile every environment, and print only what is wrong or odd',
      flags: { ...READING, ...ASSERTING, ...SNAPSHOT, ...formats('text', 'json', 'github'), ...OUTPUT },
      examples: [['sfenv check --strict rules.yaml', 'Fail on warnings too']],
      load: () => import('./commands/check.js'),
    },
    access: {
      operands: '[rules]',
      summary: 'Who can do what, and through which roles',
      flags: { ...READING, ...AT, ...ASKING, ...formats('table', 'csv', 'json'), ...OUTPUT },
      examples: [['sfenv access rules.yaml --on SALES.ORDERS --privilege select', 'Who can read this schema']],
      load: () => import('./commands/access.js'),
    },
    history: {
      operands: '[rules]',
      summary: 'The commits at which access was gained or lost',
      flags: {
        ...READING,
        ...ASKING,
        since: text('Only the commits after this git revision'),
        ...formats('table', 'csv', 'json'),
        ...OUTPUT,
      },
      examples: [['sfenv history rules.yaml --on SALES.PII', 'Who was let in, and when']],
      load: () => import('./commands/history.js'),
    },
    graph: {
      operands: '[rules]',
      summary: 'Draw who holds which role, or where rows flow',
      flags: {
        ...READING,
        ...AT,
        ...ASKING,
        lineage: toggle('Draw tables, views and pipelines; with --on, those around it'),
        ...formats('mermaid', 'dot'),
        ...OUTPUT,
      },
      examples: [['sfenv graph rules.yaml --role ANALYST', 'One role and all that it holds']],
      load: () => import('./commands/graph.js'),
    },
    report: {
      operands: '[rules]',
      summary: 'One HTML page of all access, or of a change',
      flags: { ...READING, ...AT, ...COMPARING, ...ASSERTING, ...OUTPUT },
      examples: [['sfenv report rules.yaml --from main -o access.html', 'With the changes since main marked']],
      load: () => import('./commands/report.js'),
    },
    convert: {
      operands: '[input]',
      summary: 'Any input as a rules file, or rules as a DCM project',
      flags: { ...READING, 'to-dcm': text('Write a Snowflake DCM project in this folder'), ...OUTPUT },
      examples: [['sfenv convert roles.yml > rules.yaml', 'From a Permifrost spec']],
      load: () => import('./commands/convert.js'),
    },
    'snapshot-sql': {
      operands: '[rules]',
      summary: 'The read-only statements whose results make a snapshot',
      flags: {
        ...READING,
        ...SNAPSHOT,
        single: toggle('One block that asks everything: one run, one download'),
        ...OUTPUT,
      },
      examples: [
        ['sfenv snapshot-sql --single', 'All at once'],
        ['sfenv snapshot-sql rules.yaml', 'Or in rounds: list what exists'],
        ['sfenv snapshot-sql rules.yaml --snapshot 1.json', 'Then ask about it'],
      ],
      load: () => import('./commands/snapshot-sql.js'),
    },
    import: {
      operands: '[snapshots..]',
      summary: 'A first rules file from a snapshot',
      flags: { strict: toggle('Fail on warnings'), ...OUTPUT },
      examples: [['sfenv import 2.json 3.json > rules.yaml', 'Adopt an account']],
      load: () => import('./commands/import.js'),
    },
    help: {
      operands: '[command]',
      summary: 'Show the help of sfenv, or of one command',
      flags: {},
      examples: [],
      load: () => import('./commands/help.js'),
    },
    completion: {
      operands: '[shell]',
      summary: 'Print completion for bash, zsh or fish',
      flags: {},
      examples: [['source <(sfenv completion bash)', 'Turn it on in this shell']],
      load: () => import('./commands/completion.js'),
    },
  }),
);
