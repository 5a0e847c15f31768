// The properties of what lives in a schema. One at its `usual` value is not kept, so a bare stand-in has none.
import { USER_PARAMETERS } from './properties.js';
import { bool, each, fixed, int, name, range, required, string, strings, word } from './specs.js';

const COMMENT = { ...string, usual: '' };
const flag = { ...bool, usual: 'FALSE' };
const noUnset = (spec) => ({ ...spec, noUnset: true });
const DAYS = each(range(0, 90), 'DATA_RETENTION_TIME_IN_DAYS MAX_DATA_EXTENSION_TIME_IN_DAYS');
const warehouse = { ...name, mustName: 'WAREHOUSE' };
const schedule = (more) => ({
  ...string,
  usual: '60 MINUTE',
  pattern: new RegExp(`^((5|15|30|60|720|1440) M(INUTES?)?|USING CRON .+|${more})$`, 'i'),
});
const STORED = {
  COMMENT,
  ...DAYS,
  DEFAULT_DDL_COLLATION: string,
  ROW_TIMESTAMP: flag,
  DATA_METRIC_SCHEDULE: schedule('|TRIGGER_ON_CHANGES'),
};
const { LOG_LEVEL, TRACE_LEVEL } = USER_PARAMETERS;
const ROUTINE = {
  COMMENT,
  ...each({ form: 'any' }, 'RUNTIME_VERSION ARTIFACT_REPOSITORY SECRETS EXTERNAL_ACCESS_INTEGRATIONS'),
  ...each(fixed(string), 'HANDLER TARGET_PATH'),
  ...each({ ...strings, usual: '' }, 'PACKAGES IMPORTS'),
  LOG_LEVEL,
  TRACE_LEVEL,
};
const SCHEDULED = { COMMENT, WAREHOUSE: warehouse, SCHEDULE: string, CONFIG: string };

/** A file format's options are many and differ by type, so it also takes any that is not listed. */
export const CONTENT_PROPERTIES = {
  TABLE: { ...STORED, ...each(flag, 'CHANGE_TRACKING ENABLE_SCHEMA_EVOLUTION ERROR_LOGGING') },
  VIEW: { COMMENT, CHANGE_TRACKING: noUnset(flag), DATA_METRIC_SCHEDULE: schedule('') },
  'DYNAMIC TABLE': {
    ...STORED,
    TARGET_LAG: noUnset({ form: 'word', pattern: /^(DOWNSTREAM|\d+ *(SECOND|MINUTE|HOUR|DAY)S?)$/i }),
    WAREHOUSE: required(noUnset({ ...warehouse, linkNeeds: 'USAGE' })),
    INITIALIZATION_WAREHOUSE: { ...warehouse, linkNeeds: 'USAGE' },
    SCHEDULER: noUnset({ ...word('ENABLE DISABLE'), usual: 'ENABLE' }),
    REFRESH_MODE: fixed({ ...word('AUTO FULL INCREMENTAL ADAPTIVE'), usual: 'AUTO' }),
    INITIALIZE: fixed({ ...word('ON_CREATE ON_SCHEDULE'), usual: 'ON_CREATE' }),
    LOG_LEVEL,
  },
  FUNCTION: ROUTINE,
  PROCEDURE: ROUTINE,
  'DATA METRIC FUNCTION': { COMMENT },
  'FILE FORMAT': { COMMENT, TYPE: fixed(word('CSV JSON AVRO ORC PARQUET XML')) },
  SEQUENCE: { COMMENT },
  STREAM: { COMMENT, ...each(fixed(flag), 'APPEND_ONLY INSERT_ONLY SHOW_INITIAL_ROWS') },
  PIPE: {
    COMMENT,
    AUTO_INGEST: fixed(flag),
    ...each(fixed(name), 'AWS_SNS_TOPIC INTEGRATION'),
    ERROR_INTEGRATION: name,
    PIPE_EXECUTION_PAUSED: { ...flag, alterOnly: true },
  },
  TASK: {
    ...USER_PARAMETERS,
    ...SCHEDULED,
    ...each(name, 'ERROR_INTEGRATION SUCCESS_INTEGRATION'),
    ...each(
      int,
      `USER_TASK_TIMEOUT_MS SUSPEND_TASK_AFTER_NUM_FAILURES TASK_AUTO_RETRY_ATTEMPTS
      USER_TASK_MINIMUM_TRIGGER_INTERVAL_IN_SECONDS`,
    ),
    ...each(
      { form: 'word' },
      `USER_TASK_MANAGED_INITIAL_WAREHOUSE_SIZE SERVERLESS_TASK_MIN_STATEMENT_SIZE SERVERLESS_TASK_MAX_STATEMENT_SIZE
      TARGET_COMPLETION_INTERVAL`,
    ),
    OVERLAP_POLICY: { ...word('NO_OVERLAP ALLOW_CHILD_OVERLAP ALLOW_ALL_OVERLAP'), usual: 'NO_OVERLAP' },
    ALLOW_OVERLAPPING_EXECUTION: flag,
  },
  ALERT: { ...SCHEDULED, RUNBOOK: string, SUSPEND_ALERT_AFTER_NUM_FAILURES: int },
};

export const CONTENT_TYPES = Object.keys(CONTENT_PROPERTIES);
