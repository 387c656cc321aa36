//go:build !unix && !windows

package limit

import "time"

func processorTime() time.Duration { return 0 }
