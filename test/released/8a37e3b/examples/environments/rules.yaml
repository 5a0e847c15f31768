# One file for three environments, each with its own admin roles, sizes and budget.
#
#   sfenv --env PROD --admin-roles rules.yaml
#   sfenv --env PROD rules.yaml

vars: { size: XSMALL, credits: 20 }
environments:
  DEV: {}
  QA: {}
  PROD: { size: LARGE, credits: 500 }

config:
  secadm: "{env}_SECADMIN"
  dbadm: "{env}_SYSADMIN"
  database: "{db}_{env}"
  warehouse: "{wh}_{env}"
  wacc_role: "_{wh}_{env}_{acc}"
  fn_role: "{role}_{env}"

x-levels: &levels
  R: { table: [select], view: [select] }
  RW: { role: [R], table: [insert, update, delete], schema: [create table, create view] }

databases:
  SALES:
    env_overrides:
      PROD: { data_retention_time_in_days: 30 }
    schemas:
      ORDERS: { managed: true, acc_roles: *levels }
      EXPERIMENTS: { only_envs: [DEV], managed: true, transient: true, acc_roles: *levels }

resource_monitors:
  "BUDGET_{{env}}":
    credit_quota: "{{credits}}"
    triggers: { 80: notify, 100: suspend }

warehouses:
  QUERY:
    warehouse_size: "{{size}}"
    resource_monitor: "BUDGET_{{env}}"
    acc_roles: { U: { warehouse: [usage] } }

roles:
  ANALYST:
    acc_roles: { SALES.ORDERS: R, SALES.EXPERIMENTS: RW, QUERY: U }
  ENGINEER:
    roles: [ANALYST]
    acc_roles: { SALES.ORDERS: RW }
    env_acc_roles: { PROD: {} }
