package protocol

import (
	"bytes"
	"encoding/gob"

	"github.com/ndnemu/ndnemu/internal/output/metrics"
	pb "github.com/ndnemu/ndnemu/proto/ndnemu/cluster/v1"
)

// ChunkSize is the most bytes of a large value that go in one message.
const ChunkSize = 256 << 10

// Result is what a node made of its part of a run.
type Result struct {
	Totals *metrics.Totals
	Usage  metrics.Usage
}

// Encode writes a value as gob, which carries whatever exported fields its type has. That is sound
// because both ends are built from the same code.
func Encode[T any](value T) ([]byte, error) {
	var buffer bytes.Buffer
	err := gob.NewEncoder(&buffer).Encode(value)
	return buffer.Bytes(), err
}

// Decode reads what Encode wrote.
func Decode[T any](data []byte) (value T, err error) {
	err = gob.NewDecoder(bytes.NewReader(data)).Decode(&value)
	return value, err
}

// SendChunks encodes a value of any size, and sends it piece by piece.
func SendChunks[T any](value T, send func(*pb.Chunk) error) error {
	data, err := Encode(value)
	for err == nil && len(data) > 0 {
		size := min(len(data), ChunkSize)
		err = send(&pb.Chunk{Data: data[:size], Last: size == len(data)})
		data = data[size:]
	}
	return err
}
