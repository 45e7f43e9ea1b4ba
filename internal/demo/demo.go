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

// Write makes the bundle in dir, which must be empty or absent. It has so many
// data and browse products, and a few documents and context products besides.
func Write(ctx context.Context, dir string, products int) error {
	if products < 1 || products > MaxProducts {
		return fault.Usage("the number of products is %d: it must be from 1 to %d", products, MaxProducts)
	}
	if entries, _ := os.ReadDir(dir); len(entries) > 0 {
		return fault.Input("%s is not empty: give a new folder for the example bundle", dir)
	}
	return Extend(ctx, dir, 0, products)
}

// Extend adds products to a bundle that has so many, as a new release would. The
// old ones stay as they are, and the new ones continue the mission.
func Extend(ctx context.Context, dir string, has, more int) error {
	w, products, span := &writer{dir: dir}, has+more, cmp.Or(has, more)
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
	if err := group.Wait(); err != nil {
		return err
	}
	return w.frame(products)
}
