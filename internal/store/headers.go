package store

import (
	"path"
	"strings"

	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/search/shard"
)

// mediaTypes is fixed here because package mime consults the machine's own lists.
var mediaTypes = map[string]string{
	".html": "text/html", ".htm": "text/html", ".js": "text/javascript; charset=utf-8", ".css": "text/css; charset=utf-8",
	".json": "application/json",
	".xml":  "application/xml", ".lblx": "application/xml", ".xsd": "application/xml", ".sch": "application/xml", ".vot": "application/xml",
	".csv": "text/csv", ".tab": "text/plain", ".lbl": "text/plain", ".asc": "text/plain", ".md": "text/plain; charset=utf-8",
	".txt": "text/plain; charset=utf-8", ".md5": "text/plain; charset=utf-8", ".ts": "text/plain; charset=utf-8",
	".png": "image/png", ".jpg": "image/jpeg", ".jpeg": "image/jpeg", ".gif": "image/gif", ".svg": "image/svg+xml", ".webp": "image/webp",
	".avif": "image/avif", ".ico": "image/x-icon", ".tif": "image/tiff", ".tiff": "image/tiff", ".jp2": "image/jp2",
	".woff": "font/woff", ".woff2": "font/woff2", ".ttf": "font/ttf", ".otf": "font/otf",
	".pdf": "application/pdf", ".zip": "application/zip", ".gz": "application/gzip", ".wav": "audio/wav", ".m4a": "audio/mp4",
	".mp4":  "video/mp4",
	".fits": "application/fits", ".fit": "application/fits", ".fts": "application/fits",
	".img": "application/octet-stream", ".dat": "application/octet-stream", ".bin": "application/octet-stream",
}

// MediaType returns the Content-Type of a site's file, or "" if its name does not tell.
func MediaType(name string) string {
	mediaType := mediaTypes[strings.ToLower(path.Ext(name))]
	// An archived page declares its own encoding.
	if mediaType == "text/html" && !strings.HasPrefix(name, layout.ArchiveDir+"/") {
		return mediaType + "; charset=utf-8"
	}
	return mediaType
}

// IsNamedByContent reports whether a site's file can never change.
func IsNamedByContent(name string) bool {
	return strings.HasPrefix(name, shard.Dir+"/") || strings.HasPrefix(name, layout.EngineDir+"/")
}

// CacheControl returns the header of that name for a site's file.
func CacheControl(name string) string {
	if IsNamedByContent(name) {
		return "public, max-age=31536000, immutable"
	}
	return "no-cache"
}
