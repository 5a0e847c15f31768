import { catchRefusal, type Findings, locate, Refusal } from '../../model/diagnostic.js';
import { suggest } from '../../model/nearest.js';
import type { Files } from '../../source/files.js';
import { normalDn } from '../../source/ldif.js';
import { parseBoolean, type Shapes } from '../../source/shapes.js';
import { type Entry, isNull, keyword, list, mapping, type Node, type Scalar, scalar } from '../../source/tree.js';
import { fieldOf } from '../templates/values.js';
import { readRows } from './rows.js';

export interface MemberRow {
  readonly entries: readonly Entry[];
  /** Who it is and where it stands, for diagnostics. */
  readonly label: string;
  readonly imported: boolean;
}

type Getter = (row: Node) => Node | undefined;

const IDENTIFYING = /login|user|account|name|mail|^(id|uid|cn|key)$/i;

export function toMember(row: Node, shapes: Shapes, imported: boolean): MemberRow {
  const entries = shapes.entries(row, 'a member');
  // Only a field that is plainly a name is shown, since another may be a password.
  const name = entries.find(
    ({ key, value }) =>
      IDENTIFYING.test(key.text) &&
      !/pass|secret|token/i.test(key.text) &&
      value.type === 'scalar' &&
      value.text !== '',
  )?.value;
  return {
    entries,
    imported,
    label: `member ${name?.type === 'scalar' ? `${name.text.slice(0, 80)} ` : ''}at ${row.file.name}:${locate(row).line}`,
  };
}

/** Reads a column or attribute by its name, in any letter case, or else what a JSONPath picks. */
async function getter(written: Scalar, rows: readonly Node[]): Promise<Getter> {
  const name = keyword(written.text);
  let get: Getter = (row) => fieldOf(row, name);
  if (/^\$|[.[]/.test(name) && !rows.some(get)) {
    const { selectNodes } = await import('./json-path.js');
    get = (row) => {
      const found = selectNodes(row, written);
      return /\*|\.\.|\?/.test(name) ? list(found, row) : found[0];
    };
  }
  if (rows.length === 0 || rows.some(get)) return get;
  const [first] = rows;
  const fields = first?.type === 'mapping' ? first.entries.map(({ key }) => key.text) : [];
  throw new Refusal(
    'missing-field',
    written,
    `no row has ${written.text}`,
    suggest(written.text, fields, `The first row has: ${fields.slice(0, 20).join(', ')}.`),
  );
}

function comparable(node: Node | undefined): string[] {
  if (node?.type === 'list') return node.items.flatMap(comparable);
  if (node?.type === 'mapping') return [];
  return [!node || isNull(node) ? '' : String(parseBoolean(node.text) ?? normalDn(node.text))];
}

function lettersOf(text: string): string {
  return text.normalize('NFKC').replace(/[^\p{L}\d]/gu, '');
}

async function mapped(rows: readonly Node[], map: readonly Entry[], shapes: Shapes): Promise<readonly Node[]> {
  const getters: [Scalar, Getter][] = [];
  for (const { key, value } of map) {
    const source = shapes.scalar(value, 'a field of map');
    if (source) getters.push([key, await getter(source, rows)]);
  }
  if (getters.length === 0) return rows;
  const replaced = new Set(map.map(({ key }) => keyword(key.text)));
  return rows.map((row) => {
    const others = row.type === 'mapping' ? row.entries.filter(({ key }) => !replaced.has(keyword(key.text))) : [];
    return mapping(
      [...getters.map(([key, get]) => ({ key, value: get(row) ?? scalar('', row, true) })), ...others],
      row,
    );
  });
}

async function filtered(rows: readonly Node[], where: readonly Entry[], findings: Findings): Promise<readonly Node[]> {
  let kept = rows;
  for (const { key, value } of where) {
    const get = await getter(key, rows);
    const accepted = new Set(comparable(value));
    const almost = new Set([...accepted].map(lettersOf));
    kept = kept.filter((row) => {
      const texts = comparable(get(row));
      if (texts.some((text) => accepted.has(text))) return true;
      if (texts.some((text) => lettersOf(text) && almost.has(lettersOf(text)))) {
        findings.add(
          'near-match',
          row,
          `this row is left out, though its ${key.text} is nearly what where asks for`,
          'Mend it in the export, if it was meant to match.',
        );
      }
      return false;
    });
  }
  return kept;
}

async function latest(rows: readonly Node[], key: readonly Scalar[]): Promise<readonly Node[]> {
  if (key.length === 0) return rows;
  const getters = await Promise.all(key.map((written) => getter(written, rows)));
  const byKey = new Map<string, Node>();
  for (const row of rows) {
    const parts = getters.flatMap((get) => comparable(get(row)));
    if (!parts.some(Boolean))
      throw new Refusal(
        'missing-field',
        row,
        `this row has no ${key.map(({ text }) => text).join(', ')}`,
        'Fill it in, or leave the row out with where.',
      );
    byKey.set(JSON.stringify(parts), row);
  }
  return [...byKey.values()];
}

async function readExport(
  node: Node,
  wanted: ReadonlySet<string>,
  shapes: Shapes,
  files: Files,
): Promise<readonly Node[]> {
  const fields = shapes.fields(node, 'members');
  const written = shapes.scalar(fields.take('file'), 'file');
  const select = shapes.scalar(fields.take('select'), 'select');
  const map = shapes.entries(fields.take('map'), 'map');
  const where = shapes.entries(fields.take('where'), 'where');
  const key = shapes.scalars(fields.take('key'), 'key');
  fields.refuseRest('members');
  if (!written)
    throw new Refusal('missing-key', node, 'members needs a file', 'Write {file: staff.csv}, or a list of members.');
  const columns = [...map.map(({ value }) => value), ...where.map((entry) => entry.key), ...key].flatMap((each) =>
    each.type === 'scalar' ? keyword(each.text) : [],
  );
  const file = { ...(await files.read(files.pathOf(written), written)), confidential: true };
  const rows = await readRows(file, written, select, new Set([...wanted, ...columns]), shapes.findings);
  const members = await latest(await filtered(await mapped(rows, map, shapes), where, shapes.findings), key);
  if (members.length === 0)
    shapes.findings.add(
      'empty-group',
      written,
      `${file.name} gives this group no members`,
      'Check the export and the filter: all former members are removed.',
    );
  return members;
}

/** A group's members: a list in place, or the rows of an export. `wanted` are the names that its template may use. */
export async function readMembers(
  node: Node,
  wanted: ReadonlySet<string>,
  shapes: Shapes,
  files: Files,
): Promise<MemberRow[]> {
  if (node.type !== 'mapping') return shapes.items(node).map((row) => toMember(row, shapes, false));
  const rows = await catchRefusal(shapes.findings, () => readExport(node, wanted, shapes, files));
  return (rows ?? []).map((row) => toMember(row, shapes, true));
}
