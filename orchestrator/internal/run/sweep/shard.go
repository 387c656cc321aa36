package sweep

import (
	"crypto/sha256"
	"fmt"
	"strconv"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

// Shard keeps the share of the jobs that I/N names.
func Shard(jobs []Job, share string) ([]Job, *results.Shards, error) {
	indexText, countText, _ := strings.Cut(share, "/")
	index, noIndex := strconv.Atoi(strings.TrimSpace(indexText))
	count, noCount := strconv.Atoi(strings.TrimSpace(countText))
	if noIndex != nil || noCount != nil || index < 1 || index > count || count > results.MaxShards {
		return nil, nil, fmt.Errorf("--shard: %s will not do; give I/N with I from 1 to N, as in 3/8", input.Quote(share))
	}
	shards, digest := &results.Shards{Runs: len(jobs), Count: count, Held: []int{index}}, sha256.New()
	var own []Job
	for number, job := range jobs {
		digest.Write([]byte(job.Result.ID))
		if shards.Of(number) == index {
			own = append(own, job)
		}
	}
	shards.Sweep = fmt.Sprintf("%.8x", digest.Sum(nil))
	return own, shards, nil
}
