import { type Findings, Refusal, type SourceFile } from '../model/diagnostic.js';
import { startOf } from './tree.js';

function utf16Order(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  return undefined;
}

function strictly(encoding: string, bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

function refuse(name: string, reason: string): never {
  throw new Refusal('bad-encoding', startOf({ name, text: '' }), reason, 'Save the file as UTF-8 text.');
}

function decodeLegacy(name: string, bytes: Uint8Array, findings: Findings): string {
  // Without `stream`, Node 20 reads this encoding as Latin-1 and loses the euro sign and curly quotes.
  const text = new TextDecoder('windows-1252').decode(bytes, { stream: true });
  const at = { file: { name, text }, offset: text.search(/\P{ASCII}/u) };
  if (
    /[^\p{ASCII}\ufffd]{2}|[\u00c0-\u00ff\u2013-\u201d\ufeff]/u.test(
      new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes),
    )
  ) {
    refuse(name, 'the file mixes UTF-8 with another encoding');
  }
  // Western text has an accent here and there; a run of such bytes is another alphabet.
  if (/\P{ASCII}{4}/u.test(text)) refuse(name, 'the file is in a legacy encoding other than Windows-1252');
  findings.add(
    'assumed-encoding',
    at,
    'the file is not UTF-8, and was read as Windows-1252',
    'Save it as UTF-8 to be sure.',
  );
  return text;
}

/** Text with one kind of line end and no byte-order mark. */
export function sourceFile(name: string, text: string): SourceFile {
  return { name, text: text.replace(/^\ufeff+/, '').replace(/\r\n?/g, '\n') };
}

/** Every file that sfenv reads enters here. */
export function decode(name: string, bytes: Uint8Array, findings: Findings): SourceFile {
  const wide = utf16Order(bytes);
  const text = wide
    ? (strictly(wide, bytes) ?? refuse(name, 'the file starts like UTF-16 but is not'))
    : (strictly('utf-8', bytes) ?? decodeLegacy(name, bytes, findings));
  if (text.includes('\0')) refuse(name, 'the file is not text in UTF-8, UTF-16 or Windows-1252');
  return sourceFile(name, text);
}
