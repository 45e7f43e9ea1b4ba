package render

import (
	"bufio"
	"strconv"
	"strings"
)

const scriptFunctions = `[ ! -d "$site" ] || site=file://$(CDPATH= cd -- "$site" && pwd | sed 's/%/%25/g; s/ /%20/g; s/#/%23/g; s/?/%3F/g')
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
`

// BeginScript starts a shell script that downloads files. Relative URLs start from
// the site's address, or from the one that the script is given.
func BeginScript(w *bufio.Writer, site string) {
	Raw(w, "#!/bin/sh\n# Downloads PDS4 labels and files into the current folder, in the archive's own folders, and\n",
		"# checks each against its MD5. Run it again to fetch what is missing or damaged.\n",
		"# Usage: sh SCRIPT [ADDRESS OR FOLDER OF THE SITE]\nsite=", ShellWord(site), "\nsite=${1:-$site}\n", scriptFunctions)
}

// ScriptFile adds a file, whose path must lie below the current folder.
func ScriptFile(w *bufio.Writer, md5, path, url string) {
	if len(md5) != 32 || strings.Trim(md5, "0123456789abcdef") != "" {
		md5 = "-"
	}
	Raw(w, "get ", md5, " ", ShellWord(path))
	if url != "archive/"+path {
		Raw(w, " ", ShellWord(url))
	}
	Raw(w, "\n")
}

// ScriptVolume follows a ScriptFile whose file is on another volume of a set, unless that is 0.
func ScriptVolume(w *bufio.Writer, path string, volume int) {
	if volume > 0 {
		Raw(w, "[ -f ", ShellWord("./"+path), ` ] || printf '%s is on volume `, strconv.Itoa(volume),
			`: run this again with that volume in place\n' `, ShellWord(path), " >&2\n")
	}
}

// ListedURL writes a line of a list of URLs. A fragment, which no client sends, names another volume.
func ListedURL(w *bufio.Writer, url string, volume int) {
	Raw(w, url)
	if volume > 0 {
		Raw(w, "#on-volume-", strconv.Itoa(volume))
	}
	Raw(w, "\n")
}

// EndScript ends a script with a status that says whether every file is in place.
func EndScript(w *bufio.Writer) {
	Raw(w, "exit $status\n")
}

// ShellWord quotes text as one word of a POSIX shell.
func ShellWord(text string) string {
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}
