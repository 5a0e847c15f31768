# Everyone in staff.csv gets a user, their team's role and a sandbox schema of their own.
# Add a row, and `sfenv rules.yaml --from HEAD` prints the SQL for that person.

options:
  disable_removed_users: true

warehouses:
  QUERY:
    acc_roles: { U: { warehouse: [usage] } }

roles: !include teams.yaml

templates:
  person:
    users:
      "{{login}}":
        display_name: "{{full_name}}"
        default_role: "{{team}}"
        roles: ["{{team}}", "SANDBOX_{{identifier login}}"]
    databases:
      SANDBOX:
        transient: true
        schemas:
          "{{identifier login}}":
            managed: true
            acc_roles:
              OWN: { schema: [create table, create view], table: [all] }
    roles:
      "SANDBOX_{{identifier login}}":
        acc_roles: { "SANDBOX.{{identifier login}}": OWN }

groups:
  staff:
    template: person
    defaults: { team: analyst }
    members:
      file: staff.csv
      where: { status: active }
