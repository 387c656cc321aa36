package transfer

import (
	"reflect"
	"testing"
)

func TestSpellingsOfOneValueAreNormalizedAlike(t *testing.T) {
	for text, want := range map[string]string{
		"": "", "None": "", " CUBIC ": "cubic", "cubic:segment=8kB": "cubic", "aimd:segment=1KiB": "aimd:segment=1024B",
		"fixed": "fixed:window=8", "fixed: segment = 500, window=3": "fixed:window=3,segment=500B",
	} {
		if got, err := Normalize(text); got != want || err != nil {
			t.Errorf("%q became %q (%v)", text, got, err)
		}
	}
	for text, want := range map[string]string{
		"none": "", "buffer:length=1m": "buffer", "throughput:ladder=400kbps/1/2.5Mbit/s/5Mb/s": "throughput",
		"buffer:watch=0.5m,ladder=300k/2,chunk=500ms": "buffer:ladder=0.3/2Mbps,chunk=0.5s,watch=30s",
	} {
		if got, err := NormalizeVideo(text); got != want || err != nil {
			t.Errorf("%q became %q (%v)", text, got, err)
		}
	}
}

func TestMistakesAreRefused(t *testing.T) {
	for _, text := range []string{
		"reno", "none:window=1", "cubic:window=8", "fixed:8", "fixed:window=0", "fixed:window=1.5",
		"fixed:window=1,window=2", "aimd:segment=9kB", "aimd:segment=1B", "aimd:segment=",
	} {
		if got, err := Parse(text); err == nil {
			t.Errorf("%q is read as %+v", text, got)
		}
	}
	for _, text := range []string{
		"bola", "buffer:ladder=", "buffer:ladder=1,2", "buffer:ladder=2/1",
		"buffer:ladder=300/750kbps", "buffer:ladder=0",
		"buffer:length=60", "buffer:chunk=0s", "buffer:chunk=15s", "buffer:length=9h", "buffer:watch=-1s",
		"buffer:ladder=1/2/3/4/5/6/7/8/9/10/11/12/13/14/15/16/17",
	} {
		if got, err := ParseVideo(text); err == nil {
			t.Errorf("%q is read as %+v", text, got)
		}
	}
}

func FuzzNormalizingKeepsTheMeaning(f *testing.F) {
	f.Add("fixed:window=3,segment=1KiB")
	f.Add("buffer:ladder=1kbps/0.3/7Mbit/s,length=1h1ns,chunk=1.5s,buffer=3s,watch=2m")
	f.Fuzz(func(t *testing.T, text string) {
		keepsMeaning(t, text, Parse, Normalize)
		keepsMeaning(t, text, ParseVideo, NormalizeVideo)
	})
}

func keepsMeaning[T any](
	t *testing.T, text string, parse func(string) (T, error), normalize func(string) (string, error),
) {
	want, err := parse(text)
	if err != nil {
		return
	}
	normal, _ := normalize(text)
	if got, err := parse(normal); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("%q is %+v, and %q is %+v (%v)", text, want, normal, got, err)
	}
}
