// Package swarms tests sweeps on a swarm, and a program of one's own in every runtime.
package swarms

import (
	"testing"

	"github.com/cachenet/cachenet/internal/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m) }
