#!/usr/bin/env bash
# stage-program.sh FOLDER CPU TRIPLET: the built program, its libraries and the C host, for one architecture.
set -euo pipefail
folder=$1 cpu=$2 triplet=$3

mkdir -p "$folder"
cp -r dist package.json package-lock.json .npmrc "$folder/"
rm -rf "$folder/dist/native"
node packaging/build-module-host.mjs "$triplet-gcc" "$folder/dist/native/module-host-$cpu"

cd "$folder"
# The optional node-gpiod is under the GPL and must be compiled. yargs and winston are inside the bundles.
npm pkg delete scripts files allowScripts devDependencies optionalDependencies dependencies.{yargs,winston}
npm install --cpu="$cpu" --os=linux --ignore-scripts --no-bin-links --prefer-offline --no-audit --no-fund --loglevel=error
rm package-lock.json .npmrc node_modules/.package-lock.json

# Leave out sources, types, manuals, and the binaries of other systems.
rm -rf node_modules/{@types,undici-types,node-addon-api} node_modules/@koromix/*/musl_*
rm -f node_modules/koffi/cnoke.cjs
find node_modules -type f -regextype posix-extended \
  \( -name '*.node' -path '*/prebuilds/*' ! -path "*/linux-$cpu/*.glibc.node" \
  -o ! -iname 'licen[cs]e*' ! -regex '.*/[^.][^/]*\.(js|cjs|mjs|json|node)' \) -delete
find node_modules -type d -empty -delete
find . -type f -exec chmod 644 {} +
find . -type f \( -name '*.node' -o -path './dist/native/*' \) -exec "$triplet-strip" --strip-unneeded {} +
chmod 755 dist/native/*
grep -rlZ -m1 '^#!/usr/bin/env node' . | xargs -0 chmod 755
