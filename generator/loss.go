package generator

import (
	"context"
	"iter"
	"os"
	"path/filepath"

	"github.com/pdssite/pdssite/generator/internal/output"
	"github.com/pdssite/pdssite/internal/guard"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/store"
)

// commit publishes an update, unless that would lose what the folder has published.
func commit(ctx context.Context, update *output.Update, options guard.Options, allowRemoval bool) (output.Stats, error) {
	if allowRemoval {
		return update.Commit(nil)
	}
	return update.Commit(func(old, next iter.Seq2[layout.Checksum, error]) error {
		return guard.Check(ctx, guard.Site{Store: store.Folder(options.Place), Files: old}, guard.Site{Store: update, Files: next}, options)
	})
}

// publishedFolders returns the folder that a site gives each bundle, by its LID.
func publishedFolders(site string) map[string]string {
	folders := map[string]string{}
	for row := range layout.ReadTransferManifests(os.DirFS(site)) {
		if lid := row.Bundle(); lid != "" {
			folders[lid] = row.Folder
		}
	}
	return folders
}

// draftMark lies in a site that only Watch has written, and that nobody can have cited.
const draftMark = ".pdssite-draft"

func isDraft(site string) bool {
	_, err := os.Lstat(filepath.Join(site, draftMark))
	return err == nil
}

func setDraft(site string, draft bool) error {
	mark := filepath.Join(site, draftMark)
	switch {
	case draft == isDraft(site):
		return nil
	case draft:
		return os.WriteFile(mark,
			[]byte("`pdssite serve --watch` made this site, and follows every edit in it until `pdssite build` writes it.\n"), 0o666)
	}
	return os.Remove(mark)
}
