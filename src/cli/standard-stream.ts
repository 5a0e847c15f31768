// Standard output and standard error. Node's own streams are slow to load, so a file or a pipe is written to directly.

import { fstatSync, writeSync } from 'node:fs';
import { errorCode } from '../source/workspace.js';

function isFileOrPipe(descriptor: number): boolean {
  try {
    return !fstatSync(descriptor).isCharacterDevice();
  } catch {
    return false;
  }
}

export class StandardStream {
  #isDirect: boolean;

  constructor(private readonly descriptor: 1 | 2) {
    this.#isDirect = isFileOrPipe(descriptor);
  }

  get #stream(): NodeJS.WriteStream {
    return this.descriptor === 1 ? process.stdout : process.stderr;
  }

  get isTerminal(): boolean {
    return !this.#isDirect && this.#stream.isTTY === true;
  }

  /** Gives what is left when a pipe is full and does not block. From then on, the stream does the waiting. */
  #writeDirectly(bytes: Buffer): Buffer {
    let written = 0;
    try {
      while (written < bytes.length) written += writeSync(this.descriptor, bytes, written);
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN') throw error;
      this.#isDirect = false;
    }
    return bytes.subarray(written);
  }

  #writeToStream(bytes: Buffer): Promise<void> {
    // The callback deals with a failure, which would otherwise also be thrown.
    if (!this.#stream.listeners('error').includes(ignore)) this.#stream.on('error', ignore);
    return new Promise((resolve, reject) => {
      this.#stream.write(bytes, (error) => (error ? reject(error) : resolve()));
    });
  }

  /** False once nobody is reading. A reader that has seen enough, such as `head`, is no fault. */
  async write(text: string): Promise<boolean> {
    try {
      const rest = this.#isDirect ? this.#writeDirectly(Buffer.from(text)) : Buffer.from(text);
      if (rest.length > 0) await this.#writeToStream(rest);
      return true;
    } catch (error) {
      if (errorCode(error) === 'EPIPE' || errorCode(error) === 'EOF') return false;
      throw error;
    }
  }
}

function ignore(): void {}
