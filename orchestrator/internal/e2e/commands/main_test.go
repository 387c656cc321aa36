// Package commands tests the commands, their metrics and their files, in the simulator.
package commands

import (
	"testing"

	"github.com/cachenet/cachenet/internal/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m) }
