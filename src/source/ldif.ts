import { append } from '../model/collections.js';
import { type Position, Refusal, type SourceFile } from '../model/diagnostic.js';
import { list, type Mapping, mapping, type Scalar, scalar, startOf } from './tree.js';

/** Attribute names are lower-cased. */
interface LdifRecord {
  readonly at: Position;
  readonly attributes: Map<string, Scalar[]>;
}

const NOT_PEOPLE =
  /^(group|groupofnames|groupofuniquenames|posixgroup|organizationalunit|organization|domain|container|computer)$/i;

/** A distinguished name without the differences that LDAP ignores. */
export function normalDn(dn: string): string {
  return dn
    .trim()
    .toLowerCase()
    .replace(/ *([,=]) */g, '$1');
}

function decodeValue(marker: string, text: string, at: Position): string {
  if (marker === '<')
    throw new Refusal(
      'syntax',
      at,
      'this value is in another file, which sfenv does not follow',
      'Export the values themselves.',
    );
  if (marker === '') return text;
  // What is not text, such as a GUID, stays in base64.
  const decoded = Buffer.from(text, 'base64').toString();
  return /[\ufffd\0]/.test(decoded) ? text : decoded;
}

function readRecords(file: SourceFile): LdifRecord[] {
  const records: LdifRecord[] = [];
  let record: LdifRecord | undefined;
  for (const { 0: folded, index } of file.text.matchAll(/^.*(?:\n .*\S.*)*/gm)) {
    const line = folded.replaceAll('\n ', '');
    const at = { file, offset: index };
    if (line.trim() === '') record = undefined;
    if (line.trim() === '' || line.startsWith('#')) continue;
    const [, name, marker = '', text = ''] = /^([\w.-]+)(?:;[^:]*)?:([:<]?)(.*)$/.exec(line) ?? [];
    if (!name)
      throw new Refusal(
        'syntax',
        at,
        'this line is not "attribute: value"',
        'Export the entries again, without change records.',
      );
    if (!record || name.toLowerCase() === 'dn') {
      record = { at, attributes: new Map() };
      records.push(record);
    }
    append(record.attributes, name.toLowerCase(), scalar(decodeValue(marker, text.trim(), at), at));
  }
  return records;
}

export interface Directory {
  /** Each has `memberof`, from its own entry and from the groups that list it. */
  readonly people: readonly Mapping[];
  /** The groups that the export knows of, by `normalDn`. */
  readonly groups: ReadonlySet<string>;
}

export function readLdif(file: SourceFile): Directory {
  const records = readRecords(file);
  const listedIn = new Map<string, Scalar[]>();
  const groups = new Set<string>();
  const isPerson = ({ attributes }: LdifRecord): boolean =>
    attributes.has('dn') &&
    !attributes.has('member') &&
    !attributes.get('objectclass')?.some(({ text }) => NOT_PEOPLE.test(text));
  for (const record of records) {
    const { attributes } = record;
    const [dn] = attributes.get('dn') ?? [];
    const [result] = attributes.get('result') ?? [];
    const [change] = attributes.get('changetype') ?? [];
    if (!dn && result && !result.text.startsWith('0'))
      throw new Refusal(
        'empty-export',
        result,
        'the search ended early, so members are missing',
        'Export again, with paging.',
      );
    if (change && change.text.toLowerCase() !== 'add')
      throw new Refusal('syntax', change, 'this is a change record, not an entry', 'Export the entries themselves.');
    for (const { text } of attributes.get('memberof') ?? []) groups.add(normalDn(text));
    if (!dn || isPerson(record)) continue;
    groups.add(normalDn(dn.text));
    for (const { text } of [...(attributes.get('member') ?? []), ...(attributes.get('uniquemember') ?? [])])
      append(listedIn, normalDn(text), dn);
  }
  if (!records.some(({ attributes }) => attributes.has('dn')))
    throw new Refusal('empty-export', startOf(file), 'the export has no entries', 'Export it again.');
  const people = records.filter(isPerson).map(({ at, attributes }) => {
    const memberOf = [
      ...(attributes.get('memberof') ?? []),
      ...(listedIn.get(normalDn(attributes.get('dn')?.[0]?.text ?? '')) ?? []),
    ];
    attributes.set('memberof', [...new Map(memberOf.map((dn) => [normalDn(dn.text), dn])).values()]);
    const entries = [...attributes].map(([name, values]) => ({
      key: scalar(name, at),
      value: values.length === 1 ? (values[0] ?? scalar('', at)) : list(values, at),
    }));
    return mapping(entries, at);
  });
  return { people, groups };
}
