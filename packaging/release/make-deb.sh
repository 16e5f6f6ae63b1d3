#!/usr/bin/env bash
# make-deb.sh TREE ARCH
set -euo pipefail
tree=$1 arch=$2
source=packaging/release/debian
root=$WORK/deb-$arch
maintainer="${DEBFULLNAME:-lcdproc-ts} <${DEBEMAIL:-unset@lcdproc-ts.invalid}>"

mkdir -p "$root"/{DEBIAN,usr/{bin,sbin}}
cp -a "$tree/." "$root/usr/"
node packaging/release/commands.mjs | while read -r name file section; do
  # The distribution's Node, whatever else is on the path.
  sed -i '1s|^#!.*|#!/usr/bin/node|' "$root/usr/lib/lcdproc-ts/$file"
  [[ $section == 8 ]] && folder=sbin || folder=bin
  ln -s "../lib/lcdproc-ts/$file" "$root/usr/$folder/$name"
done

units=$root/usr/lib/systemd/system
install -Dm644 -t "$units" packaging/*.service
sed -i 's|=/usr/bin/env LCDd|=/usr/sbin/LCDd|; s|=/usr/bin/env |=/usr/bin/|' "$units"/*.service
install -Dm644 packaging/lcdproc-takeover.conf "$units/lcdproc.service.d/zz-lcdproc-ts.conf"
install -Dm644 -t "$root/usr/lib/udev/rules.d" packaging/*.rules
install -Dm755 "$source/LCDd.init" "$root/etc/init.d/LCDd"
install -Dm644 "$source/init-takeover" "$root/usr/lib/lsb/init-functions.d/50-lcdproc-ts"
printf 'lcdproc-ts (%s) unstable; urgency=medium\n\n  * Version %s.\n\n -- %s  %s\n' \
  "$VERSION" "$VERSION" "$maintainer" "$(date -uRd "@$SOURCE_DATE_EPOCH")" |
  gzip -9n >"$root/usr/share/doc/lcdproc-ts/changelog.gz"

# The newest C library that any of the binaries asks for.
glibc=$(find "$root" -type f \( -name '*.node' -o -name 'module-host-*' \) -exec readelf -V {} + |
  grep -oP 'GLIBC_\K[\d.]+' | sort -V | tail -1)
node=$(node -p 'require("./package.json").engines.node.slice(2)')
sed -e "s/@VERSION@/$VERSION/; s/@ARCH@/$arch/; s/@GLIBC@/$glibc/; s/@NODE@/$node/; s|@MAINTAINER@|$maintainer|" \
  -e "s/@SIZE@/$(du -sk --apparent-size "$root" | cut -f1)/" "$source/control" >"$root/DEBIAN/control"
install -m755 -t "$root/DEBIAN" "$source"/{pre,post}{inst,rm}

# The lcdproc package has these files too. Its copies get .lcdproc in their names while ours are installed.
divert() {
  sed -E "s|([^.]*)(.*)|  dpkg-divert --quiet --package lcdproc-ts --rename $1 --divert \1.lcdproc\2 &|" "$source/diversions" |
    sed -i -e '/#DIVERSIONS#/{r /dev/stdin' -e 'd}' "$root/DEBIAN/$2"
}
divert --add preinst
divert --remove postrm
echo /etc/init.d/LCDd >"$root/DEBIAN/conffiles"
(cd "$root" && find usr -type f -print0 | sort -z | xargs -0 md5sum >DEBIAN/md5sums)
chmod -R u+w,go-w,a+rX "$root"
dpkg-deb --root-owner-group -Zxz --build "$root" release >/dev/null
