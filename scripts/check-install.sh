#!/usr/bin/env bash
# Installs the committed sfenv elsewhere, from a tarball and from a git URL, and runs the main job with each.
set -euo pipefail

repo=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

check() {
  "$1" --env PROD --strict "$repo/sample.yaml" >"$work/deploy.sql"
  grep -q '^CREATE DATABASE IF NOT EXISTS SALES_PROD ' "$work/deploy.sql"
  echo "ok: $2"
}

# A fresh clone shows that packing installs and builds what it needs.
git clone --quiet "$repo" "$work/clone"
(cd "$work/clone" && npm pack --silent --pack-destination "$work" >/dev/null)
npm install --silent --global --prefix "$work/packed" "$work"/sfenv-*.tgz
check "$work/packed/bin/sfenv" 'installed from npm pack'

mkdir "$work/project"
cd "$work/project"
echo '{"private": true}' >package.json
npm install --silent "git+file://$repo"
check node_modules/.bin/sfenv 'installed from a git URL'

node --input-type=module -e "
  import { load, plan, render } from 'sfenv';
  if (!render(plan(await load({ text: 'roles: {R: }' }))).includes('CREATE ROLE')) process.exit(1);"
test -f node_modules/sfenv/dist/types/index.d.ts
echo 'ok: imported as a library'
