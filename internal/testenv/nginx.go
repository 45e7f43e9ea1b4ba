package testenv

import (
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"
)

// Nginx runs nginx on loopback until the test ends, and returns its address. configure gives
// the content of the http block for that address. dir takes nginx's own files.
func Nginx(t testing.TB, dir string, configure func(address string) string) string {
	t.Helper()
	nginx := Program(t, "nginx", "/usr/sbin/nginx")
	must := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(err)
	address := listener.Addr().String()
	must(listener.Close())
	config := configure(address)
	for _, kind := range []string{"client_body", "proxy", "fastcgi", "uwsgi", "scgi"} {
		config += kind + "_temp_path temporary;\n"
	}
	config = "daemon off; master_process off; pid pid; error_log stderr; events {}\nhttp { access_log off;\n" + config + "}"
	must(os.WriteFile(filepath.Join(dir, "nginx.conf"), []byte(config), 0o644))
	args := []string{"-p", dir, "-e", "stderr", "-c", filepath.Join(dir, "nginx.conf")}
	if output, err := exec.CommandContext(t.Context(), nginx, append(args, "-t")...).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	cmd := exec.CommandContext(t.Context(), nginx, args...)
	must(cmd.Start())
	t.Cleanup(func() { _ = cmd.Wait() })
	for start := time.Now(); time.Since(start) < time.Minute; time.Sleep(10 * time.Millisecond) {
		if connection, err := net.Dial("tcp", address); err == nil {
			must(connection.Close())
			break
		}
	}
	return address
}
