# A retailer's analytics platform: orders are loaded, modelled, and read by analysts and finance.
#
#   sfenv --env PROD --admin-roles sample.yaml    once per environment
#   sfenv --env PROD sample.yaml                  everything else

config:
  secadm: "{env}_SECADMIN"
  dbadm: "{env}_SYSADMIN"
  database: "{db}_{env}"
  warehouse: "{wh}_{env}"
  cpool: "{cp}_{env}"
  wacc_role: "_{wh}_{env}_{acc}"
  fn_role: "{role}_{env}"
  app_id: "SVC_{app}_{env}"

options:
  drop: non-local

x-schema: &schema
  managed: true
  acc_roles:
    R:
      table: [select]
      view: [select]
    RW:
      role: [R]
      table: [insert, update, delete, truncate]
    BUILD:
      role: [RW]
      schema: [create table, create view]

x-warehouse: &warehouse
  warehouse_size: X-SMALL
  auto_suspend: 60
  initially_suspended: true
  acc_roles:
    USE: { warehouse: [usage] }
    RUN: { role: [USE], warehouse: [operate, monitor] }

databases:
  RAW:
    comment: Data as it arrives
    transient: true
    schemas:
      SHOP:
        managed: true
        acc_roles:
          R: { table: [select] }
          LOAD:
            role: [R]
            schema: [create table, create stage, create pipe]
            table: [insert, truncate]
            stage: [read, write]
            file format: [usage]
  SALES:
    comment: Modelled for reporting
    data_retention_time_in_days: 7
    schemas:
      ORDERS: *schema
      FINANCE:
        <<: *schema
        comment: Margins and payouts

warehouses:
  LOAD: *warehouse
  QUERY:
    <<: *warehouse
    warehouse_size: SMALL
    statement_timeout_in_seconds: 1800

compute_pools:
  NOTEBOOKS:
    max_nodes: 2
    initially_suspended: true
    acc_roles:
      USE: { compute pool: [usage] }

roles:
  ANALYST:
    comment: Reads orders
    acc_roles:
      SALES.ORDERS: R
      QUERY: USE
  CONTROLLER:
    comment: Reads orders and margins
    acc_roles:
      SALES.ORDERS: R
      SALES.FINANCE: R
      QUERY: USE
  ENGINEER:
    comment: Builds in DEV, and only reads elsewhere
    acc_roles:
      RAW.SHOP: R
      SALES.ORDERS: R
      QUERY: USE
    env_acc_roles:
      DEV:
        RAW.SHOP: LOAD
        SALES.ORDERS: BUILD
        SALES.FINANCE: BUILD
        QUERY: RUN
        NOTEBOOKS: USE
  PIPELINE:
    comment: Loads and models the data
    acc_roles:
      RAW.SHOP: LOAD
      SALES.ORDERS: BUILD
      SALES.FINANCE: BUILD
      LOAD: RUN

users:
  analyst@example.com:
    email: analyst@example.com
    default_role: ANALYST
    default_warehouse: QUERY
    default_namespace: SALES.ORDERS
    roles: [ANALYST]
  controller@example.com:
    roles: [CONTROLLER]
  engineer@example.com:
    roles: [ENGINEER, ANALYST]

apps:
  ETL:
    type: service
    default_role: PIPELINE
    default_warehouse: LOAD
    roles: [PIPELINE]
