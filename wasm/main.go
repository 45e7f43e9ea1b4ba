//go:build js && wasm

// Command wasm is the engine as a WebAssembly module. It is only glue between
// package search and the worker in assets/engine, where messages.ts describes
// the calls that pass between them.
package main

import (
	"context"
	"errors"
	"strings"
	"sync"
	"syscall/js"

	"github.com/pdssite/pdssite/internal/search"
	"github.com/pdssite/pdssite/internal/search/dialect"
	"github.com/pdssite/pdssite/internal/search/exchange"
)

// site is the engine, opened when a request first needs it.
type site struct {
	page   page
	lock   sync.Mutex
	engine *search.Engine
}

func main() {
	bridge := js.Global().Get("pdssiteBridge")
	s := &site{page: page{bridge}}
	cancels := map[int]context.CancelFunc{}
	// A goroutine that has answered stays for the next request, since its stack has grown.
	idle := make(chan func())
	bridge.Set("ask", js.FuncOf(func(_ js.Value, args []js.Value) any {
		id, request := args[0].Int(), readRequest(args[1].String(), args[2])
		ctx, cancel := context.WithCancel(context.Background())
		cancels[id] = cancel
		work := func() {
			s.answer(ctx, id, request)
			delete(cancels, id)
			cancel()
		}
		select {
		case idle <- work:
		default:
			go func() {
				for ; ; work = <-idle {
					work()
				}
			}()
		}
		return nil
	}))
	bridge.Set("cancel", js.FuncOf(func(_ js.Value, args []js.Value) any {
		if cancel := cancels[args[0].Int()]; cancel != nil {
			cancel()
		}
		return nil
	}))
	select {}
}

// readRequest takes the texts as lines, of which only the URL may have further line breaks.
func readRequest(texts string, body js.Value) exchange.Request {
	lines := strings.SplitN(texts, "\n", 5)
	request := exchange.Request{
		Method: lines[0], BaseURL: lines[1], Header: map[string]string{"accept": lines[2], "content-type": lines[3]}, URL: lines[4],
	}
	if !body.IsUndefined() {
		request.Body = toGo(body)
	}
	return request
}

func (s *site) answer(ctx context.Context, id int, request exchange.Request) {
	reply := &response{page: s.page, ctx: ctx, id: id}
	engine, failure := s.open(ctx)
	if failure == nil {
		err := engine.Answer(ctx, request, reply)
		if errors.Is(err, dialect.ErrLean) {
			s.page.notify("decline", id)
			return
		}
		if _, cut := errors.AsType[*search.Interrupted](err); cut {
			failure = err
		}
		// The site may have been rebuilt since it was opened.
		if err != nil && ctx.Err() == nil && exchange.Describe(err).Status == exchange.StatusSiteFault {
			s.forget()
		}
	}
	if failure != nil {
		s.page.notify("end", id, failure.Error())
	} else {
		reply.end()
	}
}

func (s *site) open(ctx context.Context) (*search.Engine, error) {
	s.lock.Lock()
	defer s.lock.Unlock()
	var err error
	if s.engine == nil {
		s.engine, err = search.Open(ctx, s.page)
	}
	return s.engine, err
}

func (s *site) forget() {
	s.lock.Lock()
	defer s.lock.Unlock()
	s.engine = nil
}
