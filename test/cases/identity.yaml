a table that is now called an iceberg table is the same table:
  given: CREATE DATABASE D; CREATE SCHEMA D.S; CREATE ICEBERG TABLE D.S.T;
  before: |
    databases: {D: {create: false, schemas: {S: {create: false}}}}
    roles: {R: {grants: {table D.S.T: [select]}}}
  after: |
    databases: {D: {create: false, schemas: {S: {create: false}}}}
    roles: {R: {grants: {iceberg table D.S.T: [select]}}}
  diagnostics: [respelt]
  sql: ""

a new word and a new privilege give the privilege alone:
  given: CREATE DATABASE D; CREATE SCHEMA D.S; CREATE DYNAMIC TABLE D.S.T;
  before: |
    databases: {D: {create: false, schemas: {S: {create: false}}}}
    roles: {R: {grants: {table D.S.T: [select]}}}
  after: |
    databases: {D: {create: false, schemas: {S: {create: false}}}}
    roles: {R: {grants: {dynamic table D.S.T: [select, operate]}}}
  diagnostics: [respelt]
  sql: |
    USE ROLE SECURITYADMIN;
    GRANT OPERATE ON DYNAMIC TABLE D.S.T TO ROLE R;

a view that a broad revoke takes is given again, though the rules say table:
  given: CREATE DATABASE D; CREATE SCHEMA D.S; CREATE VIEW D.S.V;
  before: |
    databases: {D: {create: false, schemas: {S: {create: false}}}}
    roles: {R: {grants: {table D.S.V: [select], all views in schema D.S: [select]}}}
  after: |
    databases: {D: {create: false, schemas: {S: {create: false}}}}
    roles: {R: {grants: {table D.S.V: [select]}}}
  sql: |
    USE ROLE SECURITYADMIN;
    REVOKE SELECT ON ALL VIEWS IN SCHEMA D.S FROM ROLE R;
    GRANT SELECT ON TABLE D.S.V TO ROLE R;

every sort of integration is an INTEGRATION:
  given: CREATE INTEGRATION LAKE; CREATE INTEGRATION OUTBOUND;
  before: "roles: {R: {grants: {integration LAKE: [usage]}}}"
  after: "roles: {R: {grants: {storage integration LAKE: [usage], external access integration OUTBOUND: [usage]}}}"
  sql: |
    USE ROLE SECURITYADMIN;
    GRANT USAGE ON INTEGRATION OUTBOUND TO ROLE R;

synonyms, lengths and names of arguments make no other function:
  given: CREATE DATABASE D; CREATE SCHEMA D.S; CREATE FUNCTION D.S.F(NUMBER, VARCHAR, FLOAT);
  before: |
    databases: {D: {create: false, schemas: {S: {create: false}}}}
    roles: {R: {grants: {'function D.S.F(int, string(10), double precision)': [usage]}}}
  after: |
    databases: {D: {create: false, schemas: {S: {create: false}}}}
    roles: {R: {grants: {'function D.S.F(a decimal(9, 2), b text, c real)': [usage]}}}
  sql: ""

another type of argument is another function:
  given: CREATE DATABASE D; CREATE SCHEMA D.S; CREATE FUNCTION D.S.F(NUMBER); CREATE FUNCTION D.S.F(FLOAT);
  before: |
    databases: {D: {create: false, schemas: {S: {create: false}}}}
    roles: {R: {grants: {function D.S.F(NUMBER): [usage]}}}
  after: |
    databases: {D: {create: false, schemas: {S: {create: false}}}}
    roles: {R: {grants: {function D.S.F(FLOAT): [usage]}}}
  sql: |
    USE ROLE SECURITYADMIN;
    GRANT USAGE ON FUNCTION D.S.F(FLOAT) TO ROLE R;
    REVOKE USAGE ON FUNCTION D.S.F(NUMBER) FROM ROLE R;

the order of a tag's values is meaning:
  before: "databases: {D: {schemas: {S: {tag_definitions: {L: {allowed_values: [low, high]}}}}}}"
  after: "databases: {D: {schemas: {S: {tag_definitions: {L: {allowed_values: [high, low]}}}}}}"
  sql: |
    USE ROLE SYSADMIN;
    ALTER TAG IF EXISTS D.S.L SET ALLOWED_VALUES 'high', 'low';

nor do they inside a structured type, and neither does a default or a direction:
  undeployable: true
  before: |
    databases: {D: {create: false, schemas: {S: {create: false}}}}
    roles: {R: {grants: {'procedure D.S.P(OBJECT(A INT), ARRAY(STRING NOT NULL), N OUT INT, T TEXT DEFAULT NULL)': [usage]}}}
  after: |
    databases: {D: {create: false, schemas: {S: {create: false}}}}
    roles: {R: {grants: {'procedure D.S.P(OBJECT(A NUMBER), ARRAY(VARCHAR NOT NULL), NUMBER, VARCHAR)': [usage]}}}
  sql: ""
