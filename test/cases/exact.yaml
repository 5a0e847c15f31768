a future grant's option is taken from what it has produced too:
  before: "{databases: {D: {schemas: {S: {}}}}, roles: {R: {grants: {future views in schema D.S: [select with grant option]}}}}"
  after: "{databases: {D: {schemas: {S: {}}}}, roles: {R: {grants: {future views in schema D.S: [select]}}}}"
  sql: |
    USE ROLE SECURITYADMIN;
    REVOKE GRANT OPTION FOR SELECT ON FUTURE VIEWS IN SCHEMA D.S FROM ROLE R;
    USE ROLE SYSADMIN;
    REVOKE GRANT OPTION FOR SELECT ON ALL VIEWS IN SCHEMA D.S FROM ROLE R;

a broad revoke says that it takes what a narrow future grant gave:
  before: |
    databases: {D: {schemas: {S: {}}}}
    roles: {R: {grants: {all views in database D: [select], future views in schema D.S: [select]}}}
  after: |
    databases: {D: {schemas: {S: {}}}}
    roles: {R: {grants: {future views in schema D.S: [select]}}}
  diagnostics: [grants-swept]
  sql: |
    USE ROLE SYSADMIN;
    REVOKE SELECT ON ALL VIEWS IN DATABASE D FROM ROLE R;

interactive tables are revoked as tables, whose own grants come back at once:
  before: "databases: {D: {schemas: {S: {managed: true, acc_roles: {R: {table: [select], interactive table: [select]}}}}}}"
  after: "databases: {D: {schemas: {S: {managed: true, acc_roles: {R: {table: [select]}}}}}}"
  sql: |
    USE ROLE SYSADMIN;
    REVOKE SELECT ON FUTURE TABLES IN SCHEMA D.S FROM DATABASE ROLE D.S_R;
    GRANT SELECT ON FUTURE TABLES IN SCHEMA D.S TO DATABASE ROLE D.S_R;
    REVOKE SELECT ON ALL TABLES IN SCHEMA D.S FROM DATABASE ROLE D.S_R;
    GRANT SELECT ON ALL TABLES IN SCHEMA D.S TO DATABASE ROLE D.S_R;

turning only_future off gives what it had skipped:
  before: "{options: {only_future: true}, databases: {D: {schemas: {S: {acc_roles: {R: {view: [select]}}}}}}}"
  after: "databases: {D: {schemas: {S: {acc_roles: {R: {view: [select]}}}}}}"
  sql: |
    USE ROLE SYSADMIN;
    GRANT SELECT ON ALL VIEWS IN SCHEMA D.S TO DATABASE ROLE D.S_R;

only_future does not skip a named grant that a skipped ON ALL covers:
  given: CREATE DATABASE D; CREATE SCHEMA D.S; CREATE TABLE D.S.T;
  after: |
    options: {only_future: true}
    databases: {D: {create: false, schemas: {S: {create: false}}}}
    roles: {R: {grants: {tables in schema D.S: [select], table D.S.T: [select]}}}
  has: GRANT SELECT ON TABLE D.S.T TO ROLE R;
  lacks: ON ALL

a policy stays while a user who says never_drop is bound by it:
  leaves: the user and the policy
  before: "{network_policies: {P: {allowed_ip_list: [192.0.2.1]}}, apps: {A: {never_drop: true, network_policy: P}}}"
  after: "roles: {}"
  args: --drop all
  sql: |
    USE ROLE USERADMIN;
    -- DROP NETWORK POLICY IF EXISTS P;

a policy stays while someone else's user is bound by it:
  leaves: the user and the policy
  before: "{network_policies: {P: {allowed_ip_list: [192.0.2.1]}}, users: {U: {network_policy: P}}}"
  after: "users: {U: {create: false}}"
  sql: |
    USE ROLE USERADMIN;
    -- DROP NETWORK POLICY IF EXISTS P;

never_drop on a schema holds back the recreation of its database:
  leaves: the database
  before: "databases: {D: {schemas: {S: {never_drop: true}}}}"
  after: "databases: {D: {transient: true, schemas: {S: {never_drop: true}}}}"
  args: --drop all
  diagnostics: [needs-recreate]
  sql: |
    USE ROLE SYSADMIN;
    -- DROP DATABASE IF EXISTS D;
  rollback: ""

a schema that says never_drop goes with its database, and the script says so:
  before: "databases: {D: {schemas: {S: {never_drop: true}}}}"
  after: "databases: {}"
  args: --drop all
  diagnostics: [goes-with-container]
  has: DROP DATABASE IF EXISTS D;

a role that could create tables loses its access, and its DROP is a comment: &loader
  before: |
    databases: {D: {schemas: {S: {acc_roles: {R: {table: [select]}, W: {schema: [create table]}}}}}}
    roles: {LOADER: {acc_roles: {D.S: W}}}
    users: {U: {roles: [LOADER]}}
  after: |
    databases: {D: {schemas: {S: {acc_roles: {R: {table: [select]}, W: {schema: [create table]}}}}}}
    users: {U: {}}
  sql: |
    USE ROLE USERADMIN;
    REVOKE DATABASE ROLE D.S_W FROM ROLE LOADER;
    REVOKE ROLE LOADER FROM USER U;
    -- DROP ROLE IF EXISTS LOADER;

under --drop all it is dropped, and the grants that it may have given are given again:
  <<: *loader
  args: --drop all
  hazards: [irreversible, access-removed, ownership-change, elevated-role]
  sql: |
    USE ROLE USERADMIN;
    DROP ROLE IF EXISTS LOADER;
    USE ROLE SECURITYADMIN;
    GRANT SELECT ON ALL TABLES IN SCHEMA D.S TO DATABASE ROLE D.S_R;

with no retention there is nothing to UNDROP:
  before: "databases: {D: {data_retention_time_in_days: 0, schemas: {S: {}}}}"
  after: "databases: {D: {data_retention_time_in_days: 0}}"
  args: --drop all
  diagnostics: [no-undrop]
  sql: |
    USE ROLE SYSADMIN;
    DROP SCHEMA IF EXISTS D.S;
  rollback: |
    USE ROLE SYSADMIN;
    CREATE SCHEMA IF NOT EXISTS D.S;

a grant cannot name what the same script renames away:
  before: "{warehouses: {OLD: {}}, roles: {R: {grants: {warehouse OLD: [usage]}}}}"
  after: "{warehouses: {NEW: {renamed_from: OLD}}, roles: {R: {grants: {warehouse OLD: [usage]}}}}"
  diagnostics: [undeclared, stale-name]
  error: OLD was renamed to NEW

nor can a property:
  before: "{network_policies: {OLD: {allowed_ip_list: [192.0.2.1]}}, users: {U: {network_policy: OLD}}}"
  after: "{network_policies: {NEW: {renamed_from: OLD, allowed_ip_list: [192.0.2.1]}}, users: {U: {network_policy: OLD}}}"
  diagnostics: [stale-name]
  error: OLD was renamed to NEW

a rollback under keep_ownership says which owner stays:
  before: "{options: {keep_ownership: true}, warehouses: {W: {}}, roles: {R: {}}}"
  after: "{options: {keep_ownership: true}, warehouses: {W: {owner: R}}, roles: {R: {}}}"
  args: --rollback
  undeployable: true
  diagnostics: [grants-remain]
  sql: ""

WRITE on all stages comes with READ, which a newer stage may lack:
  before: "{databases: {D: {schemas: {S: {}}}}, roles: {R: {grants: {all stages in schema D.S: [read]}}}}"
  after: "{databases: {D: {schemas: {S: {}}}}, roles: {R: {grants: {all stages in schema D.S: [read, write]}}}}"
  sql: |
    USE ROLE SYSADMIN;
    GRANT READ, WRITE ON ALL STAGES IN SCHEMA D.S TO ROLE R;

a new clone gets what the rules give on all tables in its database:
  before: "{databases: {D: {schemas: {S: {}}}}, roles: {R: {grants: {tables in database D: [select]}}}}"
  after: "{databases: {D: {schemas: {S: {}, COPY: {clone: D.S}}}}, roles: {R: {grants: {tables in database D: [select]}}}}"
  diagnostics: [clone]
  sql: |
    USE ROLE SYSADMIN;
    CREATE SCHEMA IF NOT EXISTS D.COPY CLONE D.S;
    USE ROLE SECURITYADMIN;
    GRANT SELECT ON ALL TABLES IN SCHEMA D.COPY TO ROLE R;

mending a wildcard or an instance role revokes nothing, since neither was ever granted:
  undeployable: true
  before: |
    databases: {D: {create: false, schemas: {S: {create: false}}}}
    roles: {R: {external_roles: ["D.S.MODEL!USER"], grants: {table D.S.*: [select], schema D.*: [usage]}}}
  after: |
    databases: {D: {create: false, schemas: {S: {create: false}}}}
    roles: {R: {grants: {table D.S.T: [select]}}}
  sql: |
    USE ROLE SECURITYADMIN;
    GRANT SELECT ON TABLE D.S.T TO ROLE R;

a monitor stays while a warehouse that stays is capped by it:
  leaves: the warehouse and the monitor
  before: "{resource_monitors: {M: {credit_quota: 1}}, warehouses: {W: {resource_monitor: M, never_drop: true}}}"
  after: "roles: {}"
  sql: |
    USE ROLE ACCOUNTADMIN;
    -- DROP RESOURCE MONITOR IF EXISTS M;

a rollback that gives back only a grant option says no more than that:
  undeployable: true
  before: "{databases: {D: {schemas: {S: {}}}}, roles: {R: {grants: {future views in schema D.S: [select with grant option]}}}}"
  after: "{databases: {D: {schemas: {S: {}}}}, roles: {R: {grants: {future views in schema D.S: [select]}}}}"
  args: --rollback
  diagnostics: [grants-swept]
  says: R loses the grant option for SELECT
  has: GRANT SELECT ON FUTURE VIEWS IN SCHEMA D.S TO ROLE R WITH GRANT OPTION;
