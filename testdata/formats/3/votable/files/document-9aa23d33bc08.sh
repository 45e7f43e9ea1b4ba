#!/bin/sh
# Downloads PDS4 labels and files into the current folder, in the archive's own folders, and
# checks each against its MD5. Run it again to fetch what is missing or damaged.
# Usage: sh SCRIPT [ADDRESS OR FOLDER OF THE SITE]
site=''
site=${1:-$site}
[ ! -d "$site" ] || site=file://$(CDPATH= cd -- "$site" && pwd | sed 's/%/%25/g; s/ /%20/g; s/#/%23/g; s/?/%3F/g')
status=0
md5of() {
  if command -v md5sum >/dev/null; then md5sum <"$1"; elif command -v md5 >/dev/null; then md5 -q <"$1"; else openssl md5 -r <"$1"; fi | cut -c1-32
}
sound() { [ -f "$2" ] && { [ "$1" = - ] || [ "$(md5of "$2")" = "$1" ]; }; }
# get MD5 PATH [URL]
get() {
  [ "$1" != - ] || printf '%s cannot be checked: the archive has no MD5 for it\n' "$2" >&2
  sound "$1" "./$2" && return
  url=${3:-archive/$2}
  case $url in *://*) ;; *) url=${site:?give the address of the site after the name of this script}; url=${url%/}/${3:-archive/$2} ;; esac
  if ! curl -fgLsS --create-dirs -o "./$2.part" --url "$url"; then
    printf '%s could not be fetched\n' "$2" >&2; status=1
  elif sound "$1" "./$2.part"; then
    mv "./$2.part" "./$2" || status=1
  else
    printf '%s differs from its MD5 in the archive, and is left as %s.part\n' "$2" "$2" >&2; status=1
  fi
}
get 8238e223df3d62a496ff537816b77e4d 'bundle/collection_document.xml'
get cb3d0946692db096f094d544cd8370ab 'bundle/collection_document.csv'
get 9d0e54596319ab1174af17a482065095 'bundle/guide.xml'
get 032a3d12c7c77f25bdfcff075daa47ee 'bundle/guide.txt'
exit $status
