package workload

import (
	"bufio"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"testing"
	"time"
)

// BenchmarkScanLog checks a log of b.N lines, 20 to a second, for 10,000 contents. Give it -benchtime 10000000x.
func BenchmarkScanLog(b *testing.B) {
	const agent = "Mozilla/5.0+(X11;+Linux+x86_64;+rv:90.0)+Demo/1.0"
	for _, format := range []struct{ name, header, time, line string }{
		{"clf", "", "02/Jan/2006:15:04:05 -0700",
			`192.0.2.%[2]d - - [%[1]s] "GET /img/%[3]d.png HTTP/1.1" 200 1%[3]d "-" "` + agent + "\"\n"},
		{"w3c", "#Fields: date time s-ip cs-method cs-uri-stem cs-uri-query c-ip cs(User-Agent) sc-status sc-bytes\n",
			time.DateTime, "%[1]s 198.51.100.1 GET /img/%[3]d.png - 192.0.2.%[2]d " + agent + " 200 1%[3]d\n"},
		{"haproxy", "", "02/Jan/2006:15:04:05.000",
			"Mar 14 23:58:42 lb haproxy[7]: 192.0.2.%[2]d:4000 [%[1]s] in out/s1 0/0/1/4/5 200 1%[3]d " +
				`- - ---- 1/1/0/0/0 0/0 "GET /img/%[3]d.png HTTP/1.1"` + "\n"},
	} {
		b.Run(format.name, func(b *testing.B) {
			path := filepath.Join(b.TempDir(), "log")
			writeLog(b, path, format.header, format.time, format.line)
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			b.ResetTimer()
			trace, err := Scan(TraceOptions{Path: path})
			b.StopTimer()
			if err != nil || trace.Format != format.name || trace.Requests != int64(b.N) {
				b.Fatal(trace, err)
			}
			runtime.ReadMemStats(&after)
			b.ReportMetric(float64(after.TotalAlloc-before.TotalAlloc)/1e6, "MB-allocated")
		})
	}
}

func writeLog(b *testing.B, path, header, timeLayout, line string) {
	file, err := os.Create(path)
	if err != nil {
		b.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	out, random := bufio.NewWriter(file), rand.New(rand.NewPCG(1, 2))
	_, _ = out.WriteString(header) // Flush repeats any error
	for n := range b.N {
		stamp := time.UnixMilli(1_700_000_000_000 + 50*int64(n)).UTC().Format(timeLayout)
		_, _ = fmt.Fprintf(out, line, stamp, n%250, int(10_000*math.Pow(random.Float64(), 3)))
	}
	if err := out.Flush(); err != nil {
		b.Fatal(err)
	}
}
