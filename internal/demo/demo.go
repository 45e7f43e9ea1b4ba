// Package demo writes an example bundle: Kestrel, an invented Mars orbiter with a
// camera, a spectrometer, a radiometer and a magnetometer.
//
// The bundle is valid against the official schemas, and the same for the same
// number of products. Its labels are as large and as varied as real ones, so that
// it also serves for benchmarks.
package demo

import (
	"cmp"
	"context"
	"os"
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/pdssite/pdssite/internal/fault"
)

// DefaultProducts is enough to fill the search page's histogram and map.
const DefaultProducts = 240

// MaxProducts keeps the numbers in file names at seven digits.
const MaxProducts = 9_999_999

// deltaProducts is enough for one of each kind.
const deltaProducts = 10

// Write makes the bundle in dir, which must be empty or absent. It has so many
// data and browse products, and a few documents and context products besides.
func Write(ctx context.Context, dir string, products int) error {
	if err := checkRequest(dir, products); err != nil {
		return err
	}
	return Extend(ctx, dir, 0, products)
}

// WriteDelta makes in dir the second release of the bundle that has so many products:
// ten more, with new versions of their collections and of the bundle.
func WriteDelta(ctx context.Context, dir string, products int) error {
	if err := checkRequest(dir, products); err != nil {
		return err
	}
	w := &writer{dir: dir}
	if err := w.observations(ctx, products, deltaProducts); err != nil {
		return err
	}
	return w.deltaFrame(products + deltaProducts)
}

// Extend adds products to a bundle that has so many, in place. The old ones
// stay as they are, and the new ones continue the mission.
func Extend(ctx context.Context, dir string, has, more int) error {
	w := &writer{dir: dir}
	if err := w.observations(ctx, has, more); err != nil {
		return err
	}
	return w.frame(has + more)
}

func checkRequest(dir string, products int) error {
	if products < 1 || products > MaxProducts {
		return fault.Usage("the number of products is %d: it must be from 1 to %d", products, MaxProducts)
	}
	if entries, _ := os.ReadDir(dir); len(entries) > 0 {
		return fault.Input("%s is not empty: give a new folder for the example bundle", dir)
	}
	return nil
}

func (w *writer) observations(ctx context.Context, has, more int) error {
	products, span := has+more, cmp.Or(has, more)
	group, ctx := errgroup.WithContext(ctx)
	workers := runtime.GOMAXPROCS(0)
	for first := range workers {
		group.Go(func() error {
			for number := has + first; number < products && ctx.Err() == nil; number += workers {
				if err := w.observation(newObservation(number, span)); err != nil {
					return err
				}
			}
			return ctx.Err()
		})
	}
	return group.Wait()
}
