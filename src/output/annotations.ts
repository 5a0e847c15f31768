import type { Diagnostic } from './diagnostics.js';

const COMMANDS = { error: 'error', warning: 'warning', note: 'notice' } as const;

function escaped(text: string, special: RegExp): string {
  return text.replace(
    special,
    (character) => `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`,
  );
}

/** A GitHub Actions workflow command, which shows the diagnostic on its line of the pull request. */
export function annotation({ severity, code, message, fix, file, line, column }: Diagnostic): string {
  const place = file === undefined ? '' : `file=${escaped(file, /[%\r\n:,]/g)},line=${line},col=${column},`;
  return `::${COMMANDS[severity]} ${place}title=${code}::${escaped(`${message}\n${fix}`, /[%\r\n]/g)}\n`;
}
