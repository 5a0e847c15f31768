// Compiling sfenv's own JavaScript takes longer than the rest of a small run. So the build saves V8's bytecode for the file
// that every run needs. V8 refuses bytecode from another version of itself, and then compiles the file as usual.
const { existsSync, readFileSync } = require('node:fs');
const { dirname, join } = require('node:path');
const { Script } = require('node:vm');

const FILE = join(__dirname, '../dist/start.cjs');
const CACHE = join(__dirname, '../dist/start.bytecode');

/** Loads the file as `require` would, so that the other files of dist get this very module. */
function loadStart() {
  const wrapped = `(function (exports, require, module, __filename, __dirname) {${readFileSync(FILE, 'utf8')}\n})`;
  const script = new Script(wrapped, {
    // The name is saved with the bytecode, so it must not be that of the folder where it was built.
    filename: 'sfenv/dist/start.cjs',
    cachedData: existsSync(CACHE) ? readFileSync(CACHE) : undefined,
  });
  const start = new module.constructor(FILE, module);
  const requireFromDist = (id) => require(id.startsWith('.') ? join(dirname(FILE), id) : id);
  require.cache[FILE] = start;
  script.runInThisContext()(start.exports, requireFromDist, start, FILE, dirname(FILE));
  start.loaded = true;
  return script;
}

module.exports = { CACHE, loadStart };
