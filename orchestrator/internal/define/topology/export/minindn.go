package export

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/cachenet/cachenet/orchestrator/internal/define/topology/graph"
)

// hostName matches names that are safe in Mininet's shell commands,
// and leave room for "-eth12" in the 15 bytes of an interface's name.
var hostName = regexp.MustCompile(`^[A-Za-z0-9][\w-]{0,8}$`)

// hostNames returns the routers' ids or, if Mini-NDN cannot use them all, r1, r2, …
func (d *document) hostNames() []string {
	names := make([]string, len(d.Nodes))
	taken := map[string]bool{}
	usable := true
	for i, node := range d.Nodes {
		lower := strings.ToLower(node.ID)
		usable = usable && hostName.MatchString(node.ID) && !taken[lower]
		names[i] = node.ID
		taken[lower] = true
	}
	if !usable {
		for i := range names {
			names[i] = "r" + strconv.Itoa(i+1)
		}
	}
	return names
}

// maxBandwidth is Mininet's limit. It leaves a faster link unlimited, with an error message.
const maxBandwidth = 1e9

// wholeMilliseconds rounds a delay for Mini-NDN's routing helper, which uses it as an integer cost.
// A delay above 0 becomes 1 ms at least, so that its link is not free.
func wholeMilliseconds(delay time.Duration) time.Duration {
	if delay == 0 {
		return 0
	}
	return max(time.Millisecond, delay.Round(time.Millisecond))
}

// symmetric evens out a link's directions, since Mini-NDN's are alike. The round trip stays, and so does
// the wider direction, which is likely to carry the Data.
func symmetric(link graph.Link) graph.Link {
	even, back := link.Directions()
	even.Delay = (even.Delay + back.Delay) / 2
	even.Loss = (even.Loss + back.Loss) / 2
	even.Queue = max(even.Queue, back.Queue)
	if back.Bandwidth == 0 || even.Bandwidth > 0 && back.Bandwidth > even.Bandwidth {
		even.Bandwidth = back.Bandwidth
	}
	return even
}

func (d *document) noteMiniNDNLimits() {
	var rounded, lowered int
	for _, link := range d.Links {
		link = symmetric(link)
		if wholeMilliseconds(link.Delay) != link.Delay {
			rounded++
		}
		if link.Bandwidth > maxBandwidth {
			lowered++
		}
	}
	if evened := graph.AsymmetricLinks(d.Links); evened > 0 {
		d.notes = append(d.notes, fmt.Sprintf(
			"made %d of %d links the same both ways, with the mean delay and loss and the larger bandwidth and queue",
			evened, len(d.Links)))
	}
	if rounded > 0 {
		d.notes = append(d.notes, fmt.Sprintf(
			"rounded %d of %d delays to whole milliseconds, 1 at least, as Mini-NDN's routing needs",
			rounded, len(d.Links)))
	}
	if lowered > 0 {
		d.notes = append(d.notes, fmt.Sprintf(
			"lowered %d of %d bandwidths to Mininet's limit of 1000 Mbit/s", lowered, len(d.Links)))
	}
}

func writeMiniNDN(d *document) {
	names := d.hostNames()
	d.noteMiniNDNLimits()
	for _, comment := range append([]string{d.Description}, d.notes...) {
		d.printf("# %s\n", comment)
	}
	d.printf("[nodes]\n")
	for i, node := range d.Nodes {
		if names[i] != node.ID {
			d.printf("# %s is %q\n", names[i], node.ID)
		}
		d.printf("%s: _\n", names[i])
	}
	d.printf("[links]\n")
	for _, link := range d.Links {
		link = symmetric(link)
		d.printf("%s:%s delay=%sms", names[link.A], names[link.B], milliseconds(wholeMilliseconds(link.Delay)))
		if link.Bandwidth > 0 {
			d.printf(" bw=%s", number(min(link.Bandwidth, maxBandwidth)/1e6))
		}
		if link.Loss > 0 {
			percent := math.Round(link.Loss*1e12) / 1e10 // 0.07*100 would print as 7.000000000000001
			d.printf(" loss=%s", number(percent))
		}
		if link.Queue > 0 {
			d.printf(" max_queue_size=%d", link.Queue)
		}
		d.printf("\n")
	}
}
