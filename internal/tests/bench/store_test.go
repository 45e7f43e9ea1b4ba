//go:build bench

package bench

import (
	"bytes"
	"flag"
	"fmt"
	"net/http"
	"os"
	"strconv"
	"testing"
	"time"

	"github.com/pdssite/pdssite/internal/bucket"
	"github.com/pdssite/pdssite/internal/demo"
	"github.com/pdssite/pdssite/internal/testenv"
	"github.com/pdssite/pdssite/internal/testenv/objectstore"
)

const latency = 30 * time.Millisecond

var inStore = flag.Bool("store", false, "measure an object store, and nothing else")

// BenchmarkObjectStore reads a bundle from SeaweedFS beside rclone, and deploys its site.
func BenchmarkObjectStore(b *testing.B) {
	if !*inStore {
		b.Skip("add -store to run this")
	}
	s := &suite{B: b, dir: b.TempDir(), schemas: testenv.Corpus(b, "schemas")}
	rclone, store := testenv.Program(b, "rclone"), objectstore.Start(b)
	must(0, demo.Write(b.Context(), s.path("bundle"), *products))
	store.Upload(b, s.path("bundle"), objectstore.Bucket+"/bundle")
	front := store.Front(b)
	front.Before(func(http.ResponseWriter, *http.Request) bool { time.Sleep(latency); return true })
	// The programs inherit this process's environment, which must lead to no other store.
	environment := front.Environment(nil, "AWS_ENDPOINT_URL_S3="+front.URL, "AWS_PROFILE=", "AWS_SESSION_TOKEN=", "AWS_CA_BUNDLE=",
		"RCLONE_CONFIG="+os.DevNull)
	measure := func(what, name string, args ...string) (cost, int) {
		took := s.run(environment, name, args...)
		requests := len(front.Take())
		s.report(what, "%v, %6d requests", took, requests)
		return took, requests
	}
	fmt.Printf("\n%d products in an object store, with %v added to each request\n", *products, latency)

	// rclone makes as many requests at once as pdssite, and none that it can do without.
	parallel := strconv.Itoa(bucket.Parallel)
	theirs, _ := measure("rclone copy", rclone, "copy", ":s3:"+objectstore.Bucket+"/bundle", s.path("copy"),
		"--s3-provider=SeaweedFS", "--s3-endpoint="+front.URL, "--s3-env-auth=false",
		"--s3-access-key-id="+objectstore.AccessKey, "--s3-secret-access-key="+objectstore.SecretKey,
		"--transfers="+parallel, "--checkers="+parallel, "--fast-list", "--use-server-modtime", "--s3-no-head-object")
	ours, _ := measure("pdssite validate", *program, "validate", "s3://"+objectstore.Bucket+"/bundle", "--schemas", s.schemas)
	s.report("Its multiple of rclone's time", "%.2f", times(ours, theirs))

	deploy := []string{"deploy", s.path("site"), "s3://" + objectstore.Bucket + "/site"}
	s.build("site")
	_, first := measure("The first deploy", *program, deploy...)
	label := s.path("bundle", "data_radiometer", "part_0000", "scan_0000001.xml")
	must(0, os.WriteFile(label, bytes.Replace(must(os.ReadFile(label)), []byte("<title>"), []byte("<title>Revised "), 1), 0o644))
	s.build("site")
	_, second := measure("A deploy after one edit", *program, deploy...)
	s.report("Its share of the first one's requests", "%.2f%%", 100*float64(second)/float64(first))
}
