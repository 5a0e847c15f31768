import { spawn } from 'node:child_process';
import { LIMITS } from '../model/limits.js';

interface Request {
  resolve(bytes: Buffer): void;
  reject(error: Error): void;
}

/**
 * Reads many blobs through one `git cat-file --batch`, which simple-git has no way to feed. Starting git once for each took
 * a quarter of a long history's time.
 */
export class BlobStream {
  readonly #git;
  readonly #waiting: Request[] = [];
  #unread = Buffer.alloc(0);
  #failure: Error | undefined;

  constructor(root: string) {
    // A hook's GIT_DIR must not lead elsewhere, and a partial clone must not fetch what it lacks.
    const env = Object.fromEntries(
      Object.entries(process.env).filter(([name]) => !/^GIT_(?!CONFIG_(GLOBAL|SYSTEM|NOSYSTEM)$)/.test(name)),
    );
    this.#git = spawn('git', ['-c', 'protocol.allow=never', 'cat-file', '--batch'], {
      cwd: root,
      env,
      stdio: ['pipe', 'pipe', 'ignore'],
    });
    this.#git.stdout.on('data', (chunk: Buffer) => this.#receive(chunk));
    this.#git.stdin.on('error', (error) => this.#fail(error));
    this.#git.on('error', (error) => this.#fail(error));
    this.#git.on('close', () => this.#fail(new Error('git stopped')));
  }

  #fail(error: Error): void {
    this.#failure ??= error;
    for (const { reject } of this.#waiting.splice(0)) reject(error);
  }

  /** Each answer is the line `ID blob SIZE`, that many bytes and a newline. Or it is the line `ID missing`. */
  #receive(chunk: Buffer): void {
    if (this.#failure) return;
    this.#unread = Buffer.concat([this.#unread, chunk]);
    for (let start = this.#unread.indexOf('\n') + 1; start > 0; start = this.#unread.indexOf('\n') + 1) {
      const size = Number(this.#unread.toString('latin1', 0, start).split(' ')[2]);
      if (Number.isNaN(size)) this.#waiting.shift()?.reject(new Error('this clone lacks it'));
      else if (size > LIMITS['bytes in one file']) this.#fail(new Error('it is too large'));
      else if (this.#unread.length > start + size)
        this.#waiting.shift()?.resolve(this.#unread.subarray(start, start + size));
      else return;
      if (this.#failure) break;
      this.#unread = this.#unread.subarray(Number.isNaN(size) ? start : start + size + 1);
    }
  }

  read(id: string): Promise<Buffer> {
    if (this.#failure) return Promise.reject(this.#failure);
    this.#git.stdin.write(`${id}\n`);
    return new Promise((resolve, reject) => this.#waiting.push({ resolve, reject }));
  }

  close(): void {
    this.#git.stdout.destroy();
    this.#git.kill();
  }
}
