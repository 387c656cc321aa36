package script

import "github.com/cachenet/cachenet/node/strategy"

// Description is what a script declares. It is plain data, so another process can load the script and send it.
type Description struct {
	// Definition has no New, and is empty for a policy.
	strategy.Definition
	// Printed is what the top level printed.
	Printed []string
}

// Describe loads a script as a strategy, or else as a policy. That runs its top level.
func Describe(source Source, asPolicy bool) (Description, error) {
	if asPolicy {
		p, err := LoadPolicy(source, nil)
		if err != nil {
			return Description{}, err
		}
		return Description{Printed: p.Printed}, nil
	}
	s, err := LoadStrategy(source, nil)
	if err != nil {
		return Description{}, err
	}
	d := Description{s.Definition, s.Printed}
	d.New = nil
	return d, nil
}
