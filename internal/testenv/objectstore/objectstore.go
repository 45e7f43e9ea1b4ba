// Package objectstore starts a real S3 store for tests: SeaweedFS, on loopback, with
// static keys and its telemetry off. Programs reach it through a Front, which sees,
// delays or spoils their requests.
package objectstore

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/minio/minio-go/v7"
	"github.com/minio/minio-go/v7/pkg/credentials"
	"golang.org/x/sync/errgroup"

	"github.com/pdssite/pdssite/internal/testenv"
)

// The keys that may do everything. Anyone may read and list PublicBucket.
const (
	AccessKey    = "test-key"
	SecretKey    = "test-secret"
	Bucket       = "private"
	PublicBucket = "public"
)

const identities = `{"identities": [
	{"name": "owner", "credentials": [{"accessKey": "` + AccessKey + `", "secretKey": "` + SecretKey +
	`"}], "actions": ["Admin", "Read", "Write", "List"]},
	{"name": "anonymous", "actions": ["Read:` + PublicBucket + `", "List:` + PublicBucket + `"]}]}`

// Store is a running server.
type Store struct {
	address string
	Client  *minio.Client
}

// Start starts a store that ends with the test.
func Start(t testing.TB) *Store {
	t.Helper()
	weed, dir := testenv.Program(t, "weed"), t.TempDir()
	check(t, os.WriteFile(filepath.Join(dir, "s3.json"), []byte(identities), 0o600))
	args := []string{
		"server", "-dir=" + dir, "-ip=127.0.0.1", "-ip.bind=127.0.0.1", "-master.telemetry=false", "-master.peers=none",
		"-master.volumeSizeLimitMB=1024", "-volume.max=64", "-volume.minFreeSpace=0", "-volume.preStopSeconds=0",
		"-filer", "-filer.localSocket=" + filepath.Join(dir, "f"),
		"-s3", "-s3.config=" + filepath.Join(dir, "s3.json"), "-s3.localSocket=" + filepath.Join(dir, "s"), "-s3.port.iceberg=0",
	}
	s := &Store{}
	// It cannot pick its own ports, so the system picks them, and they are freed together.
	var listeners []net.Listener
	for _, service := range []string{"master", "volume", "filer", "s3"} {
		for _, flag := range []string{".port.grpc=", ".port="} {
			listener, err := net.Listen("tcp", "127.0.0.1:0")
			check(t, err)
			listeners, s.address = append(listeners, listener), listener.Addr().String()
			args = append(args, "-"+service+flag+strconv.Itoa(listener.Addr().(*net.TCPAddr).Port))
		}
	}
	for _, listener := range listeners {
		check(t, listener.Close())
	}
	log, err := os.Create(filepath.Join(dir, "log"))
	check(t, err)
	defer log.Close()
	server := exec.Command(weed, args...)
	server.Dir, server.Env, server.Stdout, server.Stderr = dir, []string{"HOME=" + dir, "TMPDIR=" + dir}, log, log
	check(t, server.Start())
	t.Cleanup(func() { _, _ = server.Process.Kill(), server.Wait() })
	s.Client, err = minio.New(s.address, &minio.Options{
		Creds: credentials.NewStaticV4(AccessKey, SecretKey, ""), Region: "us-east-1", MaxRetries: 1,
	})
	check(t, err)
	for _, name := range []string{Bucket, PublicBucket} {
		for deadline := time.Now().Add(2 * time.Minute); s.prepare(t.Context(), name) != nil; time.Sleep(100 * time.Millisecond) {
			if time.Now().After(deadline) {
				text, _ := os.ReadFile(log.Name())
				t.Fatalf("SeaweedFS does not start: %v\n%s", s.prepare(t.Context(), name), text[max(0, len(text)-3000):])
			}
		}
	}
	return s
}

// prepare makes a bucket, and succeeds once that takes objects.
func (s *Store) prepare(ctx context.Context, name string) error {
	made := s.Client.MakeBucket(ctx, name, minio.MakeBucketOptions{})
	if err := s.put(ctx, name+"/ready", []byte("ready")); err != nil {
		return errors.Join(made, err)
	}
	return nil
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (s *Store) put(ctx context.Context, path string, data []byte) error {
	bucket, key, _ := strings.Cut(path, "/")
	_, err := s.Client.PutObject(ctx, bucket, key, bytes.NewReader(data), int64(len(data)), minio.PutObjectOptions{DisableContentSha256: true})
	return err
}

// Put writes the object at BUCKET/KEY.
func (s *Store) Put(t testing.TB, path, content string) {
	t.Helper()
	check(t, s.put(t.Context(), path, []byte(content)))
}

// Upload copies a folder to BUCKET/PREFIX.
func (s *Store) Upload(t testing.TB, dir, path string) {
	t.Helper()
	var uploads errgroup.Group
	uploads.SetLimit(8)
	err := fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			uploads.Go(func() error {
				data, err := os.ReadFile(filepath.Join(dir, name))
				return errors.Join(err, s.put(t.Context(), path+"/"+name, data))
			})
		}
		return err
	})
	check(t, errors.Join(err, uploads.Wait()))
}

// Download returns all that is below BUCKET/PREFIX.
func (s *Store) Download(t testing.TB, path string) map[string][]byte {
	t.Helper()
	bucket, prefix, _ := strings.Cut(path+"/", "/")
	files := map[string][]byte{}
	for info := range s.Client.ListObjectsIter(t.Context(), bucket, minio.ListObjectsOptions{Prefix: prefix, Recursive: true}) {
		check(t, info.Err)
		if strings.HasSuffix(info.Key, "/") {
			continue
		}
		object, err := s.Client.GetObject(t.Context(), bucket, info.Key, minio.GetObjectOptions{})
		check(t, err)
		files[info.Key[len(prefix):]], err = io.ReadAll(object)
		check(t, errors.Join(err, object.Close()))
	}
	return files
}

// Front passes requests on to a store.
type Front struct {
	URL string
	// Close waits for the requests under way.
	Close func()

	mutex    sync.Mutex
	requests []string
	before   func(http.ResponseWriter, *http.Request) bool
}

// Front starts a front that ends with the test.
func (s *Store) Front(t testing.TB) *Front {
	t.Helper()
	transport := &http.Transport{MaxIdleConnsPerHost: 128, DisableCompression: true}
	proxy := &httputil.ReverseProxy{
		Transport: transport,
		Rewrite: func(r *httputil.ProxyRequest) {
			r.SetURL(&url.URL{Scheme: "http", Host: s.address})
			r.Out.Host = r.In.Host // it is signed
		},
		ErrorHandler: func(w http.ResponseWriter, _ *http.Request, _ error) { w.WriteHeader(http.StatusBadGateway) },
	}
	f := &Front{}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		f.mutex.Lock()
		f.requests = append(f.requests, strings.TrimSuffix(fmt.Sprintf("%s %s?%s", r.Method, r.URL.Path, r.URL.RawQuery), "?"))
		before := f.before
		f.mutex.Unlock()
		if before == nil || before(w, r) {
			proxy.ServeHTTP(w, r)
		}
	}))
	t.Cleanup(func() { server.Close(); transport.CloseIdleConnections() })
	f.URL, f.Close = server.URL, server.Close
	return f
}

// Before has each request shown to a function, which says whether to pass it on. nil ends that.
func (f *Front) Before(see func(http.ResponseWriter, *http.Request) bool) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	f.before = see
}

// Take returns the requests since its last call, each as "METHOD /BUCKET/KEY?QUERY".
func (f *Front) Take() (requests []string) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	requests, f.requests = f.requests, nil
	return requests
}

// Environment returns one in which a program reaches this front and no other store,
// with the right keys. Variables in more come last, and so win.
func (f *Front) Environment(base []string, more ...string) []string {
	kept := slices.DeleteFunc(slices.Clone(base), func(variable string) bool {
		return strings.HasPrefix(variable, "AWS_") || strings.HasPrefix(variable, "PDSSITE_INSTANCE_")
	})
	return slices.Concat(kept, []string{
		"AWS_ENDPOINT_URL=" + f.URL, "AWS_ACCESS_KEY_ID=" + AccessKey, "AWS_SECRET_ACCESS_KEY=" + SecretKey,
		"AWS_CONFIG_FILE=" + os.DevNull, "AWS_SHARED_CREDENTIALS_FILE=" + os.DevNull, "AWS_EC2_METADATA_DISABLED=true",
	}, more)
}
