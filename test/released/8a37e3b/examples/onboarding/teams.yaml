ANALYST:
  acc_roles: { QUERY: U }
ENGINEER:
  roles: [ANALYST]
