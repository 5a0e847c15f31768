// Takes the README's picture of the report: node scripts/screenshot.js
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { launch } from '../test/support/browser.js';

const changed = readFileSync('sample.yaml', 'utf8')
  .replace('SALES.ORDERS: R\n', 'SALES.ORDERS: RW\n')
  .replace('      SALES.FINANCE: R\n', '');
const html = execFileSync(process.execPath, ['bin/sfenv.js', 'report', '--env', 'PROD', '--diff', 'sample.yaml'], {
  input: changed,
});
const browser = await launch();
const page = await browser.newPage({ viewport: { width: 1280, height: 668 } });
await page.setContent(html.toString());
await page.locator('.cell.gained').click();
await page.screenshot({ path: 'docs/report.png' });
await browser.close();
