import { HAZARD_NAMES } from '../model/hazard.js';
import { COMPARING, type FlagSet, type Flags, OUTPUT, READING, text, toggle, under } from './flags.js';
import type { Io } from './io.js';

export interface Command {
  readonly operands: string;
  readonly summary: string;
  readonly flags: FlagSet;
  readonly examples: readonly (readonly [command: string, meaning: string])[];
  /** Loaded on use, so that no command pays for another's libraries. */
  readonly load: () => Promise<{ run(io: Io, flags: Flags): Promise<number> }>;
}

export const MAIN: Command = {
  operands: '[rules]',
  summary:
    'Compiles a rules file (standard input when left out) into Snowflake SQL, or two versions into the SQL between them.',
  flags: {
    ...READING,
    ...COMPARING,
    ...under('The script:', {
      rollback: toggle('Undo what this command line would otherwise print'),
      drop: text('Which DROPs run: all, non-local (default) or none', { alias: ['D', 'gen-drop'] }),
      'allow-drops': toggle('The same as --drop all'),
      'only-future': toggle('Skip GRANT ... ON ALL', { alias: ['F', 'futures-only'] }),
      'admin-roles': toggle('The one-time script that makes secadm and dbadm'),
      ...OUTPUT,
    }),
    ...under('Guards:', {
      'max-drops': text('Exit 3 when more DROPs than this would run'),
      'fail-on': text(`Exit 3 on these hazards: ${HAZARD_NAMES.join(', ')}`),
      'exit-code': toggle('Exit 4 when there are changes'),
    }),
  },
  examples: [
    ['sfenv --env PROD rules.yaml > deploy.sql', 'The full script'],
    ['sfenv rules.yaml --from HEAD~1', 'What changed since a commit'],
    ['git difftool -yt sfenv rules.yaml', 'What is not committed yet'],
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
  }),
);
