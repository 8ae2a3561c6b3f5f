package node

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"os"
	"sync"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/ndnemu/ndnemu/internal/cluster/protocol"
	"github.com/ndnemu/ndnemu/internal/input/trace"
	pb "github.com/ndnemu/ndnemu/proto/ndnemu/cluster/v1"
	"github.com/ndnemu/ndnemu/topologies"
)

// inputs are what a controller has uploaded. It knows them by number, never by path.
type inputs struct {
	mutex sync.Mutex
	all   []input
}

// input has one of the two.
type input struct {
	graph *topologies.Graph
	spool *trace.Spool
}

func (in *inputs) add(next input) uint32 {
	in.mutex.Lock()
	defer in.mutex.Unlock()
	in.all = append(in.all, next)
	return uint32(len(in.all))
}

// get gives an empty input for an unknown number.
func (in *inputs) get(number uint32) input {
	in.mutex.Lock()
	defer in.mutex.Unlock()
	if number == 0 || uint64(number) > uint64(len(in.all)) {
		return input{}
	}
	return in.all[number-1]
}

func (in *inputs) close() {
	for _, each := range in.all {
		if each.spool != nil {
			each.spool.Close()
			os.Remove(each.spool.Path())
		}
	}
	in.all = nil
}

// Upload takes one input.
func (n *Node) Upload(stream pb.NodeService_UploadServer) error {
	header, err := stream.Recv()
	if err != nil {
		return err
	}
	c, _, leave, err := n.enter(stream.Context(), header.GetClaim())
	if err != nil {
		return err
	}
	defer leave()
	var received input
	switch header.GetKind() {
	case pb.InputKind_INPUT_KIND_GRAPH:
		received.graph, err = receiveGraph(stream, header.GetSize())
	case pb.InputKind_INPUT_KIND_TRACE:
		received.spool, err = receiveSpool(stream, header.GetSize())
	default:
		err = refusal("an input of unknown kind")
	}
	if err != nil {
		return err
	}
	return stream.SendAndClose(&pb.UploadResponse{Input: c.inputs.add(received)})
}

func refusal(format string, args ...any) error {
	return status.Errorf(codes.InvalidArgument, "refused "+format, args...)
}

func receive(stream pb.NodeService_UploadServer, size uint64, into io.Writer) error {
	for {
		request, err := stream.Recv()
		ended, chunk := errors.Is(err, io.EOF), request.GetChunk()
		switch {
		case ended && size == 0:
			return nil
		case ended || uint64(len(chunk)) > size:
			return refusal("an input that is not of its stated size")
		case err != nil:
			return err
		}
		size -= uint64(len(chunk))
		if _, err := into.Write(chunk); err != nil {
			return err
		}
	}
}

func receiveGraph(stream pb.NodeService_UploadServer, size uint64) (*topologies.Graph, error) {
	if size > protocol.MaxGraph {
		return nil, refusal("a topology of %d bytes; the limit is %d", size, protocol.MaxGraph)
	}
	var data bytes.Buffer
	if err := receive(stream, size, &data); err != nil {
		return nil, err
	}
	graph, err := protocol.Decode[*topologies.Graph](data.Bytes())
	if err != nil {
		return nil, refusal("a damaged topology: %v", err)
	}
	routers := len(graph.Routers)
	if routers > topologies.MaxRouters {
		return nil, refusal("a topology of %d routers; the limit is %d", routers, topologies.MaxRouters)
	}
	for _, link := range graph.Links {
		if link.A == link.B || min(link.A, link.B) < 0 || int(max(link.A, link.B)) >= routers {
			return nil, refusal("a topology with a link from router %d to router %d", link.A, link.B)
		}
	}
	return graph, nil
}

func receiveSpool(stream pb.NodeService_UploadServer, size uint64) (*trace.Spool, error) {
	file, err := os.CreateTemp("", "ndnemu-trace-")
	if err != nil {
		return nil, err
	}
	// Where an open file can be removed, even a node that is killed leaves nothing behind.
	defer os.Remove(file.Name())
	err = receive(stream, size, file)
	if closeErr := file.Close(); err != nil || closeErr != nil {
		return nil, cmp.Or(err, closeErr)
	}
	spool, err := trace.Open(file.Name())
	if err != nil {
		return nil, refusal("%v", err)
	}
	return spool, nil
}
