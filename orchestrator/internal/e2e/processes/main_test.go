// Package processes tests router processes: their namespaces, their deaths and their rights.
package processes

import (
	"testing"

	"github.com/cachenet/cachenet/internal/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m) }
