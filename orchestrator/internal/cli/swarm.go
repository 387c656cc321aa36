package cli

import (
	"errors"
	"fmt"

	"github.com/distribution/reference"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/cachenet/cachenet/orchestrator/internal/run/swarm"
	"github.com/cachenet/cachenet/orchestrator/internal/run/sweep"
	"github.com/cachenet/cachenet/orchestrator/internal/show/console"
)

func init() {
	register(func() *cobra.Command {
		return &cobra.Command{
			Use:    swarm.WorkCommand,
			Short:  "Make one run of a sweep, inside a Swarm job",
			Hidden: true,
			Args:   cobra.NoArgs,
			RunE: func(cmd *cobra.Command, _ []string) error {
				ctx, stop := interruptible(cmd.Context())
				defer stop()
				return swarm.Work(ctx, console.Raw(cmd.OutOrStdout()), findRuntime)
			},
		}
	})
}

// swarmRequest is the part of `cachenet run` that sends a sweep to a swarm.
type swarmRequest struct {
	wanted bool
	image  string
	cargo  *swarm.Inputs
}

func (s *swarmRequest) addFlags(flags *pflag.FlagSet) {
	flags.BoolVar(&s.wanted, "swarm", false, "make the runs as jobs on the Docker Swarm that this engine manages")
	flags.StringVar(&s.image, "image", "", "the `name` of the jobs' image (default: one made of this cachenet)")
}

// prepare checks that the jobs can be sent. Every error is a fault in the input.
func (s *swarmRequest) prepare(jobs []sweep.Job) (err error) {
	if s.image != "" {
		if !s.wanted {
			return errors.New("--image names the image of Swarm jobs; add --swarm, or leave it out")
		}
		if _, err := reference.ParseAnyReference(s.image); err != nil {
			return fmt.Errorf("--image: %q will not do (%w); give a name such as cachenet:latest", s.image, err)
		}
	}
	if s.wanted {
		s.cargo, err = swarm.Pack(jobs)
	}
	return err
}
