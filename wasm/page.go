//go:build js && wasm

package main

import (
	"context"
	"errors"
	"io"
	"syscall/js"
	"unsafe"

	"github.com/pdssite/pdssite/internal/search/exchange"
)

// page calls the page that started the worker. It is the engine's store,
// because only a page can load a script twin.
type page struct {
	bridge js.Value
}

func (p page) notify(method string, args ...any) {
	p.bridge.Call("call", method, args, js.Undefined())
}

func (p page) call(ctx context.Context, method string, args ...any) (js.Value, error) {
	type reply struct{ value, failure js.Value }
	replies := make(chan reply, 1)
	var done js.Func
	done = js.FuncOf(func(_ js.Value, results []js.Value) any {
		replies <- reply{results[0], results[1]}
		done.Release()
		return nil
	})
	p.bridge.Call("call", method, args, done)
	select {
	case <-ctx.Done():
		return js.Undefined(), ctx.Err()
	case got := <-replies:
		if got.failure.IsUndefined() {
			return got.value, nil
		}
		message := got.failure.Get("message").String()
		if got.failure.Get("forbidden").Bool() {
			return js.Undefined(), &exchange.Error{Status: exchange.StatusForbidden, Message: message}
		}
		return js.Undefined(), errors.New(message)
	}
}

func (p page) Fetch(ctx context.Context, paths []string) ([][]byte, error) {
	list := make([]any, len(paths))
	for i, path := range paths {
		list[i] = path
	}
	loaded, err := p.call(ctx, "load", list)
	if err != nil {
		return nil, err
	}
	files := make([][]byte, len(paths))
	for i := range files {
		files[i] = toGo(loaded.Index(i))
	}
	return files, nil
}

func (p page) Manifest(ctx context.Context, root string) ([]byte, error) {
	loaded, err := p.call(ctx, "member", root)
	if err != nil {
		return nil, err
	}
	return toGo(loaded), nil
}

func (p page) Open(ctx context.Context, path string) (io.ReadCloser, error) {
	handle, err := p.call(ctx, "open", path)
	if err != nil {
		return nil, err
	}
	return &file{page: p, ctx: ctx, handle: handle.Int()}, nil
}

type file struct {
	page   page
	ctx    context.Context
	handle int
	unread []byte
}

func (f *file) Read(buffer []byte) (int, error) {
	for len(f.unread) == 0 {
		chunk, err := f.page.call(f.ctx, "read", f.handle)
		if err != nil {
			return 0, err
		}
		if chunk.IsUndefined() {
			return 0, io.EOF
		}
		f.unread = toGo(chunk)
	}
	count := copy(buffer, f.unread)
	f.unread = f.unread[count:]
	return count, nil
}

func (f *file) Close() error {
	f.page.notify("close", f.handle)
	return nil
}

// response sends a short answer in one message, and streams a long one.
type response struct {
	page      page
	ctx       context.Context
	id        int
	status    int
	headers   string
	held      []byte
	streaming bool
}

const shortAnswer = 64 << 10

//go:wasmimport pdssite whole
func sendWhole(answer, status int32, headers string, body *byte, length int32)

func (r *response) WriteHeader(status int, headers []exchange.Header) {
	r.status = status
	for _, header := range headers {
		r.headers += header.Name + ":" + header.Value + "\n"
	}
}

// Write waits until the page wants more, so that a long export is never all in memory.
func (r *response) Write(data []byte) (int, error) {
	r.held = append(r.held, data...)
	if len(r.held) < shortAnswer {
		return len(data), nil
	}
	return len(data), r.flush()
}

func (r *response) flush() error {
	if !r.streaming {
		r.streaming = true
		r.page.notify("head", r.id, r.status, r.headers)
	}
	chunk := js.Global().Get("Uint8Array").New(len(r.held))
	js.CopyBytesToJS(chunk, r.held)
	r.held = r.held[:0]
	_, err := r.page.call(r.ctx, "write", r.id, chunk)
	return err
}

func (r *response) end() {
	if !r.streaming {
		sendWhole(int32(r.id), int32(r.status), r.headers, unsafe.SliceData(r.held), int32(len(r.held)))
		return
	}
	if len(r.held) > 0 {
		_ = r.flush() // it fails only once nobody reads
	}
	r.page.notify("end", r.id)
}

func toGo(array js.Value) []byte {
	data := make([]byte, array.Length())
	js.CopyBytesToGo(data, array)
	return data
}
