package main

import (
	"fmt"
	"net"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/pdssite/pdssite/generator"
	"github.com/pdssite/pdssite/internal/demo"
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/server"
)

func newDemoCommand() *cobra.Command {
	var products int
	var bundle, addr string
	var delta, withVolume bool
	command := &cobra.Command{
		Use:   "demo",
		Short: "Make an example bundle, build its site and serve it",
		Long: `Make the bundle of an invented Mars orbiter, build its site in a temporary folder,
and serve that until Ctrl-C. With --write, only write the bundle.`,
		Args: cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			if bundle == "" && delta {
				return fault.Usage("--delta needs a folder: add --write DIR")
			}
			if bundle == "" {
				return serveDemo(command, products, withVolume, addr)
			}
			write, what := demo.Write, "bundle"
			if delta {
				write, what = demo.WriteDelta, "bundle's second release"
			} else if withVolume {
				write, what = demo.WriteVolume, "PDS3 volume"
			}
			if err := write(command.Context(), bundle, products); err != nil {
				return err
			}
			fmt.Fprintf(command.OutOrStdout(), "Wrote the example %s to %s\n", what, bundle)
			return nil
		},
	}
	flags := command.Flags()
	flags.IntVar(&products, "products", demo.DefaultProducts, "make `N` data and browse products")
	flags.StringVar(&bundle, "write", "", "write the bundle to this `DIR`, and do no more")
	flags.BoolVar(&delta, "delta", false, "with --write, write the bundle's second release, which adds ten products")
	flags.BoolVar(&withVolume, "pds3", false, "add a small PDS3 volume; with --write, write only that")
	command.MarkFlagsMutuallyExclusive("delta", "pds3")
	flags.StringVar(&addr, "addr", "", "the `host:port` to listen on (default 127.0.0.1:8080, or a free port if that is taken)")
	return command
}

func serveDemo(command *cobra.Command, products int, withVolume bool, addr string) error {
	dir, err := os.MkdirTemp("", "pdssite-demo-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	bundle, site := filepath.Join(dir, "kestrel"), filepath.Join(dir, "site")
	if err := demo.Write(command.Context(), bundle, products); err != nil {
		return err
	}
	inputs := []string{bundle}
	if withVolume {
		inputs = append(inputs, filepath.Join(dir, "plv_0001"))
		if err := demo.WriteVolume(command.Context(), inputs[1], demo.VolumeProducts); err != nil {
			return err
		}
	}
	shown := newProgress(command.ErrOrStderr())
	// The null device keeps any pdssite.toml in the working folder out of the demo.
	source := generator.Source{Inputs: inputs, Config: os.DevNull, Progress: shown.Update}
	built, err := generator.Build(command.Context(), generator.BuildOptions{Source: source, Output: site, LinkData: true})
	shown.Clear()
	if err != nil {
		return err
	}
	fmt.Fprintf(command.ErrOrStderr(), "Built the site of an example bundle with %d labels. Ctrl-C stops serving it.\n", built.Labels)
	if addr == "" {
		addr = freeAddress()
	}
	return server.Serve(command.Context(), site, addr, command.OutOrStdout(), command.ErrOrStderr())
}

func freeAddress() string {
	listener, err := net.Listen("tcp", defaultAddress)
	if err != nil {
		return "127.0.0.1:0"
	}
	defer listener.Close()
	return defaultAddress
}
