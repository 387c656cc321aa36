package results

import (
	"slices"
	"strings"
)

// firstRunColumns follow the run's id in runs.csv. They are released, so they keep their places, and new ones come after them.
var firstRunColumns = strings.Fields(`
	experiment strategy requests cache_hits origin_hits aggregated failed hops origin_hops insertions evictions hit_ratio
	hop_reduction router_hit_ratio mean_hops path_stretch hop_gain_ratio reduced_traffic evictions_per_router cascade_evictions
	cached_ratio diversity cache_fill latency_mean_ms latency_p50_ms latency_p95_ms latency_p99_ms retransmissions link_packets
	link_bytes lost_packets control_packets control_bytes table_entries tracked_requests tracked_hit_ratio tracked_hop_reduction
	tracked_path_stretch ceiling_hit_ratio static_hit_ratio static_hop_reduction partial quick fidelity_ok achieved_rate setup_s
	replay_s teardown_s runtime router_cpus router_memory topo seed producers gateways consumers routing delay loss bandwidth events
	trace trace_columns trace_format catalog alpha plateau chunks warmup payload rate consumer_rate flash_share flash_rank flash_at
	flash_length shift_every shift_by track replay speed timeout retries samples cache cache_total cache_share cache_node policy`)

func inColumnOrder(cells []cell) []cell {
	ordered := make([]cell, len(firstRunColumns), len(cells))
	for _, c := range cells {
		if at := slices.Index(firstRunColumns, c.column); at >= 0 {
			ordered[at] = c
		} else {
			ordered = append(ordered, c)
		}
	}
	return ordered
}
