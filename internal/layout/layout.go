// Package layout names the files of a site. People cite these paths, so the
// same product must keep the same one in every release.
//
// Generated names are safe on Windows, FAT32 and ISO 9660: short, lower case,
// without colons or reserved names.
package layout

import (
	"crypto/sha256"
	"encoding/hex"
	"net/url"
	"path"
	"strings"

	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

const (
	// ArchiveDir holds the input, byte for byte.
	ArchiveDir = "archive"
	// Module is the script through which any page can search the site.
	Module = "pdssite.js"
	// UpdateDir exists only while a build is writing the site, or if one was cut short.
	UpdateDir = ".pdssite-update"
)

// The folders of generated files. Those of the catalogue and the manifests are below.
const (
	AssetsDir     = "assets"
	ChangesDir    = "changes"
	ContextDir    = "context"
	EngineDir     = "engine"
	FoldersDir    = "folders"
	ListsDir      = "lists"
	ProductsDir   = "products"
	TablesDir     = "votable"
	ValidationDir = "validation"

	// FileListsDir has each FileList and DownloadScript.
	FileListsDir = TablesDir + "/files"
)

const (
	maxNameLength    = 32
	maxVersionLength = 16
)

// ProductPage returns products/HHH/NAME-vVID-HHHHHHHHHHHH.html, where the H are
// the first 15 hex digits of the LID's SHA-256. An ID without a version, as
// that of a context product known only by reference, has no -vVID.
func ProductPage(id lidvid.ID) string {
	name, key := Slug(id.Name()), id.LID
	if id.VID != "" {
		version := safe(id.VID, maxVersionLength, "")
		if version != id.VID {
			// Two faulty versions may become alike when made safe.
			key = id.String()
		}
		name += "-v" + version
	}
	return hashedPage(name, key)
}

// IsProductPage reports whether a path is that of a product's page, or of one of its further pages.
func IsProductPage(path string) bool {
	return strings.HasPrefix(path, ProductsDir+"/") && strings.HasSuffix(path, ".html")
}

// LabelPage returns the page of a label that has no LIDVID of its own, from its
// path below ArchiveDir.
func LabelPage(labelPath string) string {
	return hashedPage(Slug(path.Base(labelPath)), "path:"+labelPath)
}

// Stem returns a safe name that only this key has, for files that belong to a
// collection, a target or the like.
func Stem(name, key string) string {
	hash := digest(key)
	return Slug(name) + "-" + string(hash[:12])
}

// FileList returns the list of the URLs of a bundle's or collection's files.
func FileList(id lidvid.ID) string {
	return FileListsDir + "/" + Stem(id.Name(), id.String()) + ".txt"
}

// DownloadScript returns the script that fetches and checks those files.
func DownloadScript(id lidvid.ID) string {
	return strings.TrimSuffix(FileList(id), ".txt") + ".sh"
}

// CatalogDir has every record as GeoParquet, and Catalog lists those files.
const (
	CatalogDir = "catalog"
	Catalog    = CatalogDir + "/index.json"
)

// CatalogName starts the names of a data set's files in the catalogue. Products without a data set have the LID "".
func CatalogName(lid string) string {
	if lid == "" {
		return "other"
	}
	return Stem(lidvid.ID{LID: lid}.Name(), lid)
}

// ManifestsDir has a folder for each bundle, with the manifests that go with a
// delivery to the PDS.
const ManifestsDir = "manifests"

// AbsentMembers lists the secondary members that are not in the archive, one to
// a line. A site that lacks none has no such file.
const AbsentMembers = ManifestsDir + "/absent_secondary_members.txt"

// Relations says what the site's labels list and refer to, so that a portal can
// relate them to the products of other sites.
const Relations = "relations.json"

// ChecksumManifest returns the list of the MD5 checksums of a folder of the archive.
func ChecksumManifest(folder string) string {
	return ManifestsDir + "/" + folder + "/checksum_manifest.txt"
}

// TransferManifest returns the table of the LIDVIDs and labels in a folder of the archive.
func TransferManifest(folder string) string {
	return ManifestsDir + "/" + folder + "/transfer_manifest.tab"
}

// Slug makes text safe as the start of a file name.
func Slug(text string) string {
	slug := safe(text, maxNameLength, "product")
	// Windows reserves device names even when an extension follows.
	if base, rest, dotted := strings.Cut(slug, "."); dotted && (base == "" || IsDevice(base)) {
		return base + "_" + rest
	}
	return slug
}

// S3 would read a bare plus sign as a space.
var pathEscaper = strings.NewReplacer(":", "%3A", "+", "%2B")

// Escape turns a file's path into a relative URL.
func Escape(filePath string) string {
	if !strings.ContainsFunc(filePath, func(r rune) bool { return !isPlain(r) && r != '/' && r != '_' && (r < 'A' || r > 'Z') }) {
		return filePath
	}
	parts := strings.Split(filePath, "/")
	for i, part := range parts {
		parts[i] = pathEscaper.Replace(url.PathEscape(part))
	}
	return strings.Join(parts, "/")
}

func hashedPage(name, key string) string {
	hash := digest(key)
	return ProductsDir + "/" + string(hash[:3]) + "/" + name + "-" + string(hash[3:15]) + ".html"
}

func digest(text string) (digits [16]byte) {
	var room [128]byte // which spares most identifiers an allocation
	sum := sha256.Sum256(append(room[:0], text...))
	hex.Encode(digits[:], sum[:8])
	return digits
}

func isPlain(r rune) bool {
	return r >= 'a' && r <= 'z' || r >= '0' && r <= '9' || r == '-' || r == '.'
}

func safe(text string, limit int, fallback string) string {
	mapped := strings.Map(func(r rune) rune {
		if isPlain(r) {
			return r
		}
		return '_'
	}, strings.ToLower(text))
	if mapped == "" {
		return fallback
	}
	return mapped[:min(len(mapped), limit)]
}

// IsDevice reports whether Windows reserves a name, given in lower case without extension.
func IsDevice(name string) bool {
	switch name {
	case "aux", "con", "nul", "prn":
		return true
	}
	return len(name) == 4 && (name[:3] == "com" || name[:3] == "lpt") && name[3] >= '0' && name[3] <= '9'
}
