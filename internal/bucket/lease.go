package bucket

import (
	"bytes"
	"context"
	"crypto/md5"
	"crypto/rand"
	"encoding/base64"
	"encoding/hex"
	"errors"
	"io/fs"
	"net/http"
	"time"

	"github.com/minio/minio-go/v7"

	"github.com/pdssite/pdssite/internal/fault"
)

// ErrLeased is a lease whose holder is alive.
var ErrLeased = errors.New("another program holds the lease")

var errNoConditions = errors.New("the store has no conditional writes")

// Lease is an object that one program at a time holds, by writing it again and again
// on the condition that nobody else has. No clocks are compared: a lease has expired
// once a rival has watched it stay the same for a whole term.
type Lease struct {
	bucket *Bucket
	path   string
	term   time.Duration
	// version is the ETag of the holder's last write.
	version string
	// unconditional marks a store that does not heed conditions.
	unconditional bool

	end     context.CancelCauseFunc
	release chan struct{}
	kept    chan error
}

// Lease takes the lease at a path, or fails with ErrLeased. It calls waiting if it has to
// watch another's first. The context that it returns ends before a rival could take over.
func (b *Bucket) Lease(ctx context.Context, path string, term time.Duration, waiting func()) (*Lease, context.Context, error) {
	l := &Lease{bucket: b, path: path, term: term, release: make(chan struct{}), kept: make(chan error, 1)}
	if err := l.outwait(ctx, waiting); err != nil {
		return nil, nil, err
	}
	began := time.Now()
	inTime, cancel := context.WithDeadlineCause(ctx, began.Add(l.safeFor()), fault.Machine("%s: the store is too slow to answer", b.URL(path)))
	defer cancel()
	if err := l.take(inTime); err != nil {
		return nil, nil, err
	}
	held, end := context.WithCancelCause(ctx)
	l.end = end
	go func() { l.kept <- l.keep(context.WithoutCancel(ctx), began) }()
	return l, held, nil
}

// take also tries the store, with a second write that it must refuse. Where it ignores or
// lacks conditions, the last of those who wrote at about the same time wins.
func (l *Lease) take(ctx context.Context) error {
	if err := l.write(ctx, l.version); err != nil {
		return err
	}
	if !l.unconditional {
		err := l.write(ctx, "")
		if errors.Is(err, ErrLeased) {
			return nil
		} else if err != nil {
			return err
		}
		l.unconditional = true
	}
	if err := pause(ctx, l.term/12); err != nil {
		return err
	}
	return l.requireVersion(ctx, l.version)
}

func (l *Lease) requireVersion(ctx context.Context, version string) error {
	object, err := l.bucket.Stat(ctx, l.path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	} else if object.ETag != version {
		return ErrLeased
	}
	return nil
}

func pause(ctx context.Context, length time.Duration) error {
	select {
	case <-time.After(length):
		return nil
	case <-ctx.Done():
		return context.Cause(ctx)
	}
}

// safeFor leaves the rest of the term for requests that are under way to end.
func (l *Lease) safeFor() time.Duration { return l.term * 3 / 4 }

// outwait returns once the lease is absent or has expired, with its version.
func (l *Lease) outwait(ctx context.Context, waiting func()) error {
	var since time.Time
	for l.version = ""; ; {
		object, err := l.bucket.Stat(ctx, l.path)
		switch {
		case errors.Is(err, fs.ErrNotExist):
			l.version = ""
			return nil
		case err != nil:
			return err
		case since.IsZero():
			l.version, since = object.ETag, time.Now()
			waiting()
		case object.ETag != l.version:
			return ErrLeased
		case time.Since(since) > l.term:
			return nil
		}
		if err := pause(ctx, l.term/30); err != nil {
			return err
		}
	}
}

// write replaces a version of the lease, or for "" its absence, with one that nobody has seen.
func (l *Lease) write(ctx context.Context, version string) error {
	content := []byte(rand.Text() + "\n")
	sum := md5.Sum(content)
	options := minio.PutObjectOptions{
		ContentType: "text/plain", CacheControl: "no-store", DisableContentSha256: true,
		UserMetadata: map[string]string{writtenKey: hex.EncodeToString(sum[:])},
	}
	switch {
	case l.unconditional:
		if err := l.requireVersion(ctx, version); err != nil {
			return err
		}
	case version == "":
		options.SetMatchETagExcept("*")
	default:
		options.SetMatchETag(version)
	}
	b := l.bucket
	err := b.call(ctx, l.path, func(client *minio.Core) error {
		written, err := client.PutObject(ctx, b.name, b.prefix+l.path, bytes.NewReader(content), int64(len(content)),
			base64.StdEncoding.EncodeToString(sum[:]), "", options)
		refusal, _ := errors.AsType[minio.ErrorResponse](err)
		switch {
		case err == nil:
			l.version = written.ETag
		case refusal.StatusCode == http.StatusPreconditionFailed, refusal.Code == minio.NoSuchKey:
			return ErrLeased
		case refusal.StatusCode == http.StatusNotImplemented && !l.unconditional:
			return errNoConditions
		}
		return err
	})
	if errors.Is(err, errNoConditions) {
		l.unconditional = true
		return l.write(ctx, version)
	}
	if errors.Is(err, ErrLeased) {
		// The rival may be an earlier attempt, whose answer was lost.
		object, _ := b.Stat(ctx, l.path)
		if object.Written == options.UserMetadata[writtenKey] {
			l.version = object.ETag
			return nil
		}
	}
	return err
}

// keep renews the lease until it is released or lost.
func (l *Lease) keep(ctx context.Context, renewed time.Time) error {
	for {
		select {
		case <-l.release:
			return nil
		case <-time.After(time.Until(renewed.Add(l.term / 12))):
		}
		began := time.Now()
		inTime, cancel := context.WithDeadline(ctx, renewed.Add(l.safeFor()))
		err := l.write(inTime, l.version)
		cancel()
		if err != nil {
			err = fault.Machine("the lease %s could not be renewed (%v), so the work stopped: run it again with --repair", l.bucket.URL(l.path), err)
			l.end(err)
			return err
		}
		renewed = began
	}
}

// Release removes the lease, even after an interruption. It fails if the lease had been lost.
func (l *Lease) Release(ctx context.Context) error {
	close(l.release)
	defer l.end(nil)
	if err := <-l.kept; err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), l.term/4)
	defer cancel()
	if l.requireVersion(ctx, l.version) == nil {
		_ = l.bucket.Remove(ctx, l.path) // or else it expires
	}
	return nil
}
