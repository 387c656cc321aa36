package trace

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
)

var offeredFlag = regexp.MustCompile(`--trace-(columns|format) (\w+=[^ ;]+|names|list|arc|movielens|webcachesim)`)

func TestEveryFlagThatIsOfferedReadsTheFile(t *testing.T) {
	cells := []string{"1", "7", "2.5", "a", "/b", "", "GET", "PUT", "01/02/2024", "13/02/2024", "99999999999", "1.000"}
	headers := []string{"", "", "time,content,size\n", "time,lbn,count\n", "url,key,ts\n", "date,time,contnet\n"}
	offered := 0
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 2))
		pick := func(from []string) string { return from[random.IntN(len(from))] }
		text := pick(headers)
		for range 3 {
			text += fmt.Sprintf("%s,%s,%s\n", pick(cells), pick(cells), pick(cells))
		}
		_, refusal := read(t, text, "", "")
		for _, flag := range offeredFlag.FindAllStringSubmatch(fmt.Sprint(refusal), -1) {
			offered++
			options := Options{Path: saved(t, text), Columns: flag[2]}
			if flag[1] == "format" {
				options = Options{Path: options.Path, Format: flag[2]}
			}
			if _, err := readWith(t, options); err != nil {
				t.Errorf("%q: %v\nbut then: %v", text, refusal, err)
			}
		}
	}
	if offered < 200 {
		t.Errorf("only %d flags were offered", offered)
	}
}

func TestAnOfferIsWholeAndKeepsTheUsersColumns(t *testing.T) {
	for _, c := range []struct{ text, columns, offered, withheld string }{
		{"a,soon,big\n", "content=1,time=2,size=3", "--trace-columns content=1,time=none,size=none", "unit=s"},
		{"time,content\n1/2/2024,a\n1/13/2024,b\n", "", "--trace-columns dates=mdy", "dates=dmy"},
		{"time,my key\n1,a\n", "", "--trace-columns 'content=my key'", "--trace-format"},
		{"time,content\nsoon,a\n1,\"b\n", "", "write all times", "time=none"},
	} {
		_, err := read(t, c.text, c.columns, "")
		if message := fmt.Sprint(err); !strings.Contains(message, c.offered) || strings.Contains(message, c.withheld) {
			t.Errorf("%q: got %v", c.text, err)
		}
	}
}
