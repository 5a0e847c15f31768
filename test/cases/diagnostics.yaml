a misspelt section is an error, even when it holds anchors:
  after: "databses: {D: &d {}}"
  diagnostics: [unknown-section]
  error: |
    new.yaml:1:1: error[unknown-section]: databses is not a section
      1 | databses: {D: &d {}}
        | ^
      Did you mean databases?

a misspelt section on the old side is an error too, since its meaning is unknown:
  before: "role: {R: }"
  after: "roles: {R: }"
  diagnostics: [unknown-section]
  error: old.yaml:1:1

a misspelt schemas or roles key never passes through:
  after: |
    databases: {D: {schema: {S: }}}
    users: {U: {role: [R]}, V: {rols: R}}
  diagnostics: [unknown-key, unknown-key, unknown-key]
  error: Did you mean schemas?

one run reports every error:
  after: |
    config: {database: "{db}_{evn}", rolle: x}
    options: {drop: most}
    imports: {I: {provider: p, shares: s}}
    databases:
      D:
        schemas:
          S:
            managed: maybe
            acc_roles:
              R: {stage: [write], role: [NONE]}
              W: {warehouse: [usage], database: [ownership]}
    warehouses: {W: {warehouse_size: lage, auto_suspend: 5 min}}
    roles: {A: {acc_roles: {D.S: RW}, acc_role: {}}}
  diagnostics:
    - unknown-variable
    - unknown-key
    - bad-value
    - missing-key
    - unknown-key
    - bad-value
    - write-without-read
    - unknown-access-role
    - impossible-grant
    - impossible-grant
    - bad-value
    - bad-value
    - unknown-access-role
    - unknown-key
  error: "new.yaml:13:30: error[unknown-access-role]"

a cycle is shown whole:
  after: "warehouses: {W: {acc_roles: {A: {role: B}, B: {role: C}, C: {role: A}}}}"
  diagnostics: [role-cycle]
  error: _W_A > _W_B > _W_C > _W_A

two keys that give one name:
  after: |
    users: {bob: , BOB: }
    warehouses: {W: {acc_roles: {U: }}}
    roles: {_W_U: }
  diagnostics: [duplicate-name, duplicate-name]
  error: user BOB is defined twice, first at new.yaml:1:9

a key given twice:
  after: "roles: {A: {comment: a, Comment: b}, A: }"
  diagnostics: [duplicate-key, duplicate-key]
  error: A is given twice

two owners:
  after: "databases: {D: {schemas: {S: {acc_roles: {A: {table: ownership}, B: {table: ownership}}}}}}"
  diagnostics: [two-owners]
  error: each table in D.S would be owned by both

an owner in a managed schema must be below the schema's:
  after: "databases: {D: {schemas: {S: {managed: true, acc_roles: {A: {schema: ownership}, B: {table: ownership}}}}}}"
  diagnostics: [impossible-grant]
  error: Let D.S_A include D.S_B

names that a client would substitute are refused:
  after: 'roles: {"R&D": , "a\\b": , "<%x%>": , "a\nb": , "": }'
  diagnostics: [bad-name, bad-name, bad-name, bad-name, bad-name]
  error: the name "R&D" holds "&D"

a privilege, type or property cannot carry SQL:
  after: |
    databases:
      D:
        "x = 1; drop": y
        schemas: {S: {acc_roles: {R: {table: ["select on account to role public"], "t; --": [select]}}}}
  diagnostics: [unknown-key, bad-value, bad-value]
  error: cannot be a privilege

settings that Snowflake refuses:
  after: |
    warehouses: {W: {min_cluster_count: 2}}
    compute_pools: {my-pool: }
    users: {U: {type: service, first_name: Jo}}
  diagnostics: [impossible-property, bad-name, impossible-property]
  error: a service user cannot have first_name

a list where a mapping belongs:
  after: "databases: [A, B]"
  diagnostics: [wrong-type]
  error: databases must be a mapping, not a list

broken YAML:
  after: "roles:\n  A: {comment: x\nusers: {}"
  diagnostics: [syntax]
  error: "new.yaml:3:1"

an alias without its anchor:
  after: "x-a: &reader {}\nroles: {A: *raeder}"
  diagnostics: [syntax]
  error: Did you mean reader?

a second document:
  after: "roles: {A: }\n---\nroles: {B: }"
  diagnostics: [syntax]
  error: second YAML document

a tab:
  after: "roles:\n\tA: {}"
  diagnostics: [tab-indent]
  error: "new.yaml:2:1"

a merge conflict:
  after: "roles:\n<<<<<<< HEAD\n  A: {}\n=======\n  B: {}\n>>>>>>> other"
  diagnostics: [merge-conflict]
  error: "new.yaml:2:1"

what is undeclared or unknown gets a warning with the nearest name, and passes through:
  undeployable: true
  after: |
    databases:
      D:
        transient: true
        tags: {DEPT: x}
        schemas:
          ORDERS:
            acc_roles: {R: {table: [selct], tabel: [select], tag: [apply]}}
    warehouses: {QUERY: {auto_suspnd: 5}}
    roles: {DEVELOPER: {acc_roles: {D.ORDRES: R, QUERRY: U}, users: [U2]}}
    users: {U1: {roles: [DEVLOPER]}}
  diagnostics:
    - unqualified-tag
    - unknown-privilege
    - unknown-object-type
    - no-effect
    - unknown-property
    - undeclared
    - undeclared
    - undeclared
    - undeclared
  says: Did you mean DEVELOPER?
  has: |
    CREATE WAREHOUSE IF NOT EXISTS QUERY AUTO_SUSPND = 5;
    GRANT DATABASE ROLE D.ORDRES_R TO ROLE DEVELOPER;
    GRANT ROLE _QUERRY_U TO ROLE DEVELOPER;
    GRANT ROLE DEVLOPER TO USER U1;
    GRANT SELCT ON ALL TABLES IN SCHEMA D.ORDERS TO DATABASE ROLE D.ORDERS_R;
    GRANT SELECT ON ALL TABELS IN SCHEMA D.ORDERS TO DATABASE ROLE D.ORDERS_R;

strict makes a warning fail:
  after: "users: {U: {roles: [R]}}"
  args: --strict
  diagnostics: [undeclared]
  error: stopped by --strict
