#!/usr/bin/env node
// Stands in for the Snowflake CLI. Its account is the model, after all the scripts so far, which are kept in $SNOW_LOG.
import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { ModelAccount } from '../model/account.js';
import { show } from '../model/show.js';
import { runSingleBlock } from './single-block.js';

const log = process.env.SNOW_LOG;
const account = new ModelAccount().run(existsSync(log) ? readFileSync(log, 'utf8') : '');
const script = readFileSync(process.argv.at(-1), 'utf8');

if (process.argv.includes('json')) {
  const answer = script.includes('EXECUTE IMMEDIATE') ? runSingleBlock : show;
  console.log(JSON.stringify(answer(account.state, script)));
} else {
  account.run(script);
  appendFileSync(log, script);
}
