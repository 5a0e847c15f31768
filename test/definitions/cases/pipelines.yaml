a graph stops for a change to a child, and its root starts last:
  both: DEFINE TASK D.S.ROOT SCHEDULE = '5 MINUTES' STARTED AS SELECT 1;
  before: DEFINE TASK D.S.CHILD AFTER D.S.ROOT STARTED AS SELECT 2;
  after: DEFINE TASK D.S.CHILD AFTER D.S.ROOT STARTED AS SELECT 3;
  sql: |
    ALTER TASK IF EXISTS D.S.ROOT SUSPEND;
    CREATE OR ALTER TASK D.S.CHILD AFTER D.S.ROOT AS SELECT 3;
    ALTER TASK IF EXISTS D.S.CHILD RESUME;
    ALTER TASK IF EXISTS D.S.ROOT RESUME;
  hazards: [interruption]

a task whose state is not written is left suspended, with a warning:
  before: DEFINE TASK D.S.T SCHEDULE = '5 MINUTES' AS SELECT 1;
  after: DEFINE TASK D.S.T SCHEDULE = '5 MINUTES' AS SELECT 2;
  sql: |
    ALTER TASK IF EXISTS D.S.T SUSPEND;
    CREATE OR ALTER TASK D.S.T SCHEDULE = '5 MINUTES' AS SELECT 2;
    -- ALTER TASK IF EXISTS D.S.T RESUME;
  diagnostics: [stops-running]
  hazards: [interruption]

a stream and a sequence hold data:
  both: DEFINE TABLE D.S.T (A INT);
  before: DEFINE STREAM D.S.NEWS ON TABLE D.S.T; DEFINE SEQUENCE D.S.N;
  sql: |
    -- DROP STREAM IF EXISTS D.S.NEWS;
    -- DROP SEQUENCE IF EXISTS D.S.N;
  hazards: [data-loss, irreversible]

a sequence is never made again for a new step:
  before: DEFINE SEQUENCE D.S.N INCREMENT = 1;
  after: DEFINE SEQUENCE D.S.N INCREMENT BY 5;
  sql: ALTER SEQUENCE IF EXISTS D.S.N SET INCREMENT = 5;
