package forwarding

import (
	"testing"

	"github.com/ndnemu/ndnemu/caching"
)

func ofChunk(packet *Packet, chunk int) *Packet {
	packet.Name = caching.ChunkName(0, packet.Name.Content(), chunk)
	return packet
}

func TestMultipathRacesAFileAndKeepsTheFirstToAnswer(t *testing.T) {
	b := newBench(t)
	b.router.AddRoute(0, 8, 9)
	b.router.UseMultipath()
	b.expect(0, 1, ofChunk(b.interest(1), 0), Forwarded, 8, 9)
	b.expect(1, 1, ofChunk(b.interest(1), 1), Forwarded, 8, 9)
	b.expect(2, 9, ofChunk(b.data(1), 0), Satisfied, 1)
	b.expect(3, 8, ofChunk(b.data(1), 0), Unsolicited)
	b.expect(4, 8, ofChunk(b.data(1), 1), Satisfied, 1)
	b.expect(5, 2, ofChunk(b.interest(1), 2), Forwarded, 9)
	b.expect(6, 2, ofChunk(b.interest(2), 0), Forwarded, 8, 9)

	b.expect(7, 2, ofChunk(b.retransmission(1), 2), Forwarded, 8, 9)
	b.expect(8, 8, ofChunk(b.data(1), 2), Satisfied, 2)
	b.expect(9, 2, ofChunk(b.interest(1), 3), Forwarded, 8)
}

func TestMultipathAnswersBothCopiesOfAnInterest(t *testing.T) {
	b := newBench(t)
	b.router.UseMultipath()
	interest := b.interest(1)
	copied := *interest
	b.expect(0, 1, interest, Forwarded, upstream)
	b.expect(0, 2, &copied, Aggregated)
	b.expect(1, upstream, b.data(1), Satisfied, 1, 2)
}
