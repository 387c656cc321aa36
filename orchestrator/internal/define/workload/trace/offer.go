package trace

import (
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/kballard/go-shellquote"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// trialRequests is how far beyond a fault an offer is tried.
const trialRequests = 100_000

// offer is a flag that may cure a refusal. The user is shown it only if it reads the file.
type offer struct {
	advice          string // the words before the flag. Of offers with the same advice, one is shown
	columns, format string
}

var (
	ignoreTimes  = offer{advice: "ignore times with", columns: "time=none"}
	ignoreSizes  = offer{advice: "ignore sizes with", columns: "size=none"}
	ignoreCounts = offer{advice: "read each row as one request with", columns: "count=none"}
)

// refusal is a fault with offers that have yet to be tried.
type refusal struct {
	fault  *input.Error // its cure is the one that needs no trial
	offers []offer
}

func (r *refusal) Error() string { return r.fault.Error() }
func (r *refusal) Unwrap() error { return r.fault }

func inputError(cause, cure string) error { return &input.Error{Cause: cause, Cure: cure} }

func refuse(cause, cure string, offers ...offer) error {
	return &refusal{fault: &input.Error{Cause: cause, Cure: cure}, offers: offers}
}

// tryOffers turns a refusal into an *input.Error whose cure lists the offers that work.
func (o Options) tryOffers(err error) error {
	refused, ok := errors.AsType[*refusal](err)
	if !ok {
		return err
	}
	var cures, shown []string
	for _, each := range refused.offers {
		if slices.Contains(shown, each.advice) {
			continue
		}
		if cured, works := o.trial(each, refused.fault.Line); works {
			shown = append(shown, each.advice)
			cures = append(cures, each.advice+" "+cured.flagsBeyond(o))
		}
	}
	fault := *refused.fault
	fault.Cure = strings.Join(append(cures, fault.Cure), "; or ")
	return &fault
}

// with returns the options that a user has after taking an offer.
func (o Options) with(each offer) Options {
	if each.format != "" {
		o.Format, o.Description = each.format, nil
	}
	if each.columns == "" {
		return o
	}
	keyOf := func(item string) string {
		key, _, _ := strings.Cut(item, "=")
		return strings.ToLower(strings.TrimSpace(key))
	}
	added := strings.Split(each.columns, ",")
	kept := slices.DeleteFunc(strings.Split(o.Columns, ","), func(item string) bool {
		replaces := func(other string) bool { return keyOf(other) == keyOf(item) }
		return keyOf(item) == "" || slices.ContainsFunc(added, replaces)
	})
	o.Columns = strings.Join(append(kept, added...), ",")
	return o
}

func (o Options) flagsBeyond(before Options) string {
	var words []string
	if o.Format != before.Format {
		words = append(words, "--trace-format", o.Format)
	}
	if o.Columns != before.Columns {
		words = append(words, "--trace-columns", o.Columns)
	}
	return shellquote.Join(words...)
}

// trial takes an offer, and reads the file to well beyond a line. If it then meets a fault in the sizes, counts or
// times that the offer has nothing to do with, it goes on without them.
func (o Options) trial(each offer, line int) (cured Options, works bool) {
	cured = o.with(each)
	err := cured.readBeyond(line)
	refused, ok := errors.AsType[*refusal](err)
	if !ok || len(refused.offers) == 0 {
		return cured, err == nil
	}
	if further := refused.offers[0]; further != each && (further == ignoreSizes || further == ignoreCounts) {
		return cured.trial(further, max(line, refused.fault.Line))
	}
	if slices.Contains(refused.offers, ignoreTimes) && each.format == "" && !concernsTimes.MatchString(each.columns) {
		return cured.trial(ignoreTimes, max(line, refused.fault.Line))
	}
	return cured, false
}

var concernsTimes = regexp.MustCompile(`(^|,)(time|unit|dates?)=`)

func (o Options) readBeyond(line int) error {
	o.Keep, o.SizesComplete = nil, true
	r, err := open(o)
	if err != nil {
		return err
	}
	defer func() { _ = r.Close() }()
	for beyond := 0; beyond < trialRequests; {
		record, err := r.next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return err
		}
		if record.Line >= line {
			beyond++
		}
	}
	return nil
}
