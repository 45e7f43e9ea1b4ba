package program

import (
	"archive/zip"
	"bufio"
	"bytes"
	"fmt"
	"image/png"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"testing"
)

const largeImage = `<Product_Observational xmlns="http://pds.nasa.gov/pds4/pds/v1"><Identification_Area>
<logical_identifier>urn:nasa:pds:load:data:large</logical_identifier><version_id>1.0</version_id><title>Large</title></Identification_Area>
<File_Area_Observational><File><file_name>large.img</file_name></File><Array_2D_Image><offset unit="byte">0</offset><axes>2</axes>
<axis_index_order>Last Index Fastest</axis_index_order><Element_Array><data_type>UnsignedByte</data_type></Element_Array>
<Axis_Array><axis_name>Line</axis_name><elements>4096</elements><sequence_number>1</sequence_number></Axis_Array>
<Axis_Array><axis_name>Sample</axis_name><elements>4096</elements><sequence_number>2</sequence_number></Axis_Array>
</Array_2D_Image></File_Area_Observational></Product_Observational>`

func download(address string) ([]byte, error) {
	response, err := http.Get(address) //nolint:noctx // the server ends with the test
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return nil, fmt.Errorf("%s: %s", address, response.Status)
	}
	return io.ReadAll(response.Body)
}

func TestServeOutlastsFortyLargePictures(t *testing.T) {
	bundle, site := t.TempDir(), filepath.Join(t.TempDir(), "site")
	write(t, bundle, "large.xml", largeImage)
	write(t, bundle, "large.img", strings.Repeat("0123456789abcdef", 1<<20))
	pdssite(t, 0, "build", bundle, "-o", site)
	server := command(t, "serve", site, "--addr", "127.0.0.1:0")
	output, err := server.StdoutPipe()
	must(t, err)
	must(t, server.Start())
	defer func() { _, _ = server.Process.Kill(), server.Wait() }()
	root, _ := bufio.NewReader(output).ReadString('\n')
	root = strings.TrimSpace(root)

	var clients sync.WaitGroup
	for range 40 {
		clients.Go(func() {
			if err := checkPicture(root + "search?package=zip&transform=png"); err != nil {
				t.Error(err)
			}
			// Others are still waiting for theirs.
			if _, err := download(root + "search?q=large"); err != nil {
				t.Error(err)
			}
		})
	}
	clients.Wait()
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", server.Process.Pid))
	must(t, err)
	_, peak, _ := strings.Cut(string(status), "VmHWM:")
	kilobytes, err := strconv.Atoi(strings.Fields(peak)[0])
	t.Logf("the peak was %d MiB", kilobytes>>10)
	if err != nil || kilobytes >= 1<<20 {
		t.Errorf("the server took %d MiB: %v", kilobytes>>10, err)
	}
}

func checkPicture(address string) error {
	data, err := download(address)
	if err != nil {
		return err
	}
	files, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return err
	}
	picture, err := files.Open(files.File[1].Name)
	if err != nil {
		return err
	}
	defer picture.Close()
	if size, err := png.DecodeConfig(picture); err != nil || size.Width != 4096 {
		return fmt.Errorf("%s is %d wide: %w", files.File[1].Name, size.Width, err)
	}
	return nil
}
