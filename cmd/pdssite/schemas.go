package main

import (
	"github.com/spf13/cobra"

	"github.com/pdssite/pdssite/generator"
	"github.com/pdssite/pdssite/internal/fault"
)

func newSchemasCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "schemas COMMAND",
		Short: "Get the XSD and Schematron files that labels are checked against",
		Args:  cobra.NoArgs,
		RunE:  func(*cobra.Command, []string) error { return fault.Usage("schemas needs a command: fetch") },
	}
	command.AddCommand(newFetchCommand())
	return command
}

func newFetchCommand() *cobra.Command {
	var source generator.Source
	command := &cobra.Command{
		Use:   "fetch INPUT...",
		Short: "Download the schemas that the labels name, and those that they import",
		Long: `Download the schemas that the labels name, and those that they import.

Only this command and --fetch contact hosts named in labels. It fills a cache,
which build and validate read. PDSSITE_CACHE chooses the cache's folder.`,
		Example: "  pdssite schemas fetch my_bundle",
		RunE: func(command *cobra.Command, args []string) error {
			shown := newProgress(command.ErrOrStderr())
			defer shown.Clear()
			source.Inputs, source.Progress = args, shown.Update
			return generator.FetchSchemas(command.Context(), source, shown.Around(command.OutOrStdout()))
		},
	}
	command.Flags().StringArrayVar(&source.Schemas, "schemas", nil, "do not download files that this `DIR` or file supplies (repeatable)")
	return command
}
