import type { AccountObject, Value } from '../model/account.js';
import { literal, parseList } from '../snowflake/literals.js';
import { SqlFault } from '../snowflake/tokens.js';
import { ELSEWHERE, ENABLED, INTEGRATION_COMMENT, integration } from './common/integrations.js';
import { keywordAmong, type Properties } from './common/properties.js';
import type { Written } from './common/property-spec.js';
import { allowList, always, HARMLESS } from './common/risks.js';
import type { Faults, KindSpec } from './common/spec.js';
import { listValue } from './common/values.js';
import { checkVariant, fixed, frozenByChangeOf, onceSet, type Variant } from './common/variants.js';

const QUEUES: Readonly<Record<string, Variant>> = {
  AZURE_STORAGE_QUEUE: { needs: 'AZURE_STORAGE_QUEUE_PRIMARY_URI AZURE_TENANT_ID', takes: 'USE_PRIVATELINK_ENDPOINT' },
  AZURE_EVENT_GRID: { needs: 'DIRECTION AZURE_EVENT_GRID_TOPIC_ENDPOINT AZURE_TENANT_ID' },
  AWS_SNS: { needs: 'DIRECTION AWS_SNS_TOPIC_ARN AWS_SNS_ROLE_ARN' },
  GCP_PUBSUB: { takes: 'DIRECTION GCP_PUBSUB_SUBSCRIPTION_NAME GCP_PUBSUB_TOPIC_NAME' },
};

const TYPES: Readonly<Record<string, Variant>> = {
  EMAIL: { takes: 'ALLOWED_RECIPIENTS DEFAULT_RECIPIENTS DEFAULT_SUBJECT' },
  WEBHOOK: { needs: 'WEBHOOK_URL', takes: 'WEBHOOK_SECRET WEBHOOK_BODY_TEMPLATE WEBHOOK_HEADERS' },
  QUEUE: { needs: 'NOTIFICATION_PROVIDER', takes: Object.values(QUEUES).flatMap(Object.values).join(' ') },
};

/** From `{Content-Type: application/json}`, or from the SQL that this gives. */
function parseHeaders(written: Written): Value {
  if (typeof written !== 'string')
    return listValue(written.map(([name, text]) => `${literal(name)} = ${literal(text)}`));
  const items = parseList(written.trim());
  if (!items) throw new SqlFault('it must be a mapping from each header to its value', 0);
  return listValue(items);
}

const PROPERTIES: Properties = {
  TYPE: { ...fixed(keywordAmong(Object.keys(TYPES).join(' '))), required: true },
  ENABLED,
  DIRECTION: fixed(keywordAmong('OUTBOUND')),
  NOTIFICATION_PROVIDER: fixed(keywordAmong(Object.keys(QUEUES).join(' '))),
  // The grammar of SET has these two only together.
  AWS_SNS_TOPIC_ARN: onceSet({ type: 'text', partner: 'AWS_SNS_ROLE_ARN' }, ELSEWHERE),
  AWS_SNS_ROLE_ARN: onceSet({ type: 'text', partner: 'AWS_SNS_TOPIC_ARN' }, ELSEWHERE),
  AZURE_EVENT_GRID_TOPIC_ENDPOINT: onceSet({ type: 'text' }, ELSEWHERE),
  AZURE_STORAGE_QUEUE_PRIMARY_URI: fixed({ type: 'text' }),
  AZURE_TENANT_ID: fixed({ type: 'text' }),
  USE_PRIVATELINK_ENDPOINT: fixed({ type: 'bool', default: 'FALSE' }),
  GCP_PUBSUB_SUBSCRIPTION_NAME: fixed({ type: 'text' }),
  GCP_PUBSUB_TOPIC_NAME: fixed({ type: 'text' }),
  ALLOWED_RECIPIENTS: {
    type: 'texts',
    risk: allowList({ wider: ['exposure'], narrower: ['interruption'], unset: 'all' }),
  },
  DEFAULT_RECIPIENTS: { type: 'texts', risk: allowList({ wider: ['exposure'], narrower: [], unset: 'none' }) },
  DEFAULT_SUBJECT: { type: 'text', risk: HARMLESS },
  WEBHOOK_URL: onceSet({ type: 'text' }, ELSEWHERE),
  WEBHOOK_SECRET: {
    type: 'name',
    names: 'SECRET',
    isQualified: true,
    needsUsage: true,
    needsWayIn: true,
    limits: true,
    risk: ELSEWHERE,
  },
  // Either can send the secret along.
  WEBHOOK_BODY_TEMPLATE: { type: 'text', risk: always('exposure') },
  WEBHOOK_HEADERS: { type: 'sql', parse: parseHeaders, risk: always('exposure') },
  COMMENT: INTEGRATION_COMMENT,
};

function checkIntegration(object: AccountObject, faults: Faults): void {
  checkVariant(object, 'TYPE', TYPES, faults);
  checkVariant(object, 'NOTIFICATION_PROVIDER', QUEUES, faults);
}

export const NOTIFICATION_INTEGRATION: KindSpec = {
  ...integration('NOTIFICATION', /^NOTIFICATION\//),
  label: 'Notification integrations',
  unsetsOneByOne: true,
  properties: PROPERTIES,
  frozenBy: frozenByChangeOf('TYPE DIRECTION NOTIFICATION_PROVIDER'),
  check: checkIntegration,
};
