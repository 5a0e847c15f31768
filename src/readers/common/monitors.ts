import type { Value } from '../../model/account.js';
import type { Findings } from '../../model/diagnostic.js';
import { suggest } from '../../model/nearest.js';
import type { Shapes } from '../../source/shapes.js';
import { keyword, type Scalar, scalar } from '../../source/tree.js';
import { plainValue } from './values.js';

const ACTIONS = ['NOTIFY', 'SUSPEND', 'SUSPEND_IMMEDIATE'];
const FREQUENCIES = ['MONTHLY', 'DAILY', 'WEEKLY', 'YEARLY', 'NEVER'];
const MOST_NOTIFY_TRIGGERS = 5;

/** From pairs of a percentage and an action. Each item of the value is `percent ACTION`. */
export function triggersValue(written: readonly (readonly [Scalar, Scalar])[], shapes: Shapes): Value | undefined {
  const triggers = written.flatMap(([threshold, at]) => {
    const percent = shapes.wholeNumber(
      scalar(threshold.text.replace(/%\s*$/, ''), threshold),
      "a trigger's percentage",
    );
    const action = keyword(at.text).toUpperCase();
    if (ACTIONS.includes(action)) return percent === undefined ? [] : [{ percent, action, at }];
    return (
      shapes.findings.add(
        'bad-value',
        at,
        `${at.text} is not a trigger's action`,
        suggest(action, ACTIONS, `They are: ${ACTIONS.join(', ')}.`),
      ) ?? []
    );
  });
  triggers.sort((a, b) => a.percent - b.percent || ACTIONS.indexOf(a.action) - ACTIONS.indexOf(b.action));
  const extra = triggers.filter(({ action }) => action === 'NOTIFY')[MOST_NOTIFY_TRIGGERS];
  if (extra)
    shapes.findings.add(
      'impossible-property',
      extra.at,
      `a monitor has at most ${MOST_NOTIFY_TRIGGERS} notify triggers`,
      'Remove some.',
    );
  if (triggers.length === 0) return undefined;
  const items = [...new Set(triggers.map(({ percent, action }) => `${percent} ${action}`))];
  return {
    ...plainValue(items.map((item) => `ON ${item.replace(' ', ' PERCENT DO ')}`).join(' ')),
    items,
    at: written[0]?.[0],
  };
}

export function settleMonitor(properties: Map<string, Value>, triggers: Value | undefined, findings: Findings): void {
  const frequency = properties.get('FREQUENCY');
  if (frequency && !FREQUENCIES.includes(frequency.sql))
    findings.add(
      'bad-value',
      frequency.at,
      `${frequency.sql} is not a frequency`,
      `They are: ${FREQUENCIES.join(', ')}.`,
    );
  const start = properties.get('START_TIMESTAMP');
  // Snowflake takes these two only together.
  if (frequency || start) {
    properties.set('FREQUENCY', frequency ?? plainValue('MONTHLY'));
    properties.set('START_TIMESTAMP', !start || /^'immediately'$/i.test(start.sql) ? plainValue('IMMEDIATELY') : start);
  }
  for (const value of [start, properties.get('END_TIMESTAMP')]) {
    if (value && /\d:\d\d:\d\d/.test(value.sql))
      findings.add(
        'impossible-property',
        value.at,
        "a monitor's timestamp cannot have seconds",
        'Write YYYY-MM-DD HH:MI.',
      );
  }
  if (!triggers) return;
  if (properties.size === 0)
    findings.add(
      'impossible-property',
      triggers.at,
      'a monitor cannot have triggers and nothing else',
      'Give it a credit_quota.',
    );
  properties.set('TRIGGERS', triggers);
}
