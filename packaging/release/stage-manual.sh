#!/usr/bin/env bash
# stage-manual.sh SHARE: the manual, the examples, the man pages and shell completion.
set -euo pipefail
share=$1
doc=$share/doc/lcdproc-ts

mkdir -p "$doc/examples" "$share"/{man/man{1,8},bash-completion/completions,zsh/vendor-completions}
cp -r README.md docs "$doc/"
cp LCDd.conf packaging/lcd{proc,exec,vc}.conf "$doc/examples/"
[[ ! -d packaging/examples ]] || cp -r packaging/examples/. "$doc/examples/"
# The manual's links must lead to where the examples now are.
find "$doc" -name '*.md' -exec sed -i -E 's#\.\./packaging/(examples/?|(\w+\.conf))#../examples/\2#g' {} +

# Every command answers the question that this script asks, so only the name in it differs.
bash_script=$(SHELL=bash node dist/server/lcdconf.js completion)
zsh_script=$(SHELL=zsh node dist/server/lcdconf.js completion)
node packaging/release/commands.mjs | while read -r name file section; do
  echo "${bash_script//lcdconf/$name}" >"$share/bash-completion/completions/$name"
  echo "${zsh_script//lcdconf/$name}" >"$share/zsh/vendor-completions/_$name"
  node packaging/release/man-page.mjs "$name" "$file" "$section" | gzip -9n >"$share/man/man$section/$name.$section.gz"
done
