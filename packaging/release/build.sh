#!/usr/bin/env bash
# Writes the .deb files, the archives and their checksums into release/. `npm run package` builds and runs this.
# Arguments choose among the architectures amd64, arm64 and armhf.
set -euo pipefail
cd "$(dirname "$0")/../.."
umask 022

declare -A NODE_CPU=([amd64]=x64 [arm64]=arm64 [armhf]=arm)
declare -A TRIPLET=([amd64]=x86_64-linux-gnu [arm64]=aarch64-linux-gnu [armhf]=arm-linux-gnueabihf)
(($#)) || set -- amd64 arm64 armhf

fail() {
  echo "package: $*" >&2
  exit 1
}
need() { command -v "$1" >/dev/null || fail "$1 is missing; install Debian's package $2"; }
need dpkg-deb dpkg
for arch; do
  [[ ${TRIPLET[$arch]:-} ]] || fail "unknown architecture $arch; choose amd64, arm64 or armhf"
  need "${TRIPLET[$arch]}-gcc" "gcc-${TRIPLET[$arch]//_/-}"
done

VERSION=$(node -p 'require("./package.json").version')
SOURCE_DATE_EPOCH=${SOURCE_DATE_EPOCH:-$(git log -1 --format=%ct 2>/dev/null || date +%s)}
WORK=$(mktemp -d)
export VERSION SOURCE_DATE_EPOCH WORK
trap 'rm -rf "$WORK"' EXIT
rm -rf release
mkdir release

npx tsc -p tsconfig.types.json
packaging/release/stage-manual.sh "$WORK/share"
for arch; do
  cpu=${NODE_CPU[$arch]}
  # The .deb and the archive both start from this tree, which has lib/ and share/.
  tree=$WORK/$arch
  packaging/release/stage-program.sh "$tree/lib/lcdproc-ts" "$cpu" "${TRIPLET[$arch]}"
  cp -a "$WORK/share" "$tree/"
  node packaging/release/copyright.mjs "$tree/lib/lcdproc-ts" >"$tree/share/doc/lcdproc-ts/copyright"
  packaging/release/make-deb.sh "$tree" "$arch"
  # Node has no current build for 32-bit ARM.
  [[ $arch == armhf ]] || packaging/release/make-archive.sh "$tree" "$cpu"
done
cd release
sha256sum lcdproc-ts* >SHA256SUMS
du -h lcdproc-ts*
