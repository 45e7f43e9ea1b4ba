package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/pdssite/pdssite/internal/server"
)

func newQueryCommand() *cobra.Command {
	var accept string
	command := &cobra.Command{
		Use:   "query SITE REQUEST",
		Short: "Search a site, in a folder or on any web server",
		Long: `Search a site, in a folder or at the http(s) address of any static copy.

REQUEST is a request of PDAP, the PDS Search Protocol or the PDS API,
percent-encoded or as typed, and its answer is printed as it is.
Anything else is searched for as words, and gives a table for people.`,
		Example: `  pdssite query site surface temperature
  pdssite query site 'pdap?RESOURCE_CLASS=PRODUCT&TARGET_NAME=Mars'
  pdssite query site 'search?q=target:mars AND NOT title:*raw*&return-type=json'
  pdssite query https://example.org/archive/ 'api/search/1/products?q=target_name eq "Mars"'`,
		Args: cobra.MinimumNArgs(2),
		RunE: func(command *cobra.Command, args []string) error {
			if err := refuseFiles(args[0]); err != nil {
				return err
			}
			question := server.Question{Site: args[0], Request: strings.Join(args[1:], " "), Accept: accept}
			question.Warn = func(warning string) { fmt.Fprintln(command.ErrOrStderr(), "warning:", warning) }
			return server.Ask(command.Context(), question, command.OutOrStdout())
		},
	}
	command.Flags().StringVar(&accept, "accept", "", "the media `type` of a PDS API answer, such as text/csv")
	return command
}
