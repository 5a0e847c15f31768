an environment beats vars, and the command line beats both:
  after: &sized |
    vars: {size: XSMALL, idle: 60, note: "in {{lower env}} & <b>"}
    environments: {DEV: {}, PROD: {size: LARGE, idle: 600}}
    warehouses: {W: {warehouse_size: "{{size}}", auto_suspend: "{{idle}}", comment: "{{note}}"}}
  args: --env prod --var idle=5
  has: CREATE WAREHOUSE IF NOT EXISTS W WAREHOUSE_SIZE = LARGE AUTO_SUSPEND = 5 COMMENT = 'in prod \x26 <b>';

an environment that is not listed is an error:
  after: *sized
  args: --env PRDO
  diagnostics: [unknown-environment]
  error: Did you mean PROD?

a variable that nothing uses is pointed out:
  after: *sized
  args: --var sise=LARGE
  diagnostics: [no-effect]
  says: Did you mean size?
  has: USE ROLE SYSADMIN;

an environment that is new gets the full script:
  before: "{environments: [DEV], roles: {R: }}"
  after: "{environments: [DEV, QA], roles: {R: }}"
  args: --env QA
  diagnostics: [absent-file]
  has: CREATE ROLE IF NOT EXISTS R;

a file without vars is never templated:
  after: 'roles: {R: {comment: "{{x}}"}}'
  has: CREATE ROLE IF NOT EXISTS R COMMENT = '\x7b\x7bx}}';

a whole variable keeps its type, and no value changes the structure:
  after: |
    vars: {teams: [A, B], levels: {U: {warehouse: usage}}, text: "x\"}\nusers: {EVIL: {}}", suffix: 007}
    config: {warehouse: "{wh}_{{suffix}}"}
    warehouses: {W: {acc_roles: "{{levels}}"}}
    roles: {A: {comment: "{{text}}"}, B: , C: {roles: ["{{teams}}"]}}
  has: |
    CREATE ROLE IF NOT EXISTS A COMMENT = 'x"}\nusers: \x7bEVIL: \x7b}}';
    GRANT ROLE B TO ROLE C;
    GRANT USAGE ON WAREHOUSE W_007 TO ROLE _W_U;
  lacks: CREATE USER

helpers and blocks:
  after: |
    config: {database: "{db}_{env}"}
    vars: {who: " José O'Neil-2 ", list: [a, b], off: no}
    roles:
      "{{identifier who}}":
        comment: >-
          {{upper (replace "a-b" "-" "+")}} {{default missing "dflt"}} {{#if off}}on{{else}}off{{/if}}
          {{#each list}}{{@index}}{{this}}{{#unless @last}},{{/unless}}{{/each}} {{name "schema" "sales.my orders"}} \{{raw}}
  has: CREATE ROLE IF NOT EXISTS JOSE_ONEIL2 COMMENT = 'A+B dflt off 0a,1b SALES_DEV."MY ORDERS" \x7b\x7braw}}';

a template reaches nothing but its variables:
  after: |
    vars: {a: "{{a}}", x: text}
    roles:
      A: {comment: "{{upper nmae}}"}
      B: {comment: "{{constructor}}"}
      C: {comment: "{{x.constructor.name}}"}
      D: {comment: "{{lookup x 'length'}}"}
      E: {comment: "{{> partial}}"}
      F: {comment: "{{open"}
      G: {comment: "{{a}}"}
  diagnostics: [template, unknown-variable, unknown-variable, unknown-variable, template, template, template]
  error: "new.yaml:3:16: error[unknown-variable]: the variable nmae is not defined"

overrides merge in, null removes, and other environments' parts are not rendered:
  after: |
    environments: {DEV: , PROD: {big: LARGE}}
    databases:
      D:
        comment: gone
        schemas: {KEPT: {comment: c, env_overrides: {dev: {managed: true}}}, GONE: }
        env_overrides:
          DEV: {Comment: null, schemas: {gone: null, ADDED: {}}}
          PROD: {comment: "{{big}}"}
  sql: |
    USE ROLE SYSADMIN;
    CREATE DATABASE IF NOT EXISTS D;
    CREATE SCHEMA IF NOT EXISTS D.ADDED;
    CREATE SCHEMA IF NOT EXISTS D.KEPT WITH MANAGED ACCESS COMMENT = 'c';
    GRANT CREATE DATABASE ROLE, USAGE ON DATABASE D TO ROLE USERADMIN;

what an environment lacks takes its grants with it:
  after: |
    environments: {DEV: {tiny: XSMALL}, PROD: }
    databases: {LAB: {only_envs: DEV, schemas: {S: {acc_roles: {R: }}}}}
    warehouses: {SANDBOX: {only_envs: [dev], warehouse_size: "{{tiny}}", acc_roles: {U: }}}
    roles: {R: {acc_roles: {SANDBOX: U, LAB.S: R}, grants: {table LAB.S.T: select}}, TESTER: {only_envs: [DEV]}}
    users: {U: {roles: [TESTER]}}
  args: --env PROD
  sql: |
    USE ROLE USERADMIN;
    CREATE ROLE IF NOT EXISTS R;
    CREATE USER IF NOT EXISTS U;
    GRANT ROLE R TO ROLE SYSADMIN;

a slip in only_envs is an error, not a drop:
  after: "{environments: [DEV, PROD], databases: {D: {only_envs: [DVE]}}}"
  diagnostics: [unlisted-environment]
  error: DVE is not one of the environments

members merge with the file and with each other:
  after: &staff |
    templates:
      person:
        roles: {"{{team}}": {comment: Team, users: ["{{login}}"]}}
        users: {"{{login}}": {email: "{{mail}}"}}
    groups:
      staff:
        template: person
        defaults: {team: analyst, mail: "{{login}}@example.com"}
        members: [{login: a}, {login: b, team: Analyst}, {login: c, team: ops, mail: c@example.org}]
    users: {A: {comment: Lead}, B: {env_overrides: {DEV: {email: dev@example.com}}}}
  has: |
    CREATE USER IF NOT EXISTS A EMAIL = 'a@example.com' COMMENT = 'Lead';
    CREATE USER IF NOT EXISTS B EMAIL = 'dev@example.com';
    CREATE USER IF NOT EXISTS C EMAIL = 'c@example.org';
    GRANT ROLE ANALYST TO USER A;
    GRANT ROLE ANALYST TO USER B;
    GRANT ROLE OPS TO USER C;

different values name both places and the member:
  after: |
    templates: {t: {users: {"{{login}}": {email: "{{mail}}"}}}}
    groups: {g: {template: t, members: [{login: a, mail: two}]}}
    users: {A: {email: one}}
  diagnostics: [conflict]
  error: "new.yaml:1:46: error[conflict]: email has another value at new.yaml:3:20 (for member a at new.yaml:2 of group g)"

an error in a template names its line and the member:
  after: |
    templates:
      t:
        warehouses: {"{{name}}": {warehouse_size: "{{size}}"}}
    groups: {g: {template: t, members: {file: m.csv}}}
  files: { m.csv: "name,size\nok,small\nbad,huge\n" }
  diagnostics: [bad-value]
  error: "new.yaml:3:47: error[bad-value]: huge is not a warehouse size (for member bad at m.csv:3 of group g)"

a value from an export cannot break out of an sql entry:
  after: |
    templates:
      t:
        sql:
          "safe {{n}}": {up: "SELECT {{literal v}}"}
          "open {{n}}": {up: "SELECT '{{v}}'"}
    groups: {g: {template: t, members: {file: m.csv}}}
  files: { m.csv: "n,v\n1,x'; DROP DATABASE D; --\n" }
  diagnostics: [template]
  error: "new.yaml:5:26: error[template]: a member's value holds a character that would change this SQL"

includes, as a value, a glob and after a merge key:
  after: |
    <<: !include teams/*.yaml
    roles: {OWN: }
    users:
      <<: !include people/users.yaml
      A: {comment: own}
  files:
    teams/one.yaml: "roles: {ONE: {users: [A]}}"
    teams/two.yaml: "roles: {TWO: , one: {users: [B]}}"
    people/users.yaml: "{A: {comment: hidden}, B: !include b.yaml}"
    people/b.yaml: "comment: relative"
  has: |
    CREATE ROLE IF NOT EXISTS OWN;
    CREATE ROLE IF NOT EXISTS TWO;
    CREATE USER IF NOT EXISTS A COMMENT = 'own';
    CREATE USER IF NOT EXISTS B COMMENT = 'relative';
    GRANT ROLE ONE TO USER A;
    GRANT ROLE ONE TO USER B;

an include cycle:
  after: "roles: !include a.yaml"
  files: { a.yaml: "<<: !include b.yaml", b.yaml: "<<: !include a.yaml" }
  diagnostics: [include-cycle]
  error: a.yaml > b.yaml > a.yaml

a missing include, and a glob without a match:
  after: "roles: !include none.yaml\nusers: !include none/*.yaml"
  diagnostics: [unreadable-file, unreadable-file]
  error: "new.yaml:1:17: error[unreadable-file]: there is no file none.yaml"

a tolerated error in a group does not make the old version count as empty:
  before: |
    environments: [DEV]
    roles: {A: }
    templates: {t: {}}
    groups: {g: {template: t, members: [], only_envs: [QA]}}
  after: |
    roles: {B: }
  has: DROP ROLE IF EXISTS A;
  undeployable: true

a second merge key that disagrees with the first is an error:
  after: &two-merges |
    x-a: &a {warehouse_size: small}
    x-b: &b {warehouse_size: large, comment: b}
    warehouses:
      W:
        <<: *a
        <<: *b
  diagnostics: [duplicate-key]
  error: "new.yaml:6:5: error[duplicate-key]: << is given twice with different values for warehouse_size, first at new.yaml:5:5"

the full parser finds a second merge key too, and points to the list:
  after: |
    x-text: >-
      A folded text is not plain YAML.
    roles: {R: {<<: {comment: a}, <<: {Comment: b}}}
  diagnostics: [duplicate-key]
  error: "<<: [*a, *b]"

in the old version the first of two merge keys wins:
  before: *two-merges
  after: "warehouses: {W: {warehouse_size: large, comment: b}}"
  has: ALTER WAREHOUSE IF EXISTS W SET WAREHOUSE_SIZE = LARGE;
  undeployable: true

merge keys whose order does not matter are no error:
  after: |
    roles:
      APART: {<<: {comment: a}, <<: {roles: [AGREED]}}
      AGREED: {<<: {comment: a, roles: [LISTED]}, <<: {comment: a, roles: [LISTED]}}
      SETTLED: {<<: {comment: a}, <<: {comment: b}, comment: own}
      LISTED: {<<: [{comment: a}, {comment: b}]}
  has: |
    CREATE ROLE IF NOT EXISTS APART COMMENT = 'a';
    CREATE ROLE IF NOT EXISTS SETTLED COMMENT = 'own';
    CREATE ROLE IF NOT EXISTS LISTED COMMENT = 'a';
    GRANT ROLE AGREED TO ROLE APART;

includes after several merge keys share a section, and an empty one hides nothing:
  after: &three-includes |
    <<: !include a.yaml
    <<: !include b.yaml
    <<: !include c.yaml
  files: { a.yaml: "roles: {A: , BOTH: {}}", b.yaml: "roles:", c.yaml: "roles: {C: , both: }" }
  has: |
    CREATE ROLE IF NOT EXISTS A;
    CREATE ROLE IF NOT EXISTS BOTH;
    CREATE ROLE IF NOT EXISTS C;

includes after several merge keys cannot define one object differently:
  after: *three-includes
  files: &disagreeing { a.yaml: "roles: {R: {comment: a}}", b.yaml: "", c.yaml: "roles: {R: {comment: c}}" }
  diagnostics: [duplicate-key]
  error: "new.yaml:3:1: error[duplicate-key]: << is given twice with different values for R, first at new.yaml:1:1"

in the old version the first of two includes wins:
  before: *three-includes
  after: "roles: {R: {comment: c}}"
  files: *disagreeing
  has: ALTER ROLE IF EXISTS R SET COMMENT = 'c';
  undeployable: true
