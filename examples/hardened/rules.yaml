# An account that people reach only from the office and with MFA, whose e-mail addresses only one role can read.
# Put in your own addresses first: the account's network policy must let in the machine that runs the script.
#
#   sfenv --admin-roles rules.yaml
#   VENDOR_TOKEN=... sfenv rules.yaml

options:
  bulk_grants: inherited

account:
  network_policy: OFFICE
  authentication_policy: SECURITY.POLICIES.PEOPLE
  password_policy: SECURITY.POLICIES.LONG
  session_policy: SECURITY.POLICIES.SHORT
  parameters:
    feature_rbac_inherited_grants: enabled
    require_storage_integration_for_stage_creation: true
    prevent_unload_to_inline_url: true
    min_data_retention_time_in_days: 1

databases:
  SECURITY:
    never_drop: true
    schemas:
      POLICIES:
        managed: true
        authentication_policies:
          PEOPLE: { authentication_methods: [saml, password], mfa_enrollment: required }
          SERVICES: { authentication_methods: [keypair, workload_identity], client_types: [drivers] }
        password_policies:
          LONG: { password_min_length: 20 }
        session_policies:
          SHORT: { session_idle_timeout_mins: 30, session_ui_idle_timeout_mins: 30 }
        network_rules:
          OFFICE: { type: ipv4, value_list: [192.0.2.0/24] }
          VENDOR: { type: host_port, mode: egress, value_list: ["api.example.com:443"] }
        secrets:
          VENDOR_TOKEN: { type: generic_string, secret_string: !secret VENDOR_TOKEN }
        masking_policies:
          HIDE_TEXT:
            arguments: { val: string }
            body: case when is_role_in_session('PRIVACY') then val else '***' end
        tag_definitions:
          PII: { allowed_values: [email, name], masking_policies: [SECURITY.POLICIES.HIDE_TEXT] }
  SALES:
    schemas:
      CUSTOMERS:
        managed: true
        acc_roles:
          R: { table: [select], view: [select] }
        stages:
          LAKE: { url: "s3://example-lake/customers/", storage_integration: LAKE }

network_policies:
  OFFICE: { allowed_network_rule_list: [SECURITY.POLICIES.OFFICE] }

storage_integrations:
  LAKE:
    storage_provider: s3
    storage_aws_role_arn: arn:aws:iam::111122223333:role/snowflake-lake
    storage_allowed_locations: ["s3://example-lake/"]

external_access_integrations:
  VENDOR:
    allowed_network_rules: [SECURITY.POLICIES.VENDOR]
    allowed_authentication_secrets: [SECURITY.POLICIES.VENDOR_TOKEN]

security_integrations:
  OKTA_SSO: { type: saml2, metadata_url: "https://example.okta.com/app/sso/saml/metadata" }
  OKTA_SCIM: { type: scim, scim_client: okta, run_as_role: OKTA_PROVISIONER, sync_password: false }

roles:
  OKTA_PROVISIONER:
    grants: { account: [create user, create role] }
  ANALYST:
    acc_roles: { SALES.CUSTOMERS: R }
  PRIVACY:
    roles: [ANALYST]
  LOADER:
    grants:
      integration VENDOR: [usage]
      database SECURITY: [usage]
      schema SECURITY.POLICIES: [usage]
      secret SECURITY.POLICIES.VENDOR_TOKEN: [read]

users:
  analyst@example.com: { type: person, roles: [ANALYST] }
  privacy@example.com: { type: person, roles: [PRIVACY] }

apps:
  ETL:
    type: service
    roles: [LOADER]
    workload_identity: { type: aws, arn: "arn:aws:iam::111122223333:role/etl" }
    authentication_policy: SECURITY.POLICIES.SERVICES

assertions:
  few_see_pii: { role: PRIVACY, at_most: 1 }
