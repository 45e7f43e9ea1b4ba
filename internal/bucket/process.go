package bucket

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"time"

	"github.com/minio/minio-go/v7/pkg/credentials"
)

// process gets keys from a profile's credential_process, as AWS's command line does.
// minio-go splits the command at every space, and refuses one without arguments.
type process struct {
	command string
	// expires is zero for keys that last.
	expires time.Time
}

func (p *process) IsExpired() bool {
	return !p.expires.IsZero() && time.Until(p.expires) < time.Minute
}

func (p *process) Retrieve() (credentials.Value, error) { return p.RetrieveWithCredContext(nil) }

// RetrieveWithCredContext quotes neither the arguments nor the output, which may be secret.
func (p *process) RetrieveWithCredContext(*credentials.CredContext) (none credentials.Value, _ error) {
	words, err := splitCommand(p.command)
	if err != nil || len(words) == 0 {
		return none, errors.New("the profile's credential_process is no command: check its quotes")
	}
	var complaint bytes.Buffer
	command := exec.Command(words[0], words[1:]...)
	command.Stdin, command.Stderr = os.Stdin, &complaint
	output, err := command.Output()
	if err != nil {
		return none, fmt.Errorf("the credential_process %s failed: %w, and said %.300q", words[0], err, bytes.TrimSpace(complaint.Bytes()))
	}
	var keys struct {
		Version                                    int
		AccessKeyID, SecretAccessKey, SessionToken string
		Expiration                                 time.Time
	}
	if json.Unmarshal(output, &keys) != nil || keys.Version != 1 || keys.AccessKeyID == "" || keys.SecretAccessKey == "" {
		return none, fmt.Errorf("the credential_process %s must print JSON with Version 1, AccessKeyId and SecretAccessKey", words[0])
	}
	p.expires = keys.Expiration
	return credentials.Value{
		AccessKeyID: keys.AccessKeyID, SecretAccessKey: keys.SecretAccessKey, SessionToken: keys.SessionToken,
		Expiration: keys.Expiration, SignerType: credentials.SignatureV4,
	}, nil
}
