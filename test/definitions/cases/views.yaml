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
