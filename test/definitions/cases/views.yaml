views come after what they read, whatever the order of the text:
  after: |
    DEFINE VIEW D.S.A AS SELECT X FROM B;
    DEFINE VIEW D.S.B AS SELECT X FROM D.S.C;
    DEFINE TABLE D.S.C (X INT);
  sql: |
    CREATE TABLE IF NOT EXISTS D.S.C (
      X INT
    );
    CREATE OR ALTER VIEW D.S.B AS SELECT X FROM D.S.C;
    CREATE OR ALTER VIEW D.S.A AS SELECT X FROM B;

spacing, comments and the case of keywords are no change:
  before: DEFINE VIEW D.S.V AS SELECT 'a' AS X;
  after: |
    create or replace view d.s.v as /* one row */
      select 'a'
      as x -- that is all
    ;
  sql: ""

the case of a string is a change:
  before: DEFINE VIEW D.S.V AS SELECT 'a' AS X;
  after: DEFINE VIEW D.S.V AS SELECT 'A' AS X;
  sql: CREATE OR ALTER VIEW D.S.V AS SELECT 'A' AS X;

a view with a star is made afresh when its table gets a column:
  both: DEFINE VIEW D.S.V AS SELECT * FROM D.S.T;
  before: DEFINE TABLE D.S.T (A INT);
  after: DEFINE TABLE D.S.T (A INT, B INT);
  sql: |
    ALTER TABLE IF EXISTS D.S.T ADD COLUMN IF NOT EXISTS B INT;
    CREATE OR REPLACE VIEW D.S.V COPY GRANTS AS SELECT * FROM D.S.T;

a view that is no longer secure is an exposure:
  before: DEFINE SECURE VIEW D.S.V AS SELECT 1 AS X;
  after: DEFINE VIEW D.S.V AS SELECT 1 AS X;
  sql: CREATE OR ALTER VIEW D.S.V AS SELECT 1 AS X;
  hazards: [exposure]

a table that a view still reads cannot go:
  both: DEFINE VIEW D.S.V AS SELECT A FROM D.S.T;
  before: DEFINE TABLE D.S.T (A INT);
  diagnostics: [still-needed]
  error: view D.S.V needs table D.S.T, which this change removes

nor can a column:
  both: DEFINE VIEW D.S.V AS SELECT B FROM D.S.T;
  before: DEFINE TABLE D.S.T (A INT, B INT);
  after: DEFINE TABLE D.S.T (A INT);
  diagnostics: [still-needed]
  error: view D.S.V names column B, which table D.S.T no longer has

a shorter lag costs more:
  both: DEFINE TABLE D.S.T (A INT); DEFINE WAREHOUSE W;
  before: DEFINE DYNAMIC TABLE D.S.X TARGET_LAG = '1 hour' WAREHOUSE = W AS SELECT A FROM D.S.T;
  after: DEFINE DYNAMIC TABLE D.S.X TARGET_LAG = '5 minutes' WAREHOUSE = W AS SELECT A FROM D.S.T;
  sql: CREATE OR ALTER DYNAMIC TABLE D.S.X TARGET_LAG = '5 minutes' WAREHOUSE = W AS SELECT A FROM D.S.T;
  hazards: [cost]

a function's body changes in place:
  before: DEFINE FUNCTION D.S.F(X INT) RETURNS INT AS $$ X + 1 $$;
  after: DEFINE FUNCTION D.S.F(X INT) RETURNS INT AS $$ X + 2 $$;
  sql: CREATE OR ALTER FUNCTION D.S.F(X INT) RETURNS INT AS $$ X + 2 $$;

a block is quoted, so that no client splits it:
  after: DEFINE PROCEDURE D.S.P() RETURNS INT AS BEGIN LET N := CASE WHEN TRUE THEN 1 END; RETURN N; END;
  sql: CREATE OR ALTER PROCEDURE D.S.P() RETURNS INT LANGUAGE SQL EXECUTE AS OWNER AS $$ BEGIN LET N := CASE WHEN TRUE THEN 1 END; RETURN N; END; $$;

a type that sfenv does not know is issued whole:
  before: DEFINE CRYSTAL BALL D.S.B DEPTH = 1;
  after: DEFINE CRYSTAL BALL D.S.B DEPTH = 2;
  sql: CREATE OR ALTER CRYSTAL BALL D.S.B DEPTH = 2;
  diagnostics: [unknown-object-type]
  hazards: [unanalysed]
  beyond_model: the type

the case of a key after a bracket is a change:
  both: DEFINE TABLE D.S.T (J VARIANT);
  before: DEFINE VIEW D.S.V AS SELECT J[0].Abc AS X FROM D.S.T;
  after: DEFINE VIEW D.S.V AS SELECT J[0].abc AS X FROM D.S.T;
  sql: CREATE OR ALTER VIEW D.S.V AS SELECT J[0].abc AS X FROM D.S.T;
  beyond_model: a path

a join key is needed although the other table has its name:
  both: DEFINE TABLE D.S.U (ID INT); DEFINE VIEW D.S.V AS SELECT O.A FROM D.S.T O JOIN D.S.U ON O.ID = U.ID;
  before: DEFINE TABLE D.S.T (A INT, ID INT);
  after: DEFINE TABLE D.S.T (A INT);
  diagnostics: [still-needed]
  error: names column ID, which table D.S.T no longer has

a date part and FLATTEN's value are no columns of the table:
  both: DEFINE VIEW D.S.V AS SELECT DATE_TRUNC(MONTH, DAY) AS M, F.VALUE AS X FROM D.S.T, LATERAL FLATTEN(J) F;
  before: DEFINE TABLE D.S.T (DAY DATE, J VARIANT, MONTH INT, VALUE INT);
  after: DEFINE TABLE D.S.T (DAY DATE, J VARIANT);
  sql: |
    -- ALTER TABLE IF EXISTS D.S.T DROP COLUMN IF EXISTS MONTH;
    -- ALTER TABLE IF EXISTS D.S.T DROP COLUMN IF EXISTS VALUE;
  hazards: [data-loss, irreversible]
  beyond_model: FLATTEN

a query that is named after its table still reads that table:
  both: DEFINE VIEW D.S.V AS WITH T AS (SELECT * FROM T) SELECT * FROM T;
  before: DEFINE TABLE D.S.T (A INT);
  diagnostics: [still-needed]
  error: view D.S.V needs table D.S.T

the columns behind dbt's last SELECT are known:
  both: DEFINE TABLE D.S.T (A INT, B INT); DEFINE VIEW D.S.W AS SELECT B FROM D.S.V;
  before: DEFINE VIEW D.S.V AS WITH FINAL AS (SELECT A, B FROM D.S.T) SELECT * FROM FINAL;
  after: DEFINE VIEW D.S.V AS WITH FINAL AS (SELECT A FROM D.S.T) SELECT * FROM FINAL;
  diagnostics: [still-needed]
  error: view D.S.W names column B, which view D.S.V no longer has

a dynamic table's listed type cannot change:
  both: DEFINE TABLE D.S.T (A INT); DEFINE WAREHOUSE W;
  before: DEFINE DYNAMIC TABLE D.S.X (A INT) TARGET_LAG = DOWNSTREAM WAREHOUSE = W AS SELECT A FROM D.S.T;
  after: DEFINE DYNAMIC TABLE D.S.X (A TEXT) TARGET_LAG = DOWNSTREAM WAREHOUSE = W AS SELECT A FROM D.S.T;
  sql: -- DROP DYNAMIC TABLE IF EXISTS D.S.X;
  diagnostics: [needs-recreate]
  hazards: [needs-recreate]
  beyond_model: a typed list

a function that gains an optional argument goes before its successor comes:
  before: DEFINE FUNCTION D.S.F(X INT) RETURNS INT AS $$X$$;
  after: DEFINE FUNCTION D.S.F(X INT, Y INT DEFAULT 1) RETURNS INT AS $$X$$;
  sql: |
    DROP FUNCTION IF EXISTS D.S.F(INT);
    CREATE OR ALTER FUNCTION D.S.F(X INT, Y INT DEFAULT 1) RETURNS INT AS $$X$$;
  hazards: [access-removed]

so does one that another role owns:
  both: DEFINE ROLE R; GRANT ROLE R TO ROLE SYSADMIN;
  before: DEFINE FUNCTION D.S.F(X INT) RETURNS INT AS $$X$$; GRANT OWNERSHIP ON FUNCTION D.S.F(INT) TO ROLE R;
  after: DEFINE FUNCTION D.S.F(X INT, Y INT DEFAULT 1) RETURNS INT AS $$X$$;
  sql: |
    DROP FUNCTION IF EXISTS D.S.F(INT);
    CREATE OR ALTER FUNCTION D.S.F(X INT, Y INT DEFAULT 1) RETURNS INT AS $$X$$;
  hazards: [access-removed]
