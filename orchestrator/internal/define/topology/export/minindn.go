package export

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// hostName is safe in Mininet's shell commands, and leaves room for "-eth12" in an interface's 15 bytes.
var hostName = regexp.MustCompile(`^[A-Za-z0-9][\w-]{0,8}$`)

// hostNames are the ids or, if Mini-NDN cannot take them all, r1, r2, …
func (d *document) hostNames() []string {
	names, taken, usable := make([]string, len(d.Nodes)), map[string]bool{}, true
	for i, node := range d.Nodes {
		lower := strings.ToLower(node.ID)
		usable = usable && hostName.MatchString(node.ID) && !taken[lower]
		names[i], taken[lower] = node.ID, true
	}
	if !usable {
		for i := range names {
			names[i] = "r" + strconv.Itoa(i+1)
		}
	}
	return names
}

// mostBandwidth is Mininet's limit. It leaves a faster link unlimited, with an error message.
const mostBandwidth = 1e9

// wholeMilliseconds suits Mini-NDN's routing helper, which takes the delay as an integer cost. Only no delay costs nothing.
func wholeMilliseconds(delay time.Duration) time.Duration {
	if delay == 0 {
		return 0
	}
	return max(time.Millisecond, delay.Round(time.Millisecond))
}

func (d *document) noteMiniNDNLimits() {
	var rounded, lowered int
	for _, link := range d.Links {
		if wholeMilliseconds(link.Delay) != link.Delay {
			rounded++
		}
		if link.Bandwidth > mostBandwidth {
			lowered++
		}
	}
	if rounded > 0 {
		d.notes = append(d.notes, fmt.Sprintf("rounded %d of %d delays to whole milliseconds, 1 at least, as Mini-NDN's routing needs", rounded, len(d.Links)))
	}
	if lowered > 0 {
		d.notes = append(d.notes, fmt.Sprintf("lowered %d of %d bandwidths to Mininet's limit of 1000 Mbit/s", lowered, len(d.Links)))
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
		d.printf("%s:%s delay=%sms", names[link.A], names[link.B], milliseconds(wholeMilliseconds(link.Delay)))
		if link.Bandwidth > 0 {
			d.printf(" bw=%s", number(min(link.Bandwidth, mostBandwidth)/1e6))
		}
		if link.Loss > 0 {
			d.printf(" loss=%s", number(math.Round(link.Loss*1e12)/1e10)) // in percent, without the dust of 0.07*100
		}
		d.printf("\n")
	}
}
