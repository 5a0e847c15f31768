import { createHash } from 'node:crypto';
import type { Account } from '../../model/account.js';
import type { Plan } from '../../plan/plan.js';
import { collectReport, type Notices } from './collect.js';
import script from './page/main.ts?bundled';
import style from './page/style.css?bundled';

function allowed(text: string): string {
  return `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
}

/** One page that needs nothing else. All of the user's text is in its data, and reaches the page only as text nodes. */
export function renderReport(account: Account, plan: Plan | undefined, notices: Notices): string {
  const data = JSON.stringify(collectReport(account, plan, notices)).replaceAll('<', '\\u003c');
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src ${allowed(script)}; style-src ${allowed(style)}">
<title>Snowflake access</title>
<style>${style}</style>
</head>
<body>
<noscript>This report needs JavaScript. It uses no network.</noscript>
<script type="application/json" id="data">${data}</script>
<script>${script}</script>
</body>
</html>
`;
}
