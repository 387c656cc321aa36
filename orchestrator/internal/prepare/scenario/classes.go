package scenario

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/define/workload"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// classifyConsumers gives the members of each class its popularity distribution and its rate.
func (s *Scenario) classifyConsumers() error {
	unclassed := slices.Clone(s.Options.Consumers)
	overriding := map[string]int{} // how many consumers have their own value of a setting
	for number, text := range s.Classes {
		class, err := s.ParseClass(text)
		var members []int
		if err == nil {
			members, err = s.membersOf(class.Consumers, number, unclassed)
		}
		if err == nil {
			err = s.enrol(members, class)
		}
		if err != nil {
			return classError(number, text, err)
		}
		for _, key := range class.Keys {
			overriding[key] += len(members)
		}
		unclassed = slices.DeleteFunc(unclassed, func(router int) bool { return slices.Contains(members, router) })
	}
	for _, setting := range []string{"alpha", "plateau"} {
		if overriding[setting] == len(s.Options.Consumers) {
			s.noEffect("every consumer is in a class with its own "+setting, setting)
		}
	}
	if !slices.Contains(s.rateSources, "rate") {
		s.noEffect("every consumer has a rate of its own, or its class's", "rate")
	}
	if len(s.ConsumerRate) > 0 && !slices.Contains(s.rateSources, "consumer-rate") {
		s.noEffect("the consumers that it is for are in classes with their own rates", "consumer-rate")
	}
	return nil
}

func classError(number int, text string, err error) error {
	return fmt.Errorf("class %d, %s: %w", number+1, input.Quote(text), err)
}

// membersOf reads ids, or a choice among the consumers that are in no class yet.
func (s *Scenario) membersOf(choice string, class int, unclassed []int) (members []int, err error) {
	count, random := strings.CutPrefix(choice, "random:")
	switch {
	case choice == "all":
		members = slices.Clone(unclassed)
	case choice == "leaves":
		members = among(unclassed, s.Graph.Leaves())
	case random && len(unclassed) > 0:
		members, err = s.draw(fmt.Sprint("class ", class), count, unclassed, nil)
	case !random:
		members, err = s.findAll(choice)
	}
	if err == nil && len(members) == 0 {
		return nil, errors.New("no such consumer is left for it; add some to --consumers, or remove the class")
	}
	for _, router := range members {
		id := s.Graph.Nodes[router].ID
		if !slices.Contains(s.Options.Consumers, router) {
			return nil, fmt.Errorf("%s is not a consumer; add it to --consumers", id)
		}
		if !slices.Contains(unclassed, router) {
			return nil, fmt.Errorf("%s is in an earlier class; keep it in one", id)
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(members))), err
}

func (s *Scenario) enrol(members []int, class experiment.Class) error {
	w, consumers := &s.Workload, s.Options.Consumers
	usual := workload.Law{Alpha: s.Alpha, Plateau: s.Plateau}
	law := workload.Law{Alpha: class.Alpha, Plateau: class.Plateau, Offset: class.Ranking - 1}
	switch {
	case w.Trace != nil && law != usual:
		return errors.New("the contents are the trace's; give the class only a rate")
	case class.Ranking > s.Catalog:
		return fmt.Errorf("ranking is the content that the class likes most; give one from 1 to %d", s.Catalog)
	case w.ConsumerLaws == nil:
		w.ConsumerLaws = slices.Repeat([]workload.Law{usual}, len(consumers))
	}
	if class.Rate != nil {
		class.ConsumerRate = new(*class.Rate / float64(len(members)))
	}
	if class.ConsumerRate != nil && w.ConsumerRates == nil {
		w.ConsumerRates = slices.Repeat([]float64{s.Rate / float64(len(consumers))}, len(consumers))
	}
	for _, router := range members {
		at := slices.Index(consumers, router)
		w.ConsumerLaws[at] = law
		if class.ConsumerRate != nil {
			w.ConsumerRates[at] = *class.ConsumerRate
			s.rateSources[at] = "classes"
		}
	}
	return nil
}
