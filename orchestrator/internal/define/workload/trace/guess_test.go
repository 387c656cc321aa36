package trace

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

// draw holds the makings of one line: its number from 0, and seeded draws.
type draw struct {
	n, user, item, rating, date int
	random                      *rand.Rand
}

func (r draw) size() int { return 100 + 37*r.item }

func rows(line func(r draw) string) string {
	var text strings.Builder
	random := rand.New(rand.NewPCG(3, 4))
	for n := range 400 {
		item := 1 + int(300*random.Float64()*random.Float64()*random.Float64())
		user, rating := 1+random.IntN(30), 1+random.IntN(5)
		date := 1_100_000_000 + random.IntN(9_000_000)
		text.WriteString(line(draw{n, user, item, rating, date, random}))
	}
	return text.String()
}

var spaced = fmt.Sprintln

// In each of these files the item is the content. A file must give all 400 of them, or be asked about.
func TestAFormatEarnsItsMatch(t *testing.T) {
	items := rows(func(r draw) string { return fmt.Sprint(r.item, " ") })
	for _, c := range []struct {
		name, above string
		line        func(r draw) string
		want        string // a format, or the flag that the question offers and that reads the file
	}{
		{"webcachesim", "", func(r draw) string { return spaced(r.n/7, r.item, r.size()) }, "webcachesim"},
		{"jittered times", "",
			func(r draw) string { return spaced(r.n+r.random.IntN(20), r.item, r.size()) }, "webcachesim"},
		{"one time", "", func(r draw) string { return spaced(0, r.item, 1) }, "webcachesim"},
		{"sizes that change", "",
			func(r draw) string { return spaced(r.n, r.item, 100+r.random.IntN(9000)) }, "webcachesim"},
		{"few sizes that change", "", func(r draw) string { return spaced(r.n, r.item, 512<<r.rating) }, "webcachesim"},
		{"sizes of 0", "", func(r draw) string { return spaced(r.n, r.item, 0) }, "webcachesim"},
		{"a serial feature", "", func(r draw) string { return spaced(r.n, r.item, r.size(), r.n) }, "webcachesim"},
		{"a date as a feature", "",
			func(r draw) string { return spaced(r.n, r.item, r.size(), r.date) }, "webcachesim"},
		{"shuffled times", "",
			func(r draw) string { return spaced(r.date, r.item, r.size()) }, "--trace-format webcachesim"},
		{"user, item, rating", "",
			func(r draw) string { return spaced(r.user, r.item, r.rating) }, "--trace-columns content=2"},
		{"the same by user", "",
			func(r draw) string { return spaced(r.n/20, r.item, r.rating) }, "--trace-columns content=2"},
		{"mostly reads", "",
			func(r draw) string { return spaced(r.user/29, r.item, r.size()) }, "--trace-columns content=2"},
		{"nodes in turn", "",
			func(r draw) string { return spaced(r.n%10, r.item, r.size()) }, "--trace-columns content=2"},
		{"two logs joined", "", func(r draw) string { return spaced(r.n%200, r.item, r.size()) }, "webcachesim"},
		{"user, item, date", "",
			func(r draw) string { return spaced(r.n/20, r.item, r.date) }, "--trace-columns content=2,time=3"},
		{"time, node, item", "",
			func(r draw) string { return spaced(r.n, r.user, r.item) }, "--trace-columns content=3,time=1"},
		{"time, disk, block, size, type", "",
			func(r draw) string { return spaced(r.n, r.rating, r.item, 16, 0) }, "--trace-columns content=3,time=1"},
		{"item, size, time", "",
			func(r draw) string { return spaced(r.item, r.size(), r.n) }, "--trace-columns content=1"},
		{"ratings with a serial", "",
			func(r draw) string { return spaced(r.user, r.item, r.rating, r.n) }, "--trace-columns content=2"},

		{"ratings", "", func(r draw) string { return spaced(r.user, r.item, r.rating, r.date) }, "movielens"},
		{"ratings by user", "Ratings of 2004\n",
			func(r draw) string { return fmt.Sprintf("%d\t%d\t%d\t%d\n", r.n/20, r.item, r.rating, r.date) },
			"movielens"},
		{"half stars", "# ratings\n",
			func(r draw) string { return fmt.Sprintf("%d::%d::%d.5::%d\r\n", r.user, r.item, r.rating, r.date) },
			"movielens"},
		{"ratings without a header", "",
			func(r draw) string { return fmt.Sprintf("%d,%d,%d.0,%d\n", r.user, r.item, r.rating, r.date) },
			"movielens"},
		{"header with colons", "UserID::MovieID::Rating::Timestamp\n",
			func(r draw) string { return fmt.Sprintf("%d::%d::3::%d\n", r.user, r.item, r.date) }, "movielens"},
		{"movie first", "movie_id\tuser_id\trating\ttimestamp\n",
			func(r draw) string { return fmt.Sprintf("%d\t%d\t3\t%d\n", r.item, r.user, r.date) }, "movielens"},
		{"movie first, says a comment", "# movie user rating time\n",
			func(r draw) string { return spaced(r.item, r.user, r.rating, r.date) }, "movielens"},
		{"other headings", "film,viewer,stars,when\n",
			func(r draw) string { return fmt.Sprintf("%d,%d,3,%d\n", r.item, r.user, r.date) },
			"--trace-columns content=film"},
		{"words between colons", "",
			func(r draw) string { return fmt.Sprintf("u%d::%d::like::d%d\n", r.user, r.item, r.date) },
			"--trace-columns content=2"},
		{"three between colons", "",
			func(r draw) string { return fmt.Sprintf("%d::%d::%d\n", r.user, r.item, r.rating) },
			"--trace-columns content=2"},
		{"single colons", "",
			func(r draw) string { return fmt.Sprintf("%d:%d:%d\n", r.user, r.item, r.date) },
			"--trace-columns content=2,time=3"},

		{"blocks", "", func(r draw) string { return spaced(r.item, 1, r.n/90, r.n) }, "arc"},
		{"blocks without serials", "#blocks\n", func(r draw) string { return spaced(r.item, 1, 0, 0) }, "arc"},
		{"blocks from a spreadsheet", "Disk 2;;;\n",
			func(r draw) string { return fmt.Sprintf("%d;1;0;%d\n", r.item, r.n) }, "arc"},
		{"blocks with noise", "", func(r draw) string { return spaced(r.item, 1, r.user, r.n) }, "--trace-format arc"},

		{"one line", "# references\n", func(r draw) string { return fmt.Sprint(r.item, " ") }, "list"},
		{"a printed list", "[", func(r draw) string { return fmt.Sprint(r.item, ", ") }, "list"},
		{"wrapped lines", "",
			func(r draw) string { return fmt.Sprint(r.item, map[bool]string{true: "\n", false: " "}[r.n%20 == 19]) },
			"--trace-format list"},
		{"ragged lines", "",
			func(r draw) string { return fmt.Sprint(r.item, map[bool]string{true: "\n", false: ","}[r.rating > 2]) },
			"--trace-format list"},

		{"comment with other delimiters", "# time, object, size\n",
			func(r draw) string { return spaced(r.n, r.item, 9) }, "csv"},
		{"labelled comment", "#Fields: size key time\n",
			func(r draw) string { return fmt.Sprintf("9\t%d\t%d\n", r.item, r.n) }, "csv"},
		{"comment with asides", "#op (r, w),key,time (s, from 0)\n",
			func(r draw) string { return fmt.Sprintf("r,%d,%d\n", r.item, r.n) }, "csv"},
		{"comment and a last delimiter", "# op [r, w], key,\n",
			func(r draw) string { return fmt.Sprintf("r,%d,\n", r.item) }, "csv"},
		{"comment without it", "# op, key\n", func(r draw) string { return fmt.Sprintf("r,%d,\n", r.item) }, "csv"},
		{"comment above a header", "# time, content\nts,key\n",
			func(r draw) string { return fmt.Sprintf("%d,%d\n", r.n, r.item) }, "csv"},
		{"comment above names", "# rank, content, size were dropped\n",
			func(r draw) string { return spaced(r.item) }, "names"},
		{"comment that misleads", "# by time, name, or size, in May\n",
			func(r draw) string { return fmt.Sprintf("%d,r,%d\n", r.n, r.item) }, "--trace-columns content=3,time=1"},
		{"comment of other headings", "# when, user, film\n",
			func(r draw) string { return spaced(r.n, r.user, r.item) }, "--trace-columns content=film"},
		{"one file's blocks", "file,offset\n",
			func(r draw) string { return fmt.Sprintf("disk,%d\n", r.item) }, "--trace-columns content=offset"},
		{"a logger's name", "",
			func(r draw) string { return fmt.Sprintf(`{"name":"app","video":{"id":%d}}`+"\n", r.item) },
			"--trace-columns content=video.id"},
	} {
		content := c.above + rows(c.line)
		got, err := read(t, content, "", "")
		if flag, value, asked := strings.Cut(c.want, " "); asked {
			if err == nil || !strings.Contains(err.Error(), flag) {
				t.Errorf("%s: read as %q, %v; want a question that offers %s", c.name, got.format, err, flag)
				continue
			}
			if flag == "--trace-format" {
				got, err = read(t, content, "", value)
			} else {
				got, err = read(t, content, value, "")
			}
		} else if got.format != c.want {
			t.Errorf("%s: read as %q, %v", c.name, got.format, err)
			continue
		}
		var names strings.Builder
		for request := range strings.SplitSeq(got.requests, " | ") {
			name, _, _ := strings.Cut(request[strings.IndexByte(request, ':')+1:], " ")
			names.WriteString(name + " ")
		}
		// Lines that draw more numbers shift the later items, so they are drawn alike for the answer.
		want := rows(func(r draw) string { c.line(r); return fmt.Sprint(r.item, " ") })
		if err != nil || names.String() != want {
			t.Errorf("%s: got %.60s, %v; want %.60s", c.name, names.String(), err, want)
		}
	}
	if got, err := read(t, "References\n"+items, "", ""); err == nil {
		t.Errorf("a title and one line are read as %s", got.format)
	}
}

func TestNamesMayHoldColons(t *testing.T) {
	forms := []string{"user::%d", "app::cache::%d", "a::b::c::%d", "2001:db8::%d", "%d:3", "%d:3:1", "std::map<%d>::at"}
	for _, form := range forms {
		got, err := read(t, rows(func(r draw) string { return fmt.Sprintf(form+"\n", r.item) }), "", "")
		if err != nil || got.format != formatNames {
			t.Errorf("%s: read as %q, %v", form, got.format, err)
		}
	}
	forms = []string{"%d,a::b::%d,9", "%d a::b::c::%d 9", "%d,a::b::%d", "a::b::%[2]d,%[1]d", "a::b::%[2]d %[1]d"}
	for _, form := range forms {
		got, err := read(t, rows(func(r draw) string { return fmt.Sprintf(form+"\n", r.n, r.n) }), "content=1", "")
		firstIs := func(name string) bool { return strings.HasPrefix(got.requests, "0s:"+name+" |") }
		if err != nil || !firstIs("0") && !firstIs("a::b::0") {
			t.Errorf("%s: got %.40s, %v", form, got.requests, err)
		}
	}
}

func TestAQuestionShowsTheRowsAndFlagsThatFit(t *testing.T) {
	_, err := read(t, "# log\n"+rows(func(r draw) string { return spaced(r.user, r.item, r.date) }), "", "")
	for _, part := range []string{
		"f:2: ", "column 1 does not rise", `the rows begin "`, "--trace-columns content=2,time=3;",
		"--trace-format webcachesim",
	} {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("%v lacks %q", err, part)
		}
	}
}

func TestAListMayBeLongerThanALine(t *testing.T) {
	const requests = 400_000
	r, count := opened(t, "# pages\n"+strings.Repeat("70 12 12 9 33 ", requests/5)), 0
	for _, err := r.Next(); err == nil; _, err = r.Next() {
		count++
	}
	if count != requests {
		t.Errorf("read %d requests as %s", count, r.Format())
	}
}
