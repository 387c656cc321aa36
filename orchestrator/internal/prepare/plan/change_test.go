package plan_test

import (
	"strings"
	"testing"

	"github.com/cachenet/cachenet/orchestrator/internal/define/topology"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
)

func TestAPropertyWithoutItsValueShowsHowToWriteIt(t *testing.T) {
	g, err := topology.Load("line:nodes=2", 1)
	if err != nil {
		t.Fatal(err)
	}
	for words, cure := range map[string]string{
		"delay 600ms":          "delay=600ms",
		"delay = 600ms":        "delay=600ms",
		"delay= 600ms":         "delay=600ms",
		"delay =600ms":         "delay=600ms",
		"up loss 5%":           "loss=5%",
		"bandwidth 1Mbps down": "bandwidth=1Mbps",
		"queue 5":              "queue=5",
		"one-way":              "one-way loss=100%",
		"one-way down":         "one-way loss=100%",
		"delay":                "delay=20ms",
		"loss= down":           "loss=1%",
		"bandwidth loss=1%":    "bandwidth=10Mbps",
	} {
		_, err := plan.ParseChange(g, strings.Fields("link n1 n2 "+words))
		if err == nil || !strings.HasSuffix(err.Error(), cure) {
			t.Errorf("%s: %v; want %s", words, err, cure)
		}
	}
}
