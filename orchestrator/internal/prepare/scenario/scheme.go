package scenario

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cachenet/cachenet/internal/node/script"
	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/node/store"
	"github.com/cachenet/cachenet/node/strategy"
	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
)

// scheme is a value of --strategy. With policy=NAME among its parameters it has a policy of its
// own, so that a sweep can set it beside schemes that take another, or none.
type scheme struct {
	strategy.Choice
	policy string
}

// splitPolicy takes policy=NAME out of a value of --strategy.
func splitPolicy(text string) (rest, policy string) {
	name, args, isScript := script.Split(text)
	if !isScript || strings.Contains(strings.ToLower(name), "policy=") {
		name, args, _ = strings.Cut(text, ":")
	}
	others := slices.DeleteFunc(strings.Split(args, ","), func(arg string) bool {
		key, value, _ := strings.Cut(arg, "=")
		// A scheme's own parameters are numbers and switches, and one may have this name.
		_, notNumber := strconv.ParseFloat(strings.TrimSpace(value), 64)
		_, notSwitch := strconv.ParseBool(strings.TrimSpace(value))
		namesPolicy := strings.EqualFold(strings.TrimSpace(key), "policy")
		if !namesPolicy || notNumber == nil || notSwitch == nil || policy != "" {
			return false
		}
		policy = strings.TrimSpace(value)
		return true
	})
	if policy == "" {
		return text, ""
	}
	return name + ":" + strings.Join(others, ","), policy
}

// policySetting names the setting that chose the policy, given the one that --strategy holds.
func policySetting(own string) string {
	if own != "" {
		return "strategy"
	}
	return "policy"
}

func (s scheme) label() string {
	switch label := s.Label(); {
	case s.policy == "":
		return label
	case strings.Contains(label, ":"):
		return label + ",policy=" + s.policy
	default:
		return label + ":policy=" + s.policy
	}
}

// StrategyLabel returns what results call a value of --strategy. It reads no script, so for one it takes
// the parameters as they are written.
func StrategyLabel(text string) (string, error) {
	rest, policy := splitPolicy(text)
	if _, _, isScript := script.Split(rest); isScript {
		return strings.TrimSpace(text), nil
	}
	choice, err := strategy.Parse(rest)
	if err != nil {
		return "", err
	}
	if _, _, isScript := script.Split(policy); !isScript {
		policy = strings.ToLower(policy)
	}
	return scheme{choice, policy}.label(), nil
}

func (s *Scenario) chooseStrategy(in *Inputs) (err error) {
	var chosen scheme
	text, policy := splitPolicy(s.Strategy)
	if name, args, isScript := script.Split(text); isScript {
		if chosen.Choice, err = s.scriptedStrategy(in, name, args); err != nil {
			return err
		}
	} else if chosen.Choice, err = strategy.Parse(text); err != nil {
		return s.SettingError("strategy", suggestScript(err, text))
	}
	if chosen.Oracle && !s.Capabilities().RunsOracles {
		return s.SettingError("strategy", fmt.Errorf("%s is an oracle: it sees every store at once, which no real router can; add --runtime sim", chosen.Name))
	}
	s.Options.Strategy, s.Policy = chosen.Choice, cmp.Or(policy, s.Policy)
	if err := s.choosePolicy(in, policySetting(policy)); err != nil {
		return err
	}
	if policy != "" {
		chosen.policy = s.Policy
		s.markIdle("the strategy names its own policy", "policy")
		// The strategy's label has the policy that runs.
		isPolicy := func(swept experiment.Swept) bool { return swept.Setting == "policy" }
		s.Point = slices.DeleteFunc(slices.Clone(s.Point), isPolicy)
	}
	s.Strategy = chosen.label()
	return nil
}

func (s *Scenario) choosePolicy(in *Inputs, setting string) (err error) {
	chosen := &s.Options.Strategy
	if chosen.OwnRule != "" {
		if s.Policy != "" && !strings.EqualFold(s.Policy, chosen.OwnRule) {
			return s.SettingError(setting, fmt.Errorf("%s evicts by its own rule (%s), so it cannot take %s; leave the policy unset, and each strategy uses its usual one, or give one to another strategy alone, as in lce:policy=%[3]s",
				chosen.Name, chosen.OwnRule, s.Policy))
		}
		s.Policy = chosen.OwnRule
		return nil
	}
	if name, args, isScript := script.Split(s.Policy); isScript {
		given := experiment.Swept{Setting: "policy", Value: s.Policy}
		s.Policy, err = s.scriptedPolicy(in, setting, name, args)
		if at := slices.Index(s.Point, given); at >= 0 {
			s.Point = slices.Clone(s.Point)
			s.Point[at].Value = s.Policy
		}
		s.Options.Policy = s.Policy
		return err
	}
	given := s.Policy
	s.Policy = cmp.Or(strings.ToLower(given), chosen.Policy, "lru")
	s.Options.Policy = s.Policy
	var known []string
	for _, policy := range store.All() {
		known = append(known, policy.Name)
	}
	if !slices.Contains(known, s.Policy) {
		return s.SettingError(setting, suggestScript(spec.Unknown("policy", s.Policy, known), given))
	}
	return nil
}
