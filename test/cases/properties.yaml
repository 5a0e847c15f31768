a monitor's quota and triggers change in one statement, so no trigger fires on the old quota:
  before: "resource_monitors: {M: {credit_quota: 50, triggers: {100: suspend}}}"
  after: "resource_monitors: {M: {credit_quota: 500, triggers: {80: suspend_immediate}}}"
  sql: |
    USE ROLE ACCOUNTADMIN;
    ALTER RESOURCE MONITOR IF EXISTS M SET CREDIT_QUOTA = 500 TRIGGERS ON 80 PERCENT DO SUSPEND_IMMEDIATE;

a warehouse becomes adaptive by its type alone:
  before: "warehouses: {W: {warehouse_size: small, auto_suspend: 60, max_cluster_count: 3}}"
  after: "warehouses: {W: {warehouse_type: adaptive, query_throughput_multiplier: 4}}"
  hazards: [cost]
  sql: |
    USE ROLE SYSADMIN;
    ALTER WAREHOUSE IF EXISTS W SET WAREHOUSE_TYPE = ADAPTIVE;
    ALTER WAREHOUSE IF EXISTS W SET QUERY_THROUGHPUT_MULTIPLIER = 4;

a Snowpark warehouse becomes adaptive by way of a standard one:
  before: "warehouses: {W: {warehouse_type: snowpark-optimized}}"
  after: "warehouses: {W: {warehouse_type: adaptive}}"
  sql: |
    USE ROLE SYSADMIN;
    ALTER WAREHOUSE IF EXISTS W SET WAREHOUSE_TYPE = STANDARD;
    ALTER WAREHOUSE IF EXISTS W SET WAREHOUSE_TYPE = ADAPTIVE;

UNSET gives today's default, and says so:
  before: "warehouses: {W: {enable_query_acceleration: false}}"
  after: "warehouses: {W: {}}"
  diagnostics: [varying-default]
  sql: |
    USE ROLE SYSADMIN;
    ALTER WAREHOUSE IF EXISTS W UNSET ENABLE_QUERY_ACCELERATION;

ON_CONFLICT follows PROPAGATE:
  after: "databases: {D: {schemas: {S: {tag_definitions: {L: {on_conflict: mixed, propagate: on_dependency}}}}}}"
  has: CREATE TAG IF NOT EXISTS D.S.L PROPAGATE = ON_DEPENDENCY ON_CONFLICT = 'mixed';

an event table is set after the database is made:
  given: CREATE EVENT TABLE GOV.T.E; GRANT OWNERSHIP ON EVENT TABLE GOV.T.E TO ROLE ACCOUNTADMIN;
    GRANT USAGE ON DATABASE GOV TO ROLE ACCOUNTADMIN; GRANT USAGE ON SCHEMA GOV.T TO ROLE ACCOUNTADMIN;
  after: "databases: {D: {event_table: gov.t.e}}"
  has: |
    CREATE DATABASE IF NOT EXISTS D;
    USE ROLE ACCOUNTADMIN;
    ALTER DATABASE IF EXISTS D SET EVENT_TABLE = GOV.T.E;

a share cannot go back to secure objects only:
  before: "shares: {P: {secure_objects_only: false}}"
  after: "shares: {P: {secure_objects_only: true}}"
  diagnostics: [needs-recreate]
  sql: |
    USE ROLE SYSADMIN;
    -- DROP SHARE IF EXISTS P;

a stage's directory can only be switched on and off:
  before: "databases: {D: {schemas: {S: {stages: {L: {url: 's3://b', directory: {enable: true, auto_refresh: true}}}}}}}"
  after: "databases: {D: {schemas: {S: {stages: {L: {url: 's3://b', directory: true}}}}}}"
  diagnostics: [needs-recreate]
  sql: |
    USE ROLE SYSADMIN;
    -- DROP STAGE IF EXISTS D.S.L;

no secondary roles are an empty list:
  after: "users: {U: {default_secondary_roles: none}}"
  has: CREATE USER IF NOT EXISTS U DEFAULT_SECONDARY_ROLES = ();

a pasted PEM loses its armour, and one that is cut short gets a warning:
  after: |
    apps:
      A:
        type: service
        rsa_public_key: |
          -----BEGIN PUBLIC KEY-----
          MIIBIjAN
          BgkqhkiG
          -----END PUBLIC KEY-----
  diagnostics: [likely-refused]
  has: CREATE USER IF NOT EXISTS A TYPE = SERVICE RSA_PUBLIC_KEY = 'MIIBIjANBgkqhkiG';

a retired type, and an app that is a person:
  after: "apps: {A: {type: legacy_service}, B: {password: !secret PW}}"
  env: { PW: x }
  undeployable: true
  diagnostics: [likely-refused, likely-refused]
  has: CREATE USER IF NOT EXISTS A TYPE = LEGACY_SERVICE;

a key that is no property gets a warning, and its real name:
  after: "{users: {U: {enabled: false}}, warehouses: {W: {size: large}}}"
  undeployable: true
  diagnostics: [unknown-property, unknown-property]
  says: Write warehouse_size
  has: CREATE WAREHOUSE IF NOT EXISTS W SIZE = LARGE;

under properties, a key passes with no warning:
  before: "warehouses: {W: {properties: {newer_parameter: 3}}}"
  after: "warehouses: {W: {properties: {newer_parameter: 4}}}"
  args: --strict
  sql: |
    USE ROLE SYSADMIN;
    ALTER WAREHOUSE IF EXISTS W SET NEWER_PARAMETER = 4;

a name escapes the template wherever its key is mentioned:
  given: CREATE ROLE OKTA_HR;
  after: |
    vars: {}
    config: {fn_role: "{role}_{env}"}
    roles:
      A: {comment: 'for {{name "role" "HR"}}'}
      HR: {name: okta_hr, create: false, roles: [A]}
    users: {U: {roles: [HR], default_role: HR}}
  has: |
    CREATE ROLE IF NOT EXISTS A_DEV COMMENT = 'for OKTA_HR';
    CREATE USER IF NOT EXISTS U DEFAULT_ROLE = OKTA_HR;
    GRANT ROLE A_DEV TO ROLE OKTA_HR;
    GRANT ROLE OKTA_HR TO USER U;

a change of name is a rename:
  before: "warehouses: {W: {}}"
  after: "warehouses: {W: {name: BI}}"
  sql: |
    USE ROLE SYSADMIN;
    ALTER WAREHOUSE IF EXISTS W RENAME TO BI;

an owner is a grant of ownership:
  before: "{warehouses: {W: {}}, roles: {OPS: {}}}"
  after: "{warehouses: {W: {owner: OPS}}, roles: {OPS: {}}}"
  sql: |
    USE ROLE SYSADMIN;
    GRANT OWNERSHIP ON WAREHOUSE W TO ROLE OPS COPY CURRENT GRANTS;

a clone comes after its source, which goes through its template:
  after: |
    config: {database: "{db}_{env}"}
    databases: {A: {clone: LIVE}, LIVE: {}}
  diagnostics: [clone]
  sql: |
    USE ROLE SYSADMIN;
    CREATE DATABASE IF NOT EXISTS LIVE_DEV;
    CREATE DATABASE IF NOT EXISTS A_DEV CLONE LIVE_DEV;
    GRANT CREATE DATABASE ROLE, USAGE ON DATABASE A_DEV TO ROLE USERADMIN;
    GRANT CREATE DATABASE ROLE, USAGE ON DATABASE LIVE_DEV TO ROLE USERADMIN;

useradm gets USAGE on a policy before it binds a user to it:
  after: |
    config: {secadm: S, useradm: U}
    network_policies: {P: {allowed_ip_list: [192.0.2.1]}}
    users: {JO: {network_policy: P}}
  sql: |
    USE ROLE S;
    CREATE NETWORK POLICY IF NOT EXISTS P ALLOWED_IP_LIST = ('192.0.2.1');
    GRANT USAGE ON NETWORK POLICY P TO ROLE U;
    USE ROLE U;
    CREATE USER IF NOT EXISTS JO NETWORK_POLICY = P;

what the rules gave away is altered by an admin role that holds its owner:
  before: "{roles: {HR: {}}, users: {U: {owner: HR}}}"
  after: "{roles: {HR: {}}, users: {U: {owner: HR, disabled: true}}}"
  sql: |
    USE ROLE SYSADMIN;
    ALTER USER IF EXISTS U SET DISABLED = TRUE;

an owner that no admin role holds makes the change itself, with a warning:
  given: CREATE ROLE OKTA;
  before: "{roles: {OKTA: {create: false}}, users: {U: {owner: OKTA}}}"
  after: "{roles: {OKTA: {create: false}}, users: {U: {owner: OKTA, disabled: true}}}"
  diagnostics: [other-owner]
  sql: |
    USE ROLE OKTA;
    ALTER USER IF EXISTS U SET DISABLED = TRUE;

tasks stop when they change owner:
  before: "{databases: {D: {schemas: {S: {}}}}, roles: {R: {}}}"
  after: "{databases: {D: {schemas: {S: {}}}}, roles: {R: {grants: {all tasks in schema D.S: [ownership]}}}}"
  diagnostics: [stops-running]
  has: GRANT OWNERSHIP ON ALL TASKS IN SCHEMA D.S TO ROLE R COPY CURRENT GRANTS;

a new key is set before the password goes:
  before: "users: {U: {type: person, password: !secret PW}}"
  after: "users: {U: {type: service, rsa_public_key: AAAA}}"
  env: { PW: x }
  diagnostics: [likely-refused]
  sql: |
    USE ROLE USERADMIN;
    ALTER USER IF EXISTS U SET RSA_PUBLIC_KEY = 'AAAA';
    ALTER USER IF EXISTS U UNSET PASSWORD;
    ALTER USER IF EXISTS U SET TYPE = SERVICE;

two dots in a name stand for the schema PUBLIC:
  undeployable: true
  after: "network_policies: {N: {allowed_network_rule_list: [sec..office]}}"
  has: CREATE NETWORK POLICY IF NOT EXISTS N ALLOWED_NETWORK_RULE_LIST = ('SEC.PUBLIC.OFFICE');

a rollback says what is wrong with the version that it returns to:
  undeployable: true
  before: "users: {U: {type: legacy_service}}"
  after: "users: {U: {type: service}}"
  args: --rollback
  diagnostics: [likely-refused]
  says: "the rollback returns to this: Snowflake has retired LEGACY_SERVICE"
  has: ALTER USER IF EXISTS U SET TYPE = LEGACY_SERVICE;
