package lab_test

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/node/strategy"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/view"
)

// application is NDN software on a router's Unix socket.
type application struct {
	testing.TB
	net.Conn
	unread []byte
	nonce  uint32
}

func (s *shell) router(node string) (r view.Router) {
	s.Helper()
	if err := json.Unmarshal([]byte(s.run("cachenet lab show --json "+node)), &r); err != nil {
		s.Fatal(err)
	}
	return r
}

func (s *shell) connect(node string) *application {
	conn := must(net.Dial("unix", strings.TrimPrefix(s.router(node).Transport, "unix://")))
	s.Cleanup(func() { _ = conn.Close() })
	return &application{TB: s, Conn: conn}
}

func (a *application) send(frames ...[]byte) { must(a.Write(slices.Concat(frames...))) }

func (a *application) receive(kind packet.Kind, name string) (p *packet.Packet) {
	a.Helper()
	_ = a.SetReadDeadline(time.Now().Add(patience))
	for p = new(packet.Packet); ; {
		if rest, err := new(packet.Decoder).Decode(p, a.unread); err == nil {
			a.unread = rest
			break
		}
		more := make([]byte, packet.MaxFrame)
		n, err := a.Read(more)
		if err != nil {
			a.Fatalf("waiting for %s: %v", name, err)
		}
		a.unread = slices.Concat(a.unread, more[:n])
	}
	if p.Kind != kind || !strings.HasPrefix(p.Name().String(), name) {
		a.Fatalf("got kind %d for %s, not kind %d for %s", p.Kind, p.Name(), kind, name)
	}
	if p.Header != (packet.Header{}) {
		a.Errorf("our own header fields reached an application: %+v", p.Header)
	}
	return p
}

const (
	canBePrefix = "\x21\x00"
	mustBeFresh = "\x12\x00"
)

func (a *application) ask(name packet.Name, selectors string) {
	a.nonce++
	nonce := fmt.Appendf(nil, "%04d", a.nonce)
	fields := append(packet.AppendElement(nil, 7, name), selectors...)
	a.send(packet.AppendElement(nil, 5, packet.AppendElement(fields, 10, nonce)))
}

func answerTo(interest *packet.Packet) []byte {
	data := packet.Packet{Kind: packet.Data, Token: interest.Token}
	data.SetData(interest.Name(), interest.Key, []byte("theirs"))
	return data.AppendPlainFrame(nil)
}

func named(uri string) packet.Name { return must(packet.ParseName(uri)) }

// command sends a management command, and wants a response with this status.
func (a *application) command(verb, prefix string, status uint64) {
	a.Helper()
	parameters := packet.AppendElement(nil, 104, packet.AppendElement(nil, 7, named(prefix)))
	a.ask(named("/localhost/nfd/"+verb).Append(parameters), "")
	a.wantStatus(status)
}

func (a *application) wantStatus(status uint64) {
	a.Helper()
	response := a.receive(packet.Data, "/localhost/nfd/").Content()
	typ, fields, _, _ := packet.Next(response)
	if typ != 101 || !bytes.HasPrefix(fields, packet.AppendUint(nil, 102, status)) {
		a.Fatalf("the response %q does not have status %d", response, status)
	}
}

func (s *shell) awaitRoute(node, prefix, way string) {
	s.Helper()
	s.expect("cachenet lab show "+node, "…\n"+prefix+" "+way+"\n…\n")
}

func captured(t *testing.T) map[string][][]byte {
	var inHex map[string][]string
	text := must(os.ReadFile("../../../internal/node/packet/testdata/ndn-packets.json"))
	if err := json.Unmarshal(text, &inHex); err != nil {
		t.Fatal(err)
	}
	all := map[string][][]byte{}
	for name, frames := range inHex {
		for _, frame := range frames {
			all[name] = append(all[name], must(hex.DecodeString(frame)))
		}
	}
	return all
}

func decoded(frames ...[]byte) *packet.Packet {
	var decoder packet.Decoder
	var p packet.Packet
	for _, frame := range frames {
		must(decoder.Decode(&p, frame))
	}
	return &p
}

func TestPacketsCapturedFromNDNd(t *testing.T) {
	t.Parallel()
	s, frames := userShell(t), captured(t)
	s.run("cachenet lab up --topo line:nodes=3")
	server, client := s.connect("n1"), s.connect("n3")

	for _, b := range frames["prefix-registration"][0] { // a stream may be cut anywhere
		server.send([]byte{b})
	}
	server.wantStatus(200)
	server.command("rib/register", "/out", 200)
	server.command("rib/register", "/obj", 200)
	routes := map[string]string{"n1": "via an application, 1 hop", "n2": "via n1, 2 hops", "n3": "via n2, 3 hops"}
	for _, prefix := range []string{"/srv", "/out", "/obj"} {
		for node, way := range routes {
			s.awaitRoute(node, prefix, way)
		}
	}

	client.send(frames["ping-interest"]...)
	for _, frame := range frames["ping-interest"] {
		sent := decoded(frame)
		got := server.receive(packet.Interest, "/out/ping/")
		if !bytes.Equal(got.Wire, sent.Wire) {
			t.Errorf("the Interest %x arrived as %x", sent.Wire, got.Wire)
		}
		theirs, ours := len(frame), len(got.AppendPlainFrame(nil))
		if ours != theirs {
			t.Errorf("a frame of %d bytes became one of %d, but NDNd takes only PIT tokens of its own size",
				theirs, ours)
		}
	}

	// These Data come without a PIT token, and the second in fragments.
	ping, segment := decoded(frames["ping-data"]...), decoded(frames["segment-data-in-fragments"]...)
	wantData := func(want *packet.Packet) {
		t.Helper()
		if got := client.receive(packet.Data, want.Name().String()); !bytes.Equal(got.Wire, want.Wire) {
			t.Errorf("the Data %s changed on its way", want.Name())
		}
	}
	client.ask(ping.Name(), "")
	client.ask(named("/obj"), canBePrefix)
	server.receive(packet.Interest, "/srv/ping/")
	server.receive(packet.Interest, "/obj")
	server.send(slices.Concat(frames["ping-data"], frames["segment-data-in-fragments"])...)
	wantData(ping)
	wantData(segment)

	// The server says nothing more, so these come from a store. The ping has no freshness period.
	client.ask(named("/obj"), canBePrefix)
	wantData(segment)
	client.ask(ping.Name(), "")
	wantData(ping)
	client.ask(ping.Name(), mustBeFresh)
	server.receive(packet.Interest, "/srv/ping/")

	discovery := decoded(frames["cat-discovery-interest"]...)
	client.send(frames["cat-discovery-interest"]...)
	asked := server.receive(packet.Interest, "/out/file/32=metadata")
	version := packet.Packet{Kind: packet.Data, Token: asked.Token}
	version.SetData(named("/out/file/32=metadata/v=1/seg=0"), 0, []byte("latest"))
	server.send(version.AppendPlainFrame(nil))
	got := client.receive(packet.Data, "/out/file/32=metadata/v=1")
	if got.Token != discovery.Token || got.Token.Empty() {
		t.Errorf("the PIT token %v came back as %v", discovery.Token, got.Token)
	}
}

func TestRoutesFollowApplications(t *testing.T) {
	t.Parallel()
	s := userShell(t)
	s.run("cachenet lab up --topo line:nodes=4 --strategy none")
	near, far := s.connect("n3"), s.connect("n1")
	client := s.connect("n4")
	far.command("rib/register", "/cachenet/n1", 403)
	far.command("faces/create", "/x", 501)
	far.command("rib/register", "/x", 200)
	s.awaitRoute("n4", "/x", "via n3, 4 hops")
	near.command("rib/register", "/x", 200)
	s.awaitRoute("n4", "/x", "via n3, 2 hops")

	s.run("cachenet lab node n3 stop")
	s.awaitRoute("n4", "/x", "no route")
	s.run("cachenet lab node n3 start")
	client.ask(named("/x/1"), "")
	near.send(answerTo(near.receive(packet.Interest, "/x/1")))
	client.receive(packet.Data, "/x/1")

	near.command("rib/unregister", "/x", 200)
	s.awaitRoute("n4", "/x", "via n3, 4 hops")
	s.run("cachenet lab get n4 /x/2 > got &")
	far.send(answerTo(far.receive(packet.Interest, "/x/2")))
	s.expect("wait; cat got",
		"/x/2\nfrom n4: origin hit at an application, 4 hops…\npath: n4 > n3 > n2 > n1 > an application\n…\n")

	_ = far.Close()
	s.expect("cachenet lab show n4 | grep -c /x # exit status 1", "0\n")
	client.ask(named("/x/3"), "")
	if nack := client.receive(packet.Nack, "/x/3"); nack.Reason != packet.NoRoute {
		t.Errorf("the Nack's reason is %d", nack.Reason)
	}
}

// interestFor has no nonce. The elements follow its name.
func interestFor(uri, elements string) []byte {
	return packet.AppendElement(nil, 5, append(packet.AppendElement(nil, 7, named(uri)), elements...))
}

// lineToServer is a line of three routers, with an application on n1 that has registered /x.
func lineToServer(t *testing.T) (*shell, *application) {
	s := userShell(t)
	s.run("cachenet lab up --topo line:nodes=3 --cache 10")
	server := s.connect("n1")
	server.command("rib/register", "/x", 200)
	s.awaitRoute("n3", "/x", "via n2, 3 hops")
	return s, server
}

func TestClientsWhoTakeTurnsGetPastALostInterest(t *testing.T) {
	t.Parallel()
	const oneSecond, rounds = "\x0c\x02\x03\xe8", 8
	for _, second := range []string{"n2", "n3"} {
		s, server := lineToServer(t)
		name, clients := "/x/lost", []*application{s.connect("n3"), s.connect(second)}
		var asking sync.WaitGroup
		for i, client := range clients {
			asking.Go(func() {
				time.Sleep(time.Duration(i) * 400 * time.Millisecond)
				for round := range rounds {
					// A new token makes each try a new requester, as it does behind another forwarder.
					frame := packet.AppendElement(nil, 98, []byte{byte(round)})
					frame = packet.AppendElement(frame, 80, interestFor(name, oneSecond))
					client.send(packet.AppendElement(nil, 100, frame))
					_ = client.SetReadDeadline(time.Now().Add(time.Second))
					answer := make([]byte, packet.MaxFrame)
					if n, err := client.Read(answer); err == nil {
						client.unread = answer[:n]
						return
					}
				}
			})
		}
		server.receive(packet.Interest, name)
		server.send(answerTo(server.receive(packet.Interest, name)))
		asking.Wait()
		for _, client := range clients {
			client.receive(packet.Data, name)
		}
		s.run("cachenet lab down")
	}
}

func TestRoutersKeepToNDNsRules(t *testing.T) {
	t.Parallel()
	s, server := lineToServer(t)
	client := s.connect("n3")

	client.send(interestFor("/x/short", "\x22\x01\x02"), interestFor("/x/far", "\x22\x01\x03"))
	asked := server.receive(packet.Interest, "/x/far")
	if left, limited := asked.HopLimit(); left != 0 || !limited || !asked.HasNonce() {
		t.Errorf("after three routers the Interest is %x", asked.Wire)
	}

	const noCache = "\xfd\x03\x34\x05\xfd\x03\x35\x01\x01"
	marked := packet.AppendElement([]byte(noCache), 80, decoded(answerTo(asked)).Wire)
	server.send(packet.AppendElement(nil, 100, marked))
	client.receive(packet.Data, "/x/far")
	client.ask(named("/x/far"), "")
	asked = server.receive(packet.Interest, "/x/far")

	var largest packet.Body
	for size := 8700; len(largest.Wire) < packet.MaxPacket; size++ {
		largest.SetData(asked.Name(), asked.Key, make([]byte, size))
	}
	server.send(largest.Wire)
	got := make([]byte, packet.MaxPacket)
	must(io.ReadFull(client, got))
	if !bytes.Equal(got, largest.Wire) {
		t.Errorf("the largest Data came in a frame that begins %x", got[:8])
	}

	server.command("rib/register", "/", 200)
	s.awaitRoute("n3", "/", "via n2, 3 hops")
	client.ask(named("/localhop/far"), "")
	client.receive(packet.Nack, "/localhop/far")
	s.connect("n2").ask(named("/localhop/near"), "")
	server.receive(packet.Interest, "/localhop/near")
}

// Strategies meet faces here that are no neighbour, and origins that their plan does not know.
func TestEveryStrategyCarriesApplications(t *testing.T) {
	t.Parallel()
	s := userShell(t)
	s.run("echo n2,1 > placed.csv")
	for _, scheme := range slices.DeleteFunc(strategy.All(), func(d strategy.Definition) bool { return d.Oracle }) {
		const up = "cachenet lab up --topo line:nodes=4 --cache 2 --delay 0ms --placement placed.csv --strategy "
		s.run(up + scheme.Name)
		server, clients := s.connect("n3"), []*application{s.connect("n1"), s.connect("n4"), s.connect("n3")}
		server.command("rib/register", "/x", 200)
		s.expect(`cachenet lab show n1 | grep -c '/x .*via'`, "1\n")
		s.run("cachenet lab link n1 n2 up") // it returns after the routes that were sent before it
		go serve(server.Conn)
		for i := range 60 {
			client, name := clients[i%3], fmt.Sprint([]string{"/x/", "/cachenet/n1/"}[i/30], i*i%7)
			client.nonce = uint32(i)
			client.ask(named(name), "")
			client.receive(packet.Data, name)
		}
		s.expect("cachenet lab show > /dev/null && cachenet lab down", "lab default is down\n")
	}
}

// serve answers every Interest until the connection ends.
func serve(conn net.Conn) {
	var unread []byte
	var interest packet.Packet
	_ = conn.SetReadDeadline(time.Time{})
	for more := make([]byte, packet.MaxFrame); ; {
		if rest, err := new(packet.Decoder).Decode(&interest, unread); err == nil {
			_, _ = conn.Write(answerTo(&interest)) // the read below meets the same broken connection
			unread = rest
		} else if n, err := conn.Read(more); err == nil {
			unread = slices.Concat(unread, more[:n])
		} else {
			return
		}
	}
}

func TestUnknownLocalhostNamesGetNoData(t *testing.T) {
	t.Parallel()
	s := userShell(t)
	s.run("cachenet lab up --topo line:nodes=2")
	app := s.connect("n2")
	for _, ignored := range []string{"", "/status/general", "/faces/list", "/faces/events", "/rib/list", "/no/such"} {
		app.ask(named("/localhost/nfd"+ignored), canBePrefix+mustBeFresh)
	}
	app.ask(named("/localhost/nlsr/lsdb"), canBePrefix) // answers come in order, so those above had none
	if nack := app.receive(packet.Nack, "/localhost/nlsr/lsdb"); nack.Reason != packet.NoRoute {
		t.Errorf("reason %d", nack.Reason)
	}
	app.command("strategy-choice/set", "/x", 501)
}
