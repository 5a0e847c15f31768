#!/usr/bin/env node
// CommonJS, since Node takes longer to start its ES module loader than sfenv takes to compile a small file.
require('./start.js').loadStart();
require('../dist/main.cjs').main(__filename);
