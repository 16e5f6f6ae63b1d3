#!/usr/bin/env bash
# make-archive.sh TREE CPU
set -euo pipefail
tree=$1 cpu=$2
source=$PWD/packaging/release/archive
name=lcdproc-ts-$VERSION-linux-$cpu
top=$WORK/$name

cp -a "$tree" "$top"
mkdir "$top/bin"
node packaging/release/commands.mjs | while read -r command file _; do
  sed "s|@FILE@|$file|" "$source/launcher" >"$top/bin/$command"
done
cp "$source/lcdproc-ts-services" "$top/bin/"
chmod 755 "$top"/bin/*
install -Dm644 -t "$top/share/lcdproc-ts" packaging/*.{service,rules} packaging/lcdproc-takeover.conf

# node.sha512 says which Node goes in: npm's package node-linux-CPU, which holds the binary and its licence.
checksum=$(grep " node-linux-$cpu-" "$source/node.sha512")
download=${checksum##* }
node_version=$(basename "${download##*-}" .tgz)
(
  cd "$WORK"
  npm pack --silent --prefer-offline "node-linux-$cpu@$node_version" >/dev/null
  sha512sum --check --quiet <<<"$checksum"
  tar -xf "$download" package/{bin/node,LICENSE}
)
mv "$WORK/package/bin/node" "$top/lib/node"
printf '== Node.js %s ==\n\n' "$node_version" | cat - "$WORK/package/LICENSE" >>"$top/share/doc/lcdproc-ts/copyright"

tar -C "$WORK" --sort=name --mtime="@$SOURCE_DATE_EPOCH" --owner=0 --group=0 --numeric-owner --mode=go-w,a+rX -c "$name" |
  gzip -n >"release/$name.tar.gz"
