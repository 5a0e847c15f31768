# The data team's file. The security team owns security.yaml, which every change here must pass:
#   sfenv check rules.yaml --assertions security.yaml
databases:
  SALES:
    schemas:
      ORDERS: &schema
        managed: true
        acc_roles:
          R: { table: [select] }
          RW: { role: [R], table: [insert, update, delete] }
      PII: *schema

shares:
  PARTNERS:
    accounts: [PARTNER.MAIN]
    grants: { all tables in schema SALES.ORDERS: [select] }

roles:
  ANALYST: { acc_roles: { SALES.ORDERS: R } }
  PRIVACY: { acc_roles: { SALES.PII: R } }
  LOADER: { acc_roles: { SALES.ORDERS: RW } }
  # Okta makes this role and decides who holds it.
  CONTRACTOR: { create: false, roles: [ANALYST] }

users:
  JO: { roles: [ANALYST, PRIVACY] }
  SAM: { roles: [ANALYST] }
  ETL: { type: service, roles: [LOADER] }
  ROOT: { external_roles: [ACCOUNTADMIN] }
