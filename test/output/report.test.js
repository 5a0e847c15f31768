import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { rules as generated } from '../../scripts/benchmark/accounts.js';
import { BROWSER, launch } from '../support/browser.js';
import { folder, PROGRAM, ROOT, spawn } from '../support/cli.js';

const SAMPLE = readFileSync(join(ROOT, 'sample.yaml'), 'utf8');

if (!BROWSER) {
  const message = 'No Chromium is on PATH or in $CHROMIUM, so the HTML report is NOT tested in a browser.';
  if (process.env.SFENV_TEST_BROWSER) throw new Error(message);
  process.stderr.write(`\n${message}\n\n`);
}

describe.runIf(BROWSER)('the report, in Chromium', () => {
  let browser;
  beforeAll(async () => {
    browser = await launch();
  });
  afterAll(() => browser?.close());

  /** Fails the test on any error in the page, and on any request but for the page itself. */
  async function open(rules, old, options) {
    const cwd = folder({ 'r.yaml': rules, 'old.yaml': old ?? '' });
    const result = spawn(cwd, PROGRAM, ['report', 'r.yaml', '-o', 'r.html', ...(old ? ['--diff', 'old.yaml'] : [])]);
    expect(result.status, result.stderr).toBe(0);
    const page = await browser.newPage({ offline: true, ...options });
    const url = pathToFileURL(join(cwd, 'r.html')).href;
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => faults.push(message.text()));
    page.on('request', (request) => request.url() !== url && faults.push(request.url()));
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    await page.goto(url);
    return page;
  }

  const chain = (page, index = 0) => page.locator('.chain').nth(index).locator('li').allInnerTexts();

  test('shows each role by each schema, and the path behind a cell', async () => {
    const page = await open(SAMPLE);
    expect(
      await page
        .getByRole('row', { name: /^SALES_DEV.FINANCE/ })
        .locator('td')
        .allInnerTexts(),
    ).toEqual(['·', 'read', 'write', 'write']);
    await page.getByRole('button', { name: 'ANALYST_DEV on SALES_DEV.ORDERS: read' }).click();
    expect(await chain(page)).toEqual(['ANALYST_DEV', 'SALES_DEV.ORDERS_R', 'schema SALES_DEV.ORDERS']);
    expect(await page.locator('aside').innerText()).toContain('SELECT on all and future tables');
  });

  test('has every gain in view before any loss, and names shares and those who can give themselves access', async () => {
    const users = (role) => Array.from({ length: 8 }, (_, index) => `U${index}: {roles: [${role}${index}]}`).join(', ');
    const roles = (name) =>
      Array.from({ length: 8 }, (_, index) => `${name}${index}: {grants: {table D.S.${name}${index}: [select]}}`);
    const rules = (held, more = '') => `databases: {D: {schemas: {S: {}}}}
roles: {${[...roles('A'), ...roles('B')]}, OPS: {grants: {account: [manage grants]}}}
users: {${users(held)}, ZED: {roles: [OPS]}}\n${more}`;
    const page = await open(rules('B', 'shares: {P: {accounts: [X.Y], grants: {table D.S.T: [select]}}}'), rules('A'));
    const changes = await page.getByRole('region', { name: 'Changes' }).innerText();
    expect(changes).toContain('ALTER SHARE IF EXISTS P ADD ACCOUNTS = X.Y');
    expect(changes.match(/gains SELECT on table D.S.B/g)).toHaveLength(8);
    expect(changes.indexOf('is opened to X.Y')).toBeLessThan(changes.indexOf('− loses'));
    await page.getByRole('button', { name: 'D.S', exact: true }).click();
    expect(await page.locator('aside').innerText()).toMatch(
      /Shares \(1\)\s+\+ P share to X.Y[\s\S]*Can give themselves access \(2\)/i,
    );
  });

  test('works by keyboard alone', async () => {
    const page = await open(SAMPLE);
    await page.keyboard.press('/');
    await page.keyboard.type('controller@');
    await page.keyboard.press('Enter');
    expect(await chain(page)).toEqual([
      'CONTROLLER@EXAMPLE.COM',
      'CONTROLLER_DEV',
      '_QUERY_DEV_USE',
      'warehouse QUERY_DEV',
    ]);
    for (const key of ['Tab', 'Tab', 'Tab', 'ArrowDown', 'ArrowRight', 'Enter']) await page.keyboard.press(key);
    expect(await page.locator('aside h2').first().innerText()).toBe('role CONTROLLER_DEV on schema SALES_DEV.FINANCE');
  });

  test('finds who can reach an object', async () => {
    const page = await open(SAMPLE);
    await page.getByRole('searchbox').fill('sales_dev.finance');
    await page.keyboard.press('Enter');
    expect(await page.locator('aside .user').allInnerTexts()).toEqual([
      'CONTROLLER@EXAMPLE.COM',
      'ENGINEER@EXAMPLE.COM',
      'SVC_ETL_DEV',
    ]);
  });

  test('marks changes in words as well as colour', async () => {
    const page = await open(
      SAMPLE.replace('SALES.ORDERS: R\n', 'SALES.ORDERS: RW\n').replace('      SALES.FINANCE: R\n', ''),
      SAMPLE,
    );
    await page.getByLabel('Only changes').check();
    expect(await page.locator('.cell.gained, .cell.lost').allInnerTexts()).toEqual(['− none', '+ write']);
    expect(await page.getByRole('region', { name: 'Changes' }).innerText()).toContain(
      'loses SELECT on all and future tables in schema SALES_DEV.FINANCE',
    );
  });

  test('shows hostile names as text', async () => {
    const name = '</script><img src=x onerror=alert(1)><!--';
    const page = await open(
      JSON.stringify({
        databases: { D: { schemas: { [name]: { acc_roles: { R: null } } } } },
        roles: { [name]: null },
      }),
    );
    expect(await page.getByRole('columnheader').last().innerText()).toBe(name.toUpperCase());
    expect(await page.locator('img').count()).toBe(0);
  });

  test.each(['light', 'dark'])('has text that meets WCAG AA contrast in %s', async (colorScheme) => {
    const page = await open(SAMPLE.replace('SALES.ORDERS: R\n', 'SALES.FINANCE: RW\n'), SAMPLE, { colorScheme });
    await page.locator('.cell.lost').click();
    const least = await page.evaluate(() => {
      const light = (colour) => {
        const channels = colour
          .match(/[\d.]+/g)
          .slice(0, 3)
          .map((value) => ((value / 255 + 0.055) / 1.055) ** 2.4);
        return 0.05 + channels.reduce((sum, value, index) => sum + value * [0.2126, 0.7152, 0.0722][index], 0);
      };
      const behind = (element) =>
        getComputedStyle(element).backgroundColor === 'rgba(0, 0, 0, 0)'
          ? behind(element.parentElement)
          : getComputedStyle(element).backgroundColor;
      const pairs = [...document.querySelectorAll('header *, main *')].map((element) => [
        light(getComputedStyle(element).color),
        light(behind(element)),
      ]);
      return Math.min(...pairs.map((pair) => Math.max(...pair) / Math.min(...pair)));
    });
    expect(least).toBeGreaterThan(4.5);
  });

  test('keeps the document small for 500 schemas, 200 roles and 2,000 users', async () => {
    const page = await open(generated(1));
    await page.getByLabel('Filter roles').fill('role199');
    expect(await page.locator('tbody tr').count()).toBe(20);
    await page.getByLabel('Filter roles').fill('');
    await page.getByRole('searchbox').fill('user1999');
    await page.keyboard.press('Enter');
    expect((await chain(page))[0]).toBe('USER1999');
    expect(await page.locator('*').count()).toBeLessThan(2000);
  });
});
