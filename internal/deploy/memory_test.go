package deploy

import (
	"bytes"
	"context"
	"crypto/md5"
	"encoding/hex"
	"io"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/pdssite/pdssite/internal/bucket"
)

// memory stands in for a bucket.
type memory struct {
	sync.Mutex
	objects map[string]stored
}

type stored struct {
	content string
	ours    bool
}

func newMemory() *memory { return &memory{objects: map[string]stored{}} }

func (m *memory) URL(path string) string { return "s3://bucket/" + path }

func (m *memory) find(path string) (stored, bucket.Object, error) {
	m.Lock()
	defer m.Unlock()
	found, present := m.objects[path]
	if !present {
		return found, bucket.Object{}, fs.ErrNotExist
	}
	sum := md5.Sum([]byte(found.content))
	object := bucket.Object{Path: path, Size: int64(len(found.content)), ETag: hex.EncodeToString(sum[:])}
	if found.ours {
		object.Written = object.ETag
	}
	return found, object, nil
}

func (m *memory) Stat(_ context.Context, path string) (bucket.Object, error) {
	_, object, err := m.find(path)
	return object, err
}

func (m *memory) List(_ context.Context, prefix string, _ bool, visit func(bucket.Object) bool) error {
	for _, path := range slices.Sorted(maps.Keys(m.objects)) {
		_, object, _ := m.find(path)
		object.Written = "" // as in a real listing
		if strings.HasPrefix(path, prefix) && !visit(object) {
			break
		}
	}
	return nil
}

func (m *memory) Get(_ context.Context, path string, _, _ int64, accept func(bucket.Object) bool) (io.ReadCloser, error) {
	found, object, err := m.find(path)
	if err != nil {
		return nil, err
	}
	accept(object)
	return io.NopCloser(strings.NewReader(found.content)), nil
}

func (m *memory) Put(_ context.Context, path string, upload bucket.Upload) error {
	var content bytes.Buffer
	_, err := content.ReadFrom(io.NewSectionReader(upload.Content, 0, upload.Size))
	m.Lock()
	defer m.Unlock()
	m.objects[path] = stored{content.String(), true}
	return err
}

func (m *memory) Abandon(context.Context, string) error { return nil }

func (m *memory) Remove(_ context.Context, paths ...string) error {
	for _, path := range paths {
		delete(m.objects, path)
	}
	return nil
}
