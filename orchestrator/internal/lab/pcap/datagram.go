package pcap

import (
	"encoding/binary"
	"net/netip"
)

const (
	typeIPv4     = 0x0800
	ipHeader     = 20
	udpHeader    = 8
	dontFragment = 0x4000
	defaultTTL   = 64
	protocolUDP  = 17
)

// Datagram returns the frame in which a real link would carry a payload, from and to one UDP port.
func Datagram(from, to netip.Addr, port uint16, payload []byte) []byte {
	put := binary.BigEndian.AppendUint16
	frame := append([]byte{0x02, 0}, to.AsSlice()...)
	frame = put(append(append(frame, 0x02, 0), from.AsSlice()...), typeIPv4)

	ip := put([]byte{0x40 | ipHeader/4, 0}, uint16(ipHeader+udpHeader+len(payload)))
	ip = append(put(put(ip, 0), dontFragment), defaultTTL, protocolUDP)
	checksumAt := len(ip)
	ip = append(append(put(ip, 0), from.AsSlice()...), to.AsSlice()...)
	binary.BigEndian.PutUint16(ip[checksumAt:], checksum(ip))

	const noChecksum = 0
	udp := put(put(put(put(nil, port), port), uint16(udpHeader+len(payload))), noChecksum)
	return append(append(append(frame, ip...), udp...), payload...)
}

// checksum is that of RFC 1071.
func checksum(header []byte) uint16 {
	var sum uint32
	for ; len(header) > 0; header = header[2:] {
		sum += uint32(binary.BigEndian.Uint16(header))
		sum = sum&0xffff + sum>>16
	}
	return ^uint16(sum)
}
