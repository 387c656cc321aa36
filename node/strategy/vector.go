package strategy

import "encoding/binary"

// vectorKind says what a vector of DPC or EMC is for.
type vectorKind byte

const (
	vectorUp    vectorKind = iota // requests, for the head above to add to its own
	vectorDown                    // the items that no cluster above has taken
	vectorMarks                   // the items that a member is to keep
	vectorKinds
)

// demand is a row of a Request Vector.
type demand struct {
	key   Key
	count uint64
}

// vectorHead begins each packet of a vector, so that a packet is of use without the others.
// On the wire: kind and last as a byte each, number as a varint, then rows of an 8-byte key and a varint count.
type vectorHead struct {
	kind vectorKind
	last bool
	// number is, going up, how many items the sender and the clusters below it can place on one path.
	// Going down it is the round of placement.
	number uint64
}

const (
	keySize         = 8
	vectorFixedSize = 2
	// A larger count is refused, so that sums cannot overflow.
	mostCount = 1 << 48
)

// appendVector encodes as many of rows as a message holds, and returns the others.
func appendVector(message []byte, kind vectorKind, number uint64, rows []demand) (_ []byte, rest []demand) {
	message = binary.AppendUvarint(append(message, byte(kind), 0), number)
	for ; len(rows) > 0 && len(message)+keySize+binary.MaxVarintLen64 <= MaxMessage; rows = rows[1:] {
		message = binary.BigEndian.AppendUint64(message, uint64(rows[0].key))
		message = binary.AppendUvarint(message, min(rows[0].count, mostCount))
	}
	if len(rows) == 0 {
		message[1] = 1
	}
	return message, rows
}

// parseVector appends the rows of one message to rows.
func parseVector(message []byte, rows []demand) (head vectorHead, _ []demand, ok bool) {
	if len(message) < vectorFixedSize || vectorKind(message[0]) >= vectorKinds || message[1] > 1 {
		return head, rows, false
	}
	number, size := binary.Uvarint(message[vectorFixedSize:])
	if size <= 0 {
		return head, rows, false
	}
	head = vectorHead{vectorKind(message[0]), message[1] == 1, number}
	for message = message[vectorFixedSize+size:]; len(message) > keySize; message = message[keySize+size:] {
		var count uint64
		count, size = binary.Uvarint(message[keySize:])
		if size <= 0 || count > mostCount {
			return head, rows, false
		}
		rows = append(rows, demand{Key(binary.BigEndian.Uint64(message)), count})
	}
	return head, rows, len(message) == 0
}
