#!/bin/sh
# Installs the package outside the checkout, from its tarball and from its last commit, and uses it as a stranger would.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

try() {
  mkdir "$scratch/$1"
  cd "$scratch/$1"
  echo '{ "type": "module", "private": true }' > package.json
  # The optional packages are those of the GPU.
  npm install --silent --no-audit --no-fund --omit=optional "$2"
  npx --no weft3d example beam > /dev/null
  npx --no weft3d run beam.inp --threads 2 --report > printed
  grep -q ', 2 threads' printed
  grep -q 'solved to step 16' beam.html

  cp node_modules/weft3d/examples/tension.ts .
  cat >> tension.ts <<'END'
// @ts-expect-error A package without its types would let this pass.
export const wrong: string = simulation.atNodes('displacements').get(0, 0);
END
  "$root/node_modules/.bin/tsc" --strict --module nodenext --target es2023 tension.ts
  node tension.js | grep -q '^step 5'
  echo "installed from $1: it runs a deck, writes a report, and has its types"
}

cd "$root"
try tarball "$scratch/$(npm pack --silent --pack-destination "$scratch" | tail -n 1)"
try git "git+file://$root"
