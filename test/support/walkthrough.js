// Follows a page as its reader would, block by block:
//
//   yaml file     is saved under the name in its first line
//   yaml excerpt  must be a part of rules.yaml
//   diff          is applied to rules.yaml
//   console       is run. Each `$` line must succeed, or say that it stopped, and print the lines below it
//   <!-- given: SQL -->  is what someone else does to the account
import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { ModelAccount } from '../model/account.js';
import { folder, pathWithSfenv, ROOT, spawn, write } from './cli.js';

/** For a shell with sfenv, a stand-in for `snow` with an empty account, and someone to commit as. */
export function readerEnvironment() {
  const snow = `#!/bin/sh\nexec node '${join(ROOT, 'test/support/snow.js')}' "$@"\n`;
  const person = Object.fromEntries(
    ['AUTHOR', 'COMMITTER'].flatMap((who) => [
      [`GIT_${who}_NAME`, 'Test'],
      [`GIT_${who}_EMAIL`, 'test@example.com'],
    ]),
  );
  return { PATH: pathWithSfenv({ snow }), SNOW_LOG: join(folder(), 'log.sql'), ...person };
}

/** A line that is only `…` stands for any lines, and one within a line for any text. */
function patternOf(lines) {
  const literal = (text) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const parts = lines.map((line) => (line === '…' ? '(.*\n)*?' : `${line.split('…').map(literal).join('.*')}\n`));
  return new RegExp(`^${parts.join('')}$`);
}

class Reader {
  env = readerEnvironment();

  constructor(cwd) {
    this.cwd = cwd;
  }

  get #rules() {
    return readFileSync(join(this.cwd, 'rules.yaml'), 'utf8');
  }

  'yaml file'(text) {
    write(this.cwd, { [/^# (.*)/.exec(text)[1]]: text });
  }

  'yaml excerpt'(text) {
    expect(this.#rules).toContain(text);
  }

  diff(text) {
    const [before, after] = [/^\+.*\n/gm, /^-.*\n/gm].map((other) => text.replace(other, '').replace(/^./gm, ''));
    expect(this.#rules).toContain(before);
    write(this.cwd, { 'rules.yaml': this.#rules.replace(before, () => after) });
  }

  console(text) {
    for (const step of text.split(/^\$ /m).slice(1)) {
      const [command, ...shown] = step.trimEnd().split('\n');
      const { status, stdout } = spawn(this.cwd, 'bash', ['-c', `exec 2>&1; ${command}`], { env: this.env });
      expect(stdout, command).toMatch(patternOf(shown));
      expect(status, `${command}\n${stdout}`).toBe(step.includes('sfenv: stopped') ? 3 : 0);
      expect(stdout, command).not.toContain('warning[');
      this.cwd = join(this.cwd, / cd (\S+)$/.exec(command)?.[1] ?? '');
    }
  }

  given(sql) {
    appendFileSync(this.env.SNOW_LOG, `${sql}\n`);
  }
}

/** Gives the account as the page leaves it. */
export function follow(markdown, cwd) {
  const reader = new Reader(cwd);
  for (const [, fence = 'given', text, sql] of markdown.matchAll(/^```(.*)\n([\s\S]*?)^```|<!-- given: (.*) -->/gm))
    reader[fence](text ?? sql);
  const { SNOW_LOG } = reader.env;
  return new ModelAccount().run(existsSync(SNOW_LOG) ? readFileSync(SNOW_LOG, 'utf8') : '');
}
