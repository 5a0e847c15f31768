a mask comes before the grant:
  both: &policies |
    DEFINE ROLE R;
    DEFINE MASKING POLICY D.S.M AS (V TEXT) RETURNS TEXT -> '***';
    DEFINE MASKING POLICY D.S.N AS (V TEXT) RETURNS TEXT -> NULL;
    DEFINE ROW ACCESS POLICY D.S.P AS (V TEXT) RETURNS BOOLEAN -> V = 'EU';
    DEFINE ROW ACCESS POLICY D.S.Q AS (V TEXT) RETURNS BOOLEAN -> V = 'US';
    DEFINE TAG D.S.PII;
  before: DEFINE TABLE D.S.T (A TEXT);
  after: DEFINE TABLE D.S.T (A TEXT WITH MASKING POLICY D.S.M); GRANT SELECT ON TABLE D.S.T TO ROLE R;
  sql: |
    ALTER TABLE IF EXISTS D.S.T ALTER COLUMN A SET MASKING POLICY D.S.M FORCE;
    GRANT SELECT ON TABLE D.S.T TO ROLE R;
  hazards: [access-removed]
  rollback: |
    REVOKE SELECT ON TABLE D.S.T FROM ROLE R;
    ALTER TABLE IF EXISTS D.S.T ALTER COLUMN A UNSET MASKING POLICY;

one mask takes the place of another in one statement:
  both: *policies
  before: DEFINE TABLE D.S.T (A TEXT WITH MASKING POLICY D.S.M);
  after: DEFINE TABLE D.S.T (A TEXT WITH MASKING POLICY D.S.N);
  sql: ALTER TABLE IF EXISTS D.S.T ALTER COLUMN A SET MASKING POLICY D.S.N FORCE;
  hazards: [exposure, unanalysed]

so does a row access policy:
  both: *policies
  before: DEFINE TABLE D.S.T (A TEXT) WITH ROW ACCESS POLICY D.S.P ON (A);
  after: DEFINE TABLE D.S.T (A TEXT) WITH ROW ACCESS POLICY D.S.Q ON (A);
  sql: ALTER TABLE IF EXISTS D.S.T DROP ROW ACCESS POLICY D.S.P, ADD ROW ACCESS POLICY D.S.Q ON (A);
  hazards: [exposure, unanalysed]

a column whose DROP is a comment keeps its mask:
  both: *policies
  before: DEFINE TABLE D.S.T (ID INT, A TEXT WITH MASKING POLICY D.S.M);
  after: DEFINE TABLE D.S.T (ID INT);
  sql: -- ALTER TABLE IF EXISTS D.S.T DROP COLUMN IF EXISTS A;
  hazards: [data-loss, irreversible]

a tag is the same inline and attached:
  both: *policies
  before: DEFINE TABLE D.S.T (A TEXT WITH TAG (D.S.PII = 'mail'));
  after: DEFINE TABLE D.S.T (A TEXT); ATTACH TAG D.S.PII = 'mail' TO TABLE D.S.T COLUMN A;
  sql: ""

a masked view is not replaced to move its columns:
  both: *policies
  before: DEFINE VIEW D.S.V (A WITH MASKING POLICY D.S.M, B) AS SELECT 'a', 'b';
  after: DEFINE VIEW D.S.V (B, A WITH MASKING POLICY D.S.M) AS SELECT 'b', 'a';
  args: --drop all
  sql: -- CREATE OR ALTER VIEW D.S.V (B, A) AS SELECT 'b', 'a';
  diagnostics: [needs-recreate]
  hazards: [needs-recreate]
  says: OR REPLACE would lose its policies

an expectation changes without its metric:
  both: DEFINE TABLE D.S.T (A INT) DATA_METRIC_SCHEDULE = 'TRIGGER_ON_CHANGES';
  before: ATTACH DATA METRIC FUNCTION SNOWFLAKE.CORE.NULL_COUNT TO TABLE D.S.T ON (A) EXPECTATION FEW (VALUE < 5);
  after: ATTACH DATA METRIC FUNCTION SNOWFLAKE.CORE.NULL_COUNT TO TABLE D.S.T ON (A) EXPECTATION FEW (VALUE < 2);
  sql: ALTER TABLE IF EXISTS D.S.T MODIFY DATA METRIC FUNCTION SNOWFLAKE.CORE.NULL_COUNT ON (A) MODIFY EXPECTATION FEW (VALUE < 2);

a policy that reads its own table gets there before the old policy's column goes:
  both: DEFINE ROW ACCESS POLICY D.S.OLD AS (V INT) RETURNS BOOLEAN -> V > 0;
  before: DEFINE TABLE D.S.T (A INT, B INT) WITH ROW ACCESS POLICY D.S.OLD ON (B);
  after: |
    DEFINE TABLE D.S.T (A INT, C DATE) WITH ROW ACCESS POLICY D.S.P ON (A);
    DEFINE ROW ACCESS POLICY D.S.P AS (V INT) RETURNS BOOLEAN -> EXISTS (SELECT C FROM D.S.T);
  args: --drop all
  sql: |
    ALTER TABLE IF EXISTS D.S.T ADD COLUMN IF NOT EXISTS C DATE;
    CREATE ROW ACCESS POLICY IF NOT EXISTS D.S.P AS (V INT) RETURNS BOOLEAN -> EXISTS (SELECT C FROM D.S.T);
    ALTER TABLE IF EXISTS D.S.T DROP ROW ACCESS POLICY D.S.OLD, ADD ROW ACCESS POLICY D.S.P ON (A);
    ALTER TABLE IF EXISTS D.S.T DROP COLUMN IF EXISTS B;
  hazards: [data-loss, irreversible, exposure, unanalysed]
