package remote

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"sync"

	"github.com/ndnemu/ndnemu/internal/cluster/protocol"
	"github.com/ndnemu/ndnemu/internal/input/trace"
	"github.com/ndnemu/ndnemu/internal/model/plan"
	pb "github.com/ndnemu/ndnemu/proto/ndnemu/cluster/v1"
	"github.com/ndnemu/ndnemu/topologies"
)

// uploads has the node's numbers for the inputs that it holds, so that a sweep sends each once.
type uploads struct {
	mutex   sync.Mutex
	numbers map[input]uint32
}

// input has one of the two.
type input struct {
	graph *topologies.Graph
	spool *trace.Spool
}

// provide makes sure that the node has a plan's inputs, and names them in prepare.
func (m *member) provide(ctx context.Context, inputs plan.Inputs, prepare *pb.Prepare) (err error) {
	if inputs.Graph != nil {
		if prepare.Graph, err = m.numberOf(ctx, input{graph: inputs.Graph}); err != nil {
			return err
		}
	}
	prepare.Traces = map[uint32]uint32{}
	for group, spool := range inputs.Traces {
		if prepare.Traces[uint32(group)], err = m.numberOf(ctx, input{spool: spool}); err != nil {
			return err
		}
	}
	return nil
}

func (m *member) numberOf(ctx context.Context, in input) (number uint32, err error) {
	m.uploads.mutex.Lock()
	defer m.uploads.mutex.Unlock()
	if number = m.uploads.numbers[in]; number != 0 {
		return number, nil
	}
	if in.graph != nil {
		number, err = m.uploadGraph(ctx, in.graph)
	} else {
		number, err = m.uploadSpool(ctx, in.spool)
	}
	m.uploads.numbers[in] = number
	return number, err
}

func (m *member) uploadGraph(ctx context.Context, graph *topologies.Graph) (uint32, error) {
	data, err := protocol.Encode(graph)
	if err != nil {
		return 0, err
	}
	return m.upload(ctx, pb.InputKind_INPUT_KIND_GRAPH, int64(len(data)), bytes.NewReader(data))
}

func (m *member) uploadSpool(ctx context.Context, spool *trace.Spool) (uint32, error) {
	file, err := os.Open(spool.Path())
	if err != nil {
		return 0, err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return 0, err
	}
	return m.upload(ctx, pb.InputKind_INPUT_KIND_TRACE, info.Size(), file)
}

func (m *member) upload(ctx context.Context, kind pb.InputKind, size int64, from io.Reader) (uint32, error) {
	stream, err := m.client.Upload(ctx)
	if err != nil {
		return 0, err
	}
	err = stream.Send(&pb.UploadRequest{Claim: m.token, Kind: kind, Size: uint64(size)})
	for ; err == nil && size > 0; size -= protocol.ChunkSize {
		chunk := make([]byte, min(size, protocol.ChunkSize))
		if _, err := io.ReadFull(from, chunk); err != nil {
			return 0, err
		}
		err = stream.Send(&pb.UploadRequest{Chunk: chunk})
	}
	// After io.EOF, the answer says why the node stopped reading.
	if err != nil && !errors.Is(err, io.EOF) {
		return 0, err
	}
	response, err := stream.CloseAndRecv()
	return response.GetInput(), err
}
