// Package containers tests the docker runtime, the images and Compose.
package containers

import (
	"testing"

	"github.com/cachenet/cachenet/internal/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m) }
