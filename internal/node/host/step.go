package host

// Ready reports whether Step has something to do.
func (h *Host) Ready() bool { return h.scheduler.head != nil }

// Step runs the next task that is due, and reports whether there was one.
func (h *Host) Step() bool { return h.Steps(1) > 0 }

// Steps runs up to limit tasks that are due, and returns how many. It stops early once there is an event, or the last
// control packet in flight has been handled. One deferred recover guards the whole batch, since one for each task
// would slow a simulation.
func (h *Host) Steps(limit int) (done int) {
	returned := false
	defer func() {
		if !returned {
			h.running.restart(recover())
			h.scheduler.finish()
		}
	}()
	for stop := false; !stop && h.Ready(); {
		t := h.scheduler.head
		hadControl := h.ControlInFlight != 0
		done++
		reused := h.runTask(t)
		// Usually one packet is the only task, and goes from router to router without being queued again.
		for reused && t.next == nil && done < limit && len(h.Events) == 0 && h.Watch == nil {
			done++
			reused = t.router.handle(t.face, &t.packet, t)
		}
		if reused {
			h.scheduler.rotate()
		} else {
			h.scheduler.finish()
		}
		stop = done == limit || len(h.Events) > 0 || hadControl && h.ControlInFlight == 0
	}
	returned = true
	return done
}

// runTask reports whether t was reused for the packet's arrival at the next router.
func (h *Host) runTask(t *task) (reused bool) {
	switch t.kind {
	case arrival:
		if h.Watch != nil {
			h.Watch(t.router.number, t.face, &t.packet)
		}
		return t.router.handle(t.face, &t.packet, t)
	case departure:
		h.transport.Send(t.router.index, t.face, &t.packet)
	case delivery:
		h.consumers.Receive(&t.packet)
	case sweep:
		t.router.sweep()
	case alarm:
		t.router.wake(t.packet.Time)
	}
	return false
}
