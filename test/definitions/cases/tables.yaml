a new table is made only if it is missing:
  after: create or replace table d.s.t (id int not null, name varchar(20) default 'x', primary key (id)) cluster by (id);
  sql: |
    CREATE TABLE IF NOT EXISTS D.S.T (
      ID INT NOT NULL,
      NAME VARCHAR(20) DEFAULT 'x',
      PRIMARY KEY (ID)
    ) CLUSTER BY (id);

synonyms and default lengths are the same type:
  before: DEFINE TABLE D.S.T (A INT, B STRING, C DOUBLE, D DATETIME, E CHAR, F DECIMAL(5));
  after: DEFINE TABLE D.S.T (A NUMBER(38,0), B VARCHAR(16777216), C FLOAT, D TIMESTAMP_NTZ(9), E VARCHAR(1), F NUMERIC(5, 0));
  sql: ""

a column is added last:
  before: DEFINE TABLE D.S.T (A INT);
  after: DEFINE TABLE D.S.T (A INT, B DATE);
  sql: ALTER TABLE IF EXISTS D.S.T ADD COLUMN IF NOT EXISTS B DATE;
  rollback: -- ALTER TABLE IF EXISTS D.S.T DROP COLUMN IF EXISTS B;

widening cannot be undone:
  before: DEFINE TABLE D.S.T (A VARCHAR(10));
  after: DEFINE TABLE D.S.T (A VARCHAR(20));
  sql: ALTER TABLE IF EXISTS D.S.T ALTER COLUMN A SET DATA TYPE VARCHAR(20);
  hazards: [irreversible]
  rollback: -- ALTER TABLE IF EXISTS D.S.T ALTER COLUMN A SET DATA TYPE VARCHAR(10);

another sort of type is left undone, even under --drop all:
  before: DEFINE TABLE D.S.T (A VARCHAR(10));
  after: DEFINE TABLE D.S.T (A DATE);
  args: --drop all
  sql: -- ALTER TABLE IF EXISTS D.S.T ALTER COLUMN A SET DATA TYPE DATE;
  diagnostics: [needs-recreate]
  hazards: [needs-recreate]
  says: Snowflake cannot change a column to another sort of type

a scale cannot change:
  before: DEFINE TABLE D.S.T (A NUMBER(10,2));
  after: DEFINE TABLE D.S.T (A NUMBER(12,4));
  sql: -- ALTER TABLE IF EXISTS D.S.T ALTER COLUMN A SET DATA TYPE NUMBER(12,4);
  diagnostics: [needs-recreate]
  hazards: [needs-recreate]

a new column that may not be NULL is added without that:
  before: DEFINE TABLE D.S.T (A INT);
  after: DEFINE TABLE D.S.T (A INT, B INT NOT NULL);
  sql: |
    ALTER TABLE IF EXISTS D.S.T ADD COLUMN IF NOT EXISTS B INT;
    -- ALTER TABLE IF EXISTS D.S.T ALTER COLUMN B SET NOT NULL;
  diagnostics: [needs-recreate]
  hazards: [needs-recreate]

a dropped column is a comment:
  before: DEFINE TABLE D.S.T (A INT, B DATE);
  after: DEFINE TABLE D.S.T (A INT);
  sql: -- ALTER TABLE IF EXISTS D.S.T DROP COLUMN IF EXISTS B;
  rollback: ""
  hazards: [data-loss, irreversible]

a column that vanishes as its like appears suggests the marker:
  before: DEFINE TABLE D.S.T (A INT, MAIL TEXT);
  after: DEFINE TABLE D.S.T (A INT, EMAIL TEXT);
  sql: |
    ALTER TABLE IF EXISTS D.S.T ADD COLUMN IF NOT EXISTS EMAIL TEXT;
    -- ALTER TABLE IF EXISTS D.S.T DROP COLUMN IF EXISTS MAIL;
  diagnostics: [possible-rename]
  hazards: [data-loss, irreversible]
  says: >-
    end its line with "-- renamed_from: MAIL". Snowflake's own DCM deploy knows no renames

a marked column is renamed, and renamed back:
  before: DEFINE TABLE D.S.T (A INT, MAIL TEXT);
  after: |
    DEFINE TABLE D.S.T (
      A INT,
      EMAIL TEXT -- renamed_from: MAIL
    );
  sql: ALTER TABLE IF EXISTS D.S.T RENAME COLUMN MAIL TO EMAIL;
  diagnostics: [rename-before-deploy]
  rollback: ALTER TABLE IF EXISTS D.S.T RENAME COLUMN EMAIL TO MAIL;

a marker that marks nothing is an error:
  after: |
    DEFINE TABLE D.S.T (
      -- renamed_from: MAIL
      EMAIL TEXT
    );
  diagnostics: [bad-value]
  error: "main.sql:2:3: error[bad-value]: this renamed_from marks nothing"

a dropped table comes back by UNDROP:
  before: DEFINE TABLE D.S.T (A INT);
  args: --drop all
  sql: DROP TABLE IF EXISTS D.S.T;
  hazards: [data-loss, access-removed]
  rollback: UNDROP TABLE D.S.T;

a table is not made from a query:
  after: CREATE TABLE D.S.T AS SELECT 1 AS A;
  diagnostics: [unsupported]
  error: "main.sql:1:"
