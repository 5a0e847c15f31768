a managed schema deploys with dbadm and secadm alone, and no role is used before it exists:
  after: |
    config: {secadm: "{env}_SEC", dbadm: "{env}_SYS", database: "{db}_{env}", fn_role: "{role}_{env}"}
    databases:
      sales:
        schemas:
          orders:
            managed: yes
            acc_roles:
              r: {table: [select]}
              rw: {role: [r], tables: [update, insert], schema: [create table]}
    roles:
      analyst: {acc_roles: {sales.orders: r}, users: [u1]}
    users: {u1: }
  args: --env prod
  hazards: []
  sql: |
    USE ROLE PROD_SYS;
    CREATE DATABASE IF NOT EXISTS SALES_PROD;
    CREATE SCHEMA IF NOT EXISTS SALES_PROD.ORDERS WITH MANAGED ACCESS;
    GRANT CREATE DATABASE ROLE, USAGE ON DATABASE SALES_PROD TO ROLE PROD_SEC;
    USE ROLE PROD_SEC;
    CREATE ROLE IF NOT EXISTS ANALYST_PROD;
    CREATE DATABASE ROLE IF NOT EXISTS SALES_PROD.ORDERS_R;
    CREATE DATABASE ROLE IF NOT EXISTS SALES_PROD.ORDERS_RW;
    CREATE USER IF NOT EXISTS U1;
    GRANT DATABASE ROLE SALES_PROD.ORDERS_R TO DATABASE ROLE SALES_PROD.ORDERS_RW;
    GRANT DATABASE ROLE SALES_PROD.ORDERS_R TO ROLE ANALYST_PROD;
    GRANT DATABASE ROLE SALES_PROD.ORDERS_R TO ROLE PROD_SYS;
    GRANT DATABASE ROLE SALES_PROD.ORDERS_RW TO ROLE PROD_SYS;
    GRANT ROLE ANALYST_PROD TO ROLE PROD_SYS;
    GRANT ROLE ANALYST_PROD TO USER U1;
    USE ROLE PROD_SYS;
    GRANT USAGE ON DATABASE SALES_PROD TO DATABASE ROLE SALES_PROD.ORDERS_R;
    GRANT USAGE ON SCHEMA SALES_PROD.ORDERS TO DATABASE ROLE SALES_PROD.ORDERS_R;
    GRANT SELECT ON FUTURE TABLES IN SCHEMA SALES_PROD.ORDERS TO DATABASE ROLE SALES_PROD.ORDERS_R;
    GRANT SELECT ON ALL TABLES IN SCHEMA SALES_PROD.ORDERS TO DATABASE ROLE SALES_PROD.ORDERS_R;
    GRANT CREATE TABLE ON SCHEMA SALES_PROD.ORDERS TO DATABASE ROLE SALES_PROD.ORDERS_RW;
    GRANT INSERT, UPDATE ON FUTURE TABLES IN SCHEMA SALES_PROD.ORDERS TO DATABASE ROLE SALES_PROD.ORDERS_RW;
    GRANT INSERT, UPDATE ON ALL TABLES IN SCHEMA SALES_PROD.ORDERS TO DATABASE ROLE SALES_PROD.ORDERS_RW;

future grants in an ordinary schema take MANAGE GRANTS, and pipes have no ON ALL:
  after: |
    databases: {D: {schemas: {S: {acc_roles: {R: {pipe: [monitor], file_formats: [usage]}}}}}}
  hazards: [elevated-role]
  sql: |
    USE ROLE SYSADMIN;
    CREATE DATABASE IF NOT EXISTS D;
    CREATE SCHEMA IF NOT EXISTS D.S;
    GRANT CREATE DATABASE ROLE, USAGE ON DATABASE D TO ROLE USERADMIN;
    USE ROLE USERADMIN;
    CREATE DATABASE ROLE IF NOT EXISTS D.S_R;
    GRANT DATABASE ROLE D.S_R TO ROLE SYSADMIN;
    USE ROLE SECURITYADMIN;
    GRANT USAGE ON FUTURE FILE FORMATS IN SCHEMA D.S TO DATABASE ROLE D.S_R;
    GRANT MONITOR ON FUTURE PIPES IN SCHEMA D.S TO DATABASE ROLE D.S_R;
    USE ROLE SYSADMIN;
    GRANT USAGE ON DATABASE D TO DATABASE ROLE D.S_R;
    GRANT USAGE ON SCHEMA D.S TO DATABASE ROLE D.S_R;
    GRANT USAGE ON ALL FILE FORMATS IN SCHEMA D.S TO DATABASE ROLE D.S_R;

only-future skips ON ALL:
  after: &reader |
    databases: {D: {schemas: {S: {managed: true, acc_roles: {R: {table: [select]}}}}}}
  args: --futures-only
  has: GRANT SELECT ON FUTURE TABLES IN SCHEMA D.S TO DATABASE ROLE D.S_R;
  lacks: ON ALL

a flag beats the file's options:
  after: |
    options: {only-future: on}
    databases: {D: {schemas: {S: {managed: true, acc_roles: {R: {table: [select]}}}}}}
  args: --no-only-future
  has: GRANT SELECT ON ALL TABLES IN SCHEMA D.S TO DATABASE ROLE D.S_R;

ownership and ALL each stand alone:
  after: |
    databases: {D: {schemas: {S: {managed: true, acc_roles: {O: {table: [ownership, select], view: [all, select], database: [all]}}}}}}
  has: |
    GRANT SELECT ON ALL TABLES IN SCHEMA D.S TO DATABASE ROLE D.S_O;
    GRANT OWNERSHIP ON FUTURE TABLES IN SCHEMA D.S TO DATABASE ROLE D.S_O COPY CURRENT GRANTS;
    GRANT OWNERSHIP ON ALL TABLES IN SCHEMA D.S TO DATABASE ROLE D.S_O COPY CURRENT GRANTS;
    GRANT ALL PRIVILEGES ON ALL VIEWS IN SCHEMA D.S TO DATABASE ROLE D.S_O;
    GRANT CREATE SCHEMA, MODIFY, MONITOR, USAGE ON DATABASE D TO DATABASE ROLE D.S_O;
  lacks: SELECT ON \w+ VIEWS

PUBLIC is altered and never created:
  after: |
    databases: {D: {schemas: {public: {managed: true, comment: Landing, data_retention_time_in_days: 0}}}}
  sql: |
    USE ROLE SYSADMIN;
    CREATE DATABASE IF NOT EXISTS D;
    ALTER SCHEMA IF EXISTS D.PUBLIC SET DATA_RETENTION_TIME_IN_DAYS = 0 COMMENT = 'Landing';
    GRANT CREATE DATABASE ROLE, USAGE ON DATABASE D TO ROLE USERADMIN;
    USE ROLE ACCOUNTADMIN;
    ALTER SCHEMA IF EXISTS D.PUBLIC ENABLE MANAGED ACCESS;

tags stand in parentheses, where each kind documents them:
  after: |
    x-tags: &tags {tags: {gov.t.owner: Data's team, GOV.T.COST: 007}}
    databases: {D: {<<: *tags, transient: true, comment: c, schemas: {S: {acc_roles: {R: *tags}}}}}
    imports: {I: {<<: *tags, provider: org.acct, share: feed}}
    warehouses: {W: {<<: *tags, statement_timeout_in_seconds: 60, warehouse_size: 2X-Large}}
    compute_pools: {P: {<<: *tags, comment: c, minNodes: 2, instanceFamily: gpu_nv_s}}
  has: |
    CREATE TRANSIENT DATABASE IF NOT EXISTS D COMMENT = 'c' WITH TAG (GOV.T.COST = '007', GOV.T.OWNER = 'Data''s team');
    CREATE DATABASE IF NOT EXISTS I FROM SHARE ORG.ACCT.FEED;
    ALTER DATABASE I SET TAG GOV.T.COST = '007', GOV.T.OWNER = 'Data''s team';
    CREATE WAREHOUSE IF NOT EXISTS W WAREHOUSE_SIZE = XXLARGE WITH TAG (GOV.T.COST = '007', GOV.T.OWNER = 'Data''s team') STATEMENT_TIMEOUT_IN_SECONDS = 60;
    CREATE COMPUTE POOL IF NOT EXISTS P MIN_NODES = 2 MAX_NODES = 2 INSTANCE_FAMILY = GPU_NV_S WITH TAG (GOV.T.COST = '007', GOV.T.OWNER = 'Data''s team') COMMENT = 'c';
    CREATE DATABASE ROLE IF NOT EXISTS D.S_R;
    ALTER DATABASE ROLE IF EXISTS D.S_R SET TAG GOV.T.COST = '007', GOV.T.OWNER = 'Data''s team';

names are upper-cased, and quoted when they need it:
  after: |
    users: {a.b@example.com: , '"MixedCase"': , order: , 007: , my-bot: , a$$b: , 'say "hi"': , __proto__: , no: }
  sql: |
    USE ROLE USERADMIN;
    CREATE USER IF NOT EXISTS "007";
    CREATE USER IF NOT EXISTS "A$$B";
    CREATE USER IF NOT EXISTS "A.B@EXAMPLE.COM";
    CREATE USER IF NOT EXISTS "MY-BOT";
    CREATE USER IF NOT EXISTS "MixedCase";
    CREATE USER IF NOT EXISTS "ORDER";
    CREATE USER IF NOT EXISTS "SAY ""HI""";
    CREATE USER IF NOT EXISTS NO;
    CREATE USER IF NOT EXISTS __PROTO__;

text stays text, whatever client runs it:
  after: |
    users:
      U:
        last_name: deVries
        first_name: "'Jo''s'"
        display_name: "'); DROP USER X; --"
        comment: "'C:\\new' &name <% x %> {{ y }}\n!system ls"
  sql: |
    USE ROLE USERADMIN;
    CREATE USER IF NOT EXISTS U DISPLAY_NAME = '''); DROP USER X; --' FIRST_NAME = 'Jo''s' LAST_NAME = 'deVries' COMMENT = '''C:\\new'' \x26name \x3c% x %> \x7b\x7b y }}\n!system ls';

unknown properties pass through by their shape:
  undeployable: true
  after: |
    users:
      U:
        properties:
          a_word: economy
          b_list: [x, 1]
          c_text: two words
          d_literal: "'a&b'"
          e_sql_list: ('a', b.c)
          f_broken: ('a'); DROP USER X; SELECT ('b')
          g_digits: 007
          h_number: 1.5
        default_secondary_roles: ('all')
        disable_mfa: true
  sql: |
    USE ROLE USERADMIN;
    CREATE USER IF NOT EXISTS U DEFAULT_SECONDARY_ROLES = ('ALL') A_WORD = ECONOMY B_LIST = ('x', 1) C_TEXT = 'two words' D_LITERAL = 'a\x26b' E_SQL_LIST = ('a', B.C) F_BROKEN = '(''a''); DROP USER X; SELECT (''b'')' G_DIGITS = '007' H_NUMBER = 1.5;
    ALTER USER IF EXISTS U SET DISABLE_MFA = TRUE;

env_acc_roles replaces acc_roles whole:
  after: |
    warehouses: {A: &w {acc_roles: {U: {warehouse: [usage]}}}, B: *w}
    roles: {R: {acc_roles: {A: U}, env_acc_roles: {qa: {B: U}}}}
  env: { SFENV: Qa }
  has: GRANT ROLE _B_U TO ROLE R;
  lacks: _A_U TO ROLE R;

apps and defaults go through the templates, and user names do not:
  after: |
    config: {app_id: "APP_{env}_{app}", fn_role: "RL_{env}_{role}", warehouse: "WH_{wh}", database: "{db}_{env}", schema: "{db}_{sch}"}
    databases: {D: {schemas: {S: }}}
    warehouses: {W: }
    roles: {sysadmin: {apps: [etl]}}
    apps: {etl: {default_role: sysadmin, default_warehouse: w, default_namespace: d.s}}
    users: {etl: {default_namespace: d}}
  has: |
    CREATE USER IF NOT EXISTS APP_DEV_ETL DEFAULT_WAREHOUSE = WH_W DEFAULT_NAMESPACE = D_DEV.D_S DEFAULT_ROLE = RL_DEV_SYSADMIN;
    CREATE USER IF NOT EXISTS ETL DEFAULT_NAMESPACE = D_DEV;
    GRANT ROLE RL_DEV_SYSADMIN TO USER APP_DEV_ETL;

an import gives its roles IMPORTED PRIVILEGES:
  after: |
    imports: {FEED: {provider: ab12345, share: prices, roles: [R]}}
    roles: {R: }
  sql: |
    USE ROLE SYSADMIN;
    CREATE DATABASE IF NOT EXISTS FEED FROM SHARE AB12345.PRICES;
    USE ROLE USERADMIN;
    CREATE ROLE IF NOT EXISTS R;
    GRANT ROLE R TO ROLE SYSADMIN;
    USE ROLE SYSADMIN;
    GRANT IMPORTED PRIVILEGES ON DATABASE FEED TO ROLE R;

what is made elsewhere is only granted, by grantadm:
  given: CREATE WAREHOUSE W; CREATE ROLE _W_U; CREATE ROLE R; CREATE USER U;
  after: |
    options: {create_users: no, create_roles: no, create_warehouse: no}
    warehouses: {W: {warehouse_size: large, acc_roles: {U: {warehouse: [usage]}}}}
    roles: {R: {acc_roles: {W: U}}}
    users: {U: {roles: [R], comment: unused}}
  sql: |
    USE ROLE SECURITYADMIN;
    GRANT ROLE _W_U TO ROLE R;
    GRANT ROLE R TO USER U;
    GRANT USAGE ON WAREHOUSE W TO ROLE _W_U;

a schema can be made in someone else's database:
  given: CREATE DATABASE D;
  after: |
    databases: {D: {create: false, schemas: {S: {acc_roles: {R: }}}}}
  sql: |
    USE ROLE SECURITYADMIN;
    GRANT CREATE SCHEMA, USAGE ON DATABASE D TO ROLE SYSADMIN;
    GRANT CREATE DATABASE ROLE, USAGE ON DATABASE D TO ROLE USERADMIN;
    USE ROLE SYSADMIN;
    CREATE SCHEMA IF NOT EXISTS D.S;
    USE ROLE USERADMIN;
    CREATE DATABASE ROLE IF NOT EXISTS D.S_R;
    GRANT DATABASE ROLE D.S_R TO ROLE SYSADMIN;
    USE ROLE SECURITYADMIN;
    GRANT USAGE ON DATABASE D TO DATABASE ROLE D.S_R;
    USE ROLE SYSADMIN;
    GRANT USAGE ON SCHEMA D.S TO DATABASE ROLE D.S_R;

a system role is never created or granted to itself:
  after: |
    roles: {SYSADMIN: {users: [U]}, PUBLIC: {users: [U]}}
    users: {U: }
  hazards: [admin-access, elevated-role]
  sql: |
    USE ROLE USERADMIN;
    CREATE USER IF NOT EXISTS U;
    USE ROLE SECURITYADMIN;
    GRANT ROLE SYSADMIN TO USER U;

admin roles get just what the rules need:
  after: |
    config: {secadm: SEC, sysadm: SYS}
    imports: {I: {provider: p, share: s}}
    roles: {R: {tags: {G.T.X: y}}}
  args: --admin-roles
  sql: |
    USE ROLE USERADMIN;
    CREATE ROLE IF NOT EXISTS SEC;
    GRANT ROLE SEC TO ROLE USERADMIN;
    CREATE ROLE IF NOT EXISTS SYS;
    GRANT ROLE SYS TO ROLE SYSADMIN;
    USE ROLE ACCOUNTADMIN;
    GRANT APPLY TAG, CREATE ROLE ON ACCOUNT TO ROLE SEC;
    GRANT CREATE DATABASE, IMPORT SHARE ON ACCOUNT TO ROLE SYS;

the default admin roles need nothing for ordinary rules:
  after: *reader
  args: --admin-roles
  sql: ""

JSON is read like YAML:
  after: '{"Warehouses": {"w": {"Auto_Suspend": null, "auto_resume": "No", "warehouse_type": "snowpark-optimized"}}}'
  sql: |
    USE ROLE SYSADMIN;
    CREATE WAREHOUSE IF NOT EXISTS W WAREHOUSE_TYPE = 'SNOWPARK-OPTIMIZED' AUTO_SUSPEND = NULL AUTO_RESUME = FALSE;

merge keys yield to own keys in any letter case, and to earlier merges:
  after: |
    defaults:
      a: &a {Comment: from a, auto_suspend: 1}
      b: &b {auto_suspend: 2, auto_resume: false}
    warehouses: {W: {<<: [*a, *b], comment: own}}
  sql: |
    USE ROLE SYSADMIN;
    CREATE WAREHOUSE IF NOT EXISTS W AUTO_SUSPEND = 1 AUTO_RESUME = FALSE COMMENT = 'own';

a file of comments is empty:
  after: "# nothing yet\n---\n"
  diagnostics: [empty-input]
  sql: ""
