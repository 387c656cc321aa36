package input

import (
	"math"
	"testing"
	"time"
)

func checkParser[T comparable](t *testing.T, parse func(string) (T, error), good map[string]T, bad ...string) {
	t.Helper()
	for text, want := range good {
		if got, err := parse(text); got != want || err != nil {
			t.Errorf("%q: got %v, %v; want %v", text, got, err, want)
		}
	}
	for _, text := range append(bad, "", "NaN", "Inf", "1e999", "0x10", "1_0", "1.000,5", "1,2,3", "5 parsecs") {
		if got, err := parse(text); err == nil {
			t.Errorf("%q: got %v, want an error", text, got)
		}
	}
}

func TestParseNumber(t *testing.T) {
	checkParser(t, ParseNumber, map[string]float64{" 1.5 ": 1.5, " 2": 2, "1,5": 1.5, "-2": -2, "1,2E+03": 1200})
}

func TestParseDelay(t *testing.T) {
	checkParser(t, ParseDelay, map[string]time.Duration{
		"10ms": 10 * time.Millisecond, "1.5 s": 1500 * time.Millisecond,
		"200us": 200 * time.Microsecond, "200 µs": 200 * time.Microsecond,
		"2,5": 2500 * time.Microsecond, "0": 0, "1e1MS": 10 * time.Millisecond,
	}, "-1ms", "ms", "1e30s", "5%")
}

func TestParseBandwidth(t *testing.T) {
	checkParser(t, ParseBandwidth, map[string]float64{
		"10Mbps": 1e7, "10mbps": 1e7, "1 Gbit/s": 1e9, "100kbps": 1e5, "1MBps": 8e6, "1 MB/s": 8e6, "2,5": 2.5e6,
		"300bps": 300, "1KiB/s": 8192, "10G": 1e10, "5mbit": 5e6,
	}, "-1", "Mbps", "10MB", "10ms", "1e308Tbps")
}

func TestParseFraction(t *testing.T) {
	shares := map[string]float64{"2%": 0.02, "0.02": 0.02, "0,5 %": 0.005, "1": 1, "100%": 1}
	checkParser(t, ParseFraction, shares, "2", "101%", "-1%")
}

func TestAmbiguousComma(t *testing.T) {
	for text, want := range map[string]bool{
		"1,500": true, "-12,000": true, "0,500": false, "1,5": false, "1234,500": false, "1.500": false,
	} {
		if got := AmbiguousComma(text); got != want {
			t.Errorf("%s: got %v", text, got)
		}
	}
}

func FuzzQuantities(f *testing.F) {
	for _, seed := range []string{"1,5 ms", "10Mbps", "2%"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		delay, _ := ParseDelay(text)
		bandwidth, _ := ParseBandwidth(text)
		share, _ := ParseFraction(text)
		notFinite := math.IsInf(bandwidth, 0) || math.IsNaN(bandwidth+share)
		if delay < 0 || bandwidth < 0 || notFinite || share < 0 || share > 1 {
			t.Fatalf("got %v, %v and %v", delay, bandwidth, share)
		}
	})
}

func TestSizesInBytes(t *testing.T) {
	for text, want := range map[string]int64{"4000000B": 4e6, "4MB": 4e6, "4MiB": 4 << 20, "1.5 kB": 1500, "2GB": 2e9} {
		if got, err := ParseBytes(text); got != want || err != nil {
			t.Errorf("%s is %d, %v", text, got, err)
		}
	}
}

func FuzzParseBytes(f *testing.F) {
	f.Add("1.5 MiB")
	f.Fuzz(func(t *testing.T, text string) {
		if n, err := ParseBytes(text); err == nil && n < 0 {
			t.Errorf("%d bytes", n)
		}
	})
}
