package server

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"os"
	"sync"

	"github.com/pdssite/pdssite/internal/search"
	"github.com/pdssite/pdssite/internal/search/shard"
	"github.com/pdssite/pdssite/internal/store"
)

// folderSite is a site on disk.
type folderSite struct {
	store.Folder

	lock     sync.Mutex
	last     edition
	manifest fs.FileInfo
}

// edition opens the site anew whenever a build has replaced its manifest.
func (s *folderSite) edition(ctx context.Context, _ bool) (edition, error) {
	file, info, err := s.OpenFile(shard.SitePath)
	if err != nil {
		return edition{}, err
	}
	file.Close()
	s.lock.Lock()
	defer s.lock.Unlock()
	if known := s.manifest; known != nil && os.SameFile(known, info) && known.ModTime().Equal(info.ModTime()) && known.Size() == info.Size() {
		return s.last, nil
	}
	engine, err := search.Open(ctx, s.Folder)
	if err != nil {
		return edition{}, err
	}
	s.last, s.manifest = edition{engine, fmt.Sprint(info.ModTime().UnixNano(), info.Size())}, info
	return s.last, nil
}

func (s *folderSite) serveFile(w http.ResponseWriter, r *http.Request, name string) {
	file, info, err := s.OpenFile(name)
	if err != nil {
		s.refuseFile(w, r, name, err)
		return
	}
	defer file.Close()
	describeFile(w.Header(), name)
	w.Header().Set("ETag", fmt.Sprintf(`"%x-%x"`, info.ModTime().UnixNano(), info.Size()))
	http.ServeContent(w, r, name, info.ModTime(), file)
}

func (s *folderSite) refuseFile(w http.ResponseWriter, r *http.Request, name string, err error) {
	if _, missing := errors.AsType[*store.MissingError](err); !missing {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	page, _, err := s.OpenFile(name + "/index.html")
	if err != nil {
		http.NotFound(w, r)
		return
	}
	page.Close()
	redirectToFolder(w, r, name)
}
