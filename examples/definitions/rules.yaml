# Tables, a view and a task beside the rules. Try:
#   sfenv rules.yaml --env PROD
#   sfenv graph rules.yaml --lineage
#   sfenv access rules.yaml --on SHOP.RAW.ORDERS --privilege select
config:
  database: "{db}_{env}"
  fn_role: "{role}_{env}"
  warehouse: "{wh}_{env}"

environments:
  DEV: { schedule: 1440 MINUTES }
  PROD: { schedule: 60 MINUTES }

databases:
  SHOP:
    schemas:
      RAW: { managed: true }
      REPORTS:
        managed: true
        acc_roles:
          R: { view: [select] }

warehouses:
  ETL: { auto_suspend: 60 }

roles:
  ANALYST:
    acc_roles: { SHOP.REPORTS: R }

users:
  JO: { roles: [ANALYST] }

definitions: [sql/**/*.sql]
