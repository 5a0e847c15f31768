assertions:
  pii:
    on: SALES.PII
    privilege: select
    only: [role PRIVACY, role ACCOUNTADMIN]
  outsiders:
    on: SALES.PII
    never: [share PARTNERS, role CONTRACTOR]
  loader:
    on: SALES.ORDERS
    privilege: insert
    must: [user ETL]
  admins:
    role: ACCOUNTADMIN
    at_most: 2
