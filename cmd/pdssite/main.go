// Command pdssite turns a PDS4 bundle into a validated, browsable, searchable
// folder of plain files.
//
// Each subcommand is one file that holds its flags and no logic. Results go to
// standard output, and progress and diagnostics to standard error.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/userinfo"
	release "github.com/pdssite/pdssite/internal/version"
)

// version is set by the linker in release builds.
var version string

func main() {
	release.Release = version
	budgetMemory(buildBudget)
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// After the first Ctrl-C, a second one ends the process at once.
	context.AfterFunc(ctx, stop)
	os.Exit(run(ctx, newRootCommand()))
}

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "pdssite",
		Short: "Turn a PDS4 bundle into a validated, browsable, searchable folder of plain files",
		Long: `pdssite turns a PDS4 bundle into a validated, browsable, searchable folder of plain files.

Exit status: 0 done, 1 the input or request is at fault, 2 wrong usage,
3 the machine or a host failed (disk, permission, network).`,
		Version:       release.String(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.AddCommand(
		newBuildCommand(),
		newDemoCommand(),
		newValidateCommand(),
		newSchemasCommand(),
		newQueryCommand(),
		newServeCommand(),
		newTransformCommand(),
		newMergeCommand(),
		newJoinCommand(),
		newDeployCommand(),
		newPackCommand(),
		newVerifyCommand(),
	)
	return root
}

// run executes the command line and returns the exit status.
func run(ctx context.Context, root *cobra.Command) int {
	// Cobra does not tell its own errors from a command's. It calls this hook
	// once flags and arguments are accepted, so any earlier error is one of usage.
	accepted := false
	root.PersistentPreRunE = func(command *cobra.Command, _ []string) error {
		err := errors.Join(command.ValidateRequiredFlags(), command.ValidateFlagGroups())
		accepted = err == nil
		return err
	}
	command, err := root.ExecuteContextC(ctx)
	if err != nil && !accepted {
		err = fault.Usage("%w", err)
	}
	status := fault.Status(err)
	switch {
	case err == nil || errors.Is(err, fault.ErrReported):
	case status == fault.StatusInterrupted:
		fmt.Fprintln(root.ErrOrStderr(), "pdssite: interrupted")
	case status == fault.StatusUsage:
		fmt.Fprintf(root.ErrOrStderr(), "pdssite: %s\nUsage: %s\nRun '%s --help' for more.\n",
			withoutCredentials(err), command.UseLine(), command.CommandPath())
	default:
		fmt.Fprintf(root.ErrOrStderr(), "pdssite: %s\n", withoutCredentials(err))
	}
	return status
}

// withoutCredentials covers a URL that was given where a path or a number belongs.
func withoutCredentials(err error) string { return userinfo.Hide(err.Error()) }
