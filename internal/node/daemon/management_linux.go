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

	maxPrefixes    = 64 // on one face
	maxPrefixSize  = 1024
	maxCommandSize = packet.MaxPacket / 2 // its response repeats its name
)

var (
	managementPrefix  = nameOf("localhost", "nfd")
	registerCommand   = nameOf("localhost", "nfd", "rib", "register")
	unregisterCommand = nameOf("localhost", "nfd", "rib", "unregister")
	reservedPrefixes  = []packet.Name{nameOf("localhost"), nameOf("localhop"), nameOf("cachenet")}
)

// commands are NFD's control commands, by module. Only their senders expect a ControlResponse.
var commands = map[string][]string{
	"cs":              {"config", "erase"},
	"faces":           {"create", "update", "destroy"},
	"fib":             {"add-nexthop", "remove-nexthop"},
	"rib":             {"register", "unregister", "announce"},
	"strategy-choice": {"set", "unset"},
}

func nameOf(components ...string) (name packet.Name) {
	for _, component := range components {
		name = name.Append([]byte(component))
	}
	return name
}

// receiveLocalhost treats an application's Interest under /localhost as NFD does. Management has the only route
// there, and ignores a name that it has no handler for.
func (r *router) receiveLocalhost(from *peer, interest *packet.Packet) {
	switch name := interest.Name(); {
	case !name.HasPrefix(managementPrefix):
		interest.Kind = packet.Nack
		interest.Reason = packet.NoRoute
		from.app.stream.Send(interest)
	case isCommand(name):
		r.manage(from, interest)
	}
}

func isCommand(name packet.Name) bool {
	_, module, rest, _ := packet.Next(name[len(managementPrefix):])
	_, verb, _, _ := packet.Next(rest)
	return slices.Contains(commands[string(module)], string(verb))
}

// manage answers a command of NFD's management protocol. Only the lab's owner can reach the socket,
// so signatures are not checked.
func (r *router) manage(from *peer, command *packet.Packet) {
	if len(command.Name()) > maxCommandSize {
		r.forwarder().Counters.Malformed++
		return
	}
	status, text, parameters := r.execute(from, command.Name())
	body := packet.AppendElement(packet.AppendUint(nil, typeStatusCode, status), typeStatusText, []byte(text))
	if parameters != nil {
		body = packet.AppendElement(body, typeParameters, parameters)
	}
	response := &r.apps.response
	response.SetData(command.Name(), command.Key, packet.AppendElement(nil, typeResponse, body))
	response.Kind = packet.Data
	response.Token = command.Token
	from.app.stream.Send(response)
}

func (r *router) execute(from *peer, command packet.Name) (status uint64, text string, parameters []byte) {
	verb, registers := unregisterCommand, command.HasPrefix(registerCommand)
	if registers {
		verb = registerCommand
	} else if !command.HasPrefix(verb) {
		return statusUnsupported, "a cachenet router knows only rib/register and rib/unregister", nil
	}
	faceID := firstFaceID + uint64(from.face)
	request, ok := parseParameters(command[len(verb):])
	switch {
	case !ok:
		return statusMalformed, "malformed ControlParameters", nil
	case request.faceID != 0 && request.faceID != faceID:
		return statusRefused, "an application registers only its own face; see `cachenet lab route`", nil
	}
	parameters = packet.AppendElement(nil, typeName, request.prefix)
	parameters = packet.AppendUint(packet.AppendUint(parameters, typeFaceID, faceID), typeOrigin, request.origin)
	if !registers {
		r.unregister(from.app, request.prefix)
		return statusOK, "OK", parameters
	}
	if err := r.register(from.app, request.prefix); err != nil {
		return statusRefused, err.Error(), nil
	}
	return statusOK, "OK", packet.AppendUint(packet.AppendUint(parameters, typeCost, 0), typeFlags, childInherit)
}

type registration struct {
	prefix         packet.Name
	faceID, origin uint64
}

// parseParameters reads the ControlParameters in the first of components.
func parseParameters(components []byte) (r registration, ok bool) {
	_, component, _, _ := packet.Next(components)
	typ, fields, _, err := packet.Next(component)
	if err != nil || typ != typeParameters {
		return r, false
	}
	for len(fields) > 0 {
		var value []byte
		typ, value, fields, err = packet.Next(fields)
		if err != nil {
			return r, false
		}
		switch typ {
		case typeName:
			r.prefix = value
			ok = isName(value)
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

func (app *appFace) find(prefix packet.Name) int {
	return slices.IndexFunc(app.prefixes, func(own packet.Name) bool { return slices.Equal(own, prefix) })
}

func (r *router) register(app *appFace, prefix packet.Name) error {
	switch {
	case app.find(prefix) >= 0:
		return nil
	case slices.ContainsFunc(reservedPrefixes, prefix.HasPrefix):
		return errors.New("names under /cachenet, /localhost and /localhop are the routers' own; choose another prefix")
	case len(app.prefixes) == maxPrefixes || len(prefix) > maxPrefixSize:
		return fmt.Errorf("a face takes %d prefixes of up to %d bytes; use a shorter one that covers them",
			maxPrefixes, maxPrefixSize)
	}
	app.prefixes = append(app.prefixes, append(packet.Name{}, prefix...))
	r.reportRegistration()
	return nil
}

func (r *router) unregister(app *appFace, prefix packet.Name) (found bool) {
	at := app.find(prefix)
	if at >= 0 {
		app.prefixes = slices.Delete(app.prefixes, at, at+1)
		r.reportRegistration()
	}
	return at >= 0
}

// reportRegistration asks the orchestrator for routes. Only it knows the whole topology.
func (r *router) reportRegistration() {
	r.host.Events = append(r.host.Events, control.Event{Kind: control.Registered, ID: uint32(r.number)})
}

func (r *router) routeToPeer(route *control.PeerRoute) error {
	p := r.peerAt(route.Address)
	switch {
	case p != nil && p.app == nil:
		return fmt.Errorf("%s is a router of the lab; give the address of another forwarder", route.Address)
	case route.Remove:
		if p != nil && r.unregister(p.app, route.Prefix) {
			return nil
		}
		return fmt.Errorf("there is no route for %s to %s", route.Prefix, route.Address)
	case p == nil:
		p = r.addUDPFace(route.Address)
		if p == nil {
			return fmt.Errorf("all %d faces for other software are in use; remove a route or end an application",
				maxAppFaces)
		}
	}
	return r.register(p.app, route.Prefix)
}
