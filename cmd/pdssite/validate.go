package main

import "github.com/spf13/cobra"

func newValidateCommand() *cobra.Command {
	return &cobra.Command{Use: "validate INPUT...", Short: "Check a bundle, collection, folder or label"}
}
