package formats

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/cachenet/cachenet/orchestrator/internal/define/topology/graph"
)

// outline gives the format, size, range of delays and notes of a file, or its fault.
func outline(name, text string) string {
	g, err := read(name, strings.NewReader(text))
	if err != nil {
		return "fault: " + err.Error()
	}
	byDelay := func(a, b graph.Link) int { return int(a.Delay - b.Delay) }
	return fmt.Sprintf("%s: %d routers, %d links, %v to %v; %s", g.Description, len(g.Nodes), len(g.Links),
		slices.MinFunc(g.Links, byDelay).Delay, slices.MaxFunc(g.Links, byDelay).Delay, strings.Join(g.Notes, ""))
}

func lookalikes(t testing.TB) map[string]string {
	t.Helper()
	archive, err := txtar.ParseFile("testdata/lookalikes.txtar")
	if err != nil {
		t.Fatal(err)
	}
	texts := map[string]string{}
	for _, file := range archive.Files {
		texts[file.Name] = string(file.Data)
	}
	return texts
}

func TestFormatsThatPassForOthers(t *testing.T) {
	texts := lookalikes(t)
	for _, c := range []struct{ name, outline, holds string }{
		{"adjacency-matrix.txt", "adjacency matrix: 7 routers, 13 links", "0-2 1ms"},
		{"adjacency-matrix-3x3.txt", "adjacency matrix: 3 routers, 3 links", "1-2 1ms"},
		{"containerlab.yml", "containerlab: 7 routers, 13 links", "fenn-garth"},
		{"edge-list-count-line.txt", "edge list: 7 routers, 6 links", "[] [2] [4 6 7]"},
		{
			"edge-list-two-numbers.txt:columns=source+target+delay+capacity",
			"7 routers, 13 links, 2ms to 30ms", "Ashby-Calder 30ms 1e+08",
		},
		{
			"edge-list-two-numbers.txt:columns=delay,bandwidth",
			"7 routers, 13 links, 2ms to 30ms", "Ashby-Fenn 10ms 1e+07",
		},
		{
			"edge-list-two-numbers.txt",
			`"Ashby Fenn 10 10", "Ashby Garth 16 10"); name the columns after the file's name, as in FILE:columns=`, "",
		},
		{"gml-plane-as-lonlat.gml", "GML: 7 routers, 13 links, 1ms to 1ms", `"Ashby" plane 12 8.5`},
		{"node-link-json.json", "node-link JSON: 7 routers, 13 links, 2ms to 2ms", `0 "Ashby" geographic 9.95 50.62`},
		{"repetita-units.graph", "Repetita: 7 routers, 13 links, 372µs to 3.819ms", "0-2 1.958ms 2.5e+09"},
		{
			"repetita-place-names.graph",
			"Repetita: 7 routers, 13 links, 372µs to 3.819ms", `1 "Birk,+Northland101" geographic 7.07 47.34`,
		},
		{"sndlib-native.txt", "SNDlib native: 7 routers, 13 links", `Ashby "" geographic 9.95 50.62`},
		{"sndlib-xml.xml", "SNDlib XML: 7 routers, 13 links", `Ashby "" geographic 9.95 50.62`},
		{"capacity-kbps.txt", "ndnSIM annotated topology: 5 routers, 5 links", "2.48e+09 0 392"},
		{"capacity-kbps.txt:bandwidth_unit=Mbps", "5 routers, 5 links", "2.48e+12 0 392"},
		{"kathara-lab.conf", "Kathara lab: 5 routers, 5 links", "alder-elm"},
		{"mininet-topo.py", "Mininet program: 5 routers, 5 links, 2ms to 5ms", "s1-s4 2ms 1.1e+07"},
		{"node-caches.conf", "Mini-NDN: 3 routers, 2 links", "mid \"\" cache 100\nedge \"\" cache 0\nsrv-mid"},
		{"ns3-rdma.txt", "ns-3 data centre: 6 routers, 5 links, 2µs to 2µs", "4-5 2µs 4e+10"},
		{"p4-topology.json", "P4 or MiniEdit JSON: 6 routers, 5 links", "s1-s2 2ms 1e+07"},
		{"ring.adjlist", "adjacency list: 6 routers, 12 links", "0-2 1ms 0 0 1"},
		{"yafs.json", "YAFS JSON: 5 routers, 5 links, 2ms to 5ms", "3-4 5ms 1.1e+07"},
		{"topo-yaml-nbsp.yaml", "yaml:1: a no-break space", ""},
	} {
		path, _, _ := strings.Cut(c.name, ":")
		if got := outline(c.name, texts[path]); !strings.Contains(got, c.outline) {
			t.Errorf("%s: %s\nwant %s", c.name, got, c.outline)
			continue
		}
		g, err := read(c.name, strings.NewReader(texts[path]))
		if err == nil && !strings.Contains(describe(g), c.holds) {
			t.Errorf("%s lacks %s:\n%s", c.name, c.holds, describe(g))
		}
	}
}

func TestReadingsAndQuestions(t *testing.T) {
	const (
		tree     = "1 2\n1 3\n2 4\n2 5\n3 6\n5 7\n"
		path4    = "adjacency matrix: 4 routers, 3 links"
		twoNodes = "NODES 2\nlabel x y\na 1 2\nb 3 4\n"
		oneEdge  = "EDGES 1\nlabel src dest weight bw delay\nedge_0 0 1 1 1000 20\n"
	)
	placed := func(a, b, more string) string {
		nodes := fmt.Sprintf(`[{"id": 0, "pos": [%s]}, {"id": 1, "pos": [%s]}]`, a, b)
		return fmt.Sprintf(`{"nodes": %s, "links": [{"source": 0, "target": 1%s}]}`, nodes, more)
	}
	for _, c := range []struct{ options, text, want string }{
		// Counts above an edge list.
		{"", "6 7\n" + tree, "7 routers, 6 links"},
		{"", "# a tree\n7,6\n" + strings.ReplaceAll(tree, " ", ","), "took line 2 for counts"},
		{"", "7 6\n" + strings.ReplaceAll(tree, "\n", " 2.5\n"), "7 routers, 6 links"},
		{"", "sep=,\n7.0,6.0\n" + strings.ReplaceAll(tree, " ", ","), "took line 2 for counts"},
		{"", "3 4\n1 2 5ms\n2 3 5ms\n", "4 routers, 3 links"},
		{"", "7 6\n1 2 5\n1 3 5\n2 4 5\n2 5 5\n3 6 5\n", "add :counts=true"},
		{"", "nodes 7\nedges 6\n" + tree, "7 routers, 6 links"},
		{"", "7\n6\n" + tree, "7 routers, 6 links"},
		{"", "%%MatrixMarket matrix coordinate pattern symmetric\n7 7 6\n" + tree, "took line 2 for counts"},
		{"", "3 2\nAnn Bo\nBo Cy\n", "took line 1 for counts"},
		{"", "3 2\n1 2\n2 1\n2 3\n3 2\n", "took line 1 for counts"},
		{"", "3 3\n0 1 5\n1 2 5\n2 0 5\n", "edge list: 3 routers, 3 links"},
		{
			"", "50 50\n" + rows(50, func(i int) string { return fmt.Sprint(i, (i+7)%50, 3) }),
			"edge list: 50 routers, 50 links",
		},
		{"", "8 6\n" + tree, "add :counts=true or :counts=false"},
		{"", "7 13\n" + tree, "of which 7 and 6 follow"},
		{"", "7 6 1\n" + tree, "took line 1 for counts"},
		{"", "20\n" + tree, "cut short"},
		{"counts=true", "8 6\n" + tree, "7 routers, 6 links"},
		{"counts=false", "7 6\n" + tree, "7 routers, 7 links"},
		{"", "7 4\n" + tree, "7 routers, 7 links"},
		{"", "7 8\n" + tree, "8 routers, 7 links"},
		{"columns=delay+bandwidth", "3 2\n1 2 5 10\n2 3 7 10\n", "3 routers, 2 links, 5ms to 7ms"},
		// Matrices.
		{"", "4\n0 1 0 0\n1 0 1 0\n0 1 0 1\n0 0 1 0\n", path4},
		{"", "0 1 0 0\n0 0 1 0\n0 0 0 1\n0 0 0 0\n", path4},
		{"", "1 1 0 0\n1 1 1 0\n0 1 1 1\n0 0 1 1\n", "dropped 4 self-loops"},
		{"", ",0,1,2,3\n0,0,1,0,0\n1,1,0,1,0\n2,0,1,0,1\n3,0,0,1,0\n", path4},
		{"", "\t1\t2\t3\t4\n1\t0\t5\t0\t0\n2\t5\t0\t1\t0\n3\t0\t1\t0\t1\n4\t0\t0\t1\t0\n", path4},
		{"", "0 1 2 3 4\n1 0 1 0 0\n2 1 0 1 0\n3 0 1 0 1\n4 0 0 1 0\n", path4},
		{"", "0,1,2,3\n0,1,0,0\n1,0,1,0\n0,1,0,1\n0,0,1,0\n", path4},
		{"", "a b c d\n0 1 0 0\n1 0 1 0\n0 1 0 1\n0 0 1 0\n", path4},
		{"", "a 0 1 0 0\nb 1 0 1 0\nc 0 1 0 1\nd 0 0 1 0\n", path4},
		{"", "x;a;b;c;d\na;;1,5;;\nb;1,5;;2;\nc;;2;;3\nd;;;3;\n", path4},
		{"", "x\ta\tb\tc\td\na\t\t1\t\t\nb\t1\t\t2\t\nc\t\t2\t\t3\nd\t\t\t3\t\n", path4},
		{"", "[[0. 1. 0. 0.]\n [1. 0. 1. 0.]\n [0. 1. 0. 1.]\n [0. 0. 1. 0.]]\n", path4},
		{"", "[\n [0, 1, 0, 0],\n [1, 0, 1, 0],\n [0, 1, 0, 1],\n [0, 0, 1, 0]\n]\n", path4},
		{"", "0 3 -1 -1\n3 0 4 -1\n-1 4 0 5\n-1 -1 5 0\n", path4},
		{
			"", "0 3 999 999\n3 0 4 999\n999 4 0 5\n999 999 5 0\n",
			"4 routers, 3 links, 1ms to 1ms; read the entries as weights (for ms, add :delays=true); took 999 for no link",
		},
		{
			"", "0.0e+00 1.0e+00 1.0e+00\n1.0e+00 0.0e+00 0.0e+00\n1.0e+00 0.0e+00 0.0e+00\n",
			"adjacency matrix: 3 routers, 2 links",
		},
		{"", "0 1 0\n0 0 1\n1 0 0\n", "made 3 one-way links work both ways"},
		{
			"", rows(60, func(i int) string { return strings.Repeat("0 ", i) + strings.Repeat("1 ", 60-i) }),
			"60 routers, 1770 links",
		},
		{"delays=true", "0 1 2\n1 0 3\n2 3 0\n", "adjacency matrix: 3 routers, 3 links, 1ms to 3ms"},
		{
			"", "0 1 5\n2 0 3\n1 2 0\n",
			`(the file begins "0 1 5", "2 0 3", "1 2 0"); add :format=matrix or :format=edges`,
		},
		{"format=matrix", "0 1 5\n2 0 3\n1 2 0\n", "adjacency matrix: 3 routers, 3 links"},
		{"format=edges", "0 1 1\n1 0 1\n1 1 0\n", "edge list: 2 routers, 1 links"},
		{"", "1 2 3\n2 3 1\n3 1 2\n", "edge list: 3 routers, 3 links"},
		{"", "0 1 1\n1 2 1\n2 0 1\n", "edge list: 3 routers, 3 links"},
		{"", "1 2 5 10\n2 3 5 10\n3 4 5 10\n4 1 5 10\n", "columns="},
		{"", "0 1 0 0\n1 0 1 0\n0 1 0 1\n", "3 rows of 4 fields"},
		{"", "0 1 0 0\n1 0 1 0\n0 1 0\n0 0 1 0\n", "file:3: this is not an adjacency matrix, as this row has 3 fields"},
		{"", "5\n0 1 0 0\n1 0 1 0\n0 1 0 1\n0 0 1 0\n", "promises 5 rows"},
		{"", ",a,b,c\na,0,1,1\nb,1,0,1\nx,1,1,0\n", "different names"},
		{
			"", "0,1,#REF!,0,0\n1,0,1,0,0\n0,1,0,1,0\n0,0,1,0,1\n0,0,0,1,0\n",
			`file:1: this is not an adjacency matrix, as "#REF!" is not a number`,
		},
		{
			"", rows(5, func(i int) string { return fmt.Sprint(i, i+1, 3, 10, " ms") }),
			"edge list: 6 routers, 5 links, 10ms",
		},
		// Inet.
		{"", "3 2\n0 1 2\n1 2 0\n2 0 1\n0 1 7\n1 2 7\n", "Inet: 3 routers, 2 links"},
		{"", "3 2\n0 10 20\n1 20 30\n2 30 10\n0 1 7\n", "promises 2 links"},
		// Coordinates.
		{"", placed("0.5, 0.5", "0.5, 9.5", ""), "5.004ms; took the positions for longitude and latitude (if"},
		{"coordinates=plane", placed("0.5, 0.5", "0.5, 9.5", ""), "1ms to 1ms"},
		{
			"", placed("0.5, 0.5", "0.5, 9.5", `, "dist": 9`),
			"1ms; took the coordinates for places on a plane, as the links' lengths",
		},
		{"", placed("0.1, -0.4", "0.9, 1", ""), "none is beyond 1"},
		{"", placed("0, 0", "0, 9", ""), "all are whole numbers"},
		{"coordinates=degrees", placed("0, 0", "0, 9", ""), "5.004ms"},
		{"coordinates=degrees", placed("0, 0", "0, 91", ""), "not on Earth"},
		{"", "router\na X 1 2\nb Y 3 4\nc Z 100 4\nlink\na b\nb c\n", "1ms to 1ms"},
		// Repetita and SNDlib.
		{"", twoNodes + oneEdge, "20µs to 20µs"},
		{"", oneEdge, "Repetita: 2 routers, 1 links, 20µs"},
		{"delay_unit=ms", twoNodes + oneEdge, "20ms to 20ms"},
		{"", twoNodes, "cut short"},
		{"", twoNodes + strings.Replace(oneEdge, "EDGES 1", "EDGES 2", 1), "promises 2 nodes and 2 edges"},
		{"", twoNodes + strings.Replace(oneEdge, " 0 1 ", " 0 2 ", 1), `file:7: a link names the router "2"`},
		{"", "DEMANDS 1\nlabel src dest bw\nd 0 1 5\n", "demands, not a topology"},
		{"", "NODES (\na\nb\n)\nLINKS (\nL ( a b )\n", "cut short"},
		{"", "NODES (\na\nb\n)\nLINKS (\n)\nDEMANDS (\nD ( a b ) 1 2 UNLIMITED\n)\n", "demand matrix"},
		// JSON and YAML.
		{
			"", `{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 1, "target": 0}]}`,
			"node-link JSON: 2 routers",
		},
		{"", `{"links": [{"from": "a", "to": "b", "delay": "3ms"}]}`, "cachenet YAML: 2 routers, 1 links, 3ms"},
		{
			"", "{\"nodes\": [\"a\"],\n\"links\": [\n{\"source\": \"a\", \"target\": \"z\"}]}",
			`file:3: a link names the router "z"`,
		},
		{"", "{\"nodes\": [],\n\"links\": [\n{\"source\": 1,,", "file:3: this is not valid JSON"},
		{"", `{"directed": false, "links": [{"source": 1, "target": 2}`, "cut short"},
		{"", `{"directed": false, "nodes": [], "adjacency": []}`, "node_link_data"},
		{"", "links:\n- a b\n-\u00a0b c\n", "file:3: a no-break space"},
		{"", "links:\n- {from: a, to: b, delay:\u00a05ms}\n", "file:2: a no-break space"},
		{"", "links: [[a,\u00a0b], [b, c]]\n", "3 routers, 2 links"},
		{"", "links:\n- &x {<<: *x, from: a, to: b}\n", "leads back to itself"},
		{"", "name: lab\ntopology:\n  nodes:\n{{- range $i := seq 1 3 }}\n    r{{$i}}:\n{{- end }}\n", "template"},
		{"", "*Vertices 2\n1 \"a\"\n2 \"b\"\n*Edges\n1 2\n", "Pajek"},
		// Names.
		{"", "a b\nb c\nx y%s\n", "dropped 2 routers outside the largest component (x, y%s)"},
		{"", "Ashby Calder\nCalder Dent\nDent Caldr\n", `"Caldr" is in one link only, and a letter away from "Calder"`},
		{"", "links: [croe edge, core edge, core lab]", `"croe" is in one link only, and a letter away from "core"`},
		{"", "from,to\nBirk,Dent\nDent,Berk\n", `"Berk" is in one link only, and a letter away from "Birk"`},
		{
			"", "hub edge1\nhub edge2\nhub rack-a\nhub rack-b\nhub hostA\nhub hostB\nhub leafa\nhub leafb\nhub leafc\n",
			"1ms; set 9 missing",
		},
		// Options.
		{"colums=delay", "a b 1\n", `did you mean "columns"`},
		{"columns=dealy", "a b 1\n", `did you mean "delay"`},
		{"columns=delay+latency", "a b 1 2\n", "two columns mean"},
		{"columns=delay", "a b 1 2\n", "name each one"},
		{"columns=delay", "links: [a b]\n", "no columns to name"},
		{"columns=from+to+delay", "source,target,weight\na,b,4\n", "2 routers, 1 links, 4ms"},
		{"delays=true,delay_unit=us", "a b 4000000\n", "4s to 4s"},
		{"delay_unit=us", "a b 4ms\n", "has no effect"},
		{"delay_unit=km", "a b\n", "unknown delay_unit"},
	} {
		if got := outline("file:"+c.options, c.text); !strings.Contains(got, c.want) {
			t.Errorf("%.90q with %q:\n got %s\nwant %s", c.text, c.options, got, c.want)
		}
	}
}

// A connected network comes back whole from each bare form, unless the first link happens to fit as counts.
func TestBareFormsOfRandomNetworks(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	ambiguous := 0
	const trials = 200
	for range trials {
		n, base := 3+random.IntN(45), random.IntN(2)
		cells, order := make([]int, n*n), random.Perm(n)
		var plain, weighted []string
		for i := range n - 1 + random.IntN(n) {
			a, b := order[random.IntN(i%(n-1)+1)], order[i%(n-1)+1]
			if w := 1 + random.IntN(9); cells[a*n+b] == 0 {
				cells[a*n+b], cells[b*n+a] = w, w
				plain = append(plain, fmt.Sprintln(a+base, b+base))
				weighted = append(weighted, fmt.Sprintln(a+base, b+base, w))
			}
		}
		counts, want := fmt.Sprintln(n, len(plain)), fmt.Sprintf(": %d routers, %d links", n, len(plain))
		for _, text := range []string{
			counts + strings.Join(plain, ""), counts + strings.Join(weighted, ""),
			rows(n, func(i int) string { return strings.Trim(fmt.Sprint(cells[i*n:(i+1)*n]), "[]") }),
		} {
			if got := outline("file", text); !strings.Contains(got, want) {
				t.Fatalf("%s, want %s, from\n%s", got, want, text)
			}
		}
		for _, lines := range [][]string{plain, weighted} {
			if got := outline("file", strings.Join(lines, "")); !strings.Contains(got, want) {
				ambiguous++
				if !strings.Contains(got, ":counts=false") {
					t.Fatalf("%s, want %s, from\n%s", got, want, lines)
				}
			}
		}
	}
	if ambiguous > trials/50 {
		t.Errorf("the first link was doubted in %d of %d lists", ambiguous, 2*trials)
	}
}
