the rollback of a live DROP is UNDROP, then the grants:
  before: "databases: {D: {schemas: {S: {managed: true, acc_roles: {R: {table: [select]}}}}}}"
  after: "databases: {D: }"
  args: --drop all
  sql: |
    USE ROLE SYSADMIN;
    REVOKE SELECT ON FUTURE TABLES IN SCHEMA D.S FROM DATABASE ROLE D.S_R;
    USE ROLE USERADMIN;
    DROP DATABASE ROLE IF EXISTS D.S_R;
    USE ROLE SYSADMIN;
    DROP SCHEMA IF EXISTS D.S;
  rollback: |
    USE ROLE SYSADMIN;
    UNDROP SCHEMA D.S;
    USE ROLE USERADMIN;
    CREATE DATABASE ROLE IF NOT EXISTS D.S_R;
    GRANT DATABASE ROLE D.S_R TO ROLE SYSADMIN;
    USE ROLE SYSADMIN;
    GRANT USAGE ON DATABASE D TO DATABASE ROLE D.S_R;
    GRANT USAGE ON SCHEMA D.S TO DATABASE ROLE D.S_R;
    GRANT SELECT ON FUTURE TABLES IN SCHEMA D.S TO DATABASE ROLE D.S_R;
    GRANT SELECT ON ALL TABLES IN SCHEMA D.S TO DATABASE ROLE D.S_R;

the rollback of a commented DROP has nothing to undrop:
  before: "databases: {D: {schemas: {S: }}}"
  after: "databases: {D: }"
  sql: |
    USE ROLE SYSADMIN;
    -- DROP SCHEMA IF EXISTS D.S;
  rollback: |
    USE ROLE SYSADMIN;
    CREATE SCHEMA IF NOT EXISTS D.S;

flipping transient leaves the schema and its access, and holds back retention that it could not take:
  before: &transient "databases: {D: {schemas: {S: {transient: true, acc_roles: {R: }}}}}"
  after: &permanent "databases: {D: {schemas: {S: {data_retention_time_in_days: 7, comment: c, acc_roles: {R: }}}}}"
  hazards: [needs-recreate]
  diagnostics: [needs-recreate]
  sql: |
    USE ROLE SYSADMIN;
    ALTER SCHEMA IF EXISTS D.S SET COMMENT = 'c';
    -- DROP SCHEMA IF EXISTS D.S;

with drop all it is made anew, and the rollback brings back the first one and not its twin:
  before: *transient
  after: *permanent
  args: --drop all
  hazards: [data-loss]
  sql: |
    USE ROLE SYSADMIN;
    DROP SCHEMA IF EXISTS D.S;
    CREATE SCHEMA IF NOT EXISTS D.S DATA_RETENTION_TIME_IN_DAYS = 7 COMMENT = 'c';
    GRANT USAGE ON SCHEMA D.S TO DATABASE ROLE D.S_R;
  rollback: |
    USE ROLE SYSADMIN;
    ALTER SCHEMA IF EXISTS D.S RENAME TO D.S_SFENV_UNDONE;
    DROP SCHEMA IF EXISTS D.S_SFENV_UNDONE;
    UNDROP SCHEMA D.S;
    GRANT USAGE ON SCHEMA D.S TO DATABASE ROLE D.S_R;

in a transient database the flag on a schema changes nothing:
  before: "databases: {D: {transient: true, schemas: {S: }}}"
  after: "databases: {D: {transient: true, schemas: {S: {transient: true}}}}"
  args: --drop all
  sql: ""

managed access is enabled between the revoke of future grants and their return:
  before: "databases: {D: {schemas: {S: {acc_roles: {R: {table: [select]}}}}}}"
  after: "databases: {D: {schemas: {S: {managed: true, acc_roles: {R: {table: [select]}}}}}}"
  hazards: [elevated-role]
  sql: |
    USE ROLE SECURITYADMIN;
    REVOKE SELECT ON FUTURE TABLES IN SCHEMA D.S FROM DATABASE ROLE D.S_R;
    USE ROLE ACCOUNTADMIN;
    ALTER SCHEMA IF EXISTS D.S ENABLE MANAGED ACCESS;
    USE ROLE SYSADMIN;
    GRANT SELECT ON FUTURE TABLES IN SCHEMA D.S TO DATABASE ROLE D.S_R;
  rollback: |
    USE ROLE ACCOUNTADMIN;
    ALTER SCHEMA IF EXISTS D.S DISABLE MANAGED ACCESS;

an import of another share is dropped, made and granted again:
  before: &prices "{imports: {I: {provider: p, share: prices, roles: [R]}}, roles: {R: }}"
  after: &rates "{imports: {I: {provider: p, share: rates, roles: [R]}}, roles: {R: }}"
  sql: |
    USE ROLE SYSADMIN;
    DROP DATABASE IF EXISTS I;
    CREATE DATABASE IF NOT EXISTS I FROM SHARE P.RATES;
    GRANT IMPORTED PRIVILEGES ON DATABASE I TO ROLE R;

unless nothing may be dropped:
  before: *prices
  after: *rates
  args: --drop none
  diagnostics: [needs-recreate]
  sql: |
    USE ROLE SYSADMIN;
    -- DROP DATABASE IF EXISTS I;
  rollback: ""

a database cannot quietly become an import:
  before: "databases: {D: }"
  after: "imports: {D: {provider: p, share: s}}"
  diagnostics: [cannot-replace, admin-roles-needed]
  error: --drop all

removed ownership goes back to dbadm before its role is dropped:
  before: "databases: {D: {schemas: {S: {managed: true, acc_roles: {O: {table: [ownership]}}}}}}"
  after: "databases: {D: {schemas: {S: {managed: true}}}}"
  hazards: [access-removed, ownership-change]
  sql: |
    USE ROLE SYSADMIN;
    REVOKE OWNERSHIP ON FUTURE TABLES IN SCHEMA D.S FROM DATABASE ROLE D.S_O;
    GRANT OWNERSHIP ON ALL TABLES IN SCHEMA D.S TO ROLE SYSADMIN COPY CURRENT GRANTS;
    USE ROLE USERADMIN;
    DROP DATABASE ROLE IF EXISTS D.S_O;

a future owner is revoked before its successor is granted, even under only-future:
  before: "databases: {D: {schemas: {S: {managed: true, acc_roles: {A: {table: [ownership]}, B: }}}}}"
  after: "databases: {D: {schemas: {S: {managed: true, acc_roles: {A: , B: {table: [ownership]}}}}}}"
  args: -F
  sql: |
    USE ROLE SYSADMIN;
    REVOKE OWNERSHIP ON FUTURE TABLES IN SCHEMA D.S FROM DATABASE ROLE D.S_A;
    GRANT OWNERSHIP ON FUTURE TABLES IN SCHEMA D.S TO DATABASE ROLE D.S_B COPY CURRENT GRANTS;
    GRANT OWNERSHIP ON ALL TABLES IN SCHEMA D.S TO DATABASE ROLE D.S_B COPY CURRENT GRANTS;

dbadm borrows a managed schema to take back the tables in it:
  before: "databases: {D: {schemas: {S: {managed: true, acc_roles: {O: {schema: [ownership], table: [ownership]}}}}}}"
  after: "databases: {D: {schemas: {S: {managed: true, acc_roles: {O: {schema: [ownership]}}}}}}"
  sql: |
    USE ROLE SYSADMIN;
    REVOKE OWNERSHIP ON FUTURE TABLES IN SCHEMA D.S FROM DATABASE ROLE D.S_O;
    GRANT OWNERSHIP ON SCHEMA D.S TO ROLE SYSADMIN COPY CURRENT GRANTS;
    GRANT OWNERSHIP ON ALL TABLES IN SCHEMA D.S TO ROLE SYSADMIN COPY CURRENT GRANTS;
    GRANT OWNERSHIP ON SCHEMA D.S TO DATABASE ROLE D.S_O COPY CURRENT GRANTS;

a pool is suspended while its instance family changes:
  before: "compute_pools: {P: }"
  after: "compute_pools: {P: {instance_family: cpu_x64_s}}"
  sql: |
    USE ROLE SYSADMIN;
    ALTER COMPUTE POOL IF EXISTS P SUSPEND;
    ALTER COMPUTE POOL IF EXISTS P SET INSTANCE_FAMILY = CPU_X64_S;
    ALTER COMPUTE POOL IF EXISTS P RESUME;

a removed user is disabled, and enabled when it comes back:
  before: "{options: {disable_removed_users: true}, users: {U: }}"
  after: "{options: {disable_removed_users: true}}"
  hazards: [data-loss, irreversible, access-removed]
  sql: |
    USE ROLE USERADMIN;
    ALTER USER IF EXISTS U SET DISABLED = TRUE;
    -- DROP USER IF EXISTS U;
  rollback: |
    USE ROLE USERADMIN;
    CREATE USER IF NOT EXISTS U;
    ALTER USER IF EXISTS U SET DISABLED = FALSE;

a full script never enables a user:
  after: "{options: {disable_removed_users: true}, users: {U: }}"
  sql: |
    USE ROLE USERADMIN;
    CREATE USER IF NOT EXISTS U;

a warehouse that stops suspending costs more:
  before: "warehouses: {W: {warehouse_size: large}}"
  after: "warehouses: {W: {auto_suspend: 0}}"
  hazards: [cost]
  has: ALTER WAREHOUSE IF EXISTS W SET WAREHOUSE_SIZE = XSMALL AUTO_SUSPEND = 0;

one that shrinks does not:
  before: "warehouses: {W: {warehouse_size: x4large, max_cluster_count: 10}}"
  after: "warehouses: {W: {warehouse_size: xxlarge, max_cluster_count: 9}}"
  hazards: []
  has: ALTER WAREHOUSE IF EXISTS W SET WAREHOUSE_SIZE = XXLARGE MAX_CLUSTER_COUNT = 9;

what all environments share is pointed out, and nothing else:
  before: |
    config: {database: "{db}_{env}"}
    databases: {D: {schemas: {S: }}}
    warehouses: {W: }
    users: {U: }
  after: |
    config: {database: "{db}_{env}"}
    databases: {D: {schemas: {S: {comment: c}}}}
    users: {U: {comment: c}}
  diagnostics: [shared-object, shared-object]
  says: this removes warehouse W, which every environment shares
  has: ALTER USER IF EXISTS U SET COMMENT = 'c';

a new dbadm is handed what the old one owned:
  before: "{warehouses: {W: }, roles: {R: }}"
  after: "{config: {dbadm: SYS}, warehouses: {W: }, roles: {R: }}"
  diagnostics: [admin-changed, admin-roles-needed]
  sql: |
    USE ROLE SECURITYADMIN;
    GRANT OWNERSHIP ON WAREHOUSE W TO ROLE SYS COPY CURRENT GRANTS;
    USE ROLE USERADMIN;
    GRANT ROLE R TO ROLE SYS;
    REVOKE ROLE R FROM ROLE SYSADMIN;

a share can be imported only once, so its old database goes first:
  before: "imports: {A: {provider: p, share: s}}"
  after: "imports: {B: {provider: p, share: s}}"
  sql: |
    USE ROLE SYSADMIN;
    DROP DATABASE IF EXISTS A;
    CREATE DATABASE IF NOT EXISTS B FROM SHARE P.S;

which drop none does not allow:
  before: "imports: {A: {provider: p, share: s}}"
  after: "imports: {B: {provider: p, share: s}}"
  args: --drop none
  diagnostics: [cannot-replace]
  error: database B cannot be made while A has P.S

a rename that also flips transient is a drop under the old name:
  before: "databases: {A: }"
  after: "databases: {B: {renamed_from: A, transient: true}}"
  args: --drop all
  has: DROP DATABASE IF EXISTS A;
  rollback: |
    USE ROLE SYSADMIN;
    UNDROP DATABASE A;
    GRANT CREATE DATABASE ROLE, USAGE ON DATABASE A TO ROLE USERADMIN;
    DROP DATABASE IF EXISTS B;

in rules too, someone else's user is disabled without IF EXISTS, and our own with it:
  given: USE ROLE USERADMIN; CREATE USER THEIRS;
  before: "users: {THEIRS: {alter_only: true, disabled: false}, OURS: {}}"
  after: "users: {THEIRS: {alter_only: true, disabled: true}, OURS: {disabled: true}}"
  sql: |
    USE ROLE USERADMIN;
    ALTER USER IF EXISTS OURS SET DISABLED = TRUE;
    ALTER USER THEIRS SET DISABLED = TRUE;

nor does any other way to sign in go from someone else's user with IF EXISTS:
  undeployable: true
  before: |
    users:
      A: {alter_only: true, rsa_public_key: MIIB}
      B: {alter_only: true, rsa_public_key: MIIB}
      C: {alter_only: true, type: service, workload_identity: {type: gcp, subject: s}}
      D: {alter_only: true}
      E: {alter_only: true}
  after: |
    users:
      A: {alter_only: true}
      B: {alter_only: true, rsa_public_key: MIIC}
      C: {alter_only: true, type: service}
      D: {alter_only: true, type: service}
      E: {alter_only: true, rsa_public_key: MIIB}
  diagnostics: [likely-refused, likely-refused]
  sql: |
    USE ROLE USERADMIN;
    ALTER USER A UNSET RSA_PUBLIC_KEY;
    ALTER USER B SET RSA_PUBLIC_KEY = 'MIIC';
    ALTER USER C UNSET WORKLOAD_IDENTITY;
    ALTER USER D SET TYPE = SERVICE;
    ALTER USER IF EXISTS E SET RSA_PUBLIC_KEY = 'MIIB';

with create false nothing is set, and a change says so:
  given: CREATE USER U; CREATE ROLE X;
  before: "{users: {U: {create: false}}, roles: {X: {create: false, comment: a}}}"
  after: "{users: {U: {create: false, disabled: true}}, roles: {X: {create: false, comment: b}}}"
  diagnostics: [not-applied, not-applied]
  says: alter_only
  sql: ""

and so does a disabled user that is new to the file:
  given: CREATE USER U;
  after: "users: {U: {create: false, disabled: true}}"
  diagnostics: [not-applied]
  sql: ""
