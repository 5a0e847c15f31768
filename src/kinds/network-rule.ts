import type { AccountObject } from '../model/account.js';
import { parseLiteral } from '../snowflake/literals.js';
import { ipVersion, isAddress } from './common/addresses.js';
import { COMMENT, columnsNamedAlike, keywordAmong, type Properties, written } from './common/properties.js';
import { always } from './common/risks.js';
import type { Faults, KindSpec, LookUp } from './common/spec.js';
import { fixed, frozenByChangeOf } from './common/variants.js';

const PROPERTIES: Properties = {
  TYPE: {
    ...fixed(keywordAmong('IPV4 IPV6 AWSVPCEID AZURELINKID GCPPSCID HOST_PORT PRIVATE_HOST_PORT COMPUTE_POOL')),
    required: true,
  },
  // One list may allow in one policy and block in another, so any change may open and may shut.
  VALUE_LIST: { type: 'texts', required: true, risk: always('exposure', 'access-removed', 'tightens') },
  MODE: {
    ...fixed(keywordAmong('INGRESS INTERNAL_STAGE SNOWFLAKE_MANAGED_STORAGE_VOLUME EGRESS')),
    default: 'INGRESS',
  },
  // The grammar of SET has it only beside the list.
  COMMENT: { ...COMMENT, partner: 'VALUE_LIST' },
};

function isEgress(rule: AccountObject): boolean {
  return written(rule, 'MODE') === 'EGRESS';
}

function checkRule(rule: AccountObject, faults: Faults): void {
  const type = written(rule, 'TYPE');
  if (type === undefined) return;
  if (type.endsWith('HOST_PORT') !== isEgress(rule))
    faults.refused(
      'TYPE',
      'a rule of hosts, and no other, has the mode egress',
      isEgress(rule) ? 'Make its type host_port.' : 'Add "mode: egress".',
    );
  const isValid = { IPV4: isAddress, IPV6: (item: string) => ipVersion(parseLiteral(item)?.split('/')[0] ?? '') === 6 }[
    type
  ];
  const wrong = isValid && rule.properties.get('VALUE_LIST')?.items?.find((item) => !isValid(item));
  if (wrong)
    faults.refused('VALUE_LIST', `${wrong} is not an ${type} address or range`, 'Write one such as 192.0.2.0/24.');
}

/** A network policy takes only rules for what comes in, and an integration only those for what goes out. */
export function checkRuleModes(
  object: AccountObject,
  name: string,
  wantsEgress: boolean,
  lookUp: LookUp,
  faults: Faults,
): void {
  for (const ref of object.properties.get(name)?.refs ?? []) {
    const rule = lookUp(ref);
    if (rule?.control !== 'full' || isEgress(rule) === wantsEgress) continue;
    const message = `a ${object.kind} cannot use ${ref.name}, which is ${wantsEgress ? 'not ' : ''}an egress rule`;
    faults.refused(name, message, 'Name another rule.');
  }
}

export const NETWORK_RULE: KindSpec = {
  type: 'NETWORK RULE',
  within: 'SCHEMA',
  label: 'Network rules',
  duty: 'dbadm',
  accountPrivileges: [],
  dropHazards: [],
  neverReplaced: 'the policies and integrations that list it would be without it meanwhile',
  frozenBy: frozenByChangeOf('TYPE MODE'),
  tags: 'none',
  unsetsOneByOne: true,
  properties: PROPERTIES,
  misnomers: { VALUES: 'value_list' },
  check: checkRule,
  section: { key: 'network_rules' },
  shown: { list: { asked: { when: 'if named' } }, columns: columnsNamedAlike('COMMENT TYPE MODE') },
  dcm: 'without tags',
};
