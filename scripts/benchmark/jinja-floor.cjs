// The least that any tool must do with these DCM projects: render their files.
const { readdirSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { Environment } = require('minijinja-js');

const environment = new Environment();
for (const project of process.argv.slice(2)) {
  const folder = join(project, 'sources/definitions');
  for (const file of readdirSync(folder))
    environment.renderStr(readFileSync(join(folder, file), 'utf8'), { suffix: '_DEV', width: 100 });
}
