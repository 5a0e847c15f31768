// What a `-- renamed_from: OLD` comment says, and of what.

import { KINDS } from '../../kinds/registry.js';
import type { Kind, Origin } from '../../model/account.js';
import { Refusal, type SourceFile } from '../../model/diagnostic.js';
import type { Ref } from '../../model/ref.js';
import { foldPath, nameFault } from '../../snowflake/names.js';
import type { Cursor } from './cursor.js';
import type { Marker } from './split.js';

const PART = String.raw`(?:"(?:[^"]|"")+"|[\p{L}_][\p{L}\d_$]*)`;
const NAME = new RegExp(String.raw`^${PART}(?:\.${PART}){0,2}$`, 'u');

function refusal({ offset }: Marker, file: SourceFile, message: string, fix: string): Refusal {
  return new Refusal('bad-value', { file, offset }, message, fix);
}

function pathIn(marker: Marker, file: SourceFile): string[] {
  const path = NAME.test(marker.text) ? foldPath(marker.text) : undefined;
  if (path && !path.some(nameFault)) return path;
  throw refusal(marker, file, 'renamed_from takes the old name, and nothing more', 'Write "-- renamed_from: OLD".');
}

export function takeFormerName(markers: Set<Marker>, kind: Kind, ref: Ref, file: SourceFile): Origin['renamedFrom'] {
  const marker = [...markers].find(({ isAbove }) => isAbove);
  if (!marker) return undefined;
  markers.delete(marker);
  const path = pathIn(marker, file);
  if (!KINDS[kind].renames) {
    const message = `sfenv does not rename a ${ref.type.toLowerCase()}`;
    throw refusal(marker, file, message, 'Remove renamed_from: the old one is dropped and the new one made.');
  }
  const key = path.pop() ?? '';
  if (path.every((part, index) => part === ref.path.at(index - path.length - 1)))
    return { key, at: { file, offset: marker.offset } };
  throw refusal(marker, file, 'renamed_from cannot move an object', 'Write only the last part of its old name.');
}

/** By column, the old name in the marker at the end of its line. */
export function takeFormerColumnNames(markers: Set<Marker>, columns: readonly Cursor[]): Map<Cursor, string> {
  const names = new Map<Cursor, string>();
  for (const marker of markers) {
    const index = columns.findLastIndex(({ tokens }) => (tokens[0]?.start ?? Infinity) < marker.offset);
    const [previous, column] = [columns[index - 1], columns[index]];
    if (!column) continue;
    const lineStart = column.file.text.lastIndexOf('\n', marker.offset);
    const isOnTheLine = (each: Cursor | undefined): boolean => (each?.tokens.at(-1)?.start ?? -1) > lineStart;
    if (!isOnTheLine(column)) continue;
    const path = pathIn(marker, column.file);
    if (isOnTheLine(previous) || path.length > 1 || names.has(column))
      throw refusal(
        marker,
        column.file,
        'it is not clear which column is renamed',
        'Give the column a line of its own.',
      );
    names.set(column, path.join());
    markers.delete(marker);
  }
  return names;
}

/** Passing over one would drop what it was meant to keep. */
export function refuseStrayMarkers([marker]: Set<Marker>, file: SourceFile): void {
  const fix = "Put it at the end of the line of a table's column, or on its own line above a definition.";
  if (marker) throw refusal(marker, file, 'this renamed_from marks nothing', fix);
}
