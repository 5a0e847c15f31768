a monitor is made and attached by acctadm, after the users that it notifies:
  after: |
    resource_monitors: {BUDGET: {credit_quota: 100, frequency: weekly, notify_users: [U], triggers: {100: suspend, 80%: notify}}}
    warehouses: {W: {resource_monitor: budget}}
    users: {U: }
  sql: |
    USE ROLE SYSADMIN;
    CREATE WAREHOUSE IF NOT EXISTS W;
    USE ROLE USERADMIN;
    CREATE USER IF NOT EXISTS U;
    USE ROLE ACCOUNTADMIN;
    CREATE RESOURCE MONITOR IF NOT EXISTS BUDGET WITH CREDIT_QUOTA = 100 FREQUENCY = WEEKLY START_TIMESTAMP = IMMEDIATELY NOTIFY_USERS = (U) TRIGGERS ON 80 PERCENT DO NOTIFY ON 100 PERCENT DO SUSPEND;
    ALTER WAREHOUSE IF EXISTS W SET RESOURCE_MONITOR = BUDGET;

a monitor has no UNSET, and its frequency travels with its start:
  before: "resource_monitors: {M: {credit_quota: 5, frequency: daily, start_timestamp: 2030-01-01, triggers: {90: notify}}}"
  after: "resource_monitors: {M: {frequency: weekly, start_timestamp: 2030-01-01, triggers: {95: notify}}}"
  diagnostics: [likely-refused]
  sql: |
    USE ROLE ACCOUNTADMIN;
    ALTER RESOURCE MONITOR IF EXISTS M SET CREDIT_QUOTA = NULL FREQUENCY = WEEKLY START_TIMESTAMP = '2030-01-01' TRIGGERS ON 95 PERCENT DO NOTIFY;

losing its last trigger makes a monitor anew, and attaches it again:
  before: "{resource_monitors: {M: {credit_quota: 5, triggers: {90: notify}}}, warehouses: {W: {resource_monitor: M}}}"
  after: "{resource_monitors: {M: {credit_quota: 5}}, warehouses: {W: {resource_monitor: M}}}"
  sql: |
    USE ROLE ACCOUNTADMIN;
    DROP RESOURCE MONITOR IF EXISTS M;
    CREATE RESOURCE MONITOR IF NOT EXISTS M WITH CREDIT_QUOTA = 5;
    ALTER WAREHOUSE IF EXISTS W SET RESOURCE_MONITOR = M;

a share gets its database, then the schema and tables, then its accounts:
  before: "databases: {D: {schemas: {S: }}}"
  after: |
    databases: {D: {schemas: {S: }}}
    shares: {OUT: {accounts: [org.one, AB123], comment: c, grants: {all tables in schema D.S: [select]}}}
  diagnostics: [admin-roles-needed]
  says: CREATE SHARE, MANAGE SHARE TARGET
  sql: |
    USE ROLE SYSADMIN;
    CREATE SHARE IF NOT EXISTS OUT COMMENT = 'c';
    GRANT USAGE ON DATABASE D TO SHARE OUT;
    GRANT USAGE ON SCHEMA D.S TO SHARE OUT;
    GRANT SELECT ON ALL TABLES IN SCHEMA D.S TO SHARE OUT;
    ALTER SHARE IF EXISTS OUT ADD ACCOUNTS = ORG.ONE, AB123;
  rollback: |
    USE ROLE SYSADMIN;
    DROP SHARE IF EXISTS OUT;

a share that moves lets go of its consumer and its database first:
  before: "{databases: {A: , B: }, shares: {OUT: {accounts: [x], grants: {database A: usage}}}}"
  after: "{databases: {A: , B: }, shares: {OUT: {accounts: [y], grants: {database B: usage}}}}"
  sql: |
    USE ROLE SYSADMIN;
    ALTER SHARE IF EXISTS OUT REMOVE ACCOUNTS = X;
    REVOKE USAGE ON DATABASE A FROM SHARE OUT;
    GRANT USAGE ON DATABASE B TO SHARE OUT;
    ALTER SHARE IF EXISTS OUT ADD ACCOUNTS = Y;

what a share cannot take:
  after: |
    databases: {A: , B: }
    shares:
      TWO: {grants: {database A: usage, database B: usage}}
      FUT: {grants: {future tables in database A: select}}
      NONE: {accounts: [x]}
  diagnostics: [impossible-grant, impossible-grant, impossible-property]
  error: a share holds one database

a network policy stays while a user that stays is bound by it:
  before: "{network_policies: {P: {allowed_ip_list: [192.0.2.0/24]}}, users: {U: {network_policy: P}}}"
  after: "{}"
  sql: |
    USE ROLE USERADMIN;
    -- DROP USER IF EXISTS U;
    -- DROP NETWORK POLICY IF EXISTS P;
  rollback: |
    USE ROLE USERADMIN;
    CREATE NETWORK POLICY IF NOT EXISTS P ALLOWED_IP_LIST = ('192.0.2.0/24');
    CREATE USER IF NOT EXISTS U NETWORK_POLICY = P;

a policy's list is replaced whole, and a narrower one removes access:
  before: "network_policies: {P: {allowed_ip_list: [192.0.2.1, 192.0.2.2], blocked_ip_list: [192.0.2.9]}}"
  after: "network_policies: {P: {allowed_ip_list: [192.0.2.2]}}"
  hazards: [exposure, access-removed]
  sql: |
    USE ROLE USERADMIN;
    ALTER NETWORK POLICY IF EXISTS P SET ALLOWED_IP_LIST = ('192.0.2.2') BLOCKED_IP_LIST = ();

a policy's addresses are checked:
  after: "network_policies: {P: {blocked_ip_list: [192.0.2.256]}}"
  diagnostics: [blocks-everyone, bad-value]
  error: not an IPv4 address

a tag is made before it is applied, even to what holds it:
  after: |
    config: {database: "{db}_{env}"}
    databases:
      D:
        tags: {D.S.LEVEL: high}
        schemas: {S: {tag_definitions: {LEVEL: {allowed_values: [low, high], comment: c}}}}
    warehouses: {W: {tags: {d.s.level: low}}}
  sql: |
    USE ROLE SYSADMIN;
    CREATE DATABASE IF NOT EXISTS D_DEV;
    CREATE SCHEMA IF NOT EXISTS D_DEV.S;
    CREATE TAG IF NOT EXISTS D_DEV.S.LEVEL ALLOWED_VALUES 'low', 'high' COMMENT = 'c';
    CREATE WAREHOUSE IF NOT EXISTS W WITH TAG (D_DEV.S.LEVEL = 'low');
    ALTER DATABASE D_DEV SET TAG D_DEV.S.LEVEL = 'high';
    GRANT CREATE DATABASE ROLE, USAGE ON DATABASE D_DEV TO ROLE USERADMIN;

a tag's allowed values are checked:
  after: "databases: {D: {tags: {D.S.T: hihg}, schemas: {S: {tag_definitions: {T: {allowed_values: [low, high]}}}}}}"
  diagnostics: [impossible-property]
  error: Did you mean 'high'?

stages, with a secret credential:
  after: |
    databases:
      D:
        schemas:
          S:
            stages:
              INNER_FILES: {encryption: snowflake_sse, directory: true, file_format: D.S.FMT}
              LAKE: {url: "s3://b/p", credentials: {aws_key_id: !secret ID, aws_secret_key: !secret KEY}}
  env: { ID: id, KEY: "k'&y" }
  has: |
    CREATE STAGE IF NOT EXISTS D.S.INNER_FILES ENCRYPTION = (TYPE = 'snowflake_sse') DIRECTORY = (ENABLE = TRUE) FILE_FORMAT = (FORMAT_NAME = 'D.S.FMT');
    CREATE STAGE IF NOT EXISTS D.S.LAKE URL = 's3://b/p' CREDENTIALS = (AWS_KEY_ID = 'id' AWS_SECRET_KEY = 'k''\x26y');

a stage has no UNSET, and stages and tags hold data:
  before: "databases: {D: {schemas: {S: {tag_definitions: {T: }, stages: {A: {comment: c, directory: true, file_format: json}, B: }}}}}"
  after: "databases: {D: {schemas: {S: {stages: {A: }}}}}"
  sql: |
    USE ROLE SYSADMIN;
    ALTER STAGE IF EXISTS D.S.A SET DIRECTORY = (ENABLE = FALSE);
    ALTER STAGE IF EXISTS D.S.A SET FILE_FORMAT = (TYPE = CSV) COMMENT = '';
    -- DROP STAGE IF EXISTS D.S.B;
    -- DROP TAG IF EXISTS D.S.T;

an internal stage becomes external only by a DROP:
  before: "databases: {D: {schemas: {S: {stages: {A: }}}}}"
  after: "databases: {D: {schemas: {S: {stages: {A: {url: 's3://b'}}}}}}"
  diagnostics: [needs-recreate]
  sql: |
    USE ROLE SYSADMIN;
    -- DROP STAGE IF EXISTS D.S.A;

sql entries run up when new or changed, in order of name, and down is a data-losing DROP:
  undeployable: true # The model does not run arbitrary SQL.
  before: |
    sql:
      same: {up: SELECT 1}
      changed: {up: SELECT 2, down: SELECT -2}
      gone: {as: secadm, up: SELECT 3, down: "DROP TABLE\nX;"}
  after: |
    sql:
      new: {as: acctadm, up: "SELECT 'a;&b'; -- why\nSELECT $$;$$ -- end", down: SELECT -4}
      same: {up: "SELECT 1;"}
      changed: {up: [SELECT 20]}
  hazards: [data-loss, irreversible, unanalysed, elevated-role]
  has: |
    SELECT 20;
    SELECT 'a;\x26b';
    SELECT $$;$$;
    -- X;
  lacks: SELECT [123];

SQL that could run on into the next statement is refused:
  after: |
    sql:
      a: {up: "SELECT 'open"}
      b: {up: "USE ROLE ACCOUNTADMIN"}
      c: {up: "SELECT 1\n!system ls"}
      d: {up: "SELECT 1 /* open"}
      e: {as: root, up: SELECT 1}
  diagnostics: [bad-value, bad-value, bad-value, bad-value, bad-value]
  error: root is not an admin role

a secret reaches the SQL:
  after: "users: {A: {password: !secret A_PW}}"
  env: { A_PW: "it's" }
  has: CREATE USER IF NOT EXISTS A PASSWORD = 'it''s';

one that is needed and not set is an error:
  after: "users: {A: {password: !secret A_PW}}"
  diagnostics: [missing-secret]
  error: Set the environment variable A_PW

one that is not needed may be unset:
  undeployable: true # The full script would need it.
  before: "users: {A: {password: !secret A_PW}}"
  after: "users: {A: {password: !secret A_PW, comment: c}}"
  has: ALTER USER IF EXISTS A SET COMMENT = 'c';

a password in the file gets a warning that does not show it:
  after: "users: {U: {password: hunter2}}"
  diagnostics: [plain-password]
  says: "1 | users: {U: {passw ..."
  has: CREATE USER IF NOT EXISTS U PASSWORD = 'hunter2';
