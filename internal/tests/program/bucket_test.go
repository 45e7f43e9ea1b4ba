package program

import (
	"bytes"
	"fmt"
	"maps"
	"math/rand/v2"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/minio/minio-go/v7"

	"github.com/pdssite/pdssite/internal/testenv/objectstore"
)

// bucketTest is one test's way to a store that all share. It has a prefix of its own.
type bucketTest struct {
	*testing.T
	*objectstore.Store
	*objectstore.Front
	// path is BUCKET/PREFIX.
	path, url string
	env       []string
}

func TestObjectStore(t *testing.T) {
	t.Parallel()
	store := objectstore.Start(t)
	for name, test := range map[string]func(*bucketTest){
		"SameBytesAsOnDisk": sameBytesAsOnDisk, "LongListings": longListings, "ObjectChangesMidway": objectChangesMidway,
		"Credentials": credentials, "FalteringStore": falteringStore, "PackedAndSingle": packedAndSingle,
		"DeployUploadsWhatDiffers": deployUploadsWhatDiffers, "DeployResumes": deployResumes, "DeploySparesAndRefuses": deploySparesAndRefuses,
		"DeploysAtOnce": deploysAtOnce, "RequesterPays": requesterPays,
		"DeployWithoutItsList": deployWithoutItsList, "DeployNamesAPortalsSites": deployNamesAPortalsSites,
	} {
		t.Run(name, func(t *testing.T) {
			path := objectstore.Bucket + "/" + name + " é+"
			test(&bucketTest{T: t, Store: store, Front: store.Front(t), path: path, url: "s3://" + path})
		})
	}
}

func (b *bucketTest) command(args ...string) *exec.Cmd {
	cmd := command(b.T, args...)
	cmd.Env = b.Environment(cmd.Env, b.env...)
	return cmd
}

func (b *bucketTest) pdssite(status int, args ...string) string {
	b.Helper()
	return finish(b.T, status, b.command(args...))
}

// taken returns the paths, from the prefix, of the requests for objects with a method.
func (b *bucketTest) taken(method string) (paths []string) {
	for _, request := range b.Take() {
		if path, found := strings.CutPrefix(request, method+" /"+b.path+"/"); found {
			paths = append(paths, path)
		}
	}
	slices.Sort(paths)
	return paths
}

func (b *bucketTest) remove(path string) {
	bucket, key, _ := strings.Cut(b.path+"/"+path, "/")
	must(b.T, b.Client.RemoveObject(b.Context(), bucket, key, minio.RemoveObjectOptions{}))
}

var oddNames = map[string]string{"a b.txt": "space", "a+b.txt": "plus", "é ü/50%20.txt": "accents", "empty.txt": ""}

const leasePath = ".pdssite-lease"

const firstScan = "data_radiometer/part_0000/scan_0000001"

func sameBytesAsOnDisk(b *bucketTest) {
	bundle, site := built(b.T, 12, oddNames)
	b.Upload(b.T, bundle, b.path)
	var objects []string
	for name, content := range contents(b.T, bundle) {
		if len(content) > 0 {
			objects = append(objects, name)
		}
	}
	slices.Sort(objects)
	if got, want := b.pdssite(1, "validate", b.url, "--format", "json"), pdssite(b.T, 1, "validate", bundle, "--format", "json"); got != want {
		b.Errorf("the report is\n%s\nand not\n%s", got, want)
	}
	if got := b.taken("GET"); len(slices.Compact(slices.Clone(got))) != len(got) {
		b.Errorf("validate read objects twice: %q", got)
	}

	fromStore := filepath.Join(b.TempDir(), "site")
	b.pdssite(0, "build", b.url, "-o", fromStore)
	expectSame(b.T, contents(b.T, fromStore), contents(b.T, site))
	if got := b.taken("GET"); !slices.Equal(got, objects) {
		b.Errorf("a build read %q, not each of %q once", got, objects)
	}

	edited := strings.Replace(read(b.T, bundle, firstScan+".xml"), "<title>", "<title>Edited ", 1)
	write(b.T, bundle, firstScan+".xml", edited)
	b.Put(b.T, b.path+"/"+firstScan+".xml", edited)
	pdssite(b.T, 0, "build", bundle, "-o", site)
	b.pdssite(0, "build", b.url, "-o", fromStore)
	expectSame(b.T, contents(b.T, fromStore), contents(b.T, site))
	if got := b.taken("GET"); !slices.Equal(got, []string{firstScan + ".xml"}) {
		b.Errorf("a rebuild read %q", got)
	}

	// The subtests run in turn, and each builds its own site afresh.
	kept, _ := filepath.Glob(filepath.Join(scratch, "builds", "*", "objects", "*"))
	for _, path := range kept {
		write(b.T, "", path, strings.Repeat("x", len(read(b.T, "", path))))
	}
	must(b.T, os.Remove(filepath.Join(fromStore, "archive", "kestrel", "readme.txt")))
	b.pdssite(0, "build", b.url, "-o", fromStore, "--repair")
	expectSame(b.T, contents(b.T, fromStore), contents(b.T, site))

	// With no room to keep objects, previews read ranges.
	b.env = []string{"PDSSITE_OBJECT_CACHE_MB=0"}
	fromStore = filepath.Join(b.TempDir(), "site")
	b.pdssite(0, "build", b.url+"/", "-o", fromStore)
	expectSame(b.T, contents(b.T, fromStore), contents(b.T, site))
}

func longListings(b *bucketTest) {
	more := map[string]string{}
	for i := range 1050 {
		more[fmt.Sprintf("extras/part_%d/note %d+.txt", i%2, i)] = "x"
	}
	bundle, _ := example(b.T, 1, more)
	b.Upload(b.T, bundle, b.path)
	var broken atomic.Bool
	b.Before(func(w http.ResponseWriter, r *http.Request) bool {
		if r.URL.Query().Has("continuation-token") && !broken.Swap(true) {
			w.WriteHeader(http.StatusServiceUnavailable)
			return false
		}
		return true
	})
	got, want := b.pdssite(1, "validate", b.url, "--format", "json"), pdssite(b.T, 1, "validate", bundle, "--format", "json")
	pages := strings.Join(b.Take(), "\n")
	if got != want || !strings.Contains(pages, "continuation-token") || !strings.Contains(pages, "start-after") {
		b.Errorf("the reports differ (%t), or the listing had no second page to break:\n%s", got != want, pages)
	}
}

func objectChangesMidway(b *bucketTest) {
	bundle, site := example(b.T, 3, nil)
	b.Upload(b.T, bundle, b.path)
	b.pdssite(0, "build", b.url, "-o", site)
	before := contents(b.T, site)
	for i, spoil := range []func(string){
		func(path string) { b.Put(b.T, b.path+"/"+path, strings.ToLower(read(b.T, bundle, path))+"x") }, b.remove,
	} {
		for _, path := range []string{firstScan + ".xml", firstScan + ".tab"} {
			b.Put(b.T, b.path+"/"+path, read(b.T, bundle, path)+strings.Repeat(" ", i+1))
			b.Before(func(_ http.ResponseWriter, r *http.Request) bool {
				if strings.HasSuffix(r.URL.Path, path) {
					spoil(path)
				}
				return true
			})
			expect(b.T, b.pdssite(1, "build", b.url, "-o", site), path+" changed or vanished")
			expectSame(b.T, contents(b.T, site), before)
			b.Put(b.T, b.path+"/"+path, read(b.T, bundle, path))
		}
	}
}

func credentials(b *bucketTest) {
	bundle, site := built(b.T, 1, nil)
	b.Upload(b.T, bundle, b.path)
	b.Upload(b.T, bundle, objectstore.PublicBucket+"/open")
	const public = "s3://" + objectstore.PublicBucket + "/open"
	expect(b.T, b.pdssite(1, "validate", b.url+"/absent"), "no such object")
	expect(b.T, b.pdssite(1, "validate", "s3://absent-bucket/x"), "has no bucket absent-bucket")
	expect(b.T, b.pdssite(2, "validate", "s3:///x"), "s3://BUCKET/PREFIX")
	for _, wrong := range []string{"AWS_SECRET_ACCESS_KEY=not-the-secret", "AWS_ACCESS_KEY_ID=nobody"} {
		b.env = []string{wrong}
		for _, args := range [][]string{{"validate", b.url}, {"deploy", site, b.url + "/site"}} {
			output := b.pdssite(3, args...)
			expect(b.T, output, "check the credentials")
			if strings.Contains(output, "-secret") {
				b.Errorf("the secret is shown: %s", output)
			}
		}
	}
	b.env = append(b.env, "AWS_NO_SIGN_REQUEST=yes")
	b.pdssite(0, "validate", public)

	noKeys := []string{"AWS_ACCESS_KEY_ID=", "AWS_SECRET_ACCESS_KEY="}
	b.env = noKeys
	b.pdssite(0, "validate", public)
	expect(b.T, b.pdssite(3, "validate", b.url), "anonymous request: set AWS_ACCESS_KEY_ID")

	home := b.TempDir()
	write(b.T, home, "config", "[profile node]\nregion = eu-west-1\n")
	write(b.T, home, "keys", "[node]\naws_access_key_id = "+objectstore.AccessKey+"\naws_secret_access_key = "+objectstore.SecretKey+"\n")
	b.env = append(noKeys, "AWS_CONFIG_FILE="+filepath.Join(home, "config"), "AWS_SHARED_CREDENTIALS_FILE="+filepath.Join(home, "keys"),
		"AWS_PROFILE=node")
	// A store names a bucket's region when it is asked in another.
	b.Before(func(w http.ResponseWriter, r *http.Request) bool {
		if !strings.Contains(r.Header.Get("Authorization"), "/eu-west-1/") {
			return true
		}
		w.Header().Set("X-Amz-Bucket-Region", "us-west-2")
		w.WriteHeader(http.StatusMovedPermanently)
		return false
	})
	b.pdssite(0, "validate", b.url)
	b.env = append(b.env, "AWS_PROFILE=other")
	expect(b.T, b.pdssite(2, "validate", b.url), "no such profile")
}

func falteringStore(b *bucketTest) {
	bundle, site := built(b.T, 3, nil)
	b.Upload(b.T, bundle, b.path)
	var seen sync.Map
	b.Before(func(w http.ResponseWriter, r *http.Request) bool {
		if _, again := seen.LoadOrStore(r.Method+r.URL.String(), true); again {
			return true
		} else if len(r.URL.Path)%2 == 0 {
			panic(http.ErrAbortHandler)
		}
		w.WriteHeader(http.StatusServiceUnavailable)
		return false
	})
	fromStore := filepath.Join(b.TempDir(), "site")
	b.pdssite(0, "build", b.url, "-o", fromStore)
	expectSame(b.T, contents(b.T, fromStore), contents(b.T, site))
	b.pdssite(0, "deploy", site, b.url+"-site")
	expectSame(b.T, b.Download(b.T, b.path+"-site"), contents(b.T, site))

	for status, answer := range map[int]int{3: http.StatusServiceUnavailable, 1: http.StatusForbidden} {
		b.Before(func(w http.ResponseWriter, r *http.Request) bool {
			if !strings.HasSuffix(r.URL.Path, ".tab") {
				return true
			}
			w.Header().Set("Retry-After", "3600")
			w.WriteHeader(answer)
			return false
		})
		// Only a withheld object is a finding.
		if output := b.pdssite(status, "validate", b.url); strings.Contains(output, "file.unreadable") != (status == 1) {
			b.Errorf("a %d gives %s", answer, output)
		}
	}
}

func packedAndSingle(b *bucketTest) {
	bundle, site := built(b.T, 3, nil)
	b.Upload(b.T, bundle, b.path)
	for _, args := range [][]string{
		{"transform", "/" + firstScan + ".xml", "--to=csv"}, {"validate", "/" + firstScan + ".xml"}, {"validate", "/data_radiometer"},
	} {
		got := b.pdssite(0, append([]string{args[0], b.url + args[1]}, args[2:]...)...)
		want := pdssite(b.T, 0, append([]string{args[0], bundle + args[1]}, args[2:]...)...)
		if got != want || got == "" {
			b.Errorf("%s gives\n%s\nand not\n%s", args, got, want)
		}
	}
	for _, name := range []string{"d.zip", "d.tar.gz"} {
		b.Put(b.T, b.path+"-packed/"+name, read(b.T, "", packDelivery(b.T, name, "bundle/", contents(b.T, bundle))))
		fromStore := filepath.Join(b.TempDir(), "site")
		b.pdssite(0, "build", b.url+"-packed/"+name, "-o", fromStore)
		expectSame(b.T, contents(b.T, fromStore), contents(b.T, site))
	}
}

func deployUploadsWhatDiffers(b *bucketTest) {
	more := maps.Clone(oddNames)
	large := make([]byte, 17<<20)
	_, _ = rand.NewChaCha8([32]byte{}).Read(large)
	more["large.bin"] = string(large)
	bundle, site := built(b.T, 3, more)
	expect(b.T, b.pdssite(0, "deploy", site, b.url, "--dry-run"), "upload: archive/kestrel/a+b.txt\n", "Nothing was changed")
	if left := b.Download(b.T, b.path); len(left) > 0 {
		b.Fatalf("a dry run wrote %d objects", len(left))
	}
	b.pdssite(0, "deploy", site, b.url)
	before := contents(b.T, site)
	expectSame(b.T, b.Download(b.T, b.path), before)
	shard, _ := filepath.Glob(filepath.Join(site, "index", "*", "*.json"))
	for path, want := range map[string]string{
		"index.html": "text/html; charset=utf-8|no-cache", "site.json": "application/json|no-cache",
		"archive/kestrel/large.bin":              "application/octet-stream|no-cache",
		filepath.ToSlash(shard[0][len(site)+1:]): "application/json|public, max-age=31536000, immutable",
	} {
		bucket, key, _ := strings.Cut(b.path+"/"+path, "/")
		info, err := b.Client.StatObject(b.Context(), bucket, key, minio.StatObjectOptions{})
		if got := info.ContentType + "|" + info.Metadata.Get("Cache-Control"); err != nil || got != want {
			b.Errorf("%s has %s: %v", path, got, err)
		}
	}
	b.Take()
	expect(b.T, b.pdssite(0, "deploy", site, b.url), "uploaded 0 of")
	if len(b.Take()) != 3 {
		b.Error("a deploy of nothing read more than the list, the journal and the lease")
	}

	b.remove("archive/kestrel/a b.txt")
	b.Put(b.T, b.path+"/index.html", "replaced")
	expect(b.T, b.pdssite(0, "deploy", site, b.url, "--repair"), "uploaded 2 of")
	b.Take()

	write(b.T, bundle, firstScan+".xml", strings.Replace(read(b.T, bundle, firstScan+".xml"), "<title>", "<title>Edited ", 1))
	must(b.T, os.Remove(filepath.Join(bundle, "a b.txt")))
	write(b.T, bundle, "new.txt", "new")
	pdssite(b.T, 0, "build", bundle, "-o", site, "--allow-removal")
	b.pdssite(0, "deploy", site, b.url, "--allow-removal")
	after := contents(b.T, site)
	expectSame(b.T, b.Download(b.T, b.path), after)
	var order string
	for _, request := range b.Take() {
		path, isPut := strings.CutPrefix(request, "PUT /"+b.path+"/")
		old, existed := before[path]
		switch {
		case strings.HasSuffix(request, leasePath):
		case strings.HasPrefix(request, "DELETE") || strings.HasSuffix(request, "delete="):
			order += "6"
		case !isPut:
		case existed && bytes.Equal(old, after[path]):
			b.Errorf("%s was uploaded again", path)
		case path == ".pdssite-deploy":
			order += "0"
		case !existed:
			order += "1"
		default:
			order += fmt.Sprint(3 + slices.Index([]string{"site.js", "site.json", "checksums.md5"}, path))
		}
	}
	if !slices.IsSorted([]byte(order)) || string(slices.Compact([]byte(order))) != "0123456" {
		b.Errorf("the journal, new files, changed ones, site.js, site.json, the list and removals came in the order %s", order)
	}
}

// killDeploy kills a deploy as it makes its nth request that changes the store.
func (b *bucketTest) killDeploy(site string, n int) {
	cmd := b.command("deploy", site, b.url)
	var mutex sync.Mutex
	mutex.Lock()
	b.Before(func(_ http.ResponseWriter, r *http.Request) bool {
		mutex.Lock()
		defer mutex.Unlock()
		if r.Method != http.MethodGet && r.Method != http.MethodHead && !strings.HasSuffix(r.URL.Path, leasePath) {
			n--
			if n == 0 {
				_ = cmd.Process.Kill()
			}
		}
		return n > 0
	})
	err := cmd.Start()
	mutex.Unlock()
	must(b.T, err)
	if cmd.Wait() == nil {
		b.Fatal("the deploy ended before it was killed")
	}
	// Requests under way end with their front.
	b.Close()
	b.Front = b.Store.Front(b.T)
	b.remove(leasePath) // which saves waiting for it to expire
}

func deployResumes(b *bucketTest) {
	bundle, first := built(b.T, 12, nil)
	files := len(contents(b.T, first))
	b.killDeploy(first, files-20)
	b.pdssite(0, "deploy", first, b.url)
	if again := len(b.taken("PUT")); again > 60 {
		b.Errorf("%d of %d files were uploaded after the kill", again, files)
	}
	expectSame(b.T, b.Download(b.T, b.path), contents(b.T, first))

	write(b.T, bundle, firstScan+".xml", strings.Replace(read(b.T, bundle, firstScan+".xml"), "<title>", "<title>Edited ", 1))
	second := filepath.Join(b.TempDir(), "site")
	pdssite(b.T, 0, "build", bundle, "-o", second)
	steps := strings.Count(b.pdssite(0, "deploy", second, b.url, "--dry-run"), "upload: ")
	// After a kill at any stage the site answers, and either version can follow.
	for i, n := range []int{steps / 3, steps - 2, steps + 1, steps + 2, steps + 3, steps + 4} {
		b.killDeploy(second, n)
		midway := b.TempDir()
		for name, content := range b.Download(b.T, b.path) {
			write(b.T, midway, name, string(content))
		}
		expect(b.T, pdssite(b.T, 0, "query", midway, "scan"), "scan_0000001")
		if i%2 == 0 {
			b.pdssite(0, "deploy", second, b.url)
			expectSame(b.T, b.Download(b.T, b.path), contents(b.T, second))
		}
		b.pdssite(0, "deploy", first, b.url)
		expectSame(b.T, b.Download(b.T, b.path), contents(b.T, first))
	}
}

func deploysAtOnce(b *bucketTest) {
	_, first := built(b.T, 1, nil)
	_, second := built(b.T, 2, nil)
	var once sync.Once
	var refusal []byte
	var rival *exec.Cmd
	b.Before(func(_ http.ResponseWriter, r *http.Request) bool {
		if r.Method == http.MethodPut && strings.HasSuffix(r.URL.Path, "/site.json") {
			once.Do(func() {
				rival = b.command("deploy", second, b.url)
				refusal, _ = rival.CombinedOutput()
			})
		}
		return true
	})
	b.pdssite(0, "deploy", first, b.url)
	once.Do(func() { b.Fatal("the deploys did not meet") })
	expect(b.T, string(refusal), "another deploy is writing")
	if rival.ProcessState.ExitCode() != 1 {
		b.Errorf("the second deploy ended with %v", rival.ProcessState)
	}
	expectSame(b.T, b.Download(b.T, b.path), contents(b.T, first))
}

func requesterPays(b *bucketTest) {
	bundle, site := built(b.T, 1, nil)
	b.Upload(b.T, bundle, b.path)
	b.Before(func(w http.ResponseWriter, r *http.Request) bool {
		if r.Header.Get("X-Amz-Request-Payer") == "requester" && strings.Contains(r.Header.Get("Authorization"), "x-amz-request-payer") {
			return true // the store checks the signature
		}
		w.WriteHeader(http.StatusForbidden)
		return false
	})
	expect(b.T, b.pdssite(3, "validate", b.url), "Requester Pays", "AWS_REQUEST_PAYER=requester")
	b.env = []string{"AWS_REQUEST_PAYER=requester"}
	b.pdssite(0, "validate", b.url)
	b.pdssite(0, "deploy", site, b.url+"-site")
}

func deploySparesAndRefuses(b *bucketTest) {
	bundle, site := built(b.T, 12, map[string]string{"theirs.txt": "theirs"})
	b.Put(b.T, b.path+"/index.html", "a stranger's")
	expect(b.T, b.pdssite(1, "deploy", site, b.url), "index.html was not written by pdssite")
	b.remove("index.html")
	strangers := map[string][]byte{"CNAME": []byte("example.org"), "archive/kestrel/theirs.txt": []byte("theirs")}
	for name, content := range strangers {
		b.Put(b.T, b.path+"/"+name, string(content))
	}
	b.pdssite(0, "deploy", site, b.url)
	before := b.Download(b.T, b.path)

	_, small := built(b.T, 1, nil)
	hosted := filepath.Join(b.TempDir(), "site")
	pdssite(b.T, 0, "build", bundle, "-o", hosted, "--data-url", "https://example.org/")
	expect(b.T, b.pdssite(1, "deploy", hosted, b.url), "Archived files", "--allow-removal")
	expectSame(b.T, b.Download(b.T, b.path), before)
	expect(b.T, b.pdssite(0, "deploy", hosted, b.url, "--allow-removal"), "1 stay in the store")
	expect(b.T, b.pdssite(1, "deploy", small, b.url), "LIDVIDs that would go", "urn:nasa:pds:kestrel")

	write(b.T, small, "index.html", "damaged")
	expect(b.T, b.pdssite(1, "deploy", small, b.url, "--allow-removal"), "index.html", "not as it was built")
	b.pdssite(0, "deploy", hosted, b.url)
	maps.Copy(strangers, contents(b.T, hosted))
	expectSame(b.T, b.Download(b.T, b.path), strangers)
}

func deployWithoutItsList(b *bucketTest) {
	_, site := built(b.T, 12, nil)
	_, smaller := built(b.T, 11, nil)
	_, small := built(b.T, 1, nil)
	b.pdssite(0, "deploy", site, b.url)
	b.pdssite(0, "deploy", small, b.url+"/catalog/other")
	b.Put(b.T, b.path+"/products/mine.txt", "mine")
	b.Put(b.T, b.path+"/checksums.md5", "damaged")
	expect(b.T, b.pdssite(1, "deploy", smaller, b.url), "remove that object")
	b.remove("checksums.md5")
	expect(b.T, b.pdssite(1, "deploy", small, b.url), "--allow-removal")
	b.pdssite(0, "deploy", smaller, b.url, "--allow-removal")
	want := contents(b.T, smaller)
	want["products/mine.txt"] = []byte("mine")
	for name, content := range contents(b.T, small) {
		want["catalog/other/"+name] = content
	}
	expectSame(b.T, b.Download(b.T, b.path), want)

	b.pdssite(0, "deploy", site, b.url, "--allow-removal")
	b.Put(b.T, b.path+"/checksums.md5", read(b.T, smaller, "checksums.md5"))
	b.pdssite(0, "deploy", smaller, b.url, "--repair", "--allow-removal")
	expectSame(b.T, b.Download(b.T, b.path), want)
}

func deployNamesAPortalsSites(b *bucketTest) {
	bundle, _ := example(b.T, 1, nil)
	portal := b.TempDir()
	site := filepath.Join(portal, "sites", "a b")
	pdssite(b.T, 0, "build", bundle, "-o", site)
	pdssite(b.T, 0, "join", site, "-o", portal)
	expect(b.T, b.pdssite(0, "deploy", portal, b.url), "not deployed with it", site+" to "+b.url+"/sites/a b\n")
	b.pdssite(0, "deploy", site, b.url+"/sites/a b")
	b.pdssite(0, "deploy", portal, b.url, "--repair")
	expectSame(b.T, b.Download(b.T, b.path), contents(b.T, portal))
}
