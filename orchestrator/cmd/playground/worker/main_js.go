// Command worker is the playground's WebAssembly program. worker.js starts it, and passes the page's calls to it.
package main

import (
	"context"
	"sync"
	"syscall/js"

	"github.com/cachenet/cachenet/internal/limit"
	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/playground"
)

func main() {
	page := js.Global().Get("page")
	p := playground.Playground{Progress: func(share float64) { page.Call("progress", share) }}
	limit.Enforce(limit.Process{
		Stopped: func(status limit.Status) { page.Call("stopped", control.FaultOf(status).Error()) },
		Busy:    func(status limit.Status) { page.Call("running", status.File) },
	})
	var cancels sync.Map // by call id
	call := func(id int, method, argument string) {
		ctx, cancel := context.WithCancel(context.Background())
		cancels.Store(id, cancel)
		go func() {
			defer cancels.Delete(id)
			defer cancel()
			if result, err := p.Call(ctx, method, []byte(argument)); err != nil {
				page.Call("refuse", id, err.Error())
			} else {
				page.Call("answer", id, string(result))
			}
		}()
	}
	page.Set("call", js.FuncOf(func(_ js.Value, args []js.Value) any {
		call(args[0].Int(), args[1].String(), args[2].String())
		return nil
	}))
	page.Set("cancel", js.FuncOf(func(_ js.Value, args []js.Value) any {
		if cancel, ok := cancels.Load(args[0].Int()); ok {
			cancel.(context.CancelFunc)()
		}
		return nil
	}))
	page.Call("ready")
	select {}
}
