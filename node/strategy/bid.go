package strategy

// The fields with which routers bid to cache a content.
const (
	bidHighest = iota
	bidHops    // from the highest bidder to the router that receives the packet
)

// bid records this router's gain in an Interest, if it is the highest so far.
// Only a positive gain counts, and a tie goes to the router nearer the consumer.
func bid(fields *Fields, gain float64) {
	if gain > fields.Float(bidHighest) {
		fields.SetFloat(bidHighest, gain)
		fields[bidHops] = 1
	} else if fields[bidHops] > 0 {
		fields[bidHops]++
	}
}

// hopsToWinner counts the Data's hops down, and says how far ahead the highest bidder is: 0 if it is
// this router. It reports false if there is none ahead, as on the branch of an Interest that joined another.
func hopsToWinner(data *Data) (hops int, ahead bool) {
	fields := data.Fields
	if fields[bidHops] == 0 || fields[bidHops] != data.Asked[bidHops] || fields[bidHighest] != data.Asked[bidHighest] {
		fields[bidHops] = 0
		return 0, false
	}
	fields[bidHops]--
	return int(fields[bidHops]), true
}
