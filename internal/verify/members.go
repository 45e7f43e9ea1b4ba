package verify

import (
	"context"
	"errors"
	"fmt"

	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/search/shard"
)

// checkMembers fails a portal whose search no longer answers for the sites that it joined.
func (c *checker) checkMembers(ctx context.Context) error {
	if c.about == nil || len(c.about.Members) == 0 {
		return nil
	}
	outcomes, err := checkAll(ctx, dataConnections, c.about.Members, func(ctx context.Context, member shard.Member) error {
		manifest, err := c.source.Manifest(ctx, member.Root)
		if err == nil && shard.Hash(manifest) != member.Hash {
			return changedError(" (it has been rebuilt since the join)")
		}
		return err
	})
	if err != nil {
		return err
	}
	for i, outcome := range outcomes {
		name := "the site at " + c.about.Members[i].Root
		if errors.Is(outcome, context.DeadlineExceeded) {
			return fault.Machine("%s does not answer, so it is not known whether the portal is up to date", name)
		} else if outcome != nil {
			c.describe(name, outcome)
		}
	}
	if c.faults > 0 {
		fmt.Fprintf(c.Out, "The portal is out of date with %d of its %d sites: put back any that are missing, and run `pdssite join` again.\n",
			c.faults, len(outcomes))
		return fault.ErrReported
	}
	fmt.Fprintln(c.Out, "The portal is up to date with its sites. Their own files were not checked: verify each.")
	return nil
}
