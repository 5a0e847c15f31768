moving a role from R to RW is one grant and one revoke:
  before: |
    databases: {D: {schemas: {S: {acc_roles: {R: {table: [select]}, RW: {role: [R], table: [insert]}}}}}}
    roles: {A: {acc_roles: {D.S: R}}}
  after: |
    databases: {D: {schemas: {S: {acc_roles: {R: {table: [select]}, RW: {role: [R], table: [insert]}}}}}}
    roles: {A: {acc_roles: {D.S: RW}}}
  sql: |
    USE ROLE USERADMIN;
    GRANT DATABASE ROLE D.S_RW TO ROLE A;
    REVOKE DATABASE ROLE D.S_R FROM ROLE A;
  rollback: |
    USE ROLE USERADMIN;
    GRANT DATABASE ROLE D.S_R TO ROLE A;
    REVOKE DATABASE ROLE D.S_RW FROM ROLE A;

absent, default and respelt are all equal:
  before: |
    warehouses: {w: {warehouse_size: X-LARGE, auto_suspend: 600, comment: ""}, v: {auto_suspend: 0}}
    roles: {r: {users: [u]}}
    users: {u: {default_secondary_roles: [all], disabled: no}}
  after: |
    USERS: {U: {roles: R}}
    Roles: {'"R"': {}}
    warehouses: {V: {auto_suspend: null, warehouse_size: xsmall}, W: {Warehouse_Size: xlarge, auto_resume: "TRUE"}}
  sql: ""

size and auto-suspend are set to their defaults, and a create-only property gives nothing:
  before: |
    warehouses: {W: {warehouse_size: large, auto_suspend: 60, initially_suspended: true, comment: c, statement_timeout_in_seconds: 5, min_cluster_count: 2, max_cluster_count: 3}}
  after: |
    warehouses: {W: {initially_suspended: false}}
  sql: |
    USE ROLE SYSADMIN;
    ALTER WAREHOUSE IF EXISTS W UNSET COMMENT, STATEMENT_TIMEOUT_IN_SECONDS;
    ALTER WAREHOUSE IF EXISTS W SET WAREHOUSE_SIZE = XSMALL MAX_CLUSTER_COUNT = 1 MIN_CLUSTER_COUNT = 1 AUTO_SUSPEND = 600;

a warehouse's type moves its default size:
  before: "warehouses: {W: }"
  after: "warehouses: {W: {warehouse_type: SNOWPARK-OPTIMIZED}}"
  hazards: [cost]
  sql: |
    USE ROLE SYSADMIN;
    ALTER WAREHOUSE IF EXISTS W SET WAREHOUSE_TYPE = 'SNOWPARK-OPTIMIZED' WAREHOUSE_SIZE = MEDIUM;

retention is inherited, so absent is not the same as one day:
  before: "databases: {D: {data_retention_time_in_days: 7, schemas: {S: }}}"
  after: "databases: {D: {data_retention_time_in_days: 7, schemas: {S: {data_retention_time_in_days: 1}}}}"
  sql: |
    USE ROLE SYSADMIN;
    ALTER SCHEMA IF EXISTS D.S SET DATA_RETENTION_TIME_IN_DAYS = 1;

tags change with commas and without parentheses:
  before: "roles: {R: {tags: {G.T.A: 1, G.T.B: 2, G.T.C: 3, G.T.SAME: 4}}}"
  after: "roles: {R: {tags: {G.T.C: 30, G.T.D: 40, G.T.SAME: 4}}}"
  sql: |
    USE ROLE USERADMIN;
    ALTER ROLE IF EXISTS R UNSET TAG G.T.A, G.T.B;
    ALTER ROLE IF EXISTS R SET TAG G.T.C = '30', G.T.D = '40';

a user loses its personal properties before it becomes a service:
  before: "users: {U: {first_name: Jo}}"
  after: "users: {U: {type: service}}"
  sql: |
    USE ROLE USERADMIN;
    ALTER USER IF EXISTS U UNSET FIRST_NAME;
    ALTER USER IF EXISTS U SET TYPE = SERVICE;
  rollback: |
    USE ROLE USERADMIN;
    ALTER USER IF EXISTS U UNSET TYPE;
    ALTER USER IF EXISTS U SET FIRST_NAME = 'Jo';

only-future still revokes ON ALL:
  before: "databases: {D: {schemas: {S: {managed: true, acc_roles: {R: {table: [select, insert]}}}}}}"
  after: "databases: {D: {schemas: {S: {managed: true, acc_roles: {R: {table: [select, update]}}}}}}"
  args: -F
  sql: |
    USE ROLE SYSADMIN;
    GRANT UPDATE ON FUTURE TABLES IN SCHEMA D.S TO DATABASE ROLE D.S_R;
    REVOKE INSERT ON FUTURE TABLES IN SCHEMA D.S FROM DATABASE ROLE D.S_R;
    REVOKE INSERT ON ALL TABLES IN SCHEMA D.S FROM DATABASE ROLE D.S_R;

narrowing ALL gives back what stays, and widening revokes nothing:
  before: "databases: {D: {schemas: {S: {managed: true, acc_roles: {R: {table: [all]}}}}}}"
  after: "databases: {D: {schemas: {S: {managed: true, acc_roles: {R: {table: [select]}}}}}}"
  sql: |
    USE ROLE SYSADMIN;
    REVOKE ALL PRIVILEGES ON FUTURE TABLES IN SCHEMA D.S FROM DATABASE ROLE D.S_R;
    GRANT SELECT ON FUTURE TABLES IN SCHEMA D.S TO DATABASE ROLE D.S_R;
    REVOKE ALL PRIVILEGES ON ALL TABLES IN SCHEMA D.S FROM DATABASE ROLE D.S_R;
    GRANT SELECT ON ALL TABLES IN SCHEMA D.S TO DATABASE ROLE D.S_R;
  rollback: |
    USE ROLE SYSADMIN;
    GRANT ALL PRIVILEGES ON FUTURE TABLES IN SCHEMA D.S TO DATABASE ROLE D.S_R;
    GRANT ALL PRIVILEGES ON ALL TABLES IN SCHEMA D.S TO DATABASE ROLE D.S_R;

a reversed hierarchy is revoked first, and a database role keeps its own USAGE:
  before: "databases: {D: {schemas: {S: {acc_roles: {A: , B: {role: [A]}}}}}}"
  after: "databases: {D: {schemas: {S: {acc_roles: {A: {role: [B]}, B: }}}}}"
  sql: |
    USE ROLE USERADMIN;
    REVOKE DATABASE ROLE D.S_A FROM DATABASE ROLE D.S_B;
    GRANT DATABASE ROLE D.S_B TO DATABASE ROLE D.S_A;
    USE ROLE SYSADMIN;
    GRANT USAGE ON SCHEMA D.S TO DATABASE ROLE D.S_B;
    REVOKE USAGE ON SCHEMA D.S FROM DATABASE ROLE D.S_A;

what existing pipes keep is pointed out:
  before: "databases: {D: {schemas: {S: {managed: true, acc_roles: {R: {pipe: [operate]}}}}}}"
  after: "databases: {D: {schemas: {S: {managed: true, acc_roles: {R: }}}}}"
  diagnostics: [grants-remain]
  sql: |
    USE ROLE SYSADMIN;
    REVOKE OPERATE ON FUTURE PIPES IN SCHEMA D.S FROM DATABASE ROLE D.S_R;

a removed database stays, with its roles gone and its DROP as a comment:
  before: &database |
    databases: {D: {schemas: {S: {managed: true, acc_roles: {R: {table: [select]}}}}}}
    roles: {A: {acc_roles: {D.S: R}}}
  after: "roles: {A: }"
  sql: |
    USE ROLE SYSADMIN;
    REVOKE SELECT ON FUTURE TABLES IN SCHEMA D.S FROM DATABASE ROLE D.S_R;
    USE ROLE USERADMIN;
    DROP DATABASE ROLE IF EXISTS D.S_R;
    USE ROLE SYSADMIN;
    REVOKE CREATE DATABASE ROLE, USAGE ON DATABASE D FROM ROLE USERADMIN;
    -- DROP DATABASE IF EXISTS D;

a live DROP takes a database's contents along, and needs no revoke:
  before: *database
  after: "roles: {A: }"
  args: --allow-drops
  hazards: [data-loss, access-removed]
  sql: |
    USE ROLE SYSADMIN;
    DROP DATABASE IF EXISTS D;

with drop none everything is revoked and nothing dropped:
  before: *database
  after: "roles: {A: }"
  args: --gen-drop NONE
  sql: |
    USE ROLE SYSADMIN;
    REVOKE USAGE ON SCHEMA D.S FROM DATABASE ROLE D.S_R;
    REVOKE SELECT ON FUTURE TABLES IN SCHEMA D.S FROM DATABASE ROLE D.S_R;
    REVOKE SELECT ON ALL TABLES IN SCHEMA D.S FROM DATABASE ROLE D.S_R;
    USE ROLE USERADMIN;
    REVOKE DATABASE ROLE D.S_R FROM ROLE A;
    REVOKE DATABASE ROLE D.S_R FROM ROLE SYSADMIN;
    USE ROLE SYSADMIN;
    REVOKE CREATE DATABASE ROLE, USAGE ON DATABASE D FROM ROLE USERADMIN;
    -- DROP DATABASE IF EXISTS D;

roles, warehouses, pools and imports are dropped, and a user is not:
  before: |
    imports: {I: {provider: p, share: s, roles: [GOES]}}
    warehouses: {W: {acc_roles: {U: {warehouse: [usage]}}}}
    compute_pools: {P: }
    roles: {GOES: {acc_roles: {W: U}}, STAYS: }
    users: {U: {roles: [GOES, STAYS]}}
  after: "roles: {STAYS: }"
  args: -D local
  hazards: [data-loss, irreversible, access-removed, login-remains, interruption]
  sql: |
    USE ROLE USERADMIN;
    REVOKE ROLE STAYS FROM USER U;
    -- DROP USER IF EXISTS U;
    DROP ROLE IF EXISTS GOES;
    DROP ROLE IF EXISTS _W_U;
    USE ROLE SYSADMIN;
    DROP COMPUTE POOL IF EXISTS P;
    DROP WAREHOUSE IF EXISTS W;
    DROP DATABASE IF EXISTS I;

a deleted file's objects are handled by its own admin roles, and its leave to drop data does not count:
  before: |
    config: {dbadm: SYS, secadm: SEC}
    options: {drops: all}
    databases: {D: }
  after: ""
  diagnostics: [empty-input]
  sql: |
    USE ROLE SYS;
    REVOKE CREATE DATABASE ROLE, USAGE ON DATABASE D FROM ROLE SEC;
    -- DROP DATABASE IF EXISTS D;

PUBLIC goes back to how it came, and is never dropped:
  before: "databases: {D: {schemas: {PUBLIC: {comment: c}}}}"
  after: "databases: {D: }"
  args: --drop all
  sql: |
    USE ROLE SYSADMIN;
    ALTER SCHEMA IF EXISTS D.PUBLIC UNSET COMMENT;

turning create off is no drop, and turning it on applies the settings:
  leaves: the warehouse
  before: "warehouses: {W: {auto_suspend: 5}}"
  after: "warehouses: {W: {create: false, auto_suspend: 9}}"
  args: --drop all
  sql: ""
  rollback: |
    USE ROLE SYSADMIN;
    CREATE WAREHOUSE IF NOT EXISTS W AUTO_SUSPEND = 5;
    ALTER WAREHOUSE IF EXISTS W SET AUTO_SUSPEND = 5;

a role that is dropped but still named is pointed out:
  leaves: a grant of a role that is gone
  before: "{roles: {R: }, users: {U: {roles: [R]}}}"
  after: "{users: {U: {roles: [R]}}}"
  args: --drop none
  diagnostics: [undeclared, dropped-but-named]
  sql: |
    USE ROLE USERADMIN;
    REVOKE ROLE R FROM ROLE SYSADMIN;
    REVOKE ROLE R FROM USER U;
    -- DROP ROLE IF EXISTS R;

a role that was named before it was declared is granted when it is made:
  before: "{users: {U: {roles: [R]}}}"
  after: "{roles: {R: }, users: {U: {roles: [R]}}}"
  diagnostics: []
  undeployable: true
  sql: |
    USE ROLE USERADMIN;
    CREATE ROLE IF NOT EXISTS R;
    GRANT ROLE R TO ROLE SYSADMIN;
    GRANT ROLE R TO USER U;

a dangling reference on the old side does not block the commit that mends it:
  before: "{warehouses: {W: {acc_roles: {U: }}}, roles: {R: {acc_roles: {W: X}}}}"
  after: "{warehouses: {W: {acc_roles: {U: }}}, roles: {R: {acc_roles: {W: U}}}}"
  undeployable: true
  sql: |
    USE ROLE USERADMIN;
    GRANT ROLE _W_U TO ROLE R;

nor does a cycle:
  before: "warehouses: {W: {acc_roles: {A: {role: B}, B: {role: A}}}}"
  after: "warehouses: {W: {acc_roles: {A: {role: B}, B: }}}"
  undeployable: true
  sql: |
    USE ROLE USERADMIN;
    REVOKE ROLE _W_A FROM ROLE _W_B;

a delta says when the admin roles need more:
  before: "roles: {R: }"
  after: "{roles: {R: }, compute_pools: {P: }}"
  diagnostics: [admin-roles-needed]
  says: SYSADMIN now needs CREATE COMPUTE POOL
  has: CREATE COMPUTE POOL IF NOT EXISTS P MIN_NODES = 1 MAX_NODES = 1 INSTANCE_FAMILY = CPU_X64_XS;
