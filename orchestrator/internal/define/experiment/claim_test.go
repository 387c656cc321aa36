package experiment

import (
	"strings"
	"testing"
)

const claimStart = "claims:\n- says: s\n  metric: hops\n  strategy: lce\n"

func TestAReadingReplacesTheKeysThatItGives(t *testing.T) {
	sweep, err := loadText(claimStart + `  about: 100
  tolerance: 1
  readings:
  - {name: as it is}
  - {name: another scheme, strategy: lcd}
  - {name: another figure, about: 500}
  - {name: a trend, falls: cache_total}`)
	if err != nil || len(sweep.Claims) != 4 {
		t.Fatalf("%+v, %v", sweep, err)
	}
	same, scheme, figure, trend := sweep.Claims[0], sweep.Claims[1], sweep.Claims[2], sweep.Claims[3]
	if same.Says != "s" || same.Reading != "as it is" || same.Readings != 4 || same.Strategy != "lce" {
		t.Errorf("the first is %+v", same)
	}
	if scheme.Strategy != "lcd" || *scheme.Min != 100 || scheme.Slack() != 1 {
		t.Errorf("the second is %+v", scheme)
	}
	if figure.Strategy != "lce" || *figure.Min != 500 || figure.Slack() != 50 {
		t.Errorf("the third is %+v", figure)
	}
	if trend.Trend != "cache-total" || *trend.Below != 0 || trend.Min != nil {
		t.Errorf("the fourth is %+v", trend)
	}
}

func TestBadReadingsAndTrendsAreRefusedAtTheirLine(t *testing.T) {
	const twice = "readings: [{name: a, above: 0}]\n" +
		"- {says: s, metric: hops, strategy: lcd, above: 0, readings: [{name: b}]}"
	for rest, want := range map[string]string{
		"readings: []":                                        "e.yaml:5: readings takes a list",
		"readings: [lfu]":                                     "e.yaml:5: a reading is expected",
		"readings: [{above: 0}]":                              "e.yaml:5: this reading has no name",
		"readings: [{name: a}]":                               "e.yaml:5: this claim has no figure",
		"readings: [{name: a, says: t}]":                      "e.yaml:5: unknown key",
		"readings: [{name: a, abov: 0}]":                      `did you mean "above"?`,
		"rises: cash":                                         "e.yaml:5: rises: unknown setting",
		"falls: seed":                                         "e.yaml:5: falls: no seed is lower",
		"rises: cache\n  above: 1":                            "e.yaml:2: a trend takes no other figure",
		"rises: cache\n  falls: alpha":                        "e.yaml:2: a trend takes no other figure",
		"rises: cache\n  average: true":                       "e.yaml:2: a trend takes no other figure",
		"above: 0\n  readings: [{name: a}, {name: a}]":        "e.yaml:6: this reading cannot be told",
		"above: 0\n  readings: [{name: a, experiment: gone}]": "e.yaml:6:",
		twice: "e.yaml:6: this reading cannot be told",
	} {
		_, err := loadText(claimStart + "  " + rest)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q:\n got %v\nwant %s", rest, err, want)
		}
	}
}
