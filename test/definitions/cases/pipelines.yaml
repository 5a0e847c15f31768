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

a graph has one finalizer at a time:
  both: DEFINE TASK D.S.ROOT SCHEDULE = '5 MINUTES' STARTED AS SELECT 1;
  before: DEFINE TASK D.S.OLD FINALIZE = D.S.ROOT STARTED AS SELECT 2;
  after: DEFINE TASK D.S.NEW FINALIZE = D.S.ROOT STARTED AS SELECT 2;
  sql: |
    ALTER TASK IF EXISTS D.S.ROOT SUSPEND;
    DROP TASK IF EXISTS D.S.OLD;
    CREATE OR ALTER TASK D.S.NEW FINALIZE = D.S.ROOT AS SELECT 2;
    ALTER TASK IF EXISTS D.S.NEW RESUME;
    ALTER TASK IF EXISTS D.S.ROOT RESUME;
  hazards: [access-removed, interruption]

the slashes of an unquoted URL start no comment:
  before: DEFINE TASK D.S.T SUSPENDED AS COPY INTO D.S.X FROM s3://bucket/one/;
  after: DEFINE TASK D.S.T SUSPENDED AS COPY INTO D.S.X FROM s3://bucket/two/;
  sql: CREATE OR ALTER TASK D.S.T AS COPY INTO D.S.X FROM 's3://bucket/two/';

a table is told that its sequence is made anew:
  both: DEFINE TABLE D.S.T (A INT DEFAULT D.S.N.NEXTVAL);
  before: DEFINE SEQUENCE D.S.N START = 1;
  after: DEFINE SEQUENCE D.S.N START = 100;
  args: --drop all
  sql: |
    DROP SEQUENCE IF EXISTS D.S.N;
    CREATE SEQUENCE IF NOT EXISTS D.S.N START = 100 NOORDER;
  diagnostics: [stops-running]
  hazards: [data-loss, irreversible]

a task that inserts into a column is told when that goes, although its source has the same name:
  both: |
    DEFINE TABLE D.S.U (A INT, N INT);
    DEFINE TASK D.S.K SUSPENDED AS INSERT INTO D.S.T (A, N) SELECT A, N FROM D.S.U;
  before: DEFINE TABLE D.S.T (A INT, N INT);
  after: DEFINE TABLE D.S.T (A INT);
  sql: -- ALTER TABLE IF EXISTS D.S.T DROP COLUMN IF EXISTS N;
  diagnostics: [likely-refused]
  hazards: [data-loss, irreversible]

a rollback gives a dynamic table its old name before it makes it anew, since nothing was dropped:
  both: |
    DEFINE WAREHOUSE W;
    DEFINE TABLE D.S.T (A INT, B INT, C INT);
  before: DEFINE DYNAMIC TABLE D.S.OLD TARGET_LAG = '1 hour' WAREHOUSE = W AS SELECT A, B, C FROM D.S.T;
  after: |
    -- renamed_from: OLD
    DEFINE DYNAMIC TABLE D.S.NEW TARGET_LAG = '1 hour' WAREHOUSE = W AS SELECT A, C FROM D.S.T;
  args: --drop all
  sql: |
    ALTER DYNAMIC TABLE IF EXISTS D.S.OLD RENAME TO D.S.NEW;
    CREATE OR ALTER DYNAMIC TABLE D.S.NEW TARGET_LAG = '1 hour' WAREHOUSE = W AS SELECT A, C FROM D.S.T;
  hazards: [irreversible, interruption]
  diagnostics: [rename-before-deploy]
  rollback: |
    ALTER DYNAMIC TABLE IF EXISTS D.S.NEW RENAME TO D.S.OLD;
    DROP DYNAMIC TABLE IF EXISTS D.S.OLD;
    CREATE OR ALTER DYNAMIC TABLE D.S.OLD TARGET_LAG = '1 hour' WAREHOUSE = W AS SELECT A, B, C FROM D.S.T;

a dynamic table's star is warned of, when a column is renamed ahead of one whose DROP is a comment:
  both: DEFINE DYNAMIC TABLE D.S.V TARGET_LAG = '1 hour' WAREHOUSE = W AS SELECT * FROM D.S.T;
  before: DEFINE TABLE D.S.T (A INT, B VARCHAR);
  after: |
    DEFINE TABLE D.S.T (
      Z INT -- renamed_from: A
    );
  sql: |
    ALTER TABLE IF EXISTS D.S.T RENAME COLUMN A TO Z;
    -- ALTER TABLE IF EXISTS D.S.T DROP COLUMN IF EXISTS B;
    CREATE OR ALTER DYNAMIC TABLE D.S.V TARGET_LAG = '1 hour' WAREHOUSE = W AS SELECT * FROM D.S.T;
  hazards: [data-loss, irreversible, interruption]
  diagnostics: [rename-before-deploy, likely-refused]
  beyond_model: the statement that the warning is about
