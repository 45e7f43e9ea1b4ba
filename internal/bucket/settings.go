package bucket

import (
	"cmp"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/minio/minio-go/v7/pkg/credentials"
	"gopkg.in/ini.v1"

	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/userinfo"
)

const (
	// instanceVariable lets a cloud's metadata service be asked for credentials.
	// Unasked, that would make each anonymous run elsewhere wait for it.
	instanceVariable  = "PDSSITE_INSTANCE_CREDENTIALS"
	anonymousVariable = "AWS_NO_SIGN_REQUEST"
	payerVariable     = "AWS_REQUEST_PAYER"
	processKey        = "credential_process"
	defaultEndpoint   = "https://s3.amazonaws.com"
)

// settings are what AWS's own tools would take from the environment and the shared files.
type settings struct {
	endpoint    *url.URL
	region      string
	authorities string
	// pays accepts the charges of a Requester Pays bucket.
	pays bool
	// keys is nil for anonymous access. origin says where they come from.
	keys   credentials.Provider
	origin string
}

func readSettings() (s settings, err error) {
	name := os.Getenv("AWS_PROFILE")
	profile, found, err := readProfile(cmp.Or(name, "default"))
	if err != nil {
		return s, err
	} else if name != "" && !found {
		return s, fault.Usage("AWS_PROFILE is %q, but AWS's config and credentials files have no such profile", name)
	}
	address := cmp.Or(os.Getenv("AWS_ENDPOINT_URL_S3"), os.Getenv("AWS_ENDPOINT_URL"), profile["endpoint_url"], defaultEndpoint)
	s.endpoint, err = url.Parse(address)
	if e := s.endpoint; err != nil || e.Host == "" || e.Scheme != "http" && e.Scheme != "https" || strings.Trim(e.Path, "/") != "" {
		return s, fault.Usage("the store's endpoint is %q: set AWS_ENDPOINT_URL to its http or https URL, with no bucket or path",
			userinfo.Shown(address))
	}
	s.region = cmp.Or(os.Getenv("AWS_REGION"), os.Getenv("AWS_DEFAULT_REGION"), profile["region"], "us-east-1")
	s.authorities = cmp.Or(os.Getenv("AWS_CA_BUNDLE"), profile["ca_bundle"])
	s.pays = strings.EqualFold(os.Getenv(payerVariable), "requester")
	return s, s.chooseKeys(cmp.Or(name, "default"), profile)
}

func (s *settings) chooseKeys(name string, profile map[string]string) error {
	id, secret := os.Getenv("AWS_ACCESS_KEY_ID"), os.Getenv("AWS_SECRET_ACCESS_KEY")
	switch {
	case isOn(anonymousVariable):
	case id != "" && secret != "":
		s.keys, s.origin = &credentials.EnvAWS{}, "AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY"
	case id != "" || secret != "":
		return fault.Usage("only one of AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY is set: set both, or neither")
	case profile["role_arn"] != "":
		return fault.Usage("the profile %s assumes a role, which pdssite cannot: set the variables that `aws configure export-credentials "+
			"--format env` prints", name)
	case cmp.Or(profile["aws_access_key_id"], profile["sso_role_name"]) != "":
		s.keys, s.origin = &credentials.FileAWSCredentials{Profile: name}, "the profile "+name
	case profile[processKey] != "":
		s.keys, s.origin = &process{command: profile[processKey]}, "the profile "+name
	case isOn(instanceVariable) && !isOn("AWS_EC2_METADATA_DISABLED"):
		s.keys, s.origin = &credentials.IAM{}, "this machine's role"
	}
	return nil
}

func isOn(variable string) bool {
	return slices.Contains([]string{"1", "true", "yes", "on"}, strings.ToLower(os.Getenv(variable)))
}

// readProfile merges a profile's sections of both shared files. The library reads
// only the keys from them.
func readProfile(name string) (profile map[string]string, found bool, err error) {
	profile = map[string]string{}
	home, _ := os.UserHomeDir()
	for _, file := range [][2]string{{"AWS_CONFIG_FILE", "config"}, {"AWS_SHARED_CREDENTIALS_FILE", "credentials"}} {
		path := os.Getenv(file[0])
		if path == "" && home == "" {
			continue
		}
		path = cmp.Or(path, filepath.Join(home, ".aws", file[1]))
		parsed, err := ini.LoadSources(ini.LoadOptions{Loose: true, AllowNestedValues: true}, path)
		if err != nil {
			// The library's message would quote the line, which may hold a secret.
			return nil, false, fault.Usage("%s cannot be read as AWS's settings: check its permissions and its syntax", path)
		}
		for _, title := range []string{name, "profile " + name} {
			if !parsed.HasSection(title) {
				continue
			}
			found = true
			for _, key := range parsed.Section(title).Keys() {
				profile[key.Name()] = key.String()
			}
			if parsed.Section(title).HasKey(processKey) {
				profile[processKey] = verbatim(path, title, processKey)
			}
		}
		if endpoint := serviceEndpoint(parsed, profile["services"]); endpoint != "" {
			profile["endpoint_url"] = endpoint
		}
	}
	return profile, found, nil
}

// verbatim returns a value with its quotes, and all that might start a comment.
func verbatim(path, section, key string) string {
	options := ini.LoadOptions{AllowNestedValues: true, PreserveSurroundedQuote: true, IgnoreInlineComment: true, IgnoreContinuation: true}
	parsed, err := ini.LoadSources(options, path)
	if err != nil {
		return ""
	}
	return parsed.Section(section).Key(key).Value()
}

// serviceEndpoint reads the s3 entry of a [services NAME] section.
func serviceEndpoint(file *ini.File, name string) string {
	for _, line := range file.Section("services " + name).Key("s3").NestedValues() {
		if key, value, _ := strings.Cut(line, "="); strings.TrimSpace(key) == "endpoint_url" {
			return strings.TrimSpace(value)
		}
	}
	return ""
}
