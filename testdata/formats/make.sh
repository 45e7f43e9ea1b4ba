#!/usr/bin/env bash
# Keeps the site of the bundle beside this script as FORMAT/. The fixture of a
# format that has been released must never be made again.
set -euo pipefail
cd "$(dirname "$0")"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
site=$scratch/site
PDSSITE_BUILD_CACHE=off go run ../../cmd/pdssite build bundle -o "$site"

# The engine and Go's support script are never committed, and no command reads the
# other scripts or the styles. pdssite.js has to exist: it marks a site as ours.
cd "$site"
rm -r engine assets api pdssite.d.ts index/*/*.js
echo '// Left out of this fixture.' >pdssite.js
find . -type f ! -name checksums.md5 | cut -c3- | LC_ALL=C sort | xargs md5sum >checksums.md5
format=$(sed -E 's/^\{"format":([0-9]+).*/\1/' site.json)
cd "$OLDPWD"
rm -rf "${format:?}"
mv "$site" "$format"
