package main

import (
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/pdssite/pdssite/generator"
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/nasa"
)

func newValidateCommand() *cobra.Command {
	var options generator.ValidateOptions
	var explain string
	var complete bool
	command := &cobra.Command{
		Use:   "validate INPUT...",
		Short: "Check a bundle, collection, folder or label against the PDS4 standard",
		Long: `Check a bundle, collection, folder or label against the PDS4 standard.
An INPUT may also be a .zip, .tar or .tar.gz file, or s3://BUCKET/PREFIX.

The report goes to standard output. The exit status is 1 if it has any error.
The options of NASA's validate, such as -t, -R and -r, work too.
With them the report is that tool's, unless --format is given: see docs/migrating.md.`,
		Example: `  pdssite validate my_bundle
  pdssite validate --format json --no-content data/scan_01.xml
  pdssite validate --explain file.size_mismatch`,
		RunE: func(command *cobra.Command, args []string) error {
			if explain != "" {
				return generator.Explain(command.OutOrStdout(), explain)
			}
			shown := newProgress(command.ErrOrStderr())
			defer shown.Clear()
			options.Inputs, options.Progress, options.Report = args, shown.Update, shown.Around(command.OutOrStdout())
			options.Log = shown.Around(command.ErrOrStderr())
			options.CommandLine = os.Args[slices.Index(os.Args, command.Name())+1:]
			if !command.Flags().Changed("format") {
				options.Format = "" // so that NASA's options can bring their report
			}
			result, err := generator.Validate(command.Context(), options)
			if err == nil && result.Errors > 0 {
				return fault.ErrReported
			}
			if err == nil && complete && !result.Complete {
				return fault.Input("the validation must be complete, but some checks could not run")
			}
			return err
		},
	}
	addSourceFlags(command, &options.Source)
	flags := command.Flags()
	flags.StringVar(&options.Format, "format", "text", "the report's `FORMAT`: text, json (every finding) or junit")
	flags.StringVar(&options.Scope, "scope", "",
		"the `SCOPE` of the checks: product, directory, collection or bundle (default: from the input)")
	flags.StringVar(&options.LabelExtension, "label-extension", "",
		"take only files with this `EXTENSION` for labels: xml or lblx (default: both)")
	flags.StringVar(&options.Manifest, "manifest", "", "also check files against this `FILE` of MD5 checksums")
	flags.BoolVar(&options.NoContent, "no-content", false, "do not read data files, and let them be absent")
	flags.BoolVar(&complete, "complete", false, "also fail if schemas, context or content went unchecked")
	flags.BoolVar(&options.ListProducts, "list-products", false, "with --format json, also list each product with its verdict")
	flags.StringVar(&options.Patch, "patch", "", "write a patch of the mechanical fixes to this `FILE`")
	options.NASA = nasa.AddFlags(flags)
	flags.StringVar(&explain, "explain", "", "print the rule behind a finding's `CODE`, or list them with \"all\"")
	completeWith(command, "format", "text", "json", "junit")
	completeWith(command, "scope", "product", "directory", "collection", "bundle")
	completeWith(command, "label-extension", "xml", "lblx")
	return command
}

// addSourceFlags adds the flags of every command that reads an archive.
func addSourceFlags(command *cobra.Command, source *generator.Source) {
	flags := command.Flags()
	flags.StringArrayVar(&source.Previous, "previous", nil,
		"judge the input against the last `RELEASE`: a bundle, or a site's folder or URL (repeatable)")
	flags.StringArrayVar(&source.Schemas, "schemas", nil, "look for XSD and Schematron files in this `DIR` or file first (repeatable)")
	flags.StringArrayVar(&source.Contexts, "context", nil,
		"a `DIR` of context products, or registered_context_products.json, to check references against (repeatable)")
	flags.BoolVar(&source.Fetch, "fetch", false, "first download the schemas that are not at hand")
	flags.StringVar(&source.Config, "config", "", "the `FILE` of settings (default: pdssite.toml in the working folder, if any)")
	flags.IntVarP(&source.Jobs, "jobs", "j", 0, "work on `N` labels at once (default: six more than there are cores)")
}

func completeWith(command *cobra.Command, flag string, values ...string) {
	// This fails only for a flag that does not exist.
	_ = command.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp))
}
