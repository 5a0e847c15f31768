a database and its schema at once, with their access roles and users' defaults:
  before: |
    databases: {OLD: {schemas: {A: {managed: true, acc_roles: {R: {table: [select]}}}}}}
    roles: {F: {acc_roles: {OLD.A: R}}}
    users: {U: {default_namespace: OLD.A, roles: [F]}}
  after: |
    databases: {NEW: {renamed_from: old, schemas: {B: {renamed_from: a, managed: true, acc_roles: {R: {table: [select]}}}}}}
    roles: {F: {acc_roles: {NEW.B: R}}}
    users: {U: {default_namespace: NEW.B, roles: [F]}}
  hazards: []
  sql: |
    USE ROLE SYSADMIN;
    ALTER DATABASE IF EXISTS OLD RENAME TO NEW;
    ALTER SCHEMA IF EXISTS NEW.A RENAME TO NEW.B;
    USE ROLE USERADMIN;
    ALTER DATABASE ROLE IF EXISTS NEW.A_R RENAME TO NEW.B_R;
    ALTER USER IF EXISTS U SET DEFAULT_NAMESPACE = NEW.B;
  rollback: |
    USE ROLE SYSADMIN;
    ALTER DATABASE IF EXISTS NEW RENAME TO OLD;
    ALTER SCHEMA IF EXISTS OLD.B RENAME TO OLD.A;
    USE ROLE USERADMIN;
    ALTER DATABASE ROLE IF EXISTS OLD.B_R RENAME TO OLD.A_R;
    ALTER USER IF EXISTS U SET DEFAULT_NAMESPACE = OLD.A;

a marker on the old side renames back:
  before: "users: {b@x.com: {renamed_from: a@x.com}}"
  after: "users: {a@x.com: }"
  sql: |
    USE ROLE USERADMIN;
    ALTER USER IF EXISTS "B@X.COM" RENAME TO "A@X.COM";

a changed template renames all that it names, but a pool has to be made anew:
  before: |
    warehouses: {W: {acc_roles: {U: {warehouse: [usage]}}}}
    compute_pools: {P: }
    roles: {F: {acc_roles: {W: U}}}
  after: |
    config: {warehouse: "WH_{wh}", fn_role: "RL_{role}", cpool: "CP_{cp}"}
    warehouses: {W: {acc_roles: {U: {warehouse: [usage]}}}}
    compute_pools: {P: }
    roles: {F: {acc_roles: {W: U}}}
  sql: |
    USE ROLE SYSADMIN;
    ALTER WAREHOUSE IF EXISTS W RENAME TO WH_W;
    USE ROLE USERADMIN;
    ALTER ROLE IF EXISTS F RENAME TO RL_F;
    USE ROLE SYSADMIN;
    CREATE COMPUTE POOL IF NOT EXISTS CP_P MIN_NODES = 1 MAX_NODES = 1 INSTANCE_FAMILY = CPU_X64_XS;
    DROP COMPUTE POOL IF EXISTS P;

a marker left in place is harmless, even once the old name is used again:
  before: "warehouses: {B: {renamed_from: A}}"
  after: "warehouses: {B: {renamed_from: A}, A: }"
  sql: |
    USE ROLE SYSADMIN;
    CREATE WAREHOUSE IF NOT EXISTS A;
  rollback: |
    USE ROLE SYSADMIN;
    DROP WAREHOUSE IF EXISTS A;

a marker in a full script does nothing:
  after: "warehouses: {B: {renamed_from: A}}"
  sql: |
    USE ROLE SYSADMIN;
    CREATE WAREHOUSE IF NOT EXISTS B;

a key that changes with its template, leaving the name, is no change:
  before: '{config: {database: "{db}_X"}, databases: {D: {schemas: {S: }}}}'
  after: "databases: {D_X: {schemas: {S: }}}"
  sql: ""

two objects cannot come from one:
  before: "roles: {A: }"
  after: "roles: {B: {renamed_from: A}, C: {renamed_from: A}}"
  diagnostics: [ambiguous-rename]
  error: another object also claims to be A

the old name cannot stay in the same change:
  before: "roles: {A: }"
  after: "roles: {A: , B: {renamed_from: A}}"
  diagnostics: [ambiguous-rename]
  error: A is still declared

the new name cannot exist already:
  before: "databases: {A: , B: }"
  after: "databases: {B: {renamed_from: A}}"
  diagnostics: [ambiguous-rename]
  error: the old version has both A and B

a schema cannot move between databases, nor a pool be renamed:
  after: "{databases: {D: {schemas: {S: {renamed_from: E.S}}}}, compute_pools: {P: {renamed_from: Q}}}"
  diagnostics: [bad-value, bad-value]
  error: cannot move to another database

a look-alike gets a suggestion:
  before: "databases: {D: {schemas: {ORDERS: {comment: c}}}}"
  after: "databases: {D: {schemas: {PURCHASES: {comment: c}, OTHER: }}}"
  diagnostics: [possible-rename]
  says: "D.PURCHASES appears, which would start empty"
  has: "-- DROP SCHEMA IF EXISTS D.ORDERS;"

something unlike gets none:
  before: "databases: {D: {schemas: {ORDERS: {comment: c}}}}"
  after: "databases: {D: {schemas: {LOGS: {transient: true}}}}"
  has: "-- DROP SCHEMA IF EXISTS D.ORDERS;"
