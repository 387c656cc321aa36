// Package runtimes tests what every runtime must do alike.
package runtimes

import (
	"testing"

	"github.com/cachenet/cachenet/internal/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m) }
