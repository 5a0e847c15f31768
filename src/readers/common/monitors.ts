import { plainValue } from '../../kinds/common/values.js';
import { TRIGGER_ACTIONS } from '../../kinds/resource-monitor.js';
import type { Value } from '../../model/account.js';
import { suggest } from '../../model/nearest.js';
import type { Shapes } from '../../source/shapes.js';
import { keyword, type Scalar, scalar } from '../../source/tree.js';

/** From pairs of a percentage and an action. Each item of the value is `percent ACTION`. */
export function triggersValue(written: readonly (readonly [Scalar, Scalar])[], shapes: Shapes): Value | undefined {
  const triggers = written.flatMap(([threshold, at]) => {
    const percent = shapes.wholeNumber(
      scalar(threshold.text.replace(/%\s*$/, ''), threshold),
      "a trigger's percentage",
    );
    const action = keyword(at.text).toUpperCase();
    if (TRIGGER_ACTIONS.includes(action)) return percent === undefined ? [] : [{ percent, action, at }];
    return (
      shapes.findings.add(
        'bad-value',
        at,
        `${at.text} is not a trigger's action`,
        suggest(action, TRIGGER_ACTIONS, `They are: ${TRIGGER_ACTIONS.join(', ')}.`),
      ) ?? []
    );
  });
  triggers.sort(
    (a, b) => a.percent - b.percent || TRIGGER_ACTIONS.indexOf(a.action) - TRIGGER_ACTIONS.indexOf(b.action),
  );
  if (triggers.length === 0) return undefined;
  const items = [...new Set(triggers.map(({ percent, action }) => `${percent} ${action}`))];
  return {
    ...plainValue(items.map((item) => `ON ${item.replace(' ', ' PERCENT DO ')}`).join(' ')),
    items,
    at: written[0]?.[0],
  };
}

export function settleMonitor(properties: Map<string, Value>, triggers: Value | undefined): void {
  // Snowflake takes these two only together.
  if (properties.has('START_TIMESTAMP') && !properties.has('FREQUENCY'))
    properties.set('FREQUENCY', plainValue('MONTHLY'));
  if (properties.has('FREQUENCY') && !properties.has('START_TIMESTAMP'))
    properties.set('START_TIMESTAMP', plainValue('IMMEDIATELY'));
  if (triggers) properties.set('TRIGGERS', triggers);
}
