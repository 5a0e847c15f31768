# Policies, integrations, the account, and the newer forms of grant.

dbadm gets the integration before its stage is made:
  after: |
    storage_integrations: {LAKE: {storage_provider: gcs, storage_allowed_locations: ["gcs://a"]}}
    databases: {D: {schemas: {S: {stages: {X: {url: "gcs://a", storage_integration: LAKE}}}}}}
  has: |
    CREATE STORAGE INTEGRATION IF NOT EXISTS LAKE TYPE = EXTERNAL_STAGE STORAGE_PROVIDER = 'GCS' ENABLED = TRUE STORAGE_ALLOWED_LOCATIONS = ('gcs://a');
    GRANT USAGE ON INTEGRATION LAKE TO ROLE SYSADMIN;
    CREATE STAGE IF NOT EXISTS D.S.X URL = 'gcs://a' STORAGE_INTEGRATION = LAKE;

an integration outlasts the schema whose stage is on it:
  before: |
    storage_integrations: {LAKE: {storage_provider: gcs, storage_allowed_locations: ["gcs://a"]}}
    databases: {D: {schemas: {S: {stages: {X: {url: "gcs://a", storage_integration: LAKE}}}}}}
  after: "databases: {D: }"
  args: --drop all
  sql: |
    USE ROLE SYSADMIN;
    DROP SCHEMA IF EXISTS D.S;
    USE ROLE ACCOUNTADMIN;
    DROP INTEGRATION IF EXISTS LAKE;

an integration is not made anew for another provider, even under --drop all:
  before: "storage_integrations: {LAKE: {storage_provider: gcs, storage_allowed_locations: ['gcs://a']}}"
  after: "storage_integrations: {LAKE: {storage_provider: azure, azure_tenant_id: t, storage_allowed_locations: ['azure://a']}}"
  args: --drop all
  diagnostics: [needs-recreate]
  leaves: it stays as it was
  sql: |
    USE ROLE ACCOUNTADMIN;
    -- DROP INTEGRATION IF EXISTS LAKE;

a user gets its own policy before the account gets a strict one, and gives it up after:
  before: |
    databases: {D: {schemas: {S: {authentication_policies: {MFA: {mfa_enrollment: required}, KEYS: }}}}}
    users: {U: }
  after: |
    databases: {D: {schemas: {S: {authentication_policies: {MFA: {mfa_enrollment: required}, KEYS: }}}}}
    users: {U: {authentication_policy: D.S.KEYS}}
    account: {authentication_policy: D.S.MFA}
  sql: |
    USE ROLE ACCOUNTADMIN;
    ALTER USER IF EXISTS U SET AUTHENTICATION POLICY D.S.KEYS FORCE;
    ALTER ACCOUNT SET AUTHENTICATION POLICY D.S.MFA FORCE;
  rollback: |
    USE ROLE ACCOUNTADMIN;
    ALTER ACCOUNT UNSET AUTHENTICATION POLICY;
    ALTER USER IF EXISTS U UNSET AUTHENTICATION POLICY;

a policy stays while a user that is left behind has it:
  before: |
    databases: {D: {schemas: {S: {password_policies: {P: }}}}}
    users: {U: {password_policy: D.S.P}}
  after: "databases: {D: {schemas: {S: }}}"
  has: |
    -- DROP USER IF EXISTS U;
    -- DROP PASSWORD POLICY IF EXISTS D.S.P;

a session policy names a system role as it is, and a declared one by its template:
  after: |
    config: {fn_role: "{role}_{env}"}
    roles: {R: }
    databases: {D: {schemas: {S: {session_policies: {P: {blocked_secondary_roles: [ACCOUNTADMIN, R]}}}}}}
  has: CREATE SESSION POLICY IF NOT EXISTS D.S.P BLOCKED_SECONDARY_ROLES = (ACCOUNTADMIN, R_DEV);

a SCIM role is named as it is stored:
  after: |
    roles: {okta-sync: }
    security_integrations: {I: {type: scim, scim_client: okta, run_as_role: okta-sync}}
  has: CREATE SECURITY INTEGRATION IF NOT EXISTS I TYPE = SCIM ENABLED = TRUE SCIM_CLIENT = 'OKTA' RUN_AS_ROLE = 'OKTA-SYNC';

one masking policy takes another's place on a tag, and then the old one goes:
  before: |
    databases: {D: {schemas: {S: {masking_policies: {A: {arguments: {v: string}, body: v}}, tag_definitions: {T: {masking_policies: [D.S.A]}}}}}}
  after: |
    databases: {D: {schemas: {S: {masking_policies: {B: {arguments: {w: text}, body: w}}, tag_definitions: {T: {masking_policies: [D.S.B]}}}}}}
  diagnostics: []
  has: |
    ALTER TAG IF EXISTS D.S.T SET MASKING POLICY D.S.B FORCE;
    DROP MASKING POLICY IF EXISTS D.S.A;
  lacks: UNSET

a body changes in place, before anyone is let in:
  before: |
    databases: {D: {schemas: {S: {row_access_policies: {P: {arguments: {n: int}, body: "true"}}}}}}
    roles: {R: }
  after: |
    databases: {D: {schemas: {S: {row_access_policies: {P: {arguments: {n: number}, body: n > 0}}}}}}
    roles: {R: {grants: {database D: [usage]}}}
  sql: |
    USE ROLE SYSADMIN;
    ALTER ROW ACCESS POLICY IF EXISTS D.S.P SET BODY -> n > 0;
    GRANT USAGE ON DATABASE D TO ROLE R;

switching to inherited grants turns the feature on, grants, and only then revokes:
  before: |
    databases: {D: {schemas: {S: {acc_roles: {R: {table: [select]}}}}}}
  after: |
    options: {bulk_grants: inherited}
    account: {parameters: {feature_rbac_inherited_grants: enabled}}
    databases: {D: {schemas: {S: {acc_roles: {R: {table: [select]}}}}}}
  sql: |
    USE ROLE ACCOUNTADMIN;
    ALTER ACCOUNT SET FEATURE_RBAC_INHERITED_GRANTS = 'ENABLED';
    USE ROLE SECURITYADMIN;
    GRANT INHERITED SELECT ON ALL TABLES IN SCHEMA D.S TO DATABASE ROLE D.S_R;
    REVOKE SELECT ON FUTURE TABLES IN SCHEMA D.S FROM DATABASE ROLE D.S_R;
    USE ROLE SYSADMIN;
    REVOKE SELECT ON ALL TABLES IN SCHEMA D.S FROM DATABASE ROLE D.S_R;

inherited privileges share a statement, and the parameter is mentioned:
  after: |
    databases: {D: }
    roles: {R: {grants: {inherited tables in database D: [select, references]}}}
  diagnostics: [parameter-needed]
  has: GRANT INHERITED REFERENCES, SELECT ON ALL TABLES IN DATABASE D TO ROLE R;

a user's own privilege, an application's role, and a role in a share:
  after: |
    databases: {D: {database_roles: {SHARED: }}}
    shares: {P: {database_roles: [D.SHARED]}}
    users: {U: {grants: {database D: [usage]}, application_roles: [SNOWFLAKE.EVENTS_VIEWER]}}
  beyond_model: the model has no application SNOWFLAKE
  has: |
    GRANT USAGE ON DATABASE D TO USER U;
    GRANT APPLICATION ROLE SNOWFLAKE.EVENTS_VIEWER TO USER U;
    GRANT USAGE ON DATABASE D TO SHARE P;
    GRANT DATABASE ROLE D.SHARED TO SHARE P;

a parameter that moves from an sql entry into the rules is not unset by the entry's down:
  before: |
    sql: {zone: {as: acctadm, up: ALTER ACCOUNT SET TIMEZONE = 'UTC', down: ALTER ACCOUNT UNSET TIMEZONE, holds_data: false}}
  after: "account: {parameters: {timezone: UTC}}"
  diagnostics: [down-skipped]
  sql: |
    USE ROLE ACCOUNTADMIN;
    ALTER ACCOUNT SET TIMEZONE = 'UTC';

a secret's value in the file is refused:
  after: "databases: {D: {schemas: {S: {secrets: {X: {type: generic_string, secret_string: hunter2}}}}}}"
  diagnostics: [bad-value]
  error: "!secret"

a secret's statement has its value:
  after: "databases: {D: {schemas: {S: {secrets: {X: {type: password, username: u, password: !secret PW}}}}}}"
  env: { PW: hunter2 }
  has: CREATE SECRET IF NOT EXISTS D.S.X TYPE = PASSWORD USERNAME = 'u' PASSWORD = 'hunter2';

a setting that moves into an sql entry is not unset after it:
  before: "account: {parameters: {timezone: UTC}}"
  after: |
    sql: {zone: {as: acctadm, up: ALTER ACCOUNT SET TIMEZONE = 'UTC', down: ALTER ACCOUNT UNSET TIMEZONE}}
  sql: |
    USE ROLE ACCOUNTADMIN;
    ALTER ACCOUNT SET TIMEZONE = 'UTC';

masking that moves from an sql entry into the rules stays on:
  before: |
    databases: {D: {schemas: {S: {masking_policies: {M: {arguments: {v: string}, body: v}}, tag_definitions: {T: }}}}}
    sql: {a: {as: acctadm, up: ALTER TAG D.S.T SET MASKING POLICY D.S.M, down: ALTER TAG D.S.T UNSET MASKING POLICY D.S.M, holds_data: false}}
  after: |
    databases: {D: {schemas: {S: {masking_policies: {M: {arguments: {v: string}, body: v}}, tag_definitions: {T: {masking_policies: [D.S.M]}}}}}}
  diagnostics: [down-skipped, admin-roles-needed]
  beyond_model: the entry has no FORCE, and so cannot run again in the rollback
  sql: |
    USE ROLE SYSADMIN;
    ALTER TAG IF EXISTS D.S.T SET MASKING POLICY D.S.M FORCE;

a policy that moves from an sql entry into the rules gets their body:
  before: |
    databases: {D: {schemas: {S: }}}
    sql: {a: {up: "CREATE MASKING POLICY IF NOT EXISTS D.S.M AS (V STRING) RETURNS STRING -> V", down: DROP MASKING POLICY D.S.M}}
  after: |
    databases: {D: {schemas: {S: {masking_policies: {M: {arguments: {v: string}, body: "null"}}}}}}
  diagnostics: [adopted, down-skipped]
  has: ALTER MASKING POLICY IF EXISTS D.S.M SET BODY -> null;

the policy for all services is not the account's own:
  before: |
    databases: {D: {schemas: {S: {authentication_policies: {P: , K: }}}}}
    account: {authentication_policy: D.S.P}
    sql:
      a:
        as: acctadm
        up: ALTER ACCOUNT SET AUTHENTICATION POLICY D.S.K FOR ALL SERVICE USERS
        down: ALTER ACCOUNT UNSET AUTHENTICATION POLICY FOR ALL SERVICE USERS
        holds_data: false
  after: |
    databases: {D: {schemas: {S: {authentication_policies: {P: , K: }}}}}
    account: {authentication_policy: D.S.P}
  sql: |
    USE ROLE ACCOUNTADMIN;
    ALTER ACCOUNT UNSET AUTHENTICATION POLICY FOR ALL SERVICE USERS;

a template in a body that nothing fills in is an error:
  after: |
    databases: {D: {schemas: {S: {masking_policies: {M: {arguments: {v: string}, body: "iff(is_role_in_session('{{env}}_R'), null, v)"}}}}}}
  diagnostics: [impossible-property, bad-value]
  error: vars section

a body that has a renamed role's old name is warned of:
  before: |
    databases: {D: {schemas: {S: {row_access_policies: {P: {arguments: {n: int}, body: is_role_in_session('A')}}}}}}
    roles: {A: }
  after: |
    databases: {D: {schemas: {S: {row_access_policies: {P: {arguments: {n: int}, body: is_role_in_session('A')}}}}}}
    roles: {B: {renamed_from: A}}
  diagnostics: [likely-refused]
  has: ALTER ROLE IF EXISTS A RENAME TO B;

a database keeps its retention until the account has it:
  before: "databases: {D: {data_retention_time_in_days: 30}}"
  after: |
    account: {parameters: {data_retention_time_in_days: 30}}
    databases: {D: }
  sql: |
    USE ROLE ACCOUNTADMIN;
    ALTER ACCOUNT SET DATA_RETENTION_TIME_IN_DAYS = 30;
    USE ROLE SYSADMIN;
    ALTER DATABASE IF EXISTS D UNSET DATA_RETENTION_TIME_IN_DAYS;

the account allows a stage without an integration before one is made:
  before: |
    account: {parameters: {require_storage_integration_for_stage_creation: true}}
    databases: {D: {schemas: {S: }}}
  after: "databases: {D: {schemas: {S: {stages: {X: {url: 's3://b/'}}}}}}"
  sql: |
    USE ROLE ACCOUNTADMIN;
    ALTER ACCOUNT UNSET REQUIRE_STORAGE_INTEGRATION_FOR_STAGE_CREATION;
    USE ROLE SYSADMIN;
    CREATE STAGE IF NOT EXISTS D.S.X URL = 's3://b/';

a rule that an environment lacks does not leave a policy unnoticed:
  after: |
    databases: {D: {schemas: {S: {network_rules: {R: {type: ipv4, value_list: [192.0.2.1], only_envs: [PROD]}}}}}}
    network_policies: {N: {allowed_network_rule_list: [D.S.R]}}
  diagnostics: [no-effect]
  has: CREATE NETWORK POLICY IF NOT EXISTS N ALLOWED_NETWORK_RULE_LIST = ();

a removed way of signing in goes on working:
  before: "security_integrations: {I: {type: saml2, metadata_url: 'https://example.com'}}"
  after: "roles: {}"
  has: -- DROP INTEGRATION IF EXISTS I;
  says: hazard login-remains (1 step)
  leaves: its DROP is a comment

a provisioner that runs as ACCOUNTADMIN is admin access:
  after: "security_integrations: {I: {type: scim, scim_client: okta, run_as_role: ACCOUNTADMIN}}"
  has: CREATE SECURITY INTEGRATION IF NOT EXISTS I TYPE = SCIM ENABLED = TRUE SCIM_CLIENT = 'OKTA' RUN_AS_ROLE = 'ACCOUNTADMIN';
  hazards: [exposure, admin-access, elevated-role]
