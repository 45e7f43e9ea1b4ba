package portal

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/pdssite/pdssite/generator/internal/output"
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/search/shard"
	"github.com/pdssite/pdssite/internal/store"
	"github.com/pdssite/pdssite/internal/userinfo"
)

// member is a site as it was when the join began. It is the store of its own index.
type member struct {
	index.Store
	// name is the folder or URL as it was given, and root where the portal's links lead.
	name, root string
	manifest   []byte
	site       *shard.Manifest
	// units and types are the fields'. Only newer formats store them with each record.
	units map[string]string
	types map[string]field.Type
	// related says that the site has layout.Relations.
	related bool
}

// Fetch keeps to the manifest that was first read.
func (m *member) Fetch(ctx context.Context, paths []string) ([][]byte, error) {
	if len(paths) == 1 && paths[0] == shard.SitePath {
		return [][]byte{m.manifest}, nil
	}
	return m.Store.Fetch(ctx, paths)
}

// blame names the member in a failure to read it.
func (m *member) blame(err error) error {
	return fmt.Errorf("%s: %w", m.name, err)
}

func openMembers(ctx context.Context, options Options) (members []*member, err error) {
	for _, name := range options.Sites {
		m, err := openMember(ctx, name, options)
		if err != nil {
			return nil, err
		}
		if at := slices.IndexFunc(members, m.isSame); at >= 0 {
			return nil, fault.Input("%s is given twice, first as %s: give each site once, and each its own --base-url", name, members[at].name)
		}
		members = append(members, m)
	}
	return members, nil
}

func (m *member) isSame(other *member) bool {
	mine, _ := os.Stat(m.name) // a URL is no file
	theirs, _ := os.Stat(other.name)
	return m.root == other.root || os.SameFile(mine, theirs)
}

func openMember(ctx context.Context, name string, options Options) (*member, error) {
	m := &member{Store: store.Folder(name), name: name}
	if store.IsURL(name) {
		remote, err := store.NewRemote(name)
		if err != nil {
			return nil, fault.Usage("%w", err)
		}
		if userinfo.In(name) {
			return nil, fault.Usage("%s cannot be joined: %w", remote.URL, userinfo.ErrPublic)
		}
		name = userinfo.Shown(name)
		m.name = name
		m.Store, m.root = remote, remote.URL
	}
	files, err := m.Store.Fetch(ctx, []string{shard.SitePath})
	if _, missing := errors.AsType[*store.MissingError](err); missing {
		return nil, fault.Input("%w", store.NoSite(name, err))
	} else if err != nil {
		return nil, m.blame(err)
	}
	m.manifest = files[0]
	ix, err := index.Open(ctx, m)
	if err != nil {
		return nil, fault.Input("%w", m.blame(err))
	}
	m.site = ix.Site
	if len(m.site.Members) > 0 {
		return nil, fault.Input("%s is a portal: give the sites that it joins instead", name)
	}
	if m.root == "" {
		m.root, err = m.folderRoot(options)
	}
	return m, err
}

// folderRoot is relative, so that the folders can be moved together, unless both
// the portal and the site have a public address.
func (m *member) folderRoot(options Options) (string, error) {
	if output.Contains(m.name, options.Output) {
		return "", fault.Input("the output %s is or lies inside the site %s: give another folder with -o", options.Output, m.name)
	}
	if options.Hosted && m.site.BaseURL != "" {
		return userinfo.Strip(m.site.BaseURL), nil
	}
	from, failed := filepath.Abs(options.Output)
	to, err := filepath.Abs(m.name)
	if err = errors.Join(failed, err); err != nil {
		return "", err
	}
	relative, err := filepath.Rel(from, to)
	if err != nil {
		return "", fault.Input("no relative link leads from %s to %s: put them on one drive, or give the site's URL", options.Output, m.name)
	}
	return layout.Escape(filepath.ToSlash(relative)) + "/", nil
}

// requireUnchanged refuses a member that was rebuilt while it was being read.
func (m *member) requireUnchanged(ctx context.Context) error {
	files, err := m.Store.Fetch(ctx, []string{shard.SitePath})
	if err != nil {
		return m.blame(err)
	}
	if !slices.Equal(files[0], m.manifest) {
		return fault.Input("%s was rebuilt during the join: join again once its build has ended", m.name)
	}
	return nil
}
