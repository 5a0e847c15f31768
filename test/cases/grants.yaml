hierarchies, external roles and direct grants, each by the role that may give it:
  given: CREATE INTEGRATION S3_LAKE; CREATE DATABASE SNOWFLAKE; CREATE DATABASE ROLE SNOWFLAKE.CORTEX_USER;
  before: |
    config: &config {database: "{db}_{env}", fn_role: "{role}_{env}"}
    databases: {SALES: {schemas: {ORDERS: }}}
    roles: {ANALYST: , LEAD: }
  after: |
    config: {database: "{db}_{env}", fn_role: "{role}_{env}"}
    databases: {SALES: {schemas: {ORDERS: }}}
    roles:
      ANALYST:
      LEAD:
        roles: [ANALYST]
        external_roles: [SNOWFLAKE.CORTEX_USER]
        grants:
          account: [execute task]
          integration S3_LAKE: [usage]
          future tables in database SALES: [select]
          schema sales.orders: [usage with grant option, monitor]
  hazards: [admin-access, elevated-role]
  sql: |
    USE ROLE SECURITYADMIN;
    GRANT DATABASE ROLE SNOWFLAKE.CORTEX_USER TO ROLE LEAD_DEV;
    USE ROLE USERADMIN;
    GRANT ROLE ANALYST_DEV TO ROLE LEAD_DEV;
    USE ROLE SECURITYADMIN;
    GRANT SELECT ON FUTURE TABLES IN DATABASE SALES_DEV TO ROLE LEAD_DEV;
    GRANT USAGE ON INTEGRATION S3_LAKE TO ROLE LEAD_DEV;
    USE ROLE SYSADMIN;
    GRANT MONITOR ON SCHEMA SALES_DEV.ORDERS TO ROLE LEAD_DEV;
    GRANT USAGE ON SCHEMA SALES_DEV.ORDERS TO ROLE LEAD_DEV WITH GRANT OPTION;
    USE ROLE ACCOUNTADMIN;
    GRANT EXECUTE TASK ON ACCOUNT TO ROLE LEAD_DEV;

single objects, with quoted names and argument types:
  undeployable: true # They do not exist in the model.
  after: |
    databases: {D: {schemas: {S: {managed: true}}}}
    roles:
      R:
        grants:
          table D.S."my table": select
          function d.s.f(varchar,number(38, 0)): usage
          materialized_view D.S.MV: [ownership]
          tag D.S.T: all
  has: |
    GRANT SELECT ON TABLE D.S."my table" TO ROLE R;
    GRANT USAGE ON FUNCTION D.S.F(VARCHAR, NUMBER(38, 0)) TO ROLE R;
    GRANT OWNERSHIP ON VIEW D.S.MV TO ROLE R COPY CURRENT GRANTS;
    GRANT APPLY, READ ON TAG D.S.T TO ROLE R;
  lacks: SECURITYADMIN

a database-wide future grant is repeated where a schema's own would hide it:
  before: |
    databases: {D: {schemas: {S: {managed: true, acc_roles: {R: }}, OTHER: }}}
    roles: {AUDIT: {grants: {future tables in database D: select, future views in database D: select}}}
  after: |
    databases: {D: {schemas: {S: {managed: true, acc_roles: {R: {table: insert}}}, OTHER: }}}
    roles: {AUDIT: {grants: {future tables in database D: select, future views in database D: select}}}
  args: -F
  sql: |
    USE ROLE SYSADMIN;
    GRANT INSERT ON FUTURE TABLES IN SCHEMA D.S TO DATABASE ROLE D.S_R;
    GRANT SELECT ON FUTURE TABLES IN SCHEMA D.S TO ROLE AUDIT;
  rollback: |
    USE ROLE SYSADMIN;
    REVOKE INSERT ON FUTURE TABLES IN SCHEMA D.S FROM DATABASE ROLE D.S_R;
    REVOKE INSERT ON ALL TABLES IN SCHEMA D.S FROM DATABASE ROLE D.S_R;
    REVOKE SELECT ON FUTURE TABLES IN SCHEMA D.S FROM ROLE AUDIT;

removing a future grant also takes what it produced:
  before: "{databases: {D: }, roles: {R: {grants: {future tables in database D: select}}}}"
  after: "{databases: {D: }, roles: {R: }}"
  sql: |
    USE ROLE SECURITYADMIN;
    REVOKE SELECT ON FUTURE TABLES IN DATABASE D FROM ROLE R;
    USE ROLE SYSADMIN;
    REVOKE SELECT ON ALL TABLES IN DATABASE D FROM ROLE R;

a wide revoke gives back the narrow grant that stays:
  before: "{databases: {D: {schemas: {S: }}}, roles: {R: {grants: {all tables in database D: select, all tables in schema D.S: all}}}}"
  after: "{databases: {D: {schemas: {S: }}}, roles: {R: {grants: {all tables in schema D.S: all}}}}"
  sql: |
    USE ROLE SYSADMIN;
    REVOKE SELECT ON ALL TABLES IN DATABASE D FROM ROLE R;
    GRANT SELECT ON ALL TABLES IN SCHEMA D.S TO ROLE R;

a narrow grant that a wide one covers is not revoked:
  before: "{databases: {D: {schemas: {S: }}}, roles: {R: {grants: {all tables in database D: select, table D.S.T: select}}}}"
  after: "{databases: {D: {schemas: {S: }}}, roles: {R: {grants: {all tables in database D: select}}}}"
  undeployable: true # The table does not exist in the model.
  sql: ""

only the grant option is revoked when the privilege stays:
  before: "{warehouses: {W: }, roles: {R: {grants: {warehouse W: {privileges: [usage], grant_option: true}}}}}"
  after: "{warehouses: {W: }, roles: {R: {grants: {warehouse W: [usage]}}}}"
  sql: |
    USE ROLE SYSADMIN;
    REVOKE GRANT OPTION FOR USAGE ON WAREHOUSE W FROM ROLE R;
  rollback: |
    USE ROLE SYSADMIN;
    GRANT USAGE ON WAREHOUSE W TO ROLE R WITH GRANT OPTION;

a new schema gets what an earlier ON ALL would have given it:
  before: "{databases: {D: }, roles: {R: {grants: {all schemas in database D: usage}}}}"
  after: "{databases: {D: {schemas: {S: }}}, roles: {R: {grants: {all schemas in database D: usage}}}}"
  sql: |
    USE ROLE SYSADMIN;
    CREATE SCHEMA IF NOT EXISTS D.S;
    GRANT USAGE ON SCHEMA D.S TO ROLE R;

a role that holds dbadm is not also granted to it, and whoever gets it gains admin access:
  before: "{roles: {DBA: {external_roles: [SYSADMIN]}}, users: {U: }}"
  after: "{roles: {DBA: {external_roles: [SYSADMIN]}}, users: {U: {roles: [DBA]}}}"
  hazards: [admin-access]
  has: GRANT ROLE DBA TO USER U;

an external default role is literal:
  after: '{config: {fn_role: "RL_{role}"}, users: {U: {external_roles: [sysadmin], default_role: sysadmin}}}'
  has: CREATE USER IF NOT EXISTS U DEFAULT_ROLE = SYSADMIN;

grants that Snowflake does not have:
  after: |
    databases: {D: {schemas: {S: }}}
    imports: {I: {provider: p, share: s}}
    roles:
      A: {roles: [B]}
      B:
        roles: [A]
        grants:
          all pipes in schema D.S: monitor
          future tags in database D: apply
          table D.T: select
          everything: all
          database I: usage
          function D.S.F: usage
          role A: usage
  diagnostics:
    [
      role-cycle,
      impossible-grant,
      impossible-grant,
      undeclared,
      bad-name,
      bad-value,
      impossible-grant,
      bad-name,
      unknown-privilege,
      impossible-grant,
    ]
  error: A > B > A

a database role can span schemas:
  after: |
    databases:
      D:
        schemas: {S: {managed: true}}
        database_roles:
          BASE: {grants: {schema D.S: usage}}
          WIDE: {roles: [BASE], grants: {all tables in database D: select}}
    roles: {R: {acc_roles: {D: WIDE}}}
  has: |
    GRANT DATABASE ROLE D.BASE TO DATABASE ROLE D.WIDE;
    GRANT DATABASE ROLE D.WIDE TO ROLE R;
    GRANT SELECT ON ALL TABLES IN DATABASE D TO DATABASE ROLE D.WIDE;
