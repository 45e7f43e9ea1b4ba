package main

import (
	"github.com/spf13/cobra"

	"github.com/pdssite/pdssite/internal/server"
)

const defaultAddress = "127.0.0.1:8080"

func newServeCommand() *cobra.Command {
	var addr string
	command := &cobra.Command{
		Use:   "serve SITE",
		Short: "Serve a site's files and answer its protocols over HTTP",
		Long: `Serve a site's files, and answer PDAP, the PDS Search Protocol and the PDS API
for clients such as TOPCAT, peppi and curl. The site's URL is printed first.
A site that is rebuilt meanwhile is picked up at once. Ctrl-C stops the server.`,
		Args: cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			return server.Serve(command.Context(), args[0], addr, command.OutOrStdout())
		},
	}
	command.Flags().StringVar(&addr, "addr", defaultAddress, "the `host:port` to listen on; port 0 picks a free one")
	return command
}
