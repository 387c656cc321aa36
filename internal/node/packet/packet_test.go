package packet

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"os"
	"reflect"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"
)

// captured returns frames that the NDNd forwarder and its tools sent.
func captured(t testing.TB) map[string][][]byte {
	var inHex map[string][]string
	text, err := os.ReadFile("testdata/ndn-packets.json")
	if err = errors.Join(err, json.Unmarshal(text, &inHex)); err != nil {
		t.Fatal(err)
	}
	frames := map[string][][]byte{}
	for name, list := range inHex {
		for _, frame := range list {
			frames[name] = append(frames[name], fromHex(t, frame))
		}
	}
	return frames
}

func fromHex(t testing.TB, text string) []byte {
	b, err := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
	if err != nil {
		t.Fatal(err)
	}
	return b
}

func decodeAll(t *testing.T, frames ...[]byte) (p Packet) {
	t.Helper()
	var d Decoder
	for _, frame := range frames {
		if rest, err := d.Decode(&p, frame); err != nil || len(rest) > 0 {
			t.Fatalf("%v, with %d bytes left", err, len(rest))
		}
	}
	return p
}

func TestDecodesWhatNDNdSends(t *testing.T) {
	type seen struct {
		kind           Kind
		name           string
		period         time.Duration
		nonce          uint32
		content, token int
		prefix, fresh  bool
	}
	want := map[string]seen{
		"ping-interest": {
			kind: Interest, name: "/out/ping/seq=5474820253734216924",
			period: 300 * time.Millisecond, nonce: 0xcdded19c, token: 6,
		},
		"cat-discovery-interest": {
			kind: Interest, name: "/out/file/32=metadata",
			period: time.Second, nonce: 0xa16c1a8e, token: 6, prefix: true, fresh: true,
		},
		"ping-data": {kind: Data, name: "/srv/ping/1"},
		"segment-data-in-fragments": {
			kind: Data, name: "/obj/v=1797625911619141/seg=0",
			period: 4 * time.Second, content: 3000,
		},
		"prefix-registration": {
			kind: Interest, name: "/localhost/nfd/rib/register/",
			period: time.Second, nonce: 0x6524d774, fresh: true,
		},
	}
	for name, frames := range captured(t) {
		p := decodeAll(t, frames...)
		got := seen{
			kind: p.Kind, name: p.Name().String(), period: p.Period, nonce: p.Nonce,
			content: len(p.Content()), token: int(p.Token.size), prefix: p.CanBePrefix, fresh: p.MustBeFresh,
		}
		if name == "prefix-registration" {
			got.name = got.name[:len(want[name].name)]
		}
		if got != want[name] {
			t.Errorf("%s:\n got %+v\nwant %+v", name, got, want[name])
		}
	}
}

func TestJoinsFragmentsInAnyOrder(t *testing.T) {
	f := captured(t)["segment-data-in-fragments"]
	if p := decodeAll(t, f[2], f[0], f[0]); p.Kind != Fragment {
		t.Fatalf("kind %d before the last fragment", p.Kind)
	}
	p := decodeAll(t, f[2], f[0], f[0], f[1])
	if !bytes.Equal(p.Content(), bytes.Repeat([]byte("0123456789"), 300)) {
		t.Errorf("content %q", p.Content())
	}
}

func TestEncodesAsTheSpecificationSays(t *testing.T) {
	name := Name{}.Append([]byte("a"))
	p := Packet{Kind: Nack, Reason: NoRoute}
	p.SetInterest(name, name.Key(), 0x01020304, 2*time.Second)
	want := fromHex(t, "641c fd032005 fd03210196 5011 050f 0703080161 0a0401020304 0c0207d0")
	if got := p.AppendPlainFrame(nil); !bytes.Equal(got, want) {
		t.Errorf("Nack\n got %x\nwant %x", got, want)
	}
	signed := fromHex(t, "0703080161 15026869 16031b0100")
	digest := sha256.Sum256(signed)
	p.SetData(name, name.Key(), []byte("hi"))
	if want := bytes.Join([][]byte{{6, 48}, signed, {23, 32}, digest[:]}, nil); !bytes.Equal(p.Wire, want) {
		t.Errorf("Data\n got %x\nwant %x", p.Wire, want)
	}
}

func TestRefusesMalformedFrames(t *testing.T) {
	const interest = "0505 0703080161"
	for why, frame := range map[string]string{
		"cut short":                  "0505 07030801",
		"no name":                    "0506 0a0401020304",
		"empty name":                 "0502 0700",
		"component overruns":         "0505 0703080561",
		"short nonce":                "0508 0703080161 0a0101",
		"unknown critical element":   "0507 0703080161 0100",
		"unsigned Data":              "0605 0703080161",
		"header field 901":           "640d fd038500 5007" + interest,
		"field after the fragment":   "640d 5007" + interest + "fd038400",
		"fragment beyond its count":  "6412 510101 520102 530102 5007" + interest,
		"fragment without sequence":  "640f 520100 530102 5007" + interest,
		"length beyond any datagram": "05ff ffffffffffffffff",
		"neither Interest nor Data":  "0905 0703080161",
	} {
		var p Packet
		if _, err := new(Decoder).Decode(&p, fromHex(t, frame)); err == nil {
			t.Errorf("%s: accepted", why)
		}
	}
	if p := decodeAll(t, fromHex(t, "640d fd03bc00 5007"+interest)); p.Kind != Interest {
		t.Error("header field 956 must be skipped")
	}
}

func TestFramesSurviveTheWire(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var name Name
		for _, component := range rapid.SliceOfN(rapid.SliceOfN(rapid.Byte(), 0, 300), 1, 3).Draw(t, "name") {
			name = name.Append(component)
		}
		if again, err := ParseName(name.String()); err != nil || !bytes.Equal(again, name) {
			t.Fatalf("%s reads back as %s (%v)", name, again, err)
		}
		sent := Packet{Kind: Interest, Header: rapid.Make[Header]().Draw(t, "header")}
		sent.Token.SetSlot(7, 9)
		sent.SetInterest(name, name.Key(), 5, time.Second)
		if size := rapid.IntRange(-2000, 7000).Draw(t, "payload"); size >= 0 {
			sent.Kind = Data
			sent.SetElidedData(name, name.Key(), nil, size)
			elided := sent.FrameSize()
			sent.SetData(name, name.Key(), make([]byte, size))
			if sent.FrameSize() != elided {
				t.Fatalf("elided Data counts as %d bytes, and real Data as %d", elided, sent.FrameSize())
			}
		}
		// One field holds either time, and 48 bits the delay.
		sent.Time = max(0, sent.Time)
		sent.Due = max(0, sent.Due)
		sent.Delay &= 1<<48 - 1
		if sent.Due > 0 {
			sent.Time = 0
		}
		sent.Size, sent.Expires = rapid.Uint32().Draw(t, "size"), time.Duration(rapid.Int64Min(0).Draw(t, "expires"))
		frame := sent.AppendFrame(nil)
		var got Packet
		_, err := new(Decoder).Decode(&got, frame)
		sameFrame := got.Header == sent.Header && got.Token == sent.Token && got.Kind == sent.Kind
		sameBody := got.Size == sent.Size && got.Expires == sent.Expires && got.Key == sent.Key
		sameBytes := bytes.Equal(got.Wire, sent.Wire) && bytes.Equal(got.Content(), sent.Content())
		if err != nil || len(frame) != sent.FrameSize() || !sameFrame || !sameBody || !sameBytes {
			t.Fatalf("%v:\n got %+v\nsent %+v", err, got, sent)
		}
	})
}

func FuzzDecode(f *testing.F) {
	for _, frames := range captured(f) {
		f.Add(bytes.Join(frames, nil))
	}
	f.Fuzz(func(t *testing.T, datagram []byte) {
		var d Decoder
		for len(datagram) > 0 {
			var p, again Packet
			var err error
			datagram, err = d.Decode(&p, datagram)
			if err != nil || p.Kind == Idle || p.Kind == Fragment {
				continue
			}
			_, _ = p.Name().String(), p.Content()
			p.SetHopLimit(1)
			if key := p.Key; p.Kind == Interest && !p.HasNonce() && p.AddNonce(7) && (p.Nonce != 7 || p.Key != key) {
				t.Fatalf("with a nonce it became %x", p.Wire)
			} else if len(p.Wire) > MaxPacket {
				t.Fatalf("it grew to %d bytes", len(p.Wire))
			}
			_, err = new(Decoder).Decode(&again, p.AppendFrame(nil))
			if err != nil || again.Key != p.Key || again.Header != p.Header {
				t.Fatalf("what was accepted cannot be forwarded: %v", err)
			}
		}
	})
}

func FuzzParseName(f *testing.F) {
	f.Add("ndn:/a/%2F/.../seg=3/32=x")
	f.Add("/t=1/seq=2/off=3/58=%00%01/params-sha256=" + strings.Repeat("A7", 32))
	f.Fuzz(func(t *testing.T, uri string) {
		name, err := ParseName(uri)
		if err != nil {
			return
		}
		if again, err := ParseName(name.String()); err != nil || !bytes.Equal(again, name) {
			t.Fatalf("%s reads back as %s (%v)", name, again, err)
		}
	})
}

func TestANonceGoesWhereTheSpecificationPutsIt(t *testing.T) {
	const selectors = "0703080161 2100 1200 1e05070308016e"
	padding := "24f5" + strings.Repeat("00", 245)
	for without, with := range map[string]string{
		"0505 0703080161": "050b 0703080161 0a0401020304",
		"0519" + selectors + "0c0164 220109 2401ff": "051f" + selectors + "0a0401020304 0c0164 220109 2401ff",
		"05fc 0703080161" + padding:                 "05fd0102 0703080161 0a0401020304" + padding,
	} {
		p, want := decodeAll(t, fromHex(t, without)), decodeAll(t, fromHex(t, with))
		if p.HasNonce() || !p.AddNonce(0x01020304) || !reflect.DeepEqual(p, want) {
			t.Errorf("\n got %+v\nwant %+v", p, want)
		}
	}
	elements := AppendElement(fromHex(t, "0703080161"), 36, make([]byte, MaxPacket-13))
	largest := decodeAll(t, AppendElement(nil, typeInterest, elements))
	if len(largest.Wire) != MaxPacket || largest.AddNonce(1) {
		t.Errorf("an Interest of %d bytes took a nonce", len(largest.Wire))
	}
}

func TestReadsCachePolicy(t *testing.T) {
	const data = "500e 060c 0703080161 16031b0100 1700"
	if p := decodeAll(t, fromHex(t, "6419 fd033405 fd03350101"+data)); p.Kind != Data || !p.AsksNoCache {
		t.Errorf("got %+v", p)
	}
	if _, err := new(Decoder).Decode(new(Packet), fromHex(t, "6419 fd033405 fd03350102"+data)); err == nil {
		t.Error("accepted an unknown policy, which NFD drops")
	}
}

func TestNoPlainFrameIsLargerThanAPacket(t *testing.T) {
	name := Name{}.Append([]byte("a"))
	for size := MaxPacket - 60; size <= MaxPacket; size++ {
		for _, tokenSize := range []uint8{0, shortTokenSize, maxTokenSize} {
			p := Packet{Kind: Data, Token: Token{size: tokenSize}}
			p.SetData(name, name.Key(), make([]byte, size-52))
			frame := p.AppendPlainFrame(nil)
			got := decodeAll(t, frame)
			fits := size+8+2+int(tokenSize) <= MaxPacket
			intact := len(p.Wire) == size && bytes.Equal(got.Wire, p.Wire)
			if !intact || len(frame) > MaxPacket || fits && got.Token != p.Token {
				t.Fatalf("Data of %d bytes with a token of %d left as %d, with a token of %d",
					len(p.Wire), tokenSize, len(frame), got.Token.size)
			}
		}
	}
	nack := Packet{Kind: Nack, Body: Body{Wire: make([]byte, MaxPacket-10)}}
	if frame := nack.AppendPlainFrame(nil); len(frame) > 0 {
		t.Errorf("a Nack left as %d bytes", len(frame))
	}
}
