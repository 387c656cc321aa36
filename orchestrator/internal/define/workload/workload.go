// Package workload makes the requests of a run, from a popularity law or from a trace, as a stream.
package workload

import (
	"errors"
	"fmt"
	"math"
	"time"
)

const (
	// MaxCatalog is the largest catalogue whose ranks a float64 still represents with precision to spare.
	MaxCatalog = 1_000_000_000_000
	// MaxChunks is the most chunks that a content may have.
	MaxChunks = 1_000_000

	maxPlateau = 1e12
)

// Request is one Interest that a consumer sends.
type Request struct {
	Time     time.Duration // from the start; never decreases
	Content  []byte        // valid until the next call: the decimal rank from 1, or a trace's name of up to 255 bytes
	Name     []byte        // if not nil, what routers see in place of Content
	Chunk    int           // from 0, or -1 where contents have one chunk
	Consumer int           // index into Config.Consumers
	Origin   int           // index into Config.Origins: the origin that the content is named after
	MovedTo  int           // if another has it now, that one's index plus 1
	Size     int           // bytes, or 0 where not given
}

// Source returns the index of the origin that has the content now.
func (r *Request) Source() int {
	if r.MovedTo > 0 {
		return r.MovedTo - 1
	}
	return r.Origin
}

// Stream gives requests in order. A trace ends with io.EOF; a generated stream does not end.
type Stream interface {
	Next(*Request) error
	Close() error
}

// FlashCrowd sends a share of the requests to one content for a while.
type FlashCrowd struct {
	At, Length int64   // in requests from the stream's start; Length 0 lasts to the end
	Rank       int64   // the content, by its rank before any Shift
	Share      float64 // 0 is no crowd
}

// Shift rotates popularity: after n shifts, rank r belongs to content r + n*By, modulo the catalogue.
type Shift struct {
	Every int64 // requests; 0 is never
	By    int64
}

// Config describes a workload. Equal configs give equal streams.
type Config struct {
	Seed               uint64
	Consumers, Origins []string // node ids
	Catalog            int64
	Alpha, Plateau     float64   // rank k has the weight (k+Plateau)^-Alpha
	Rate               float64   // Poisson, requests a second in all; also times a trace that has no times
	ConsumerRates      []float64 // optional, one for each consumer; replaces Rate
	Chunks             int
	Flash              FlashCrowd
	Shift              Shift
	ConsumerLaws       []Law // optional, one for each consumer; replaces Alpha and Plateau
	// Fade is the mean lifetime of a content in the shot noise model, or 0 for a fixed catalogue.
	// Catalog contents are born in each such period.
	Fade  time.Duration
	Sizes *SizeLaw // for contents that get no size from a trace
	Trace *Trace   // replaces the catalogue
	// OpaqueNames gives generated contents names that tell nothing of their ranks or ages.
	OpaqueNames bool
}

// Open starts a workload from its beginning.
func Open(c Config) (Stream, error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	if c.Trace != nil {
		return openTraceStream(c)
	}
	return newGenerator(c), nil
}

// Validate reports the first setting that Open would refuse, by the name of its flag.
func (c Config) Validate() error {
	if len(c.Consumers) == 0 || len(c.Origins) == 0 {
		return errors.New("a workload needs a consumer and an origin; set --consumers, and --producers or --gateways")
	}
	if err := c.validateRates(); err != nil {
		return err
	}
	if c.Trace != nil {
		if c.Chunks > 1 || c.Flash.Share != 0 || c.Shift.Every != 0 || c.Fade != 0 {
			return errors.New("--chunks, --flash-share, --fade and --shift-every shape generated requests; " +
				"drop them or --trace")
		}
		return nil
	}
	switch {
	case c.Catalog < 1 || c.Catalog > MaxCatalog:
		return fmt.Errorf("--catalog is %d; give 1 to %d contents", c.Catalog, int64(MaxCatalog))
	case !isNonNegative(c.Alpha):
		return fmt.Errorf("--alpha is %v; give 0 or more", c.Alpha)
	case !isNonNegative(c.Plateau) || c.Plateau > maxPlateau:
		return fmt.Errorf("--plateau is %v; give 0 to %v", c.Plateau, maxPlateau)
	case c.Chunks < 0 || c.Chunks > MaxChunks:
		return fmt.Errorf("--chunks is %d; give 1 to %d", c.Chunks, MaxChunks)
	case !isNonNegative(c.Flash.Share) || c.Flash.Share > 1:
		return fmt.Errorf("--flash-share is %v; give a share from 0 to 1", c.Flash.Share)
	case c.Flash.At < 0 || c.Flash.Length < 0:
		return errors.New("--flash-at and --flash-length count requests; give 0 or more")
	case c.Flash.Share > 0 && (c.Flash.Rank < 1 || c.Flash.Rank > c.Catalog):
		return fmt.Errorf("--flash-rank is %d; give a rank from 1 to %d, the size of the catalogue",
			c.Flash.Rank, c.Catalog)
	case c.Shift.Every < 0:
		return fmt.Errorf("--shift-every is %d; give a number of requests, or 0 for never", c.Shift.Every)
	case c.Shift.Every > 0 && c.Shift.By%c.Catalog == 0:
		return fmt.Errorf("--shift-by %d moves nothing in a catalogue of %d; give a number of ranks between 0 and that",
			c.Shift.By, c.Catalog)
	}
	return c.validateFade()
}

// Stationary reports whether every content is requested at a constant rate.
func (c Config) Stationary() bool {
	return c.Trace == nil && c.Flash.Share == 0 && c.Shift.Every == 0 && c.Fade == 0
}

func (c Config) validateRates() error {
	if len(c.ConsumerRates) > 0 && len(c.ConsumerRates) != len(c.Consumers) {
		return fmt.Errorf("%d rates for %d consumers; give --consumer-rate for each",
			len(c.ConsumerRates), len(c.Consumers))
	}
	for i, rate := range c.ConsumerRates {
		if !isNonNegative(rate) {
			return fmt.Errorf("--consumer-rate of %s is %v; give 0 or more requests a second", c.Consumers[i], rate)
		}
	}
	needsRate := c.Trace == nil || !c.Trace.Timed || len(c.ConsumerRates) > 0
	if rate := c.TotalRate(); needsRate && (rate == 0 || !isNonNegative(rate)) {
		return fmt.Errorf("the request rate is %v; set --rate or --consumer-rate above 0", rate)
	}
	return nil
}

// TotalRate returns the requests a second of all consumers together.
func (c Config) TotalRate() float64 {
	if len(c.ConsumerRates) == 0 {
		return c.Rate
	}
	return sum(c.ConsumerRates)
}

func isNonNegative(x float64) bool { return x >= 0 && !math.IsInf(x, 1) }

func sum(values []float64) (total float64) {
	for _, value := range values {
		total += value
	}
	return total
}
