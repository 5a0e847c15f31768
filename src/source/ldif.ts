import { append, remember } from '../model/collections.js';
import { type Findings, type Position, Refusal, type SourceFile } from '../model/diagnostic.js';
import { checkSearchIsWhole, firstMissing, type Range, rangeIn } from './ldif-gaps.js';
import { list, type Mapping, mapping, type Scalar, scalar, startOf } from './tree.js';

/** Attribute names are lower-cased. */
interface LdifRecord {
  readonly at: Position;
  readonly attributes: Map<string, Scalar[]>;
  /** One for each line that has a `;range=` option. */
  readonly ranges: RangedLine[];
}

interface RangedLine extends Range {
  readonly attribute: string;
  readonly at: Position;
}

/** An attribute whose ranges leave values out. */
export interface Gap {
  readonly at: Position;
  readonly attribute: string;
  readonly firstMissing: number;
  /** What people lack for it: an attribute of their own, or a place in a group, by its `normalDn`. Absent if nothing. */
  readonly loses?: { readonly attribute: string; readonly group?: string };
}

export interface Directory {
  /** Each has `memberof`, from its own entry and from the groups that list it. */
  readonly people: readonly Mapping[];
  /** The groups that the export knows of, by `normalDn`. */
  readonly groups: ReadonlySet<string>;
  /** For `reportGaps`, once it is known what the rules read. */
  readonly gaps: readonly Gap[];
}

const NOT_PEOPLE =
  /^(group|groupofnames|groupofuniquenames|posixgroup|organizationalunit|organization|domain|container|computer)$/i;
const MEMBER_LISTS = ['member', 'uniquemember'];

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
    const [, name, options = '', marker = '', text = ''] = /^([\w.-]+)(;[^:]*)?:([:<]?)(.*)$/.exec(line) ?? [];
    if (!name)
      throw new Refusal(
        'syntax',
        at,
        'this line is not "attribute: value"',
        'Export the entries again, without change records.',
      );
    const attribute = name.toLowerCase();
    if (!record || attribute === 'dn') {
      record = { at, attributes: new Map(), ranges: [] };
      records.push(record);
    }
    append(record.attributes, attribute, scalar(decodeValue(marker, text.trim(), at), at));
    const range = rangeIn(options);
    if (range) record.ranges.push({ ...range, attribute, at });
  }
  return records;
}

function valuesOf({ attributes }: LdifRecord, name: string): readonly Scalar[] {
  return attributes.get(name) ?? [];
}

function dnOf(record: LdifRecord): string {
  return normalDn(valuesOf(record, 'dn')[0]?.text ?? '');
}

function isPerson(record: LdifRecord): boolean {
  if (MEMBER_LISTS.some((name) => record.attributes.has(name))) return false;
  return !valuesOf(record, 'objectclass').some(({ text }) => NOT_PEOPLE.test(text));
}

function refuseFailureOrChange(record: LdifRecord): void {
  const [result] = valuesOf(record, 'result');
  const [change] = valuesOf(record, 'changetype');
  if (!record.attributes.has('dn') && result && !result.text.startsWith('0'))
    throw new Refusal(
      'empty-export',
      result,
      'the search ended early, so members are missing',
      'Export again, with paging.',
    );
  if (change && change.text.toLowerCase() !== 'add')
    throw new Refusal('syntax', change, 'this is a change record, not an entry', 'Export the entries themselves.');
}

/** From a member's `normalDn` to the groups that list it. */
function listingsOf(groups: readonly LdifRecord[]): Map<string, Scalar[]> {
  const listedIn = new Map<string, Scalar[]>();
  for (const group of groups) {
    const [dn] = valuesOf(group, 'dn');
    if (!dn) continue;
    for (const { text } of MEMBER_LISTS.flatMap((name) => valuesOf(group, name))) append(listedIn, normalDn(text), dn);
  }
  return listedIn;
}

/** The groups that people name in their own `memberOf` wherever the group lists them, so that its list adds nothing. */
function mirroredGroups(people: readonly LdifRecord[], listedIn: ReadonlyMap<string, Scalar[]>): Set<string> {
  const mirrored = new Map<string, boolean>();
  for (const person of people) {
    const own = new Set(valuesOf(person, 'memberof').map(({ text }) => normalDn(text)));
    for (const { text } of listedIn.get(dnOf(person)) ?? []) {
      const group = normalDn(text);
      mirrored.set(group, own.has(group) && mirrored.get(group) !== false);
    }
  }
  return new Set([...mirrored.keys()].filter((group) => mirrored.get(group)));
}

function gapsIn(entries: readonly LdifRecord[], listedIn: ReadonlyMap<string, Scalar[]>): Gap[] {
  // Each range takes a search of its own, so one entry may appear several times.
  const ranged = new Map<string, { readonly entry: LdifRecord; readonly lines: RangedLine[] }>();
  for (const entry of entries)
    for (const line of entry.ranges)
      remember(ranged, `${line.attribute} ${dnOf(entry)}`, () => ({ entry, lines: [] })).lines.push(line);
  if (ranged.size === 0) return [];
  const mirrored = mirroredGroups(entries.filter(isPerson), listedIn);

  function lossOf(entry: LdifRecord, attribute: string): Gap['loses'] {
    if (isPerson(entry)) return { attribute };
    if (!MEMBER_LISTS.includes(attribute) || mirrored.has(dnOf(entry))) return undefined;
    return { attribute: 'memberof', group: dnOf(entry) };
  }

  return [...ranged.values()].flatMap(({ entry, lines }) => {
    const [line] = lines;
    const missing = firstMissing(lines);
    if (!line || missing === undefined) return [];
    return { at: line.at, attribute: line.attribute, firstMissing: missing, loses: lossOf(entry, line.attribute) };
  });
}

function toPerson(record: LdifRecord, listedIn: ReadonlyMap<string, Scalar[]>): Mapping {
  const { at, attributes } = record;
  const memberOf = [...valuesOf(record, 'memberof'), ...(listedIn.get(dnOf(record)) ?? [])];
  const distinct = [...new Map(memberOf.map((dn) => [normalDn(dn.text), dn])).values()];
  const entries = [...new Map(attributes).set('memberof', distinct)].map(([name, values]) => ({
    key: scalar(name, at),
    value: values.length === 1 ? (values[0] ?? scalar('', at)) : list(values, at),
  }));
  return mapping(entries, at);
}

export function readLdif(file: SourceFile, findings: Findings): Directory {
  const records = readRecords(file);
  for (const record of records) refuseFailureOrChange(record);
  const entries = records.filter(({ attributes }) => attributes.has('dn'));
  if (entries.length === 0)
    throw new Refusal('empty-export', startOf(file), 'the export has no entries', 'Export it again.');
  checkSearchIsWhole(file, findings);
  const others = entries.filter((entry) => !isPerson(entry));
  const listedIn = listingsOf(others);
  const named = records.flatMap((record) => valuesOf(record, 'memberof').map(({ text }) => normalDn(text)));
  return {
    people: entries.filter(isPerson).map((person) => toPerson(person, listedIn)),
    groups: new Set([...named, ...others.map(dnOf)]),
    gaps: gapsIn(entries, listedIn),
  };
}

/** Whether the rules read that attribute of a person. With `group`: whether they ask who is in that group. */
export type Reads = (attribute: string, group: string | undefined) => boolean;

/** A gap is an error where it can change the result. A large group that the rules never ask about is common. */
export function reportGaps({ gaps }: Directory, reads: Reads, findings: Findings): void {
  for (const { at, attribute, firstMissing, loses } of gaps) {
    const message = `${attribute} comes in ranges, and the one that starts at ${firstMissing} is missing`;
    const fix = `Export the rest too, by asking for ${attribute};range=${firstMissing}-*, until a range ends in *.`;
    if (loses && reads(loses.attribute, loses.group)) findings.addTolerable('truncated-export', at, message, fix);
    else findings.add('partial-export', at, message, fix);
  }
}
