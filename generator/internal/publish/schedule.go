package publish

import (
	"cmp"
	"context"
	"slices"

	"github.com/pdssite/pdssite/generator/internal/output"
)

// OwnFolders returns the folders that only builds fill.
func OwnFolders() (folders []string) {
	for _, each := range outputs {
		folders = append(folders, each.folders...)
	}
	slices.Sort(folders)
	return slices.Compact(folders)
}

// writeOutputs starts each output once those that it needs are finished, in the table's order.
func (p *publisher) writeOutputs(ctx context.Context, of audience) (err error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	type outcome struct {
		name string
		err  error
	}
	waiting := slices.DeleteFunc(slices.Clone(outputs), func(each kind) bool { return each.of&of == 0 })
	p.unfinished.Store(int32(len(waiting)))
	finished, outcomes, running := map[string]bool{}, make(chan outcome), 0
	isReady := func(each kind) bool {
		return !slices.ContainsFunc(each.needs, func(name string) bool { return !finished[name] })
	}
	for {
		if at := slices.IndexFunc(waiting, isReady); at >= 0 && err == nil && running < p.outputsAtOnce() {
			next := waiting[at]
			waiting = slices.Delete(waiting, at, at+1)
			running++
			go func() { outcomes <- outcome{next.name, p.writeOutput(ctx, next)} }()
			continue
		}
		if running == 0 {
			return cmp.Or(err, ctx.Err())
		}
		done := <-outcomes
		running--
		finished[done.name] = true
		p.unfinished.Add(-1)
		if err == nil && done.err != nil {
			err = done.err
			cancel()
		}
	}
}

// outputsAtOnce leaves room for the archive's copy, which mostly waits for the disk.
func (p *publisher) outputsAtOnce() int {
	if p.Jobs == 1 {
		return 1
	}
	return p.Jobs + 1
}

func (p *publisher) writeOutput(ctx context.Context, each kind) error {
	if !each.reused {
		return each.write(p, ctx, p.site.Update)
	}
	return p.site.Make(p.site.Key(each.name, p.allProducts), func(files output.Files) error { return each.write(p, ctx, files) })
}
