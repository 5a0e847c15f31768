import type { Value } from '../model/account.js';
import type { Findings, Position } from '../model/diagnostic.js';
import { isAddress, rangeOf } from './common/addresses.js';
import { COMMENT, columnsNamedAlike, lacking, type Properties } from './common/properties.js';
import type { Property } from './common/property-spec.js';
import type { Shift } from './common/risks.js';
import { allRisks, when } from './common/risks.js';
import type { KindSpec } from './common/spec.js';
import { checkRuleModes } from './network-rule.js';

/** Several ranges may take it in between them, as two /25 do a /24. */
function isTakenIn(item: string, list: Value | undefined): boolean {
  if (!isAddress(item)) return false;
  const [start, end] = rangeOf(item);
  let reached = start;
  for (const [from, to] of (list?.items ?? [])
    .filter(isAddress)
    .map(rangeOf)
    .sort(([a], [b]) => a - b))
    if (from <= reached) reached = Math.max(reached, to);
  return reached >= end;
}

/** Whether `list` has an address, or a rule, that `other` does not take in. 192.0.2.0/24 adds nothing to 0.0.0.0/0. */
function addsTo(list: Value | undefined, other: Value | undefined): boolean {
  return lacking(list, other).some((item) => !isTakenIn(item, other));
}

const grows = ({ beforeValue, afterValue }: Shift): boolean => addsTo(afterValue, beforeValue);
const shrinks = ({ beforeValue, afterValue }: Shift): boolean => addsTo(beforeValue, afterValue);
/** With no allowed list at all, a policy may let in whatever it does not block. */
const empties = ({ after }: Shift): boolean => after === '()';
const begins = ({ before }: Shift): boolean => before === '()';

const LIST = { type: 'texts', default: '()', reset: 'default' } as const;
const ALLOWED: Property = {
  ...LIST,
  risk: allRisks(
    when(grows, 'exposure'),
    when(empties, 'exposure'),
    when(shrinks, 'access-removed', 'tightens'),
    when(begins, 'tightens'),
  ),
};
const BLOCKED: Property = {
  ...LIST,
  risk: allRisks(when(shrinks, 'exposure'), when(grows, 'access-removed', 'tightens')),
};
const OF_RULES = { type: 'names', names: 'NETWORK RULE', asString: true, needsWayIn: true, blocksDrop: true } as const;

const PROPERTIES: Properties = {
  ALLOWED_NETWORK_RULE_LIST: { ...ALLOWED, ...OF_RULES },
  BLOCKED_NETWORK_RULE_LIST: { ...BLOCKED, ...OF_RULES },
  ALLOWED_IP_LIST: ALLOWED,
  BLOCKED_IP_LIST: BLOCKED,
  COMMENT,
};

function checkAddresses(list: Value | undefined, findings: Findings): void {
  for (const item of list?.items?.filter((each) => !isAddress(each)) ?? []) {
    const fix = 'Write one such as 192.0.2.0/24. IPv6 needs a network rule.';
    findings.add('bad-value', list?.at, `${item} is not an IPv4 address or range`, fix);
  }
}

function checkLists(
  properties: Map<string, Value>,
  { name, at }: { name: string; at: Position },
  findings: Findings,
): void {
  checkAddresses(properties.get('ALLOWED_IP_LIST'), findings);
  checkAddresses(properties.get('BLOCKED_IP_LIST'), findings);
  const blocksAll = properties.get('BLOCKED_IP_LIST')?.items?.includes("'0.0.0.0/0'");
  const allowsSome = ['ALLOWED_IP_LIST', 'ALLOWED_NETWORK_RULE_LIST'].some(
    (list) => properties.get(list)?.items?.length,
  );
  if (allowsSome && !blocksAll) return;
  const fix = blocksAll
    ? 'Take 0.0.0.0/0 out of blocked_ip_list, which beats the allowed list.'
    : 'Give it allowed_ip_list. 0.0.0.0/0 allows all.';
  findings.add(
    'blocks-everyone',
    at,
    `the network policy ${name} allows no address, which can lock its users out`,
    fix,
  );
}

export const NETWORK_POLICY: KindSpec = {
  type: 'NETWORK POLICY',
  label: 'Network policies',
  duty: 'secadm',
  accountPrivileges: ['CREATE NETWORK POLICY'],
  dropHazards: [],
  renames: true,
  tags: 'alter',
  withoutIfExists: ['SET TAG', 'UNSET TAG', 'RENAME'],
  properties: PROPERTIES,
  checkAmong(policy, lookUp, faults) {
    for (const name of ['ALLOWED_NETWORK_RULE_LIST', 'BLOCKED_NETWORK_RULE_LIST'])
      checkRuleModes(policy, name, false, lookUp, faults);
  },
  section: { key: 'network_policies', settle: checkLists },
  shown: {
    list: { telling: ['entries_in_allowed_ip_list'], asked: { when: 'if named', position: 9 } },
    columns: columnsNamedAlike('COMMENT'),
  },
  dcm: 'without tags',
};
