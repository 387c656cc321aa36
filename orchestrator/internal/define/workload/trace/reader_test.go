package trace

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// reading is all that a file gave. A request is written as time:content, then any size, client, consumer and producer.
type reading struct {
	format, requests, notes string
	skipped                 int64
}

func saved(t testing.TB, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "f")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func read(t testing.TB, content, columns, format string) (reading, error) {
	t.Helper()
	return readWith(t, Options{Path: saved(t, content), Columns: columns, Format: format})
}

func readWith(t testing.TB, options Options) (reading, error) {
	t.Helper()
	const enough = 10_000 // a few ranges of blocks may stand for millions
	r, err := Open(options)
	if err != nil {
		return reading{}, err
	}
	defer func() { _ = r.Close() }()
	var requests []string
	for last := (Record{}); ; {
		record, err := r.Next()
		if errors.Is(err, io.EOF) || len(requests) == enough {
			return reading{r.Format(), strings.Join(requests, " | "), strings.Join(r.Notes(), "\n"), r.Skipped()}, nil
		}
		if err != nil {
			return reading{}, err
		}
		inOrder := record.Time >= last.Time && record.Line >= max(1, last.Line)
		if !inOrder || record.Size < 0 || len(record.Content) == 0 || len(record.Content) > MaxName {
			t.Fatalf("got %+v after %+v", record, last)
		}
		last = *record
		requests = append(requests, describe(record))
	}
}

func describe(r *Record) string {
	text := fmt.Sprintf("%v:%s", r.Time, r.Content)
	if r.Size > 0 {
		text += fmt.Sprintf(" %dB", r.Size)
	}
	for i, name := range [][]byte{r.Client, r.Consumer, r.Producer} {
		if len(name) > 0 {
			text += " " + []string{"by", "at", "from"}[i] + " " + string(name)
		}
	}
	return text
}

func oracle(seconds uint32, id uint64, size uint32, next int64) string {
	le := binary.LittleEndian
	record := le.AppendUint64(le.AppendUint32(nil, seconds), id)
	return string(le.AppendUint64(le.AppendUint32(record, size), uint64(next)))
}

const (
	apacheLine = `192.0.2.1 - - [31/Dec/2023:23:59:59 +0000] "GET /a HTTP/1.1" 200 10` + "\n"
	caddyLine  = `{"ts":1700000000.25,"logger":"http.log.access.log0","msg":"handled request",` +
		`"request":{"remote_ip":"::1","method":"GET","host":"a.example",` +
		`"uri":"\/x?a\u0026b","headers":{"X-Real-Ip":["192.0.2.4","x"],"Url":["/y"],"None":[]}},"size":5}` + "\n"
	squidLine = "1700000000.250     12 192.0.2.1 TCP_MISS/200 512 GET http://example.org/a " +
		"- HIER_DIRECT/192.0.2.9 text/html\n"
)

var sound = []struct {
	name, content, columns string
	want                   reading // notes holds a part of them
}{
	{"native", "time,consumer,content,producer,size\n1.5,n1,a,n9,10\n2,n2,b,,\n", "",
		reading{"csv", "0s:a 10B at n1 from n9 | 500ms:b at n2", "no size", 0}},
	{"content alone", "Content\na,1\n\"b, c\"\n", "", reading{"csv", "0s:a,1 | 0s:b, c", "", 0}},
	{"title above content alone", "My trace\n\ncontent\na\n", "", reading{"csv", "0s:a", `line 1: "My trace"`, 1}},
	{"spreadsheet",
		"\ufeffsep=;\r\nContent;;\r\n;;\r\n TIME (s) ;Content;Size\r\n0,5;\"a;b\";10,0\r\n;;\r\n1,750;c;1,2E+03", "",
		reading{"csv", "0s:a;b 10B | 1.25s:c 1200B", "line 1", 2}},
	{"Windows-1252 with tabs and CR", "content\ttime\rZ\xfcrich\t1\rZürich\t2\r", "",
		reading{"csv", "0s:Zürich | 1s:Zürich", "Windows-1252", 0}},
	{"aligned with spaces", "# content by time\ntime   content  client\n1      7        8\n", "",
		reading{"csv", "0s:7 by 8", "comment", 1}},
	{"header in a comment", "# time, object, size, next_access_vtime\n0, 13, 73, -1\n", "",
		reading{"csv", "0s:13 73B", `"object" is read as the content`, 0}},
	{"joined files", "content,time\na,1\ncontent,time\n,2\n#7,3\n", "", reading{"csv", "0s:a | 2s:#7", "line 3", 2}},
	{"row of sums", "op,content\nr,7\nTotal,7\n", "", reading{"csv", "0s:7", "line 3", 1}},
	{"content called Total", "content,op\nTotal,r\n", "", reading{"csv", "0s:Total", `column "op"`, 0}},
	{"spreadsheet dates", "time,content\n45352.25,a\n45352.5,b\n", "", reading{"csv", "0s:a | 250ms:b", "unit=d", 0}},
	{"days", "time,content\n45352.25,a\n45352.5,b\n", "unit=d", reading{"csv", "0s:a | 6h0m0s:b", "", 0}},
	{"twitter from a spreadsheet", `Cluster 52;;` + "\n" + `"0";"k";"1";"2";"3";"GET";"0";`, "",
		reading{"twitter", "0s:k 2B by 3", "line 1", 1}},
	{"long preamble", strings.Repeat("# remark\n", 500) + "time,content\n1,a\n", "",
		reading{"csv", "0s:a", "500 lines", 500}},
	{"by name", "v,time,size,LBN\n1,10,512,77\n1,12,512,78\n", "content=lbn,size=none",
		reading{"csv", "0s:77 | 2s:78", `columns "v", "size"`, 0}},
	{"by number", "10,k1,u\n30,k2,v\n", "content=2,time=1,client=3,unit=ms",
		reading{"csv", "0s:k1 by u | 20ms:k2 by v", "", 0}},
	{"by number below a header", "Export,\nwhen,what\n10,k1\n30,k2\n", "content=2,time=1",
		reading{"csv", "0s:k1 | 20s:k2", "Export", 1}},
	{"told of a header", "who|what\nu|k\n", "content=2,header=yes,delimiter=bar",
		reading{"csv", "0s:k", `column "who"`, 0}},
	{"told of no header", "key,u\nk,v\n", "content=1,header=no", reading{"csv", "0s:key | 0s:k", "column 2", 0}},
	{"misspelt heading", "content,consumr\na,n1\n", "", reading{"csv", "0s:a", "consumer=2", 0}},
	{"unit in the heading", "Time (ms),content\n0,a\n2.5,b\n", "",
		reading{"csv", "0s:a | 2.5ms:b", "read as the time", 0}},
	{"epoch nanoseconds", "time,content\n1700000000.000000001,a\n1700000000.000000003,b\n", "",
		reading{"csv", "0s:a | 2ns:b", "", 0}},
	{"epoch milliseconds", "time,content\n1700000000000,a\n1700000000250,b\n", "",
		reading{"csv", "0s:a | 250ms:b", "1ms", 0}},
	{"Windows file times", "128166372003061629,a\n128166372003061639,b\n", "time=1,content=2,unit=100ns",
		reading{"csv", "0s:a | 1µs:b", "", 0}},
	{"signs and exponents", "time,content\n-0.5,a\n2.5e-1,b\n", "", reading{"csv", "0s:a | 750ms:b", "", 0}},
	{"dates", "time,content\n2024-03-31T01:59:59+01:00,a\n2024-03-31 01:00:00.5,b\n", "",
		reading{"csv", "0s:a | 1.5s:b", "", 0}},
	{"time runs backwards", "time,content\n5,a\n9,b\n4,c\n10,d\n", "",
		reading{"csv", "0s:a | 4s:b | 4s:c | 5s:d", "", 0}},
	{"names", "/a \n\nThe Name\n# remark\ncontent\nx,y\n\"p,q\"\n", "",
		reading{"names", "0s:/a | 0s:The Name | 0s:content | 0s:x,y | 0s:p,q", "line 4", 1}},
	{"numbers as names", "3\n1\n", "", reading{"names", "0s:3 | 0s:1", "", 0}},
	{"common and combined", apacheLine +
		`::1 - a user [01/Jan/2024:01:00:01 +0100] "GET /b?q=\"x\" HTTP/2.0" 304 - ` +
		`"http://r/" "agent [x] \"y\" 200 1"` + "\n" +
		`h - - [01/Jan/2024:00:00:02 +0000] "GET /old name.gif" 200 7` + "\n" +
		`site:443 h - - [01/Jan/2024:00:00:03 +0000] "GET /a HTTP/1.1" 200 7 "-" "-"` + "\n" +
		`h - - [01/Jan/2024:00:00:04 +0000] "POST /a HTTP/1.1" 200 7` + "\n" +
		`h - - [01/Jan/2024:00:00:05 +0000] "-" 408 -` + "\n",
		"", reading{
			"clf", `0s:/a 10B by 192.0.2.1 | 2s:/b?q=\"x\" by ::1 | 3s:/old name.gif 7B by h | 4s:site/a 7B by h`,
			"2 lines (not a GET request); the first is line 5", 2,
		}},
	{"log cut short", apacheLine + apacheLine[:50], "client=none", reading{"clf", "0s:/a 10B", "truncated", 1}},
	{"squid", "restarting\n" + squidLine +
		strings.Replace(squidLine, "GET", "CONNECT", 1) + strings.Replace(squidLine, ".250", ".375", 1), "",
		reading{
			"squid", "0s:http://example.org/a 512B by 192.0.2.1 | 125ms:http://example.org/a 512B by 192.0.2.1",
			`line 1: "restarting"`, 2,
		}},
	{"webcachesim", "time id size\n1 7 120\n3\t8  64 0 1\n", "",
		reading{"webcachesim", "0s:7 120B | 2s:8 64B", "line 1", 1}},
	{"times ignored", "1 7 120\n3 8 64\n", "time=none", reading{"webcachesim", "0s:7 120B | 0s:8 64B", "", 0}},
	{"twitter", "0,n:a,3,20,4,get,0\n1,n:a,3,20,4,set,60\n2,n:b,c,5,0,6,gets,0\n", "",
		reading{"twitter", "0s:n:a 20B by 4 | 2s:n:b,c by 6", "line 2", 1}},
	{"GET rows of a table", "verb,url\nGET,/a\nPOST,/b\n", "method=verb", reading{"csv", "0s:/a", "not a GET", 1}},
	{"all rows of a table", "method,url\nGET,/a\nPOST,/b\n", "",
		reading{"csv", "0s:/a | 0s:/b", "read as the content", 0}},
	{"u.data", "7\t20\t3\t881250949\n5\t21\t1\t881250951\n", "",
		reading{"movielens", "0s:20 by 7 | 2s:21 by 5", "each rating", 0}},
	{"ratings.dat", "7::020::3::978300760\n5::21::4.5::978300761\n", "",
		reading{"movielens", "0s:020 by 7 | 1s:21 by 5", "each rating", 0}},
	{"ratings.csv", "userId,movieId,rating,timestamp\n7,20,3.5,5\n7,21,1.0,9\n", "client=none",
		reading{"movielens", "0s:20 | 4s:21", "each rating", 0}},
	{"ranges of blocks", "98 3 0 0\n5 1 0 1\n99 2 1 2\n", "",
		reading{"arc", "0s:98 | 0s:99 | 0s:100 | 0s:5 | 0s:99 | 0s:100", "", 0}},
	{"a scan of blocks", "0 2 0 0\n2 1 0 1\n3 2 0 2\n", "", reading{"arc", "0s:0 | 0s:1 | 0s:2 | 0s:3 | 0s:4", "", 0}},
	{"reference string", "# pages\r\nA, B, C, A, B, D, A, #4\r\n#\r\n", "",
		reading{"list", "0s:A | 0s:B | 0s:C | 0s:A | 0s:B | 0s:D | 0s:A | 0s:#4", "2 lines", 2}},
	{"Caddy", `{"ts":1,"logger":"admin","msg":"started","uri":"/load","method":"GET"}` + "\n" + caddyLine +
		strings.Replace(caddyLine, "access.log0", "error", 1) + strings.Replace(caddyLine, "GET", "HEAD", 1) +
		strings.NewReplacer("a.example", "b.example", "0.25", "1.5").Replace(caddyLine) + caddyLine[:80], "",
		reading{"jsonl", "0s:a.example/x?a&b 5B by ::1 | 1.25s:b.example/x?a&b 5B by ::1", "truncated", 4}},
	{"Caddy after much else",
		strings.Repeat(`{"ts":1,"logger":"tls","msg":"renewed","file":"a"}`+"\n", 400) + caddyLine, "",
		reading{"jsonl", "0s:a.example/x?a&b 5B by ::1", "400 lines", 400}},
	{"Caddy's paths alone", caddyLine, "content=uri,time=none,client=request.headers.X-Real-Ip",
		reading{"jsonl", "0s:/x?a&b 5B by 192.0.2.4", "method", 0}},
	{"nginx", "nginx: ready\n" +
		`{"time_local":"01/Jan/2024:00:00:01 +0000","remote_addr":"h","request":"GET /a?\x22\\x HTTP/1.1",` +
		`"body_bytes_sent":"7","request_time":"0.5"}` + "\n" +
		`{"time_local":"01/Jan/2024:00:00:02 +0000","remote_addr":"h","request":"\x16\x03",` +
		`"body_bytes_sent":"0"}` + "\n" +
		`{"request":"GET /b HTTP/1.1","body_bytes_sent":"-","time_local":"01/Jan/2024:00:00:04 +0000"}` + "\n", "",
		reading{"jsonl", `0s:/a?"\x 7B by h | 3s:/b`, "not a GET", 2}},
	{"nginx with the query apart",
		`{"msec":"1.5","time":0.2,"uri":"/a","args":"p=1","request_method":"GET"}` + "\n" +
			`{"msec":"2","uri":"/a","args":"-","request_method":"PUT"}`, "method=none",
		reading{"jsonl", "0s:/a?p=1 | 500ms:/a", `"uri" + "args"`, 0}},
	{"host as the client", `{"host":"192.0.2.1","method":"GET","path":"/a"}`, "", reading{"jsonl", "0s:/a", "path", 0}},
	{"Traefik", `{"ClientAddr":"[::1]:5000","DownstreamContentSize":9,"RequestHost":"s",` +
		`"RequestCount":7,"RequestMethod":"GET","RequestPath":"/a","time":"2024-01-01T00:00:00Z"}`, "",
		reading{"jsonl", "0s:s/a 9B by [::1]", "RequestPath", 0}},
	{"native JSON", `{"time_ms":5,"content":7,"consumer":"n1","producer":"n2"}` + "\n" +
		`{"time_ms":6,"content":null}` + "\n" + `{"time_ms":7,"content":"é"}`, "",
		reading{"jsonl", "0s:7 at n1 from n2 | 2ms:é", "no content", 1}},
	{"W3C whose fields change", "#Fields: date time cs-uri-stem\n2024-01-01 23:59:59 /a\n# restarted\n" +
		"#Fields: time date cs-method cs-uri-stem cs-uri-query sc-status sc-bytes\n" +
		"00:00:01 2024-01-02 GET /b q 200 7\n00:00:02 2024-01-02 GET /b q 304 2\n00:00:03 2024-01-02 GET /c", "",
		reading{"w3c", "0s:/a | 2s:/b?q 7B | 3s:/b?q 7B", "truncated", 3}},
	{"W3C with another content", "#Fields: cs-host cs-uri-stem c-ip\nh /a u\n", "content=c-ip,client=none",
		reading{"w3c", "0s:u", `"cs-host", "cs-uri-stem"`, 0}},
	{"Zeek with a stray quote", "#fields\tts\tuser_agent\thost\turi\n1\t\"x y\t-\t/a\n2\t-\th\t-\n", "",
		reading{"zeek", "0s:/a", "no content", 1}},
	{"a column called request", "request,content\n1,a\n", "", reading{"csv", "0s:a", "request", 0}},
	{"MSR below a header", "Timestamp,Hostname,DiskNumber,Type,Offset,Size,ResponseTime\n" +
		"128166372003061629,hm,1,Write,0,512,9\n128166372003061639,hm,1,Read,0,512,9\n", "",
		reading{"msr", "0s:hm/1/0 512B", "a write", 2}},
	{"kvcache of 2022", "key,op,size,op_count,key_size\n7,GET,9,1,4\n7,SET,9,2,4\n7,GET,0,2,4\n", "",
		reading{"kvcache", "0s:7 9B | 0s:7 9B | 0s:7 9B", "gives no time", 1}},
	{"counts", "content,count\na,2\nb,0\nc,\n", "", reading{"csv", "0s:a | 0s:a | 0s:c", "count=none", 1}},
	{"a count of another kind", "content,count\na,many\n", "", reading{"csv", "0s:a", `column "count"`, 0}},
	{"lists and counts", `{"content":["a","",7],"count":2}` + "\n" + `{"content":[]}` + "\n" + `{"content":"b"}`, "",
		reading{"jsonl", "0s:a | 0s:7 | 0s:a | 0s:7 | 0s:b", "several requests", 1}},
	{"a 304 in a table", "url,status,bytes\n/a,200,9\n/a,304,2\n", "", reading{"csv", "0s:/a 9B | 0s:/a 9B", "304", 0}},
	{"Compose in colour, with times", "\x1b[36mdb-1   | \x1b[0m2024-01-01T00:00:00.1Z ready\nweb-1  |\n" +
		"\x1b[33mweb-1  | \x1b[0m2024-01-01T00:00:00.2Z " + apacheLine, "",
		reading{"clf", "0s:/a 10B by 192.0.2.1", "Compose", 1}},
	{"syslog", "<134>Jan  1 00:00:00 web nginx[7]: " + apacheLine +
		"2024-01-01T00:00:00+01:00 web nginx: " + apacheLine +
		`<134>1 2024-01-01T00:00:00Z web nginx 7 - [origin ip="::1"] ` + apacheLine, "client=none",
		reading{"clf", "0s:/a 10B | 0s:/a 10B | 0s:/a 10B", "syslog", 0}},
	{"a table from Compose", "app-1 | time,content\napp-1 | 1,a\napp-1 | 3,b\n", "",
		reading{"csv", "0s:a | 2s:b", "Compose", 0}},
	{"a table with bars", "time | content\n1 | a\n3 | b\n", "", reading{"csv", "0s:a | 2s:b", "", 0}},
	{"semicolons within a field", "/a;v=1,2,3\n/b;v=2,3,4\n", "content=1",
		reading{"csv", "0s:/a;v=1 | 0s:/b;v=2", "split at ','", 0}},
	{"semicolons within quotes", `a,"x;y;z"` + "\n" + `b,"x;y;z"` + "\n", "content=1",
		reading{"csv", "0s:a | 0s:b", "split at ','", 0}},
	{"decimal commas", "0,5;1,5\n1,5;2,5\n", "content=2,time=1", reading{"csv", "0s:1,5 | 1s:2,5", "", 0}},
	{"a date before the time", "2024-01-01 23:59:59 a\n2024-01-02 00:00:01 b\n", "content=3,time=2",
		reading{"csv", "0s:a | 2s:b", "joined", 0}},
	{"a time after the date", "20240101 235959 a\n20240102 000001 b\n", "content=3,time=1",
		reading{"csv", "0s:a | 2s:b", "joined", 0}},
	{"a spreadsheet's date", "time,url,date\n23:59:59,a,45351\n00:00:01,b,45352\n", "",
		reading{"csv", "0s:a | 2s:b", "joined", 0}},
	{"one unclear date", "date,time,url\n01/02/2024,10:00:00,a\n01/02/2024,10:00:02,b\n", "",
		reading{"csv", "0s:a | 2s:b", "joined", 0}},
	{"the month first", "time,url\n1/31/2024 11:59:59 PM,a\n2/1/2024 12:00:01 AM,b\n", "",
		reading{"csv", "0s:a | 2s:b", "url", 0}},
	{"told of the day first", "time,url\n1/2/2024 10:00,a\n2/2/2024 10:00,b\n", "dates=dmy",
		reading{"csv", "0s:a | 24h0m0s:b", "url", 0}},
	{"compact dates", "time,content\n20231231235959,a\n20240101000001250,b\n", "",
		reading{"csv", "0s:a | 2.25s:b", "", 0}},
	{"compact days", "time,content\n20240229,a\n20240301,b\n", "", reading{"csv", "0s:a | 24h0m0s:b", "unit=s", 0}},
	{"spellings of time",
		"time,content\n2024-01-01T00:00:00Z,a\n1704067201,b\n1704067202000,c\n2024-01-01 00:00:03,d\n",
		"", reading{"csv", "0s:a | 1s:b | 2s:c | 3s:d", "spelling", 0}},
	{"oracleGeneral",
		oracle(0xfeff, math.MaxUint64, 9, 3) + oracle(0xfeff, 2, 0, -1) + oracle(0xff00, 3, 8, math.MaxInt64), "",
		reading{"oracleGeneral", "0s:18446744073709551615 9B | 1s:3 8B", "size 0", 1}},
}

func TestFormats(t *testing.T) {
	for _, c := range sound {
		for _, format := range []string{"", c.want.format} {
			got, err := read(t, c.content, c.columns, format)
			if c.want.notes != "" && strings.Contains(got.notes, c.want.notes) {
				got.notes = c.want.notes
			}
			if err != nil || got != c.want {
				t.Errorf("%s, as %q: %v\n got %+v\nwant %+v", c.name, format, err, got, c.want)
			}
		}
	}
}

func TestFaultsNameLineAndCause(t *testing.T) {
	for _, c := range []struct {
		content, columns string
		line             int
		message          string
	}{
		{"\n ,,\n", "", 1, "empty"},
		{"time,content\n", "", 1, "no requests"},
		{strings.Repeat("# remark\n", 20_000) + "time,content\n1,a\n", "", 1, "only comments"},
		{"# only this\n", "", 1, "no requests"},
		{strings.Replace(apacheLine, "GET", "POST", 1), "", 1, "not a GET"},
		{"time,lbn\n1,2\n", "", 1, "--trace-columns content=lbn"},
		{"time,contnet\n1,2\n", "", 1, `did you mean "contnet"`},
		{"time,content\n1,2\n", "client=host", 1, `no column is called "host"`},
		{"url,key\na,b\n", "", 1, `both "url" and "key"`},
		{"content,content\na,b\n", "", 1, "content=1"},
		{"user movie timestamp\n1 2 3\n1 3 4\n", "", 1, "content=movie"},
		{"1,a\n2,b\n", "", 1, "content=2"},
		{"1,a\n2,b\n", "content=3", 1, "column 3"},
		{"a b\nb c\n", "", 1, "--trace-format names"},
		{"time,content\n1,a\nsoon,b\n", "", 3, `time "soon"`},
		{"time,content\n1,a\n,b\n", "", 3, `time ""`},
		{"time,content\n1,a\n2024-01-01,b\n", "", 3, "cannot read the time"},
		{"time,content\n01/02/2024 10:00,a\n", "", 2, "cannot read the time"},
		{"date,time,url\n01/02/2024,10:00:00,a\n02/02/2024,10:00:02,b\n", "", 3, "dates=dmy"},
		{"content,count\na,1\nb,1e9\n", "", 3, "count=none"},
		{"#Fields: time cs-uri\n10:00:00 /a\n#Fields: cs-uri\n/a\n", "", 3, "time=none"},
		{"time,content\n\"1,500\",a\n", "", 2, "decimals or thousands"},
		{"time,content\n99999999999,a\n", "", 2, "unit="},
		{"time,content\n0,a\n1e18,b\n", "", 3, "292 years"},
		{"time,content\n0,5,a\n", "", 2, "header has 2"},
		{"time,content\n1,\"a\n2,b\n", "", 2, "not closed"},
		{"time,content\n1,a\n2", "", 3, "truncated"},
		{"time,content,status\n1,a\n2,b", "", 3, "truncated"},
		{"content,size\na,-1\n", "", 2, "size"},
		{"content;size\na;1.000\n", "", 2, "size"},
		{"1 2 3\n2 3 4\n3 4", "", 3, "truncated"},
		{"0,k,1,2,3,get,0\n0,k,1,2,3,ge\n", "", 2, "twitter"},
		{"NaN,k,1,2,3,get,0\n0,k,1,2,3,get,0\n", "", 1, "twitter"},
		{"1 2 x\n2 3 4\n3 4 5\n", "", 1, "webcachesim"},
		{oracle(1, 1, 1, -1) + "abc", "", 2, "truncated"},
		{strings.Repeat(oracle(1, 1, 1, -1), 100) + strings.Repeat("x", 24), "",
			101, "not in the oracleGeneral format"},
		{strings.Repeat("\x00", 48), "", 1, "binary"},
		{"a\n" + strings.Repeat("x", input.MaxLine+1), "", 2, "limit"},
		{"<!DOCTYPE html>\n<p>404\n", "", 1, "web page"},
		{"{\n \"content\": 1\n}\n", "", 1, "JSON"},
		{`[{"url":"/a"},{"url":"/b"}]`, "", 1, "jq"},
		{`{"name":"net","nodes":[{"url":"/a"}]}`, "", 1, `called "content"`},
		{`{"url":"/a"}`, "content=1", 1, "names, not numbers"},
		{`{"url":"/a","stamp":1}`, "time=stmp", 1, `did you mean "stamp"`},
		{`{"a":{"url":"/a"},"b":{"url":"/b"}}`, "", 1, `both "a.url" and "b.url"`},
		{`{"url":"/a","ts":1}` + "\n" + `{"url":"/a","ts":"soon"}`, "", 2, `time "soon"`},
		{"1 1 0 0\n7 1 0 1\n3 1 0 2\n2 1 0 3\n4 6", "", 5, "truncated"},
		{"1 1 0 0\n7 1 0 1\n3 1 0 2\n2 9999999 0 3\n", "", 4, "limit"},
		{"1::2::3::978300760\n1::3::3::978300760\n1::4::3::978300760\n1::5\n", "", 4, "column 4"},
		{"movieId,title,genres\n1,Up,Comedy\n", "", 1, `called "content"`},
		{"pages 7 0 1 2 0 3 0 4 2 3\n", "", 1, "cannot tell"},
		{"0 1 0\n1 0 1\n0 1 0\n", "", 1, "cannot tell"},
		{"1 2 3 4\n", "", 1, "--trace-format list"},
		{"0 7 1 3 2 7 3 7 4 3 5 9 6 7 7 3 8 1 9 7\n", "", 1, "cannot tell"},
		{"we keep the first and drop the last of many words\n", "", 1, "cannot tell"},
		{"graph [\n node [\n", "", 1, "topology"},
		{"# links\nnodes:\n  - a\n", "", 2, "YAML"},
	} {
		got, err := read(t, c.content, c.columns, "")
		e, ok := errors.AsType[*input.Error](err)
		if !ok || e.Line != c.line || e.Cure == "" || !strings.Contains(e.Error(), c.message) {
			t.Errorf("%s: got %+v, %v; want %q on line %d", input.Quote(c.content), got, err, c.message, c.line)
		}
	}
}

func TestBadOptions(t *testing.T) {
	for _, c := range []struct{ columns, format, message string }{
		{"contnt=1", "", `did you mean "content"`},
		{"lbn", "", "content=url"},
		{"content=0", "", "from 1"},
		{"time=1,time=2", "", "twice"},
		{"unit=days", "", "choose from"},
		{"", "sqid", `did you mean "squid"`},
		{"content=1", "squid", "no columns"},
	} {
		if _, err := read(t, "a\n", c.columns, c.format); err == nil || !strings.Contains(err.Error(), c.message) {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}

func TestLongNamesStayApart(t *testing.T) {
	stem := "x" + strings.Repeat("é", 200)
	got, err := read(t, stem+"1\n"+stem+"2\n"+stem+"1\n", "", "")
	names := strings.Split(got.requests, " | ")
	noted := strings.Contains(got.notes, "3 names")
	if err != nil || names[0] == names[1] || names[0] != names[2] || !utf8.ValidString(got.requests) || !noted {
		t.Errorf("got %+v, %v", got, err)
	}
}

// fuzzFormat reads any bytes as a format. read checks the records; a refusal must be explained.
func fuzzFormat(f *testing.F, format string) {
	for _, c := range sound {
		if format == "" || c.want.format == format {
			f.Add(c.content, c.columns)
		}
	}
	f.Fuzz(func(t *testing.T, content, columns string) {
		got, err := read(t, content, columns, format)
		_, explained := errors.AsType[*input.Error](err)
		if err != nil && !explained && !strings.HasPrefix(err.Error(), "--trace-columns") {
			t.Fatal(err)
		}
		if err == nil && got.requests == "" {
			t.Fatal("neither requests nor an error")
		}
	})
}

func FuzzRecognise(f *testing.F)     { fuzzFormat(f, "") }
func FuzzTable(f *testing.F)         { fuzzFormat(f, formatTable) }
func FuzzNames(f *testing.F)         { fuzzFormat(f, formatNames) }
func FuzzCommonLog(f *testing.F)     { fuzzFormat(f, "clf") }
func FuzzSquid(f *testing.F)         { fuzzFormat(f, "squid") }
func FuzzWebcachesim(f *testing.F)   { fuzzFormat(f, formatWebcachesim) }
func FuzzTwitter(f *testing.F)       { fuzzFormat(f, "twitter") }
func FuzzMovieLens(f *testing.F)     { fuzzFormat(f, formatMovieLens) }
func FuzzARC(f *testing.F)           { fuzzFormat(f, formatARC) }
func FuzzW3C(f *testing.F)           { fuzzFormat(f, "w3c") }
func FuzzJSONLines(f *testing.F)     { fuzzFormat(f, formatJSON) }
func FuzzList(f *testing.F)          { fuzzFormat(f, formatList) }
func FuzzOracleGeneral(f *testing.F) { fuzzFormat(f, formatOracle) }

func BenchmarkJSONLines(b *testing.B) {
	r := opened(b, strings.Repeat(caddyLine, b.N))
	b.ReportAllocs()
	b.ResetTimer()
	for range b.N {
		if _, err := r.Next(); err != nil {
			b.Fatal(err)
		}
	}
}
