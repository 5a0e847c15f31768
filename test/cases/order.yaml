a stage waits for the integration that an entry makes, and for dbadm's USAGE on it:
  after: &lake |
    databases: {D: {schemas: {S: {stages: {LAKE: {url: "s3://bucket/in/", storage_integration: S3_LAKE}}}}}}
    roles: {SYSADMIN: {grants: {integration S3_LAKE: [usage]}}}
    sql:
      integration:
        as: acctadm
        up: CREATE STORAGE INTEGRATION IF NOT EXISTS S3_LAKE ENABLED = TRUE
        down: DROP INTEGRATION IF EXISTS S3_LAKE
  sql: |
    USE ROLE SYSADMIN;
    CREATE DATABASE IF NOT EXISTS D;
    CREATE SCHEMA IF NOT EXISTS D.S;
    GRANT CREATE DATABASE ROLE, USAGE ON DATABASE D TO ROLE USERADMIN;
    USE ROLE ACCOUNTADMIN;
    CREATE STORAGE INTEGRATION IF NOT EXISTS S3_LAKE ENABLED = TRUE;
    USE ROLE SECURITYADMIN;
    GRANT USAGE ON INTEGRATION S3_LAKE TO ROLE SYSADMIN;
    USE ROLE SYSADMIN;
    CREATE STAGE IF NOT EXISTS D.S.LAKE URL = 's3://bucket/in/' STORAGE_INTEGRATION = S3_LAKE;

a stage is dropped before its integration:
  before: *lake
  after: |
    databases: {D: {schemas: {S: {}}}}
  args: --drop all
  sql: |
    USE ROLE SECURITYADMIN;
    REVOKE USAGE ON INTEGRATION S3_LAKE FROM ROLE SYSADMIN;
    USE ROLE SYSADMIN;
    DROP STAGE IF EXISTS D.S.LAKE;
    USE ROLE ACCOUNTADMIN;
    DROP INTEGRATION IF EXISTS S3_LAKE;

a policy waits for the rule that an entry makes, and its user for the policy:
  before: &no-rule |
    databases: {SEC: {schemas: {NET: {}}}}
  after: &rule |
    databases: {SEC: {schemas: {NET: {}}}}
    network_policies: {INSIDE: {allowed_network_rule_list: [SEC.NET.OFFICE]}}
    users: {JO: {network_policy: INSIDE}}
    sql:
      rule:
        up: create network rule if not exists sec.net.office TYPE = IPV4
        down: DROP NETWORK RULE IF EXISTS SEC.NET.OFFICE
        holds_data: false
  args: --drop all
  diagnostics: [admin-roles-needed]
  sql: |
    USE ROLE SYSADMIN;
    create network rule if not exists sec.net.office TYPE = IPV4;
    USE ROLE USERADMIN;
    CREATE NETWORK POLICY IF NOT EXISTS INSIDE ALLOWED_NETWORK_RULE_LIST = ('SEC.NET.OFFICE');
    CREATE USER IF NOT EXISTS JO NETWORK_POLICY = INSIDE;
  rollback: |
    USE ROLE USERADMIN;
    DROP USER IF EXISTS JO;
    DROP NETWORK POLICY IF EXISTS INSIDE;
    USE ROLE SYSADMIN;
    DROP NETWORK RULE IF EXISTS SEC.NET.OFFICE;

a rule stays while its policy does, although its entry holds no data:
  before: *rule
  after: *no-rule
  sql: |
    USE ROLE USERADMIN;
    -- DROP USER IF EXISTS JO;
    -- DROP NETWORK POLICY IF EXISTS INSIDE;
    USE ROLE SYSADMIN;
    -- DROP NETWORK RULE IF EXISTS SEC.NET.OFFICE;

a schema cannot be made anew while its rule is in use:
  before: *rule
  after: |
    databases: {SEC: {schemas: {NET: {transient: true}}}}
  args: --drop all
  diagnostics: [likely-refused]
  says: schema SEC.NET cannot be dropped while network rule SEC.NET.OFFICE is in use
  has: DROP SCHEMA IF EXISTS SEC.NET;
  undeployable: true

a rule stays while the new version's policy names it:
  before: *rule
  after: |
    databases: {SEC: {schemas: {NET: {}}}}
    network_policies: {INSIDE: {allowed_network_rule_list: [SEC.NET.OFFICE]}}
    users: {JO: {network_policy: INSIDE}}
  sql: |
    USE ROLE SYSADMIN;
    -- DROP NETWORK RULE IF EXISTS SEC.NET.OFFICE;
  undeployable: true

provides and needs go through the name templates, and beat the entries' names:
  before: |
    config: {database: "{db}_{env}"}
    databases: {D: {schemas: {S: {}}}}
  after: |
    config: {database: "{db}_{env}"}
    databases: {D: {schemas: {S: {}}}}
    sql:
      1_read: {up: GRANT SELECT ON TABLE D_DEV.S.LOG TO ROLE PUBLIC, needs: table d.s.log}
      2_make: {up: CREATE TABLE IF NOT EXISTS D_DEV.S.LOG, provides: [table D.S.LOG]}
  sql: |
    USE ROLE SYSADMIN;
    CREATE TABLE IF NOT EXISTS D_DEV.S.LOG;
    GRANT SELECT ON TABLE D_DEV.S.LOG TO ROLE PUBLIC;

a container gets the tag that an entry makes inside it by a later ALTER:
  after: |
    databases: {D: {tags: {D.S.LEVEL: high}, schemas: {S: {}}}}
    sql: {tag: {up: CREATE TAG IF NOT EXISTS D.S.LEVEL}}
  sql: |
    USE ROLE SYSADMIN;
    CREATE DATABASE IF NOT EXISTS D;
    CREATE SCHEMA IF NOT EXISTS D.S;
    GRANT CREATE DATABASE ROLE, USAGE ON DATABASE D TO ROLE USERADMIN;
    CREATE TAG IF NOT EXISTS D.S.LEVEL;
    ALTER DATABASE D SET TAG D.S.LEVEL = 'high';

an entry runs again when its schema is made anew, and so does one that needs it:
  before: |
    databases: {D: {schemas: {S: {}, OTHER: {}}}}
    sql:
      log: {up: CREATE TABLE IF NOT EXISTS D.S.LOG}
      read: {up: GRANT SELECT ON TABLE D.S.LOG TO ROLE PUBLIC, needs: [table D.S.LOG]}
      unrelated: {up: CREATE TABLE IF NOT EXISTS D.OTHER.LOG}
  after: |
    databases: {D: {schemas: {S: {transient: true}, OTHER: {}}}}
    sql:
      log: {up: CREATE TABLE IF NOT EXISTS D.S.LOG}
      read: {up: GRANT SELECT ON TABLE D.S.LOG TO ROLE PUBLIC, needs: [table D.S.LOG]}
      unrelated: {up: CREATE TABLE IF NOT EXISTS D.OTHER.LOG}
  args: --drop all
  sql: |
    USE ROLE SYSADMIN;
    DROP SCHEMA IF EXISTS D.S;
    CREATE TRANSIENT SCHEMA IF NOT EXISTS D.S;
    CREATE TABLE IF NOT EXISTS D.S.LOG;
    GRANT SELECT ON TABLE D.S.LOG TO ROLE PUBLIC;
  # UNDROP brings the table back, but perhaps not its grants.
  rollback: |
    USE ROLE SYSADMIN;
    ALTER SCHEMA IF EXISTS D.S RENAME TO D.S_SFENV_UNDONE;
    DROP SCHEMA IF EXISTS D.S_SFENV_UNDONE;
    UNDROP SCHEMA D.S;
    GRANT SELECT ON TABLE D.S.LOG TO ROLE PUBLIC;

an entry that only mentions a schema that is made anew is warned of:
  before: |
    databases: {D: {schemas: {S: {}}}}
    sql: {enter: {up: GRANT USAGE ON SCHEMA d.s TO ROLE PUBLIC}}
  after: |
    databases: {D: {schemas: {S: {transient: true}}}}
    sql: {enter: {up: GRANT USAGE ON SCHEMA d.s TO ROLE PUBLIC}}
  args: --drop all
  diagnostics: [entry-not-repeated]
  has: CREATE TRANSIENT SCHEMA IF NOT EXISTS D.S;
  lacks: GRANT
  leaves: the grant that the entry made

a down runs before the schema that it needs is made anew:
  before: |
    databases: {D: {schemas: {S: {}}}}
    sql:
      1_read: {up: GRANT SELECT ON TABLE D.S.LOG TO ROLE PUBLIC, down: REVOKE SELECT ON TABLE D.S.LOG FROM ROLE PUBLIC, needs: table D.S.LOG}
      2_log: {up: CREATE TABLE IF NOT EXISTS D.S.LOG, down: DROP TABLE IF EXISTS D.S.LOG}
  after: |
    databases: {D: {schemas: {S: {transient: true}}}}
  args: --drop all
  sql: |
    USE ROLE SYSADMIN;
    REVOKE SELECT ON TABLE D.S.LOG FROM ROLE PUBLIC;
    DROP SCHEMA IF EXISTS D.S;
    CREATE TRANSIENT SCHEMA IF NOT EXISTS D.S;

an entry does not run again when its schema only joins the rules:
  before: |
    sql: {log: {as: acctadm, up: CREATE OR REPLACE TABLE D.S.LOG}}
  after: |
    databases: {D: {schemas: {S: {}}}}
    sql: {log: {as: acctadm, up: CREATE OR REPLACE TABLE D.S.LOG}}
  has: CREATE SCHEMA IF NOT EXISTS D.S;
  lacks: REPLACE
  beyond_model: OR REPLACE

what an entry replaces gets its grants again:
  before: |
    databases: {D: {schemas: {S: {}}}}
    roles: {R: {grants: {view D.S.V: [select]}}}
    sql: {v: {up: CREATE OR REPLACE VIEW D.S.V AS SELECT 1 A}}
  after: |
    databases: {D: {schemas: {S: {}}}}
    roles: {R: {grants: {view D.S.V: [select]}}}
    sql: {v: {up: CREATE OR REPLACE VIEW D.S.V AS SELECT 2 A}}
  sql: |
    USE ROLE SYSADMIN;
    CREATE OR REPLACE VIEW D.S.V AS SELECT 2 A;
    USE ROLE SECURITYADMIN;
    GRANT SELECT ON VIEW D.S.V TO ROLE R;
  beyond_model: OR REPLACE

a table that a down drops and a grant still names is warned of:
  before: |
    databases: {D: {schemas: {S: {}}}}
    roles: {R: {grants: {table D.S.LOG: [select]}}}
    sql: {log: {up: CREATE TABLE IF NOT EXISTS D.S.LOG, down: DROP TABLE IF EXISTS D.S.LOG}}
  after: |
    databases: {D: {schemas: {S: {}}}}
    roles: {R: {grants: {table D.S.LOG: [select]}}}
  args: --drop all
  diagnostics: [dropped-but-named]
  has: DROP TABLE IF EXISTS D.S.LOG;
  undeployable: true

renumbering an entry gives no SQL:
  before: &log |
    databases: {D: {schemas: {S: {}}}}
    sql: {10_log: {up: CREATE TABLE IF NOT EXISTS D.S.LOG (A INT), down: DROP TABLE IF EXISTS D.S.LOG}}
  after: |
    databases: {D: {schemas: {S: {}}}}
    sql: {20_log: {up: CREATE TABLE IF NOT EXISTS D.S.LOG (A INT), down: DROP TABLE IF EXISTS D.S.LOG}}
  args: --drop all
  sql: ""
  rollback: ""

an entry that is renumbered and changed keeps its table:
  leaves: the table's old column
  before: *log
  after: |
    databases: {D: {schemas: {S: {}}}}
    sql: {20_audit: {up: CREATE TABLE IF NOT EXISTS d.s."LOG" (B INT), down: drop table d.s.log}}
  args: --drop all
  diagnostics: [down-skipped]
  sql: |
    USE ROLE SYSADMIN;
    CREATE TABLE IF NOT EXISTS d.s."LOG" (B INT);

the same where its names are not whole:
  before: |
    sql: {10_log: {up: USE SCHEMA D.S; CREATE TABLE IF NOT EXISTS LOG (A INT), down: USE SCHEMA D.S; DROP TABLE LOG}}
  after: |
    sql: {20_log: {up: CREATE TABLE IF NOT EXISTS D.S.LOG (B INT)}}
  args: --drop all
  diagnostics: [down-skipped, down-skipped]
  sql: |
    USE ROLE SYSADMIN;
    CREATE TABLE IF NOT EXISTS D.S.LOG (B INT);
  beyond_model: USE SCHEMA

an entry that takes another's number removes that one, and not itself:
  before: |
    databases: {D: {schemas: {S: {}}}}
    sql:
      10: {up: CREATE TABLE IF NOT EXISTS D.S.A, down: DROP TABLE IF EXISTS D.S.A}
      20: {up: CREATE TABLE IF NOT EXISTS D.S.B, down: DROP TABLE IF EXISTS D.S.B}
  after: |
    databases: {D: {schemas: {S: {}}}}
    sql:
      20: {up: CREATE TABLE IF NOT EXISTS D.S.A, down: DROP TABLE IF EXISTS D.S.A}
  args: --drop all
  sql: |
    USE ROLE SYSADMIN;
    DROP TABLE IF EXISTS D.S.B;

an entry that is split loses only what no part makes:
  before: |
    databases: {D: {schemas: {S: {}}}}
    sql:
      both:
        up: [CREATE TABLE IF NOT EXISTS D.S.A, CREATE TABLE IF NOT EXISTS D.S.B]
        down: [DROP TABLE IF EXISTS D.S.B, DROP TABLE IF EXISTS D.S.A]
  after: |
    databases: {D: {schemas: {S: {}}}}
    sql: {a: {up: CREATE TABLE IF NOT EXISTS D.S.A}}
  args: --drop all
  diagnostics: [down-skipped]
  sql: |
    USE ROLE SYSADMIN;
    CREATE TABLE IF NOT EXISTS D.S.A;
    DROP TABLE IF EXISTS D.S.B;

what moves from an entry into the rules is neither dropped nor revoked:
  before: |
    databases: {D: {schemas: {S: {}}}}
    roles: {R: {}}
    sql:
      files:
        up: [CREATE STAGE IF NOT EXISTS D.S.FILES, GRANT READ ON STAGE D.S.FILES TO ROLE R]
        down: [revoke all on stage d.s.files from role "R", DROP STAGE IF EXISTS D.S.FILES]
  after: |
    databases: {D: {schemas: {S: {stages: {FILES: {}}}}}}
    roles: {R: {grants: {stage D.S.FILES: [read]}}}
  args: --drop all
  diagnostics: [adopted, down-skipped, down-skipped]
  sql: |
    USE ROLE SYSADMIN;
    CREATE STAGE IF NOT EXISTS D.S.FILES;
    GRANT READ ON STAGE D.S.FILES TO ROLE R;
  # The way back is another entry for what the rules give up.
  rollback: |
    USE ROLE SYSADMIN;
    CREATE STAGE IF NOT EXISTS D.S.FILES;
    GRANT READ ON STAGE D.S.FILES TO ROLE R;

a down that revokes and is a comment says that access stays:
  before: |
    roles: {R: {}}
    sql: {give: {as: grantadm, up: GRANT ROLE R TO ROLE PUBLIC, down: REVOKE ROLE R FROM ROLE PUBLIC}}
  after: &role |
    roles: {R: {}}
  diagnostics: [grants-remain]
  says: ROLE PUBLIC keeps its access to ROLE R
  sql: |
    USE ROLE SECURITYADMIN;
    -- REVOKE ROLE R FROM ROLE PUBLIC;

a down that holds no data runs by default:
  before: &no-data |
    roles: {R: {}}
    sql: {give: {as: grantadm, up: GRANT ROLE R TO ROLE PUBLIC, down: REVOKE ROLE R FROM ROLE PUBLIC, holds_data: false}}
  after: *role
  hazards: [unanalysed, access-removed, elevated-role]
  sql: |
    USE ROLE SECURITYADMIN;
    REVOKE ROLE R FROM ROLE PUBLIC;

but not under --drop none:
  before: *no-data
  after: *role
  args: --drop none
  diagnostics: [grants-remain]
  sql: |
    USE ROLE SECURITYADMIN;
    -- REVOKE ROLE R FROM ROLE PUBLIC;

a cycle is an error that shows its members:
  after: |
    databases: {D: {schemas: {S: {stages: {LAKE: {url: "s3://b", storage_integration: I}}}}}}
    sql: {lake: {up: CALL D.S.SET_UP(), provides: [integration I], needs: [stage D.S.LAKE]}}
  diagnostics: [dependency-cycle]
  error: the sql entry LAKE needs stage D.S.LAKE, which needs the sql entry LAKE

a cycle that rests on what is read from the SQL is a warning:
  after: |
    databases: {D: {schemas: {S: {default_python_artifact_repository: D.S.PYPI}}}}
    sql: {pypi: {up: CREATE ARTIFACT REPOSITORY IF NOT EXISTS D.S.PYPI}}
  diagnostics: [likely-refused]
  has: CREATE ARTIFACT REPOSITORY IF NOT EXISTS D.S.PYPI;
  undeployable: true

provides takes single objects:
  after: |
    sql: {a: {up: SELECT 1, provides: [tables in schema D.S], needs: [LOG]}}
  diagnostics: [bad-value, bad-value]
  error: provides names single objects

a user gives up a login name before another takes it:
  before: &logins |
    users: {A: {login_name: one}, B: {login_name: two}}
  after: |
    users: {A: {login_name: two}, B: {login_name: three}}
  sql: |
    USE ROLE USERADMIN;
    ALTER USER IF EXISTS B SET LOGIN_NAME = 'three';
    ALTER USER IF EXISTS A SET LOGIN_NAME = 'two';

two users cannot swap login names in one change:
  before: *logins
  after: |
    users: {A: {login_name: two}, B: {login_name: one}}
  diagnostics: [dependency-cycle]
  error: user A needs user B, which needs user A

ON FUTURE comes before ON ALL, whichever role was in use:
  before: |
    databases: {D: {schemas: {S: {}}}}
    roles: {R: {}}
  after: |
    databases: {D: {comment: c, schemas: {S: {}}}}
    roles: {R: {grants: {tables in schema D.S: [select]}}}
  sql: |
    USE ROLE SYSADMIN;
    ALTER DATABASE IF EXISTS D SET COMMENT = 'c';
    USE ROLE SECURITYADMIN;
    GRANT SELECT ON FUTURE TABLES IN SCHEMA D.S TO ROLE R;
    USE ROLE SYSADMIN;
    GRANT SELECT ON ALL TABLES IN SCHEMA D.S TO ROLE R;

a schema and the warehouse that it names can both go, although that carries the schema's tag:
  before: |
    databases: {D: {schemas: {S: {tag_definitions: {T: {}}, default_streamlit_notebook_warehouse: W}}}}
    warehouses: {W: {tags: {D.S.T: x}}}
  after: |
    databases: {D: {}}
  args: --drop all
  sql: |
    USE ROLE SYSADMIN;
    DROP WAREHOUSE IF EXISTS W;
    DROP SCHEMA IF EXISTS D.S;

an owner drops what is made anew in its managed schema, although the schema stops being managed:
  before: |
    databases: {D: {schemas: {S: {owner: R, managed: true, tag_definitions: {T: {owner: R, multi_value: true}}}}}}
    roles: {R: {grants: {database D: [usage]}}}
  after: |
    databases: {D: {schemas: {S: {owner: R, tag_definitions: {T: {}}}}}}
    roles: {R: {alter_only: true, grants: {database D: [usage]}}}
  args: --drop all
  has: DROP TAG IF EXISTS D.S.T;
  lacks: GRANT OWNERSHIP ON TAG
  leaves: the role, which is no longer made here

a rollback does not empty a table whose down was a comment:
  before: &replacing |
    databases: {D: {schemas: {S: {}}}}
    sql: {t: {up: CREATE OR REPLACE TABLE D.S.T (A INT), down: DROP TABLE D.S.T}}
  after: &schema |
    databases: {D: {schemas: {S: {}}}}
  has: -- DROP TABLE D.S.T;
  rollback: |
    USE ROLE SYSADMIN;
    -- CREATE OR REPLACE TABLE D.S.T (A INT);

nor does an entry that follows its schema's new name:
  before: *replacing
  after: |
    databases: {D: {schemas: {S2: {renamed_from: S}}}}
    sql: {t: {up: CREATE OR REPLACE TABLE D.S2.T   (A INT), down: DROP TABLE D.S2.T}}
  diagnostics: [entry-not-repeated]
  sql: |
    USE ROLE SYSADMIN;
    ALTER SCHEMA IF EXISTS D.S RENAME TO D.S2;

nor one that gains a statement:
  before: *replacing
  after: |
    databases: {D: {schemas: {S: {}}}}
    sql: {t: {up: [CREATE OR REPLACE TABLE D.S.T (A INT), CALL D.S.P()]}}
  beyond_model: CALL
  diagnostics: [entry-not-repeated]
  sql: |
    USE ROLE SYSADMIN;
    CALL D.S.P();

a table that is replaced by another loses data, and what other entries and ON ALL gave is given again:
  before: |
    databases: {D: {schemas: {S: {}}}}
    roles: {R: {grants: {all tables in schema D.S: [select]}}}
    sql: {t: {up: CREATE OR REPLACE TABLE D.S.T (A INT)}, g: {up: GRANT INSERT ON TABLE D.S.T TO ROLE R}}
  after: |
    databases: {D: {schemas: {S: {}}}}
    roles: {R: {grants: {all tables in schema D.S: [select]}}}
    sql: {t: {up: CREATE OR REPLACE TABLE D.S.T (B INT)}, g: {up: GRANT INSERT ON TABLE D.S.T TO ROLE R}}
  hazards: [data-loss, irreversible, unanalysed]
  sql: |
    USE ROLE SYSADMIN;
    CREATE OR REPLACE TABLE D.S.T (B INT);
    GRANT INSERT ON TABLE D.S.T TO ROLE R;
    GRANT SELECT ON ALL TABLES IN SCHEMA D.S TO ROLE R;

a stage is pointed again at an integration that an entry replaces:
  before: |
    databases: {D: {schemas: {S: {stages: {L: {url: "s3://b/", storage_integration: I}}}}}}
    sql: {i: {up: CREATE OR REPLACE STORAGE INTEGRATION I ENABLED = FALSE}}
  after: |
    databases: {D: {schemas: {S: {stages: {L: {url: "s3://b/", storage_integration: I}}}}}}
    sql: {i: {up: CREATE OR REPLACE STORAGE INTEGRATION I ENABLED = TRUE}}
  beyond_model: OR REPLACE
  sql: |
    USE ROLE SYSADMIN;
    CREATE OR REPLACE STORAGE INTEGRATION I ENABLED = TRUE;
    ALTER STAGE IF EXISTS D.S.L SET URL = 's3://b/' STORAGE_INTEGRATION = I;

a schema that holds no data stays for the table in it:
  before: |
    databases: {D: {}}
    sql:
      s: {up: CREATE SCHEMA IF NOT EXISTS D.X, down: DROP SCHEMA D.X, holds_data: false}
      t: {up: CREATE TABLE IF NOT EXISTS D.X.T (A INT), down: DROP TABLE D.X.T}
  after: |
    databases: {D: {}}
  leaves: the schema and its table
  sql: |
    USE ROLE SYSADMIN;
    -- DROP TABLE D.X.T;
    -- DROP SCHEMA D.X;

an entry's table goes with its schema, and comes back with it:
  before: |
    databases: {D: {schemas: {S: {}}}}
    sql: {t: {up: CREATE TABLE IF NOT EXISTS D.S.T (A INT), down: DROP TABLE IF EXISTS D.S.T}}
  after: |
    databases: {D: {}}
  args: --drop all
  sql: |
    USE ROLE SYSADMIN;
    DROP SCHEMA IF EXISTS D.S;

a down does not drop the database that holds the rules' schema:
  before: |
    databases: {E: {create: false}}
    sql: {d: {up: CREATE DATABASE IF NOT EXISTS E, down: DROP DATABASE IF EXISTS E}}
  after: |
    databases: {E: {create: false, schemas: {K: {}}}}
  args: --drop all
  diagnostics: [down-skipped]
  has: CREATE SCHEMA IF NOT EXISTS E.K;
  lacks: DROP
  leaves: the database
  undeployable: the new rules alone lack their database

an entry that grants less than it did says what stays:
  before: |
    sql: {g: {up: "GRANT SELECT, DELETE ON TABLE D.S.T TO ROLE R"}}
  after: |
    sql: {g: {up: GRANT SELECT ON TABLE D.S.T TO ROLE R}}
  undeployable: nothing makes the table
  diagnostics: [grants-remain]
  says: ROLE R keeps DELETE on TABLE D.S.T
  has: GRANT SELECT ON TABLE D.S.T TO ROLE R;

a down with a name that is renamed first is a comment:
  before: |
    roles: {A: {}}
    sql: {a: {up: GRANT APPLICATION ROLE APP.X TO ROLE A, down: REVOKE APPLICATION ROLE APP.X FROM ROLE A, holds_data: false}}
  after: |
    roles: {B: {renamed_from: A}}
  undeployable: nothing makes the application
  diagnostics: [down-skipped]
  has: -- REVOKE APPLICATION ROLE APP.X FROM ROLE A;

a down does not unset what its successor sets:
  before: |
    sql: {a: {up: ALTER ACCOUNT SET NETWORK_POLICY = P1, down: ALTER ACCOUNT UNSET NETWORK_POLICY, holds_data: false}}
  after: |
    sql: {b: {up: ALTER ACCOUNT SET NETWORK_POLICY = P2}}
  undeployable: nothing makes the policies
  diagnostics: [down-skipped]
  sql: |
    USE ROLE SYSADMIN;
    ALTER ACCOUNT SET NETWORK_POLICY = P2;

a broad revoke gives back what an entry granted, and takes the future grant first:
  before: |
    databases: {D: {schemas: {S: {}}}}
    roles: {R: {grants: {tables in schema D.S: [select]}}}
    sql: {t: {up: [CREATE TABLE IF NOT EXISTS D.S.T (A INT), GRANT SELECT ON TABLE D.S.T TO ROLE R]}}
  after: |
    databases: {D: {schemas: {S: {}}}}
    roles: {R: {}}
    sql: {t: {up: [CREATE TABLE IF NOT EXISTS D.S.T (A INT), GRANT SELECT ON TABLE D.S.T TO ROLE R]}}
  sql: |
    USE ROLE SECURITYADMIN;
    REVOKE SELECT ON FUTURE TABLES IN SCHEMA D.S FROM ROLE R;
    USE ROLE SYSADMIN;
    REVOKE SELECT ON ALL TABLES IN SCHEMA D.S FROM ROLE R;
    USE ROLE SECURITYADMIN;
    GRANT SELECT ON TABLE D.S.T TO ROLE R;

an entry waits for its role's privilege on what it needs:
  after: |
    roles: {SYSADMIN: {grants: {integration I: [usage]}}}
    sql:
      a: {up: CALL D.S.USES_IT(), needs: [integration I]}
      b: {as: acctadm, up: CREATE API INTEGRATION IF NOT EXISTS I}
  beyond_model: CALL
  sql: |
    USE ROLE ACCOUNTADMIN;
    CREATE API INTEGRATION IF NOT EXISTS I;
    USE ROLE SECURITYADMIN;
    GRANT USAGE ON INTEGRATION I TO ROLE SYSADMIN;
    USE ROLE SYSADMIN;
    CALL D.S.USES_IT();

a view goes before the table that takes its name:
  before: |
    sql: {old: {up: CREATE VIEW D.S.X AS SELECT 1, down: DROP VIEW D.S.X, holds_data: false}}
  after: |
    sql: {new: {up: CREATE TABLE D.S.X (A INT)}}
  undeployable: nothing makes the schema
  sql: |
    USE ROLE SYSADMIN;
    DROP VIEW D.S.X;
    CREATE TABLE D.S.X (A INT);

needs that go round are a cycle, although provides is only read from the SQL:
  after: |
    databases: {D: {schemas: {S: {}}}}
    sql:
      a: {up: CREATE TABLE D.S.A (X INT), needs: [table D.S.B]}
      b: {up: CREATE TABLE D.S.B (X INT), needs: [table D.S.A]}
  diagnostics: [dependency-cycle]
  error: the sql entry A needs the sql entry B, which needs the sql entry A

a slip in needs is doubted:
  after: |
    databases: {D: {schemas: {S: {}}}}
    sql:
      a: {up: CALL D.S.P(), needs: [table D.S.ORDRS]}
      b: {up: CREATE TABLE D.S.ORDERS (X INT)}
  beyond_model: CALL
  diagnostics: [near-match]
  says: Did you mean ORDERS?
  has: CALL D.S.P();

a rollback across admin roles does not revoke from a future owner that was dropped:
  before: |
    config: {dbadm: BUILDER}
    databases: {D: {schemas: {S: {managed: true, acc_roles: {OWN: {table: [ownership]}}}}}}
  after: |
    databases: {D: {}}
  args: --drop all
  diagnostics: [admin-changed]
  has: DROP SCHEMA IF EXISTS D.S;

dbadm gets USAGE on an integration whose owner it will inherit only after the stage is made:
  after: |
    databases: {D: {schemas: {S: {stages: {LAKE: {url: "s3://bucket/", storage_integration: S3_LAKE}}}}}}
    roles: {KEEPER: {}}
    storage_integrations:
      S3_LAKE: {owner: KEEPER, storage_provider: s3, storage_allowed_locations: ["*"], storage_aws_role_arn: "arn:r"}
  has: |
    GRANT USAGE ON INTEGRATION S3_LAKE TO ROLE SYSADMIN;
  lacks: REVOKE

dbadm gets a way into someone else's schema that changes hands only after the stage is made:
  given: CREATE DATABASE D; CREATE SCHEMA D.S;
  after: |
    databases: {D: {create: false, schemas: {S: {create: false, owner: KEEPER, stages: {FILES: {}}}}}}
    roles: {KEEPER: {}}
  has: |
    GRANT CREATE STAGE, USAGE ON SCHEMA D.S TO ROLE SYSADMIN;
  lacks: REVOKE

secadm gets a way to a network rule, since it will inherit dbadm only after the policy is made:
  after: |
    config: {secadm: SEC, dbadm: DB}
    databases: {D: {schemas: {S: {network_rules: {OFFICE: {type: ipv4, mode: ingress, value_list: [192.0.2.1]}}}}}}
    network_policies: {INSIDE: {allowed_network_rule_list: [D.S.OFFICE]}}
    roles: {SEC: {create: false, roles: [DB]}}
  has: |
    GRANT USAGE ON SCHEMA D.S TO ROLE SEC;
  lacks: REVOKE

without automatic grants, a stage on a new integration is warned of:
  after: |
    options: {admin_grants: false}
    databases: {D: {schemas: {S: {stages: {LAKE: {url: "s3://bucket/", storage_integration: S3_LAKE}}}}}}
    storage_integrations:
      S3_LAKE: {storage_provider: s3, storage_allowed_locations: ["*"], storage_aws_role_arn: "arn:r"}
  diagnostics: [likely-refused]
  says: SYSADMIN needs USAGE on the new integration S3_LAKE
  has: |
    CREATE STAGE IF NOT EXISTS D.S.LAKE URL = 's3://bucket/' STORAGE_INTEGRATION = S3_LAKE;
  lacks: GRANT
  undeployable: true

a new dbadm leaves a managed schema with its owner, if there is nothing in it to hand over:
  before: |
    config: {dbadm: BUILDER}
    databases: {D: {schemas: {S: {managed: true, owner: KEEPER}}}}
    roles: {KEEPER: {}}
  after: |
    databases: {D: {schemas: {S: {managed: true, owner: KEEPER}}}}
    roles: {KEEPER: {}}
  diagnostics: [admin-changed]
  has: GRANT OWNERSHIP ON DATABASE D TO ROLE SYSADMIN COPY CURRENT GRANTS;
  lacks: OWNERSHIP ON SCHEMA D.S

a new dbadm gives a managed schema back as soon as its stage is handed over:
  before: |
    config: {dbadm: BUILDER}
    databases: {D: {schemas: {S: {managed: true, owner: KEEPER, stages: {FILES: {}}}}}}
    roles: {KEEPER: {}}
  after: |
    databases: {D: {schemas: {S: {managed: true, owner: KEEPER, stages: {FILES: {}}}}}}
    roles: {KEEPER: {}}
  diagnostics: [admin-changed]
  sql: |
    USE ROLE SECURITYADMIN;
    GRANT OWNERSHIP ON DATABASE D TO ROLE SYSADMIN COPY CURRENT GRANTS;
    GRANT OWNERSHIP ON SCHEMA D.PUBLIC TO ROLE SYSADMIN COPY CURRENT GRANTS;
    GRANT OWNERSHIP ON SCHEMA D.S TO ROLE SYSADMIN COPY CURRENT GRANTS;
    GRANT OWNERSHIP ON STAGE D.S.FILES TO ROLE SYSADMIN COPY CURRENT GRANTS;
    GRANT OWNERSHIP ON SCHEMA D.S TO ROLE KEEPER COPY CURRENT GRANTS;
    GRANT ROLE KEEPER TO ROLE SYSADMIN;
    USE ROLE USERADMIN;
    REVOKE ROLE KEEPER FROM ROLE BUILDER;

the masking policies of a tag are named in the same order, however they are listed:
  after: |
    databases:
      D:
        schemas:
          S:
            tag_definitions: {PII: {masking_policy: [D.S.WORDS, D.S.NUMBERS]}}
            masking_policies:
              WORDS: {arguments: {val: string}, body: val}
              NUMBERS: {arguments: {val: number}, body: val}
  has: ALTER TAG IF EXISTS D.S.PII SET MASKING POLICY D.S.NUMBERS, MASKING POLICY D.S.WORDS FORCE;

a rollback across admin roles holds a managed schema until it has taken back a tag that was left there:
  before: |
    config: {dbadm: BUILDER}
    databases: {D: {schemas: {S: {managed: true, tag_definitions: {PII: {}}}}}}
    roles: {KEEPER: {}}
  after: |
    databases: {D: {schemas: {S: {managed: true, owner: KEEPER}}}}
    roles: {KEEPER: {}}
  diagnostics: [admin-changed]
  has: GRANT OWNERSHIP ON TAG D.S.PII TO ROLE SYSADMIN COPY CURRENT GRANTS;
