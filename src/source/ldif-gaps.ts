// The signs by which an LDIF export says that it is not whole.
import type { Findings, SourceFile } from '../model/diagnostic.js';

/** The values of an attribute that came under one `;range=` option, by their index. */
export interface Range {
  readonly first: number;
  /** Infinity for `*`, which ends the last range. */
  readonly last: number;
}

const PAGE_MARK = /^(?:# )?(?:pagedresults:.*?cookie=(.*)|control: 1\.2\.840\.113556\.1\.4\.319 \w+ (.*))/gim;
const LIMIT_COMMENT = /^#.*\b(?:size|time|admin|administrative) ?limit ?exceeded/im;
const REFERENCE = /^(?:# ?)?ref(?:erral)?:? ?ldaps?:\/\/(.*(?:\n .*)*)/gim;
/** Active Directory refers every search of a domain to these partitions, which hold no people. */
const SYSTEM_PARTITION = /\/(?:DC=(?:Forest|Domain)DnsZones|CN=Configuration|CN=Schema),/i;
/** How BER writes an empty cookie, which is the end of the paging control's value. */
const EMPTY_COOKIE = Buffer.from([4, 0]);

/** The range among an attribute's options, as in `member;range=0-1499`. */
export function rangeIn(options: string): Range | undefined {
  const [, first, last] = /;range=(\d+)-(\d+|\*)/i.exec(options) ?? [];
  if (first === undefined) return undefined;
  return { first: Number(first), last: last === '*' ? Infinity : Number(last) };
}

/** The index of the first value that no range holds. Undefined when they cover 0 through `*`. */
export function firstMissing(ranges: readonly Range[]): number | undefined {
  let next = 0;
  for (const { first, last } of ranges.toSorted((one, other) => one.first - other.first)) {
    if (first > next) break;
    next = Math.max(next, last + 1);
  }
  return next === Infinity ? undefined : next;
}

/** Each page of a search ends with a cookie that asks for the next, and the last page with an empty one. */
function checkLastPage(file: SourceFile, findings: Findings): void {
  const mark = [...file.text.matchAll(PAGE_MARK)].at(-1);
  if (!mark) return;
  const [, cookie, control = ''] = mark;
  const isLast =
    cookie === undefined ? Buffer.from(control, 'base64').subarray(-2).equals(EMPTY_COOKIE) : cookie.trim() === '';
  if (isLast) return;
  findings.addTolerable(
    'truncated-export',
    { file, offset: mark.index },
    'the search has more pages, so members are missing',
    'Export every page: with ldapsearch, -E pr=1000/noprompt.',
  );
}

function checkLimits(file: SourceFile, findings: Findings): void {
  const comment = LIMIT_COMMENT.exec(file.text);
  if (!comment) return;
  findings.addTolerable(
    'truncated-export',
    { file, offset: comment.index },
    "the search ended at the server's limit, so members are missing",
    'Export again, with paging.',
  );
}

function checkReferences(file: SourceFile, findings: Findings): void {
  for (const { 1: url = '', index } of file.text.matchAll(REFERENCE)) {
    if (SYSTEM_PARTITION.test(url.replaceAll('\n ', ''))) continue;
    findings.add(
      'partial-export',
      { file, offset: index },
      'the search was referred to another server, whose entries may be missing',
      'Add the entries from there if any is a member, and remove this line.',
    );
  }
}

/** ldapsearch's own format closes each search with its result. A warning, since someone may have tidied that away. */
function checkEnding(file: SourceFile, findings: Findings): void {
  const start = file.text.lastIndexOf('# extended LDIF\n');
  if (start < 0 || /^result:/im.test(file.text.slice(start))) return;
  findings.add(
    'partial-export',
    { file, offset: start },
    'the search that starts here has no result line, so the file may be cut short',
    'Export it again, or remove this line if the file is whole.',
  );
}

/** Reports what the searching program wrote about entries that it did not get. */
export function checkSearchIsWhole(file: SourceFile, findings: Findings): void {
  checkLastPage(file, findings);
  checkLimits(file, findings);
  checkReferences(file, findings);
  checkEnding(file, findings);
}
