package host

import (
	"testing"
	"time"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/link"
)

const printsAtTenSeconds = `
def on_start(router):
    router.wake_at(10)

def on_timer(router):
    print(router.now())
`

func TestAPacedTimerCountsFromTheStartAtTheExperimentsSpeed(t *testing.T) {
	for _, pacedFromBoot := range []bool{false, true} {
		setup := scriptedLine(1, printsAtTenSeconds)
		setup.Speed = 4
		setup.Paced = pacedFromBoot
		r := newPacedRig(t, setup)
		r.wait(2500*ms - 1)
		wantEqual(t, "printed early", r.takeDiagnostics().Printed, nil)
		r.wait(1)
		wantEqual(t, "printed", r.takeDiagnostics().Printed, []string{"n0: 10.0"})
		wantEqual(t, "deadline", r.Deadline(), Never)
	}
}

func TestAnUnpacedTimerWaitsForTheOrchestrator(t *testing.T) {
	r := newRig(t, scriptedLine(2, printsAtTenSeconds))
	wantEqual(t, "events", r.Events, []control.Event{
		{Kind: control.Alarm, ID: 0, Time: 10 * time.Second},
		{Kind: control.Alarm, ID: 1, Time: 10 * time.Second},
	})
	r.wait(time.Hour)
	r.Wake(0, 9*time.Second)
	r.Wake(1, 10*time.Second)
	r.Wake(1, 10*time.Second)
	r.Wake(2, 10*time.Second) // a router of another host
	wantEqual(t, "printed", r.takeDiagnostics().Printed, []string{"n1: 10.0"})
}

func TestSettingATimerReplacesTheEarlierOne(t *testing.T) {
	r := newPacedRig(t, scriptedLine(1, printsAtTenSeconds+`
def on_interest(router, interest):
    router.wake_at(router.now() + 20)
`))
	r.wait(time.Second)
	r.get(0, 7)
	r.wait(time.Minute)
	wantEqual(t, "printed", r.takeDiagnostics().Printed, []string{"n0: 21.0"})
}

func TestARouterThatIsOffRunsNoTimer(t *testing.T) {
	r := newPacedRig(t, scriptedLine(2, printsAtTenSeconds))
	r.do(control.Command{Op: control.OpPowerOff, Router: 0})
	r.wait(time.Minute)
	wantEqual(t, "printed", r.takeDiagnostics().Printed, []string{"n1: 10.0"})
}

func TestAnUnansweredPITEntryExpiresAndTheHostSleeps(t *testing.T) {
	const lifetime = 2 * timeout
	r := newPacedRig(t, line(2, "none", link.Shape{Loss: 1}))
	r.request(1, 7)
	r.wait(lifetime - 1)
	wantEqual(t, "pending before its lifetime is over", r.sample(1).Levels.Pending, 1)
	r.wait(sweepPeriod)
	if got := r.sample(1); got.Levels.Pending != 0 || got.Counters.Expired != 1 {
		t.Errorf("counted %+v", got)
	}
	wantEqual(t, "deadline", r.Deadline(), Never)
}

func TestStepsStopsAtItsLimitAndAtAnEvent(t *testing.T) {
	r := newRig(t, line(4, "none", link.Shape{}))
	r.request(3, 1) // six arrivals, there and back
	wantEqual(t, "steps with a limit", r.Steps(4), 4)
	wantEqual(t, "events so far", len(r.Events), 0)
	r.request(3, 2)
	wantEqual(t, "steps until the first request ends, taking turns with the second", r.Steps(100), 3)
	wantEqual(t, "more to do", r.Ready(), true)
}
