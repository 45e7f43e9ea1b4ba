// Package bucket lists, reads and writes the objects below s3://BUCKET/PREFIX, in
// any store that speaks S3. minio-go makes the requests, and package web carries
// and repeats them, so that one rule holds for every host. Errors
// say whose fault they are, and what to do.
package bucket

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"os"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/minio/minio-go/v7"
	"github.com/minio/minio-go/v7/pkg/credentials"
	"github.com/minio/minio-go/v7/pkg/s3utils"

	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/userinfo"
	"github.com/pdssite/pdssite/internal/web"
)

// Scheme starts the address of a bucket.
const Scheme = "s3://"

// Parallel is how many requests to make at once. Each mostly waits for the store.
const Parallel = 32

// ErrChanged is an object that is no longer the one that was listed. An object that
// is absent gives fs.ErrNotExist, and one that is withheld fs.ErrPermission.
var ErrChanged = errors.New("it has changed")

// IsURL reports whether a place is named by a bucket's address.
func IsURL(place string) bool {
	return len(place) >= len(Scheme) && strings.EqualFold(place[:len(Scheme)], Scheme)
}

// Bucket is a folder in a bucket. Paths start from it. It is safe for concurrent use.
type Bucket struct {
	name   string
	prefix string // with a final slash, unless it is empty
	*connection
}

type connection struct {
	settings
	signer *credentials.Credentials
	web    web.Client
	client atomic.Pointer[regional]
}

type regional struct {
	*minio.Core
	region string
}

// Open takes an address whose prefix is written as it is, without escapes. It makes no request.
func Open(address string) (*Bucket, error) {
	name, prefix, _ := strings.Cut(address[len(Scheme):], "/")
	prefix = strings.TrimRight(prefix, "/")
	if s3utils.CheckValidBucketName(name) != nil || prefix != "" && (prefix == "." || !fs.ValidPath(prefix)) {
		return nil, fault.Usage("%q is not the address of a bucket: write it as s3://BUCKET/PREFIX", userinfo.Shown(address))
	}
	settings, err := readSettings()
	if err != nil {
		return nil, err
	}
	c := &connection{settings: settings, signer: credentials.NewStatic("", "", "", credentials.SignatureAnonymous)}
	if c.authorities != "" {
		if text, _ := os.ReadFile(c.authorities); !c.web.Trust(text) {
			return nil, fault.Usage("AWS_CA_BUNDLE names %s, from which no PEM certificate can be read", c.authorities)
		}
	}
	if c.keys != nil {
		c.signer = credentials.New(c.keys)
	}
	return &Bucket{name, strings.TrimPrefix(prefix+"/", "/"), c}, c.connect(c.region)
}

func (c *connection) connect(region string) error {
	core, err := minio.NewCore(c.endpoint.Host, &minio.Options{
		Creds: c.signer, Secure: c.endpoint.Scheme == "https", Region: region, Transport: transport{c, region}, MaxRetries: 1,
	})
	if err != nil {
		return fault.Usage("the store's endpoint %s cannot be used: %w", c.endpoint.Host, err)
	}
	c.client.Store(&regional{core, region})
	return nil
}

// URL returns the address of a path, or for "" of the folder itself.
func (b *Bucket) URL(path string) string {
	return strings.TrimSuffix(Scheme+b.name+"/"+b.prefix+path, "/")
}

// Endpoint tells apart the stores whose buckets may have the same names.
func (b *Bucket) Endpoint() string { return b.endpoint.Host }

// Parent returns the folder above, and this one's name in it. The top of a bucket has none.
func (b *Bucket) Parent() (parent *Bucket, name string) {
	if b.prefix == "" {
		return nil, ""
	}
	end := len(b.prefix) - 1
	start := strings.LastIndexByte(b.prefix[:end], '/') + 1
	return &Bucket{b.name, b.prefix[:start], b.connection}, b.prefix[start:end]
}

// call makes a request about a path until the store gives a lasting answer.
func (b *Bucket) call(ctx context.Context, path string, request func(*minio.Core) error) error {
	return b.web.Retry(ctx, func() error { return b.attempt(ctx, path, request) })
}

// attempt follows a bucket into the region that a refusal names.
func (b *Bucket) attempt(ctx context.Context, path string, request func(*minio.Core) error) error {
	client := b.client.Load()
	err := request(client.Core)
	refusal, _ := errors.AsType[minio.ErrorResponse](err)
	if refusal.Region != "" && refusal.Region != client.region && b.connect(refusal.Region) == nil {
		err = request(b.client.Load().Core)
	}
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return b.explain(path, err)
}

// refused is an answer of the store that stands for one of this package's errors.
type refused struct {
	text string
	kind error
}

func (r refused) Error() string { return r.text }
func (r refused) Unwrap() error { return r.kind }

// passingCodes are the errors that S3 asks to have tried again, though their status does not say so.
var passingCodes = []string{
	"RequestTimeout", "RequestTimeoutException", "PriorRequestNotComplete", "ConditionalRequestConflict", "OperationAborted",
	"InternalError", "SlowDown", "Throttling", "ThrottlingException", "RequestThrottled", "RequestLimitExceeded",
}

func (b *Bucket) explain(path string, err error) error {
	refusal, answered := errors.AsType[minio.ErrorResponse](err)
	switch {
	case err == nil || web.IsDown(err):
		return err
	case answered && (refusal.StatusCode == http.StatusOK || slices.Contains(passingCodes, refusal.Code)):
		// An upload's completion is answered with 200 before its outcome is known.
		return web.Passing(b.endpoint.Host, fmt.Errorf("it answered %.200q (%s)", refusal.Message, refusal.Code))
	case !answered:
		return fault.Machine("%s: %w", b.URL(path), err)
	case refusal.Code == minio.NoSuchBucket:
		return fault.Input("%s has no bucket %s: check its name, and AWS_ENDPOINT_URL", b.endpoint.Host, b.name)
	case refusal.StatusCode == http.StatusNotFound:
		return fault.Input("%w", refused{b.URL(path) + ": no such object", fs.ErrNotExist})
	}
	text := fmt.Sprintf("%s: the store answered %.200q (%s)", b.URL(path), refusal.Message, refusal.Code)
	switch {
	case refusal.Code == "InvalidObjectState":
		return fault.Machine("%w", refused{text + ": restore it from cold storage", fs.ErrPermission})
	case refusal.StatusCode != http.StatusForbidden && refusal.StatusCode != http.StatusUnauthorized &&
		!strings.Contains(refusal.Code, "Token"):
	case b.keys == nil:
		text += " to an anonymous request: set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or AWS_PROFILE"
	case refusal.Code == minio.AccessDenied && !b.pays:
		text += ": either the keys from " + b.origin + " lack this right, or the bucket is Requester Pays, whose charges " +
			payerVariable + "=requester accepts"
	default:
		text += ": check the credentials, which came from " + b.origin
	}
	if refusal.Code == minio.AccessDenied {
		return fault.Machine("%w", refused{text, fs.ErrPermission})
	}
	return fault.Machine("%s", text)
}
