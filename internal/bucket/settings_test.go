package bucket

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// No request is made: the settings only choose where keys would come from.
func TestSettingsComeFromVariablesThenProfiles(t *testing.T) {
	config := filepath.Join(t.TempDir(), "config")
	if err := os.WriteFile(config, []byte(`[profile node]
region = eu-west-1
endpoint_url = http://127.0.0.1:2
aws_access_key_id = a
[profile served]
services = own
[services own]
s3 =
  endpoint_url = http://127.0.0.1:3
[profile role]
role_arn = r
endpoint_url = http://127.0.0.1:2
`), 0o600); err != nil {
		t.Fatal(err)
	}
	const endpoint = "AWS_ENDPOINT_URL=http://127.0.0.1:1 "
	for variables, want := range map[string]string{
		endpoint: "127.0.0.1:1 us-east-1 anonymous",
		endpoint + "AWS_EC2_METADATA_DISABLED=false":                        "anonymous",
		endpoint + instanceVariable + "=yes":                                "this machine's role",
		endpoint + instanceVariable + "=yes AWS_EC2_METADATA_DISABLED=true": "anonymous",
		endpoint + "AWS_PROFILE=node AWS_REGION=x":                          "127.0.0.1:1 x the profile node",
		endpoint + "AWS_ENDPOINT_URL_S3=http://127.0.0.1:4":                 "127.0.0.1:4",
		endpoint + "AWS_ACCESS_KEY_ID=a":                                    "set both",
		"AWS_PROFILE=node":                                                  "127.0.0.1:2 eu-west-1 the profile node",
		"AWS_PROFILE=node AWS_ACCESS_KEY_ID=a AWS_SECRET_ACCESS_KEY=b":      "eu-west-1 AWS_ACCESS_KEY_ID",
		"AWS_PROFILE=served":                                                "127.0.0.1:3",
		"AWS_PROFILE=role":                                                  "assumes a role",
		"AWS_ENDPOINT_URL=127.0.0.1:1":                                      "http or https URL",
	} {
		t.Run(variables, func(t *testing.T) {
			useSettings(t, config)
			for variable := range strings.FieldsSeq(variables) {
				name, value, _ := strings.Cut(variable, "=")
				t.Setenv(name, value)
			}
			var got string
			if s, err := readSettings(); err != nil {
				got = err.Error()
			} else if got = s.endpoint.Host + " " + s.region + " " + s.origin; s.keys == nil {
				got += "anonymous"
			}
			if !strings.Contains(got, want) {
				t.Errorf("got %q, want %q", got, want)
			}
		})
	}
}

// useSettings leaves a test no settings of AWS but those in a file.
func useSettings(t *testing.T, config string) {
	for _, variable := range os.Environ() {
		if name, _, _ := strings.Cut(variable, "="); strings.HasPrefix(name, "AWS_") || name == instanceVariable {
			t.Setenv(name, "")
		}
	}
	t.Setenv("AWS_CONFIG_FILE", config)
	t.Setenv("AWS_SHARED_CREDENTIALS_FILE", config+"-absent")
}
