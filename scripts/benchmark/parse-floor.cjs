// The least that any tool built on the yaml package must do with a file.
require('yaml').parseDocument(require('node:fs').readFileSync(process.argv[2], 'utf8'), { uniqueKeys: false });
