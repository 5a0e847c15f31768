// Compiles the sample, and saves the bytecode of all that this ran. bin/start.js explains its use.
const { writeFileSync } = require('node:fs');
const { CACHE, loadStart } = require('../bin/start.js');

const script = loadStart();
process.argv.push('sample.yaml');
require('../dist/main.cjs')
  .main(__filename)
  .then(() => writeFileSync(CACHE, script.createCachedData()));
