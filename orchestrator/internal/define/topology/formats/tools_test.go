package formats

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// NetworkX lists each link once, in the row of its earlier end. People list it at both.
func TestAdjacencyListsOfRandomNetworks(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 200 {
		n := 4 + random.IntN(60)
		later, both := make([][]int, n), make([][]int, n)
		links := 0
		for i := range n - 1 + random.IntN(n) {
			b := i%(n-1) + 1
			if a := random.IntN(b); !slices.Contains(later[a], b) {
				later[a] = append(later[a], b)
				both[a] = append(both[a], b)
				both[b] = append(both[b], a)
				links++
			}
		}
		list := func(format string, neighbours [][]int) string {
			return rows(n, func(i int) string {
				return fmt.Sprintf(format, i, strings.Trim(fmt.Sprint(neighbours[i]), "[]"))
			})
		}
		multiline := rows(n, func(i int) string {
			neighbour := func(j int) string { return fmt.Sprint(later[i][j], " {}") }
			return fmt.Sprintln(i, len(later[i])) + rows(len(later[i]), neighbour)
		})
		want := fmt.Sprintf("adjacency list: %d routers, %d links", n, links)
		for _, text := range []string{
			list("%d %s", later), list("%d %s", both), list("%d: %s", both), multiline,
			strings.ReplaceAll(list("%d %s", later), " ", ","),
		} {
			if got := outline("file", text); !strings.Contains(got, want) {
				t.Fatalf("%s, want %s, from\n%s", got, want, text)
			}
		}
	}
}

// reading is a file, a part of its description or error, and its corrections.
type reading struct{ name, text, want, correction string }

func (c reading) check(t *testing.T) {
	t.Helper()
	var got, correction string
	if g, err := read(c.name, strings.NewReader(c.text)); err != nil {
		got = err.Error()
	} else {
		got, correction = describe(g), strings.Join(g.Corrections, " ")
	}
	if !strings.Contains(got, c.want) || correction != c.correction {
		t.Errorf("%s %q:\n got %s, corrected by %q\nwant %s, %q",
			c.name, c.text, got, correction, c.want, c.correction)
	}
}

func TestFilesOfOtherTools(t *testing.T) {
	const (
		ndnSIM  = "router\na\nb\nlink\n"
		miniNDN = "[nodes]\na: _\nb: _\n[links]\n"
	)
	for _, c := range []reading{
		// Units in headings, and options in place of a tool's own.
		{"f", ndnSIM + "# x y Capacity [Mb/s] OSPF Delay (ms)\na b 10 1 5\n", "a-b 5ms 1e+07", correctedUnits},
		{"f", ndnSIM + "# x y capacity(kbps) OSPF delay(ms)\na b 1Mbps 1 2s\n", "a-b 2s 1e+06", ""},
		{"f", ndnSIM + "# bandwidth: link bandwidth\na b 1000 1 2\n", "a-b 2s 1000", ""},
		{"f:bandwidth_unit=kbps", ndnSIM + "# x y capacity(kbps)\na b 10\n", "a-b 1ms 10000", correctedUnits},
		{"f:delay_unit=ms", miniNDN + "a:b delay=5\n", "a-b 5ms", correctedUnits},
		{"f:bandwidth_unit=Mbps", miniNDN + "a:b bw=5\n", "a-b 1ms 5e+06", ""},
		{"f", "from to delay (us) bandwidth (kbps)\na b 5 10\n", "a-b 5µs 10000", correctedUnits},
		{"f", "# u v latency(us)\n# ---\na b 5\n", "a-b 5µs", correctedUnits},
		{"f", "# u v latency(us)\na b 5\n", "a-b 5µs", ""},
		{"f", "a b {'loss': 1, 'node1': 'a', 'port1': 0}\n", "a-b 1ms 0 0.01", correctedUnits},
		// Mini-NDN.
		{"f", "[nodes]\na:cache=7\nb : _ cpu=1\n[links]\na:b\n", "cache 7", correctedCaches},
		{"f", "[nodes]\na: _ cache=lots\n", "f:2: \"lots\" is not a cache size", ""},
		{"f", miniNDN + "a:b jitter=9\n[mobility]\nx\n", "links' jitter; the file's [mobility]", ""},
		// Adjacency lists, and edge lists like them.
		{"f", "# GMT Thu Jan  1 00:00:00 2026\n0 1 2\n1 2 0\n2 0 1\n", "adjacency list", correctedAdjacency},
		{"f", "(0, 0) (0, 1) (1, 0)\n(0, 1)\n(1, 0)\n", "0_0-1_0", correctedAdjacency},
		{"f", "a: b, c\nb: d\n", "b-d", correctedAdjacency},
		{"f.adjlist", "a b\nb c\n", "edge list", ""},
		{"f", "0 1 5\n1 2 7\n2 3 1\n", "edge list", ""},
		{"f", "0 1 2\n1 3 4\n2 5 6\n", ":format=adjlist or :format=edges", ""},
		{"f", "1 0 7\n2 0 1\n3 1 2\n4 1 3\n5 2 4\n6 2 5\n7 3 6\n", "edge list", ""},
		{"f.adjlist", "a b 5\nb c 7\n", ":format=adjlist or :format=edges", ""},
		{"f:format=adjlist", "a b c\n\"b c\n", "f:2: ", ""},
		{"f", `"00`, "f:1: ", ""},
		{"f", "a 2\nb\nc\nb 1\nc\n", "b-c", ""},
		{"f", "a 2\nb {}\n", "cut short", ""},
		{
			"f", `{"directed": false, "nodes": [{"id": "a"}, {"id": "b"}],
			"adjacency": [[{"id": "b", "delay": "3ms"}], [{"id": "a", "delay": "3ms"}]]}`, "a-b 3ms", "",
		},
		// ns-3, Kathara, P4 and Python.
		{"f", "3 8 1 1 2 A100\n1 2\n0 1 1Gbps 1us 0\n0 2 1Gbps 1us 0\n", "0-2 1µs", correctedNS3},
		{"f", "3 1 2\n0\n0 1 1Gbps 1us 0\n", "cut short", ""},
		{"f", "3 2 1\n0\n0 1 1Gbps 1us 0\n", "promises 2 switches", ""},
		{"f", "2 1 1\n0\n0 2 1Gbps 1us 0\n", "beyond the 2", ""},
		{"f", "a[0]=A\nb[0]=A\na[0]=B\n", "f:3: interface 0", ""},
		{"f", "a[0]=A\nb[0]=\"A", "f:2: ", ""},
		{"f", `{"targets": {"multiswitch": {"links": [["h1", "s1", 50]]}}}`, "h1-s1 50ms", ""},
		{"f", `{"hosts": ["h1"], "switches": {"s1": {}}, "links": [["h1", "s2-p1"]]}`, `"s2", which is not declared`, ""},
		{"make.py", "import os\nimport sys\n", "no call of addLink", ""},
	} {
		c.check(t)
	}
}

func TestPythonThatMustRunIsRefusedAtItsLine(t *testing.T) {
	const start = "from mininet.topo import Topo\nbw = 5\nopts = {'bw': 1}\na, b = t.addHost('a'), t.addHost('b')\n"
	const link = "t.addLink(a, b, bw=bw, **opts)\n"
	if got := outline("f", start+link); !strings.Contains(got, "2 routers, 1 links") {
		t.Fatal(got)
	}
	for _, rest := range []string{
		"for i in range(2):\n  " + link,
		"if fast:\n  pass\nelse:\n  " + link,
		"while x: " + link,
		"[t.addLink(a, x) for x in xs]\n",
		"t.addHost('h%d' % n)\n",
		"t.addHost(f'h{n}')\n",
		"t.addLink(a, b, delay=d)\n",
		"t.addLink(a, b, **other)\n",
		"t.addLink(a, 'c')\n",
		"t.addLinks((a, b))\n",
		"connect = t.addLink\n",
		"bw *= 2\n" + link,
		"bw = int(sys.argv[1])\n" + link,
		"if fast: bw = 9\n" + link,
		"if fast:\n  bw = 9\n" + link,
		"if fast: opts.update(delay='1ms')\n" + link,
		"opts['loss'] = 1\n" + link,
		"for b in hosts:\n  pass\n" + link,
		"def build(bw=3):\n  " + link,
		"def other():\n  bw = 9\n" + link,
		"def one():\n  " + link + "def two():\n  " + link,
	} {
		want := fmt.Sprintf("fault: f:%d: ", strings.Count(start+rest, "\n"))
		if got := outline("f", start+rest); !strings.HasPrefix(got, want) {
			t.Errorf("%q: %s", rest, got)
		}
	}
}
