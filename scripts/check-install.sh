#!/usr/bin/env bash
# Installs the committed sfenv elsewhere in each usual way, and runs with each install whatever loads a dependency.
set -euo pipefail

repo=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

check() {
  "$1" --env PROD --strict "$repo/sample.yaml" >"$work/deploy.sql"
  grep -q '^CREATE DATABASE IF NOT EXISTS SALES_PROD ' "$work/deploy.sql"
  "$1" help >/dev/null
  "$1" check "$repo"/examples/*/rules.yaml 2>"$work/log" || { cat "$work/log"; exit 1; }
  "$1" access "$repo/sample.yaml" --at HEAD >/dev/null
  "$1" convert "$repo/sample.yaml" >/dev/null
  echo "ok: $2"
}

# A fresh clone shows that packing installs and builds what it needs.
git clone --quiet "$repo" "$work/clone"
(cd "$work/clone" && npm pack --silent --pack-destination "$work" >/dev/null)
npm install --silent --global --prefix "$work/packed" "$work"/sfenv-*.tgz
check "$work/packed/bin/sfenv" 'installed from npm pack'

for attempt in 'installed' 'upgraded'; do
  npm install --silent --global --prefix "$work/global" "git+file://$repo"
  check "$work/global/bin/sfenv" "$attempt globally from a git URL"
done

mkdir "$work/project"
cd "$work/project"
echo '{"private": true}' >package.json
npm install --silent "git+file://$repo"
check node_modules/.bin/sfenv 'installed in a project from a git URL'

node --input-type=module -e "
  import { load, plan, render } from 'sfenv';
  if (!render(plan(await load({ text: 'roles: {R: }' }))).includes('CREATE ROLE')) process.exit(1);"
echo "import { load, plan } from 'sfenv'; export const wave: number | undefined = plan(await load('r')).steps[0]?.wave;" >use.mts
node "$repo/node_modules/typescript/bin/tsc" --noEmit --strict --module nodenext --target es2023 use.mts
echo 'ok: imported as a library'
