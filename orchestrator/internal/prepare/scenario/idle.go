package scenario

import "fmt"

// noEffect records that settings change nothing in this run, and tells a user who gave one.
func (s *Scenario) noEffect(why string, settings ...string) {
	if s.idle == nil {
		s.idle = map[string]string{}
	}
	for _, setting := range settings {
		if _, known := s.idle[setting]; known {
			continue
		}
		if s.idle[setting] = why; s.Chosen(setting) {
			s.note("--%s has no effect: %s", setting, why)
		}
	}
}

// CheckSweep refuses to vary a setting that has no effect in any run of its experiment: the
// rows would differ only in their labels.
func CheckSweep(all []*Scenario) error {
	type axis struct{ experiment, setting string }
	matters := map[axis]bool{}
	for _, s := range all {
		for _, swept := range s.Point {
			if s.idle[swept.Setting] == "" {
				matters[axis{s.Experiment, swept.Setting}] = true
			}
		}
	}
	for _, s := range all {
		for _, swept := range s.Point {
			if !matters[axis{s.Experiment, swept.Setting}] {
				return s.SettingError(swept.Setting, fmt.Errorf("a sweep over it has no effect: %s; give --%s one value", s.idle[swept.Setting], swept.Setting))
			}
		}
	}
	return nil
}
