a spec gives grants and user settings, and creates nothing:
  given: &given |
    CREATE DATABASE RAW; CREATE SCHEMA RAW.A; CREATE SCHEMA RAW.B; CREATE TABLE RAW.A.T; CREATE TABLE RAW.A.U; CREATE TABLE RAW.B.T;
    CREATE DATABASE FEED FROM SHARE P.S; CREATE WAREHOUSE W; CREATE INTEGRATION S3; CREATE EXTERNAL VOLUME V; CREATE ROLE R;
    CREATE ROLE Q; CREATE DATABASE ROLE RAW.DR; CREATE SCHEMA RAW.LOG_1; CREATE SCHEMA RAW.OLD_LOG;
    USE ROLE USERADMIN; CREATE USER R; CREATE USER "a.b@x.com";
  after: |
    version: "1.0"
    databases:
    - raw: {shared: no, owner: sysadmin, meta: {team: data}}
    - feed: {shared: yes}
    warehouses:
    - w: {size: 2-x-large, auto_suspend: 60}
    integrations:
    - s3: {category: storage}
    roles:
    - r:
        warehouses: [w, w]
        integrations: [s3]
        member_of: [raw.dr]
        privileges:
          databases: {read: [feed], write: [raw]}
          schemas: {read: [raw.a, feed.x], write: [raw.b]}
          tables: {read: [raw.a.*, feed.x.*], write: [raw.b.t]}
    users:
    - r: {can_login: yes, member_of: [r], default_role: r, last_name: deVries}
    - a.b@x.com: {can_login: no, has_password: no}
  sql: |
    USE ROLE SECURITYADMIN;
    ALTER USER "a.b@x.com" SET PASSWORD = NULL DISABLED = TRUE;
    ALTER USER IF EXISTS R SET LAST_NAME = 'deVries' DISABLED = FALSE DEFAULT_ROLE = R;
    GRANT DATABASE ROLE RAW.DR TO ROLE R;
    GRANT ROLE R TO USER R;
    GRANT IMPORTED PRIVILEGES ON DATABASE FEED TO ROLE R;
    GRANT CREATE SCHEMA, MONITOR, USAGE ON DATABASE RAW TO ROLE R;
    GRANT USAGE ON SCHEMA RAW.A TO ROLE R;
    GRANT CREATE FILE FORMAT, CREATE FUNCTION, CREATE PIPE, CREATE SEQUENCE, CREATE STAGE, CREATE TABLE, CREATE VIEW, MONITOR, USAGE ON SCHEMA RAW.B TO ROLE R;
    GRANT SELECT ON FUTURE TABLES IN SCHEMA RAW.A TO ROLE R;
    GRANT SELECT ON ALL TABLES IN SCHEMA RAW.A TO ROLE R;
    GRANT SELECT ON FUTURE VIEWS IN SCHEMA RAW.A TO ROLE R;
    GRANT SELECT ON ALL VIEWS IN SCHEMA RAW.A TO ROLE R;
    GRANT DELETE, INSERT, REFERENCES, SELECT, TRUNCATE, UPDATE ON TABLE RAW.B.T TO ROLE R;
    GRANT USAGE ON INTEGRATION S3 TO ROLE R;
    GRANT MONITOR, OPERATE, USAGE ON WAREHOUSE W TO ROLE R;

tundra's table kinds come with its flag:
  given: *given
  after: |
    databases:
    - raw:
    roles:
    - r: {privileges: {databases: {read: [raw]}, tables: {write: [raw.a.*]}}}
  args: --input-format tundra
  has: &wide |
    GRANT DELETE, INSERT, REFERENCES, SELECT, TRUNCATE, UPDATE ON FUTURE ICEBERG TABLES IN SCHEMA RAW.A TO ROLE R;
    GRANT MONITOR, OPERATE, SELECT ON ALL DYNAMIC TABLES IN SCHEMA RAW.A TO ROLE R;
    GRANT USAGE ON ALL STREAMLITS IN SCHEMA RAW.A TO ROLE R;
    GRANT SELECT ON ALL VIEWS IN SCHEMA RAW.A TO ROLE R;

or with external volumes:
  given: *given
  after: |
    databases:
    - raw:
    external_volumes: !include volumes.yml
    roles:
    - r: {external_volumes: [v], privileges: {databases: {read: [raw]}, tables: {write: [raw.a.*]}}}
  files: { volumes.yml: "- v: {storage_provider: s3}" }
  has: *wide

stars become database-wide grants, repeated where hidden, and patterns expand against the spec:
  given: *given
  after: |
    databases:
    - raw:
    roles:
    - r: {privileges: {databases: {read: [raw]}, schemas: {read: [raw.*]}, tables: {read: [raw.*.*]}}}
    - q:
        owns: {schemas: [raw.log_1, raw.old_log]}
        privileges: {databases: {read: [raw]}, tables: {read: [raw.log_*.*]}}
  diagnostics: [pattern]
  has: |
    GRANT USAGE ON FUTURE SCHEMAS IN DATABASE RAW TO ROLE R;
    GRANT SELECT ON ALL TABLES IN DATABASE RAW TO ROLE R;
    GRANT SELECT ON FUTURE TABLES IN SCHEMA RAW.LOG_1 TO ROLE Q;
    GRANT SELECT ON FUTURE TABLES IN SCHEMA RAW.LOG_1 TO ROLE R;
    GRANT OWNERSHIP ON SCHEMA RAW.OLD_LOG TO ROLE Q COPY CURRENT GRANTS;
  lacks: \*|IN SCHEMA RAW.OLD_LOG

removing a schema's star keeps the table that is still listed, which may be a view:
  given: *given
  before: |
    databases:
    - raw:
    roles:
    - r: {privileges: {databases: {read: [raw]}, tables: {read: [raw.a.*, raw.a.t]}}}
  after: |
    databases:
    - raw:
    roles:
    - r: {privileges: {databases: {read: [raw]}, tables: {read: [raw.a.t]}}}
  sql: |
    USE ROLE SECURITYADMIN;
    REVOKE SELECT ON FUTURE TABLES IN SCHEMA RAW.A FROM ROLE R;
    REVOKE SELECT ON FUTURE VIEWS IN SCHEMA RAW.A FROM ROLE R;
    REVOKE SELECT ON ALL TABLES IN SCHEMA RAW.A FROM ROLE R;
    GRANT SELECT ON TABLE RAW.A.T TO ROLE R;
    REVOKE SELECT ON ALL VIEWS IN SCHEMA RAW.A FROM ROLE R;
    GRANT SELECT ON TABLE RAW.A.T TO ROLE R;

and keeps what the database's star still covers:
  given: *given
  before: |
    databases:
    - raw:
    roles:
    - r: {privileges: {databases: {read: [raw]}, tables: {read: [raw.a.*, raw.*.*]}}}
  after: |
    databases:
    - raw:
    roles:
    - r: {privileges: {databases: {read: [raw]}, tables: {read: [raw.*.*]}}}
  diagnostics: [cut-over]
  says: R may not get new tables in RAW
  sql: |
    USE ROLE SECURITYADMIN;
    REVOKE SELECT ON FUTURE TABLES IN SCHEMA RAW.A FROM ROLE R;
    REVOKE SELECT ON FUTURE VIEWS IN SCHEMA RAW.A FROM ROLE R;

the last claim of ownership wins, and none is taken back:
  given: *given
  leaves: the owner of RAW.B
  before: |
    databases:
    - raw:
    roles:
    - r: {owns: {schemas: [raw.b], tables: [raw.a.t]}}
  after: |
    databases:
    - raw:
    roles:
    - r: {owns: {tables: [raw.a.t]}}
    - q: {owns: {tables: [raw.a.*]}}
  sql: |
    USE ROLE SECURITYADMIN;
    GRANT OWNERSHIP ON ALL TABLES IN SCHEMA RAW.A TO ROLE Q COPY CURRENT GRANTS;

member_of takes a star with exclusions, and leaves the system roles' own hierarchy:
  given: *given
  after: |
    roles:
    - sysadmin: {member_of: {include: ["*"], exclude: [q]}}
    - useradmin:
    - r:
    - q:
    - r: {}
  sql: |
    USE ROLE SECURITYADMIN;
    GRANT ROLE R TO ROLE SYSADMIN;

a user that leaves the spec loses its roles, and no removed line lets anyone sign in:
  given: *given
  leaves: the users' settings
  before: |
    roles:
    - r:
    users:
    - r: {can_login: yes, member_of: [r]}
    - a.b@x.com: {can_login: no, has_password: no, email: a@x.com}
  after: |
    roles:
    - r:
    users:
    - a.b@x.com:
  args: --drop all
  sql: |
    USE ROLE SECURITYADMIN;
    ALTER USER IF EXISTS "a.b@x.com" UNSET EMAIL;
    REVOKE ROLE R FROM USER R;

a role's steps are what it holds, not who holds it:
  given: *given
  after: |
    roles:
    - r: {member_of: [q]}
    - q:
    users:
    - r: {member_of: [r]}
  args: --role r
  sql: |
    USE ROLE SECURITYADMIN;
    GRANT ROLE Q TO ROLE R;

mistakes found in real specs, each with its line:
  after: |
    require-owner: false
    databases:
    - raw:
    roles:
    - a:
        warehouse: [w]
    - b:
      member_of: [a]
    - c:
        can_login: yes
    - d:
        member_of: [d]
    - e:
        privileges:
        databases: {read: [raw]}
    - a:
        member_of: [b]
    - f:
        privileges: {schemas: {read: [raw.x]}, tables: {read: [raw.x]}}
    users:
    - u: {member_of: ["*"], can_login: yes, can_login: no}
  diagnostics:
    [
      unknown-key,
      unknown-key,
      unknown-key,
      role-cycle,
      unknown-key,
      duplicate-name,
      missing-database,
      bad-name,
      bad-name,
      duplicate-key,
    ]
  error: "new.yaml:6:5: error[unknown-key]: a, under roles, has no key warehouse"

require-owner:
  after: |
    require-owner: true
    roles:
    - a: {owner: sysadmin}
    - b:
  diagnostics: [missing-owner]
  error: b has no owner

with create-objects a spec makes its objects as tundri does:
  after: &tundri |
    databases:
    - raw: {shared: no, meta: {data_retention_time_in_days: 3}}
    warehouses:
    - w: {size: x-small, meta: {warehouse_size: small, initially_suspended: true}}
    roles:
    - sysadmin:
    - r: {privileges: {databases: {read: [raw]}, schemas: {read: [raw.a, raw.public]}}}
    users:
    - u: {can_login: yes, meta: {password: one, default_role: r}}
  args: --create-objects
  diagnostics: [plain-password]
  sql: |
    USE ROLE SYSADMIN;
    CREATE DATABASE IF NOT EXISTS RAW DATA_RETENTION_TIME_IN_DAYS = 3;
    CREATE SCHEMA IF NOT EXISTS RAW.A;
    CREATE WAREHOUSE IF NOT EXISTS W WAREHOUSE_SIZE = SMALL INITIALLY_SUSPENDED = TRUE;
    USE ROLE SECURITYADMIN;
    CREATE ROLE IF NOT EXISTS R;
    CREATE USER IF NOT EXISTS U PASSWORD = 'one' DISABLED = FALSE DEFAULT_ROLE = R;
    GRANT USAGE ON DATABASE RAW TO ROLE R;
    GRANT USAGE ON SCHEMA RAW.A TO ROLE R;
    GRANT USAGE ON SCHEMA RAW.PUBLIC TO ROLE R;

it drops them, but never a schema, and takes back neither a password nor a retention:
  leaves: the schema, the password and the retention
  before: *tundri
  after: |
    databases:
    - raw:
    users:
    - u: {can_login: yes, meta: {default_role: r}}
  args: --create-objects --drop all
  diagnostics: [not-applied, create-only, dropped-but-named]
  sql: |
    USE ROLE SECURITYADMIN;
    DROP ROLE IF EXISTS R;
    USE ROLE SYSADMIN;
    DROP WAREHOUSE IF EXISTS W;

a name that Permifrost quotes keeps its case, and a wrong one stops the disabling:
  given: |
    CREATE DATABASE "raw-eu"; CREATE SCHEMA "raw-eu"."App"; CREATE TABLE "raw-eu"."App"."order"; CREATE SCHEMA "raw-eu".LOG;
    CREATE WAREHOUSE "load-wh"; CREATE INTEGRATION "S3_Lake"; CREATE ROLE "jo.doe"; CREATE ROLE LEAD;
    USE ROLE USERADMIN; CREATE USER "jo.doe@example.com"; CREATE USER ANN;
  after: |
    databases: [{raw-eu: {shared: no}}]
    warehouses: [{load-wh: {size: x-small}}]
    integrations: [{S3_Lake: {category: storage}}]
    roles:
    - jo.doe:
        warehouses: [load-wh]
        integrations: [S3_Lake]
        privileges: {databases: {read: [raw-eu]}, schemas: {read: [raw-eu.App, raw-eu.log]}, tables: {read: [raw-eu.App.order]}}
    - Lead: {member_of: [jo.doe]}
    users:
    - jo.doe@example.com: {can_login: no}
    - Ann: {can_login: yes, member_of: [lead], default_role: jo.doe, default_warehouse: load-wh, default_namespace: raw-eu.log}
  has: |
    ALTER USER "jo.doe@example.com" SET DISABLED = TRUE;
    ALTER USER IF EXISTS ANN SET DISABLED = FALSE DEFAULT_WAREHOUSE = "load-wh" DEFAULT_NAMESPACE = "raw-eu".LOG DEFAULT_ROLE = "jo.doe";
    GRANT ROLE "jo.doe" TO ROLE LEAD;
    GRANT USAGE ON SCHEMA "raw-eu".LOG TO ROLE "jo.doe";
    GRANT SELECT ON TABLE "raw-eu"."App"."order" TO ROLE "jo.doe";
    GRANT USAGE ON INTEGRATION "S3_Lake" TO ROLE "jo.doe";
    GRANT MONITOR, OPERATE, USAGE ON WAREHOUSE "load-wh" TO ROLE "jo.doe";

ignoring memberships leaves users alone, as in Permifrost:
  given: &plain |
    CREATE DATABASE RAW; CREATE SCHEMA RAW.APP_HR_PROD; CREATE DATABASE EXT FROM SHARE P.S; CREATE WAREHOUSE W;
    CREATE ROLE ORGADMIN; CREATE ROLE A; CREATE ROLE B; CREATE ROLE C; USE ROLE USERADMIN; CREATE USER U; CREATE USER V;
  after: |
    warehouses: [{w: {size: x-small}}]
    roles: [{a: {warehouses: [w]}}]
    users: [{u: {can_login: yes, member_of: [a]}}, {v: {can_login: no}}]
  args: --ignore-memberships
  sql: |
    USE ROLE SECURITYADMIN;
    GRANT MONITOR, OPERATE, USAGE ON WAREHOUSE W TO ROLE A;

the repair of a role that was defined twice grants what stays and revokes what goes:
  given: *plain
  undeployable: true
  before: "roles: [{a: {member_of: [b]}}, {b: {}}, {c: {}}, {a: {member_of: [c]}}]"
  after: "roles: [{a: {member_of: [b]}}, {b: {}}, {c: {}}]"
  sql: |
    USE ROLE SECURITYADMIN;
    GRANT ROLE B TO ROLE A;
    REVOKE ROLE C FROM ROLE A;

the repair of a pattern grants what Permifrost never did:
  undeployable: true
  before: |
    databases: [{raw: {shared: no}}]
    roles:
    - a: {privileges: {databases: {read: [raw]}, schemas: {read: [raw.app_*_prod]}}}
    - b: {privileges: {databases: {read: [raw]}, schemas: {read: [raw.app_hr_prod]}}}
  after: |
    databases: [{raw: {shared: no}}]
    roles:
    - a: {privileges: {databases: {read: [raw]}, schemas: {read: [raw.app_hr_prod]}}}
    - b: {privileges: {databases: {read: [raw]}, schemas: {read: [raw.app_hr_prod]}}}
  sql: |
    USE ROLE SECURITYADMIN;
    GRANT USAGE ON SCHEMA RAW.APP_HR_PROD TO ROLE A;

a removed pattern is not taken for revoked:
  given: *plain
  before: "{databases: [{raw: {}}], roles: [{a: {privileges: {databases: {read: [raw]}, schemas: {read: [raw.app_*]}}}}]}"
  after: "{databases: [{raw: {}}], roles: [{a: {privileges: {databases: {read: [raw]}}}}]}"
  diagnostics: [pattern]
  says: keeps it in any other
  sql: ""

a change of every table in a database depends on the cut-over:
  given: *plain
  before: "{databases: [{raw: {}}], roles: [{a: {privileges: {databases: {read: [raw]}, tables: {read: [raw.*.*]}}}}]}"
  after: "{databases: [{raw: {}}], roles: [{b: {privileges: {databases: {read: [raw]}, tables: {read: [raw.*.*]}}}}]}"
  diagnostics: [cut-over, cut-over]
  says: A may go on getting new tables in RAW
  has: |
    REVOKE SELECT ON FUTURE TABLES IN DATABASE RAW FROM ROLE A;

one role for the database and one for the schema is a warning:
  given: *plain
  after: |
    databases: [{raw: {shared: no}}]
    roles:
    - a: {privileges: {databases: {read: [raw]}}}
    - b: {privileges: {schemas: {read: [raw.app_hr_prod]}}}
    - c: {member_of: [a, b]}
  diagnostics: [missing-database]
  has: GRANT USAGE ON SCHEMA RAW.APP_HR_PROD TO ROLE B;
  lacks: DATABASE RAW TO ROLE B

an empty default, ORGADMIN and the owner of a shared database are all stated:
  given: *plain
  after: |
    databases: [{ext: {shared: yes}}]
    roles: [{accountadmin: {member_of: [orgadmin, sysadmin]}}, {a: {owns: {databases: [ext]}}}]
    users: [{u: {can_login: yes, default_role: ""}}]
  sql: |
    USE ROLE SECURITYADMIN;
    ALTER USER IF EXISTS U SET DISABLED = FALSE DEFAULT_ROLE = '';
    GRANT ROLE ORGADMIN TO ROLE ACCOUNTADMIN;
    GRANT OWNERSHIP ON DATABASE EXT TO ROLE A COPY CURRENT GRANTS;

tundra states every user's type and secondary roles:
  given: *plain
  after: |
    users:
    - u: {can_login: yes, default_secondary_roles: [all]}
    - v: {can_login: yes, type: service, has_password: yes}
  args: --input-format tundra
  diagnostics: [likely-refused]
  sql: |
    USE ROLE SECURITYADMIN;
    ALTER USER IF EXISTS U SET TYPE = PERSON DISABLED = FALSE DEFAULT_SECONDARY_ROLES = ('ALL');
    ALTER USER IF EXISTS V SET TYPE = LEGACY_SERVICE DISABLED = FALSE DEFAULT_SECONDARY_ROLES = ();

a service does not become a person by losing a line:
  given: *plain
  leaves: the type
  before: "users: [{u: {can_login: yes, type: service}}]"
  after: "users: [{u: {can_login: yes}}]"
  diagnostics: [not-applied]
  sql: ""
  rollback: ""

tundri unsets a removed key pair and nothing else:
  undeployable: true
  before: "users: [{u: {can_login: no, meta: {network_policy: office, rsa_public_key: MIIB}}}]"
  after: "users: [{u: {}}]"
  args: --create-objects
  diagnostics: [not-applied, not-applied]
  sql: |
    USE ROLE SECURITYADMIN;
    ALTER USER IF EXISTS U UNSET RSA_PUBLIC_KEY;

can_login overrules meta:
  after: "users: [{u: {can_login: no, meta: {disabled: false}}}]"
  args: --create-objects
  has: CREATE USER IF NOT EXISTS U DISABLED = TRUE;
