import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folder, ROOT, repository } from './support/cli.js';
import { follow } from './support/walkthrough.js';

const read = (page) => readFileSync(join(ROOT, page), 'utf8');

test('the tutorial runs, and its rollback leaves JDOE reading and not writing', () => {
  const access = [...follow(read('docs/tutorial.md'), folder()).access()];
  const onTables = access.filter((line) => line.endsWith('future TABLE'));
  expect(onTables).toEqual(['USER JDOE|SELECT|SCHEMA SALES_PROD.ORDERS|future TABLE']);
});

/** For each recipe, a fact of the account that it leaves. */
const OUTCOMES = {
  'dbt and Fivetran': 'DATABASE ANALYTICS gives SELECT on future VIEW to ROLE ANALYST',
  'People from Okta or Entra': 'ROLE ANALYST gives USAGE to ROLE OKTA_ANALYSTS',
  'Rotate a key': expect.stringMatching(/^USER ETL has RSA_PUBLIC_KEY_2 /),
  'Protect PII': 'SCHEMA SALES.CUSTOMERS has TAG GOVERNANCE.POLICIES.PII = "contact"',
  'Offboard someone': 'USER SAM has DISABLED = "TRUE"',
  'Adopt an account': 'ROLE ANALYST gives USAGE to USER JO',
  'Environments in one account': 'WAREHOUSE QUERY_PROD has WAREHOUSE_SIZE = "LARGE"',
  'Environments in separate accounts': 'DATABASE SALES has DATA_RETENTION_TIME_IN_DAYS = "30"',
};
const RECIPES = read('docs/recipes.md').split(/^## /m).slice(1);

test.each(RECIPES.map((text) => [text.split('\n')[0], text]))('the recipe "%s" runs', (title, text) => {
  expect(follow(text, repository({}).cwd).describe()).toContainEqual(OUTCOMES[title]);
});
