import type { AccountObject, Value } from '../model/account.js';
import { append } from '../model/collections.js';
import {
  columnsNamedAlike,
  hasDefaults,
  keywordAmong,
  type Properties,
  removed,
  written,
} from './common/properties.js';
import { allRisks, always, HARMLESS, onScale, whenGiven, whenTaken } from './common/risks.js';
import type { Faults, KindSpec } from './common/spec.js';

const MOST_TRIGGERS = { NOTIFY: 5, SUSPEND: 1, SUSPEND_IMMEDIATE: 1 };
const MOST_NOTIFIED = 5;

export const TRIGGER_ACTIONS: readonly string[] = Object.keys(MOST_TRIGGERS);

/** Each item of the value is `percent ACTION`. */
function actionsByPercentage({ items = [] }: Value): Map<number, string[]> {
  const actions = new Map<number, string[]>();
  for (const [percent, action = ''] of items.map((item) => item.split(' ')))
    append(actions, Number(percent), action.toLowerCase());
  return actions;
}

/** From the period that allows the least to the one that allows the most. */
const FREQUENCIES = ['NEVER', 'YEARLY', 'MONTHLY', 'WEEKLY', 'DAILY'];

/** The percentage of the quota at which warehouses first stop. */
function firstSuspension(triggers: Value | undefined): string {
  const stopping = triggers?.items?.filter((item) => item.includes('SUSPEND')) ?? [];
  return String(Math.min(...stopping.map((item) => Number.parseFloat(item))));
}

const AS_A_CAP = { unset: Infinity, higher: 'cost', lower: 'interruption' } as const;

const PROPERTIES: Properties = {
  CREDIT_QUOTA: { type: 'number', reset: 'NULL', risk: onScale(AS_A_CAP) },
  // Neither of these two can be cleared.
  FREQUENCY: {
    ...keywordAmong('MONTHLY DAILY WEEKLY YEARLY NEVER'),
    partner: 'START_TIMESTAMP',
    recreates: removed,
    risk: onScale({ ...AS_A_CAP, unset: FREQUENCIES.indexOf('MONTHLY'), rank: (word) => FREQUENCIES.indexOf(word) }),
  },
  // A new start counts the used credits from nothing.
  START_TIMESTAMP: {
    type: 'text',
    keywords: ['IMMEDIATELY'],
    partner: 'FREQUENCY',
    recreates: removed,
    risk: always('cost'),
  },
  // At its end, a monitor suspends its warehouses.
  END_TIMESTAMP: { type: 'text', reset: 'NULL', risk: allRisks(whenGiven('interruption'), whenTaken('cost')) },
  NOTIFY_USERS: { type: 'names', names: 'USER', default: '()', reset: 'default', risk: HARMLESS },
  TRIGGERS: {
    risk: (shift) =>
      onScale(AS_A_CAP)({
        ...shift,
        before: firstSuspension(shift.beforeValue),
        after: firstSuspension(shift.afterValue),
      }),
    type: 'keyword',
    // The last trigger cannot be removed.
    recreates: removed,
    clause: ({ sql }) => `TRIGGERS ${sql}`,
    // A trigger is checked against usage at once, so set before a higher quota it could cancel running queries.
    followsSet: true,
    asRules: (triggers) => [['triggers', actionsByPercentage(triggers)]],
  },
};

const MISNOMERS = { QUOTA: 'credit_quota', CREDITS: 'credit_quota' };

function checkTimestamp(monitor: AccountObject, name: string, faults: Faults): void {
  const text = written(monitor, name);
  const fix = 'Write YYYY-MM-DD, or YYYY-MM-DD HH:MI with an optional time zone.';
  if (text === undefined || (name === 'START_TIMESTAMP' && text === 'IMMEDIATELY')) return;
  if (/\d:\d\d:\d\d/.test(text)) faults.refused(name, "a monitor's timestamp cannot have seconds", fix);
  else if (!/^\d{4}-\d\d-\d\d( \d\d?:\d\d( \S+)?)?$/.test(text))
    faults.doubtful(name, `${name.toLowerCase()} is not in a documented form`, fix);
}

function checkResourceMonitor(monitor: AccountObject, faults: Faults): void {
  const { properties } = monitor;
  checkTimestamp(monitor, 'START_TIMESTAMP', faults);
  checkTimestamp(monitor, 'END_TIMESTAMP', faults);
  const [start, end] = ['START_TIMESTAMP', 'END_TIMESTAMP'].map(
    (name) => /^\d{4}-\d\d-\d\d/.exec(written(monitor, name) ?? '')?.[0],
  );
  if (start && end && end < start)
    faults.doubtful('END_TIMESTAMP', 'the monitor ends before it starts', 'Move one of the two.');
  if ((properties.get('NOTIFY_USERS')?.items?.length ?? 0) > MOST_NOTIFIED)
    faults.doubtful(
      'NOTIFY_USERS',
      `a monitor notifies at most ${MOST_NOTIFIED} users who are not administrators`,
      'Remove some.',
    );

  const triggers = properties.get('TRIGGERS')?.items ?? [];
  for (const [action, most] of Object.entries(MOST_TRIGGERS)) {
    if (triggers.filter((trigger) => trigger.endsWith(` ${action}`)).length <= most) continue;
    const amount = most === 1 ? `one ${action.toLowerCase()} trigger` : `${most} ${action.toLowerCase()} triggers`;
    faults.refused('TRIGGERS', `a monitor has at most ${amount}`, 'Remove some.');
  }
  if (triggers.length === 0 || properties.has('CREDIT_QUOTA') || !hasDefaults(monitor)) return;
  const fix = 'Give it a credit_quota.';
  if (properties.size === 1) faults.refused('TRIGGERS', 'a monitor cannot have triggers and nothing else', fix);
  else faults.doubtful('TRIGGERS', 'a trigger is a percentage of the quota, and this monitor has none', fix);
}

export const RESOURCE_MONITOR: KindSpec = {
  type: 'RESOURCE MONITOR',
  label: 'Resource monitors',
  duty: 'acctadm',
  accountPrivileges: [],
  dropHazards: ['cost'],
  tags: 'none',
  beforeProperties: 'WITH',
  properties: PROPERTIES,
  misnomers: MISNOMERS,
  check: checkResourceMonitor,
  section: { key: 'resource_monitors' },
  shown: {
    list: { telling: ['credit_quota'], asked: { when: 'if named', position: 7 } },
    columns: columnsNamedAlike('CREDIT_QUOTA'),
  },
  dcm: 'none',
};
