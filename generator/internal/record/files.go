package record

import (
	"cmp"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/pds4/pdstime"
	"github.com/pdssite/pdssite/internal/search/field"
)

func (b *builder) addFiles(product *archive.Name, detail *archive.Detail, urls URLs) {
	b.add(field.ThumbnailURL, urls.Thumbnail)
	b.add(field.PageURL, product.Page())
	if detail.LabelFile.Path == "" {
		return
	}
	b.add(field.LabelURL, urls.Data.URL("", detail.LabelFile.Path))
	b.add(field.LabelName, path.Base(detail.LabelFile.Path))
	b.addValue(field.LabelSize, field.Undeclared, strconv.FormatInt(detail.LabelFile.Size, 10), "byte")
	b.add(field.LabelMD5, detail.LabelFile.MD5)

	// A file's own time would make builds differ, so a date comes from the label or not at all.
	var created []string
	main := detail.LabelFile
	for _, file := range detail.Files {
		if !file.Linked() {
			continue
		}
		if (main == detail.LabelFile || isSupplement(main) && !isSupplement(file)) && !file.IsPointedTo() {
			main = file
		}
		b.add(field.DataURL, urls.Data.URL("", file.Path))
		b.add(field.DataName, path.Base(file.Path))
		if file.Size < 0 {
			b.add(field.DataSize, "null")
		} else {
			b.addValue(field.DataSize, field.Undeclared, strconv.FormatInt(file.Size, 10), "byte")
		}
		b.add(field.DataMD5, cmp.Or(file.MD5, "null"))
		b.add(field.DataMIME, MediaType(file.Path))
		created = append(created, pdstime.ISO(file.Created))
	}
	if !slices.Contains(created, "") { // the lists must run in parallel
		b.add(field.DataCreated, created...)
	}
	b.add(field.LabelCreated, b.values(field.PublicationDate)...)

	if product.IsDataSet() {
		b.add(field.AccessURL, layout.FileList(product.ID))
		b.add(field.AccessFormat, "text/uri-list")
		return
	}
	b.add(field.AccessURL, urls.Data.URL("", cmp.Or(main.Path, detail.LabelFile.Path)))
	b.add(field.AccessFormat, MediaType(cmp.Or(main.Path, detail.LabelFile.Path)))
}

func isSupplement(file archive.File) bool {
	return strings.HasSuffix(file.Area, "_Supplemental")
}

// mediaTypes is fixed here because package mime consults the machine's own lists.
var mediaTypes = map[string]string{
	".xml": "application/xml", ".lblx": "application/xml", ".xsd": "application/xml", ".sch": "application/xml",
	".txt": "text/plain", ".tab": "text/plain", ".asc": "text/plain", ".lbl": "text/plain", ".cat": "text/plain",
	".tm": "text/plain", ".tf": "text/plain", ".ti": "text/plain", ".tls": "text/plain", ".tpc": "text/plain", ".tsc": "text/plain",
	".csv": "text/csv", ".htm": "text/html", ".html": "text/html", ".md": "text/markdown", ".json": "application/json",
	".pdf": "application/pdf", ".ps": "application/postscript", ".eps": "application/postscript", ".rtf": "application/rtf",
	".png": "image/png", ".jpg": "image/jpeg", ".jpeg": "image/jpeg", ".gif": "image/gif", ".tif": "image/tiff", ".tiff": "image/tiff",
	".jp2": "image/jp2", ".svg": "image/svg+xml", ".fit": "application/fits", ".fits": "application/fits", ".fts": "application/fits",
	".cdf": "application/x-cdf", ".wav": "audio/wav", ".m4a": "audio/mp4", ".mp4": "video/mp4", ".zip": "application/zip",
	".gz":   "application/gzip",
	".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
	".docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
}

// MediaType returns the media type that a file's name suggests.
func MediaType(name string) string {
	return cmp.Or(mediaTypes[strings.ToLower(path.Ext(name))], "application/octet-stream")
}
