package bucket

import (
	"net/http"

	"github.com/minio/minio-go/v7/pkg/signer"
)

// transport adds the headers that minio-go has no setting for.
type transport struct {
	*connection
	region string
}

func (t transport) RoundTrip(request *http.Request) (*http.Response, error) {
	request = request.Clone(request.Context())
	// Otherwise net/http would inflate an object that is stored with Content-Encoding: gzip.
	request.Header.Set("Accept-Encoding", "identity")
	if t.pays && t.keys != nil {
		keys, err := t.signer.GetWithContext(nil)
		if err != nil {
			return nil, err
		}
		// S3 refuses such a header unless it is signed.
		request.Header.Set("X-Amz-Request-Payer", "requester")
		request = signer.SignV4(*request, keys.AccessKeyID, keys.SecretAccessKey, keys.SessionToken, t.region)
	}
	return t.web.RoundTrip(request)
}
