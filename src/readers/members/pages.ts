// The signs by which a saved API response says that it is one page of several.
import type { Findings } from '../../model/diagnostic.js';
import { parseBoolean } from '../../source/shapes.js';
import { type Entry, isNull, keyword, type Mapping, type Node } from '../../source/tree.js';

// Names are lower-cased, without `_`.
const TOTALS = ['totalresults', 'totalcount', 'totalsize', '@odata.count'];
const NEXT_PAGE = [
  'nextpagetoken',
  'nextpage',
  'nextcursor',
  'nextlink',
  '@odata.nextlink',
  'odata.nextlink',
  'nextrecordsurl',
];
const IS_LAST = ['islast', 'islastpage'];
const HAS_MORE = ['hasmore'];

/** A key at the top of a page, with a single value. */
interface Sign {
  readonly key: Entry['key'];
  readonly text: string;
}

function signIn(page: Mapping | undefined, names: readonly string[]): Sign | undefined {
  for (const { key, value } of page?.entries ?? []) {
    if (value.type !== 'scalar' || isNull(value) || value.text === '') continue;
    if (names.includes(keyword(key.text).replaceAll('_', ''))) return { key, text: value.text };
  }
  return undefined;
}

/** Counted apart from `select`, which may leave rows out on purpose. */
function rowCount(page: Mapping): number {
  let most = 0;
  for (const { value } of page.entries)
    if (value.type === 'list') most = Math.max(most, value.items.filter(({ type }) => type === 'mapping').length);
  return most;
}

function statedTotal(page: Mapping | undefined): Sign | undefined {
  // `total` alone could be the sum of anything.
  const isPaged = signIn(page, ['startat', 'maxresults', 'offset', 'limit']) !== undefined;
  const total = signIn(page, isPaged ? ['total', ...TOTALS] : TOTALS);
  return total && /^\d+$/.test(total.text) ? total : undefined;
}

function signOfEarlierPage(page: Mapping | undefined): Sign | undefined {
  const fromZero = signIn(page, ['startat']);
  if (Number(fromZero?.text) > 0) return fromZero;
  const fromOne = signIn(page, ['startindex']);
  return Number(fromOne?.text) > 1 ? fromOne : undefined;
}

function signOfLaterPage(page: Mapping | undefined): Sign | undefined {
  const isLast = signIn(page, IS_LAST);
  if (isLast) return parseBoolean(isLast.text) === false ? isLast : undefined;
  const hasMore = signIn(page, HAS_MORE);
  if (hasMore) return parseBoolean(hasMore.text) ? hasMore : undefined;
  return signIn(page, NEXT_PAGE);
}

/** Warns if pages are missing. `root` is one response, or a list of them in order. */
export function checkPages(root: Node, findings: Findings): void {
  const pages = (root.type === 'list' ? root.items : [root]).filter((page) => page.type === 'mapping');
  const fix = 'Export every page: whoever is on a missing one counts as having left.';
  const total = statedTotal(pages.at(-1));
  if (total) {
    // The count settles it, even where rows were pasted into a first page that still points at the next.
    const rows = pages.reduce((sum, page) => sum + rowCount(page), 0);
    if (rows < Number(total.text))
      findings.add('partial-export', total.key, `${total.key.text} is ${total.text}, and the file holds ${rows}`, fix);
    return;
  }
  const sign = signOfLaterPage(pages.at(-1)) ?? signOfEarlierPage(pages[0]);
  if (sign) findings.add('partial-export', sign.key, `${sign.key.text} says that there are other pages`, fix);
}
