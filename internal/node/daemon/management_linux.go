package daemon

import (
	"errors"
	"fmt"
	"slices"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/packet"
)

// TLV types of NFD's management protocol.
const (
	typeName       = 7
	typeResponse   = 101
	typeStatusCode = 102
	typeStatusText = 103
	typeParameters = 104
	typeFaceID     = 105
	typeCost       = 106
	typeFlags      = 108
	typeOrigin     = 111
)

const (
	statusOK          = 200
	statusMalformed   = 400
	statusRefused     = 403
	statusUnsupported = 501

	childInherit = 1
	// Ids below this are reserved for a forwarder's own faces.
	firstFaceID = 256

	mostPrefixes   = 64 // of one guest
	longestPrefix  = 1024
	longestCommand = packet.MaxPacket / 2 // its response repeats its name
)

var (
	registerCommand   = nameOf("localhost", "nfd", "rib", "register")
	unregisterCommand = nameOf("localhost", "nfd", "rib", "unregister")
	reservedPrefixes  = []packet.Name{nameOf("localhost"), nameOf("localhop"), nameOf("cachenet")}
)

func nameOf(components ...string) (name packet.Name) {
	for _, component := range components {
		name = name.Append([]byte(component))
	}
	return name
}

// manage answers an application's command. Only the lab's owner can reach the socket, so
// signatures are not checked.
func (s *station) manage(from *peer, command *packet.Packet) {
	if len(command.Name()) > longestCommand {
		s.forwarder().Counters.Malformed++
		return
	}
	status, text, parameters := s.execute(from, command.Name())
	body := packet.AppendElement(packet.AppendUint(nil, typeStatusCode, status), typeStatusText, []byte(text))
	if parameters != nil {
		body = packet.AppendElement(body, typeParameters, parameters)
	}
	response := &s.guests.response
	response.SetData(command.Name(), command.Key, packet.AppendElement(nil, typeResponse, body))
	response.Kind, response.Token = packet.Data, command.Token
	from.guest.application.Send(response)
}

func (s *station) execute(from *peer, command packet.Name) (status uint64, text string, parameters []byte) {
	verb, registers := unregisterCommand, command.HasPrefix(registerCommand)
	if registers {
		verb = registerCommand
	} else if !command.HasPrefix(verb) {
		return statusUnsupported, "a cachenet router knows only rib/register and rib/unregister", nil
	}
	faceID := firstFaceID + uint64(from.face)
	asked, ok := readParameters(command[len(verb):])
	switch {
	case !ok:
		return statusMalformed, "malformed ControlParameters", nil
	case asked.faceID != 0 && asked.faceID != faceID:
		return statusRefused, "an application registers only its own face; see `cachenet lab route`", nil
	}
	parameters = packet.AppendElement(nil, typeName, asked.prefix)
	parameters = packet.AppendUint(packet.AppendUint(parameters, typeFaceID, faceID), typeOrigin, asked.origin)
	if !registers {
		s.unregister(from.guest, asked.prefix)
		return statusOK, "OK", parameters
	}
	if err := s.register(from.guest, asked.prefix); err != nil {
		return statusRefused, err.Error(), nil
	}
	return statusOK, "OK", packet.AppendUint(packet.AppendUint(parameters, typeCost, 0), typeFlags, childInherit)
}

type registration struct {
	prefix         packet.Name
	faceID, origin uint64
}

// readParameters reads the ControlParameters in the first of components.
func readParameters(components []byte) (r registration, ok bool) {
	_, component, _, _ := packet.Next(components)
	typ, fields, _, err := packet.Next(component)
	if err != nil || typ != typeParameters {
		return r, false
	}
	for len(fields) > 0 {
		var value []byte
		if typ, value, fields, err = packet.Next(fields); err != nil {
			return r, false
		}
		switch typ {
		case typeName:
			r.prefix, ok = value, isName(value)
		case typeFaceID:
			r.faceID, _ = packet.Uint(value)
		case typeOrigin:
			r.origin, _ = packet.Uint(value)
		}
	}
	return r, ok
}

func isName(name packet.Name) bool {
	var whole packet.Name
	for whole = range name.Prefixes() {
		continue
	}
	return len(whole) == len(name)
}

func (g *guest) find(prefix packet.Name) int {
	return slices.IndexFunc(g.prefixes, func(own packet.Name) bool { return slices.Equal(own, prefix) })
}

func (s *station) register(g *guest, prefix packet.Name) error {
	switch {
	case g.find(prefix) >= 0:
		return nil
	case slices.ContainsFunc(reservedPrefixes, prefix.HasPrefix):
		return errors.New("names under /cachenet, /localhost and /localhop are the routers' own; choose another prefix")
	case len(g.prefixes) == mostPrefixes || len(prefix) > longestPrefix:
		return fmt.Errorf("a face takes %d prefixes of up to %d bytes; use a shorter one that covers them", mostPrefixes, longestPrefix)
	}
	g.prefixes = append(g.prefixes, append(packet.Name{}, prefix...))
	s.reportRegistration()
	return nil
}

func (s *station) unregister(g *guest, prefix packet.Name) (found bool) {
	at := g.find(prefix)
	if at >= 0 {
		g.prefixes = slices.Delete(g.prefixes, at, at+1)
		s.reportRegistration()
	}
	return at >= 0
}

// reportRegistration asks the orchestrator for routes. It alone knows the way from every router.
func (s *station) reportRegistration() {
	s.host.Events = append(s.host.Events, control.Event{Kind: control.Registered, ID: uint32(s.number)})
}

func (s *station) routeToPeer(route *control.PeerRoute) error {
	p := s.peerAt(route.Address)
	switch {
	case p != nil && p.guest == nil:
		return fmt.Errorf("%s is a router of the lab; give the address of another forwarder", route.Address)
	case route.Remove:
		if p == nil || !s.unregister(p.guest, route.Prefix) {
			return fmt.Errorf("there is no route for %s to %s", route.Prefix, route.Address)
		}
		return nil
	case p == nil:
		if p = s.admitRemote(route.Address); p == nil {
			return fmt.Errorf("all %d faces for other software are in use; remove a route or end an application", mostGuests)
		}
	}
	return s.register(p.guest, route.Prefix)
}
