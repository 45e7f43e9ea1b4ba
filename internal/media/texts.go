package media

import (
	"bufio"
	"fmt"
	"html"
	"io"
	"strings"

	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/search/shard"
	"github.com/pdssite/pdssite/internal/userinfo"
)

// The files that a medium has and its site has not.
const (
	readmeFile  = "README.txt"
	volumesPage = "volumes/index.html"
)

func (p *plan) additions(volume int) []*file {
	if p.count == 1 {
		return []*file{p.readme(volume)}
	}
	return []*file{p.readme(volume), p.volumesPage(volume), text(layout.VolumesList, func(to io.Writer) {
		for _, each := range p.site.files {
			if each.archived() {
				fmt.Fprintf(to, "%3d  %s\r\n", each.volume, fault.Printable(each.Path))
			}
		}
	})}
}

// text makes a file whose writer keeps any error for the end.
func text(path string, fill func(io.Writer)) *file {
	measured, _ := measure(path, func(to io.Writer) error { // measuring writes to nothing that fails
		out := bufio.NewWriter(to)
		fill(out)
		return out.Flush()
	})
	return measured
}

const readmeText = `
This is a PDS4 archive. To browse and search it, open index.html in a web
browser. It needs no network, and nothing has to be installed. If this is a ZIP
file, unpack all of it first.

archive/        The archive's own files, byte for byte. Each .xml or .lblx file
                is a text label that describes the data beside it.
manifests/      Each bundle's PDS checksum and transfer manifests.
checksums.md5   The MD5 checksum of every other file here.

To check this copy, run one of these in this folder:

    md5sum -c --quiet checksums.md5
    pdssite verify .
`

const readmeVolume = `
This is volume %d of %d. Each volume has all the pages and the whole search, and
a part of archive/. A product's page says which volume has its files, and so
does volumes/files.txt. To restore the archive, copy the archive folders of all
volumes into one.
`

// readme has CRLF line ends, which every system's editor shows.
func (p *plan) readme(volume int) *file {
	about := p.site.about
	body := about.Title + "\n"
	for _, fact := range [][2]string{
		{"Publisher", about.Publisher}, {"Contact", about.Contact}, {"Rights", about.Rights}, {"Online", about.BaseURL},
	} {
		if fact[1] != "" {
			body += fact[0] + ": " + userinfo.Hide(fact[1]) + "\n"
		}
	}
	if about.Status == shard.InReview {
		body += "\n" + shard.ReviewNotice + "\n"
	}
	body += readmeText
	if p.count > 1 {
		body += fmt.Sprintf(readmeVolume, volume, p.count)
	}
	if len(p.site.absent) > 0 {
		body += "\nThese secondary members are archived elsewhere, and are not on this medium:\n\n    " +
			strings.Join(p.site.absent, "\n    ") + "\n"
	}
	return text(readmeFile, func(to io.Writer) { fmt.Fprint(to, strings.ReplaceAll(body, "\n", "\r\n")) })
}

const volumesHTML = `<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">%[4]s
<title>Volume %[2]d of %[3]d · %[1]s</title>
<link rel="icon" href="../assets/icon.svg"><link rel="stylesheet" href="../assets/site.css"></head>
<body><header class="masthead"><div class="wrap"><a class="brand" href="../index.html"><span>%[1]s</span></a></div></header>
<main id="content" class="wrap">%[5]s<header class="heading"><h1>This is volume %[2]d of %[3]d</h1></header>
<p>Every volume has all the pages and the whole search, but only a part of the archive's files.</p>
<p>Where a file is on another volume, that volume's number stands beside its name. Open <code>index.html</code>
on that volume and go to the same product, or take the file from its <code>archive</code> folder.</p>
<p><a href="files.txt">The volume of every file</a></p>
</main></body></html>
`

func (p *plan) volumesPage(volume int) *file {
	var robots, banner string
	if p.site.about.Status == shard.InReview {
		robots, banner = `<meta name="robots" content="noindex">`, `<p class="notice review">`+shard.ReviewNotice+"</p>"
	}
	return text(volumesPage, func(to io.Writer) {
		fmt.Fprintf(to, volumesHTML, html.EscapeString(p.site.about.Title), volume, p.count, robots, banner)
	})
}
