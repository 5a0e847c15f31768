import { catchRefusal, type Findings, locate, placeOf, Refusal } from '../../model/diagnostic.js';
import { suggest } from '../../model/nearest.js';
import type { Files } from '../../source/files.js';
import { normalDn, type Reads } from '../../source/ldif.js';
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

/** Which row counts for a key: its last of all, or its last among those that pass `where`. */
type Latest = 'overall' | 'matching';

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

/** Gives what identifies a row's member, or undefined for a row whose key is empty. */
async function identifier(key: readonly Scalar[], rows: readonly Node[]): Promise<(row: Node) => string | undefined> {
  const getters = await Promise.all(key.map((written) => getter(written, rows)));
  return (row) => {
    const parts = getters.flatMap((get) => comparable(get(row)));
    return parts.some(Boolean) ? JSON.stringify(parts) : undefined;
  };
}

/** One row for each key. `matching` are those of `all` that pass `where`. */
async function lastRows(
  all: readonly Node[],
  matching: readonly Node[],
  key: readonly Scalar[],
  latest: Latest | undefined,
  findings: Findings,
): Promise<readonly Node[]> {
  if (key.length === 0 || matching.length === 0) return matching;
  const identify = await identifier(key, matching);
  const keyNames = key.map(({ text }) => text).join(', ');
  const lastMatching = new Map<string, Node>();
  for (const row of matching) {
    const identity = identify(row);
    if (identity === undefined)
      throw new Refusal(
        'missing-field',
        row,
        `this row has no ${keyNames}`,
        'Fill it in, or leave the row out with where.',
      );
    lastMatching.set(identity, row);
  }
  if (latest === 'matching' || matching.length === all.length) return [...lastMatching.values()];

  const lastOverall = new Map(all.map((row) => [identify(row), row]));
  for (const [identity, row] of lastMatching) {
    const last = lastOverall.get(identity) ?? row;
    if (last === row) continue;
    if (latest === 'overall') lastMatching.delete(identity);
    else
      findings.add(
        'later-row',
        last,
        `where leaves out this row, so the earlier one with the same ${keyNames} at ${placeOf(row)} keeps the member`,
        'In members, write "latest: overall" if the last row decides, or "latest: matching" to keep the member.',
      );
  }
  return [...lastMatching.values()];
}

function readLatest(written: Scalar | undefined, key: readonly Scalar[]): Latest | undefined {
  if (!written) return undefined;
  const latest = keyword(written.text);
  if (latest !== 'overall' && latest !== 'matching')
    throw new Refusal(
      'bad-value',
      written,
      'latest must be overall or matching',
      "With overall, a member's last row must pass where. With matching, any of its rows may.",
    );
  if (key.length === 0)
    throw new Refusal('missing-key', written, 'latest needs a key', 'Name the field that identifies a member.');
  return latest;
}

/** `used` are the names whose whole value may matter. Of the others, `where` reads only whether they hold its values. */
function readsOf(used: readonly string[], where: readonly Entry[]): Reads {
  const conditions = where.map(({ key, value }) => ({ name: keyword(key.text), accepted: comparable(value) }));
  // A name may be a JSONPath, and a wildcard in one can reach any attribute.
  const reaches = (name: string, attribute: string): boolean =>
    name.includes('*') || name.split(/\W+/).includes(keyword(attribute));
  return (attribute, group) => {
    if (used.some((name) => reaches(name, attribute))) return true;
    return conditions.some(
      ({ name, accepted }) =>
        reaches(name, attribute) && (group === undefined || name !== attribute || accepted.includes(group)),
    );
  };
}

function namesIn(nodes: readonly Node[]): string[] {
  return nodes.flatMap((node) => (node.type === 'scalar' ? keyword(node.text) : []));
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
  const latest = shapes.scalar(fields.take('latest'), 'latest');
  fields.refuseRest('members');
  if (!written)
    throw new Refusal('missing-key', node, 'members needs a file', 'Write {file: staff.csv}, or a list of members.');
  const used = [...wanted, ...namesIn(map.map(({ value }) => value)), ...namesIn(key)];
  const tested = namesIn(where.map((entry) => entry.key));
  const request = { written, select, wanted: new Set([...used, ...tested]), reads: readsOf(used, where) };
  const file = { ...(await files.read(files.pathOf(written), written)), confidential: true };
  const rows = await mapped(await readRows(file, request, shapes.findings), map, shapes);
  const matching = await filtered(rows, where, shapes.findings);
  const members = await lastRows(rows, matching, key, readLatest(latest, key), shapes.findings);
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
