package workload

// Contains reports for each content, named as by ContentName, whether any request is for it.
// A call with a new name may read the whole trace. It is for one goroutine at a time.
func (t *Trace) Contains(contents ...string) ([]bool, error) {
	sought := map[string]bool{}
	for _, content := range contents {
		if _, known := t.contained[content]; !known {
			sought[content] = true
		}
	}
	if len(sought) > 0 {
		if err := t.search(sought); err != nil {
			return nil, err
		}
	}
	found := make([]bool, len(contents))
	for i, content := range contents {
		found[i] = t.contained[content]
	}
	return found, nil
}

func (t *Trace) search(sought map[string]bool) error {
	requests, err := t.openRecords()
	if err != nil {
		return err
	}
	defer func() { _ = requests.Close() }()
	if t.contained == nil {
		t.contained = map[string]bool{}
	}
	for left := t.Requests; left > 0 && len(sought) > 0; left-- {
		record, err := t.next(requests)
		if err != nil {
			return err
		}
		if sought[string(record.Content)] {
			t.contained[string(record.Content)] = true
			delete(sought, string(record.Content))
		}
	}
	for content := range sought {
		t.contained[content] = false
	}
	return nil
}
