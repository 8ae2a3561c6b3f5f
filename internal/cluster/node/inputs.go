package node

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"io/fs"
	"log/slog"
	"os"
	"path/filepath"
	"sync"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/ndnemu/ndnemu/internal/base/scratch"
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

// input is a graph, or a spool with its folder.
type input struct {
	graph  *topologies.Graph
	spool  *trace.Spool
	folder *scratch.Folder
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
			_ = each.folder.Remove() // a later node clears what is left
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
		received, err = receiveSpool(stream, header.GetSize())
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

func receiveSpool(stream pb.NodeService_UploadServer, size uint64) (in input, err error) {
	if in.folder, err = scratch.New("inputs"); err != nil {
		return input{}, cannotStore(err)
	}
	path := filepath.Join(in.folder.Path, "trace")
	defer func() {
		// Where an open file can be removed, even a node that is killed leaves nothing behind.
		if err != nil || os.Remove(path) == nil {
			_ = in.folder.Remove() // a later node clears what is left
		}
	}()
	file, err := os.Create(path)
	if err != nil {
		return in, cannotStore(err)
	}
	err = receive(stream, size, file)
	if err = cmp.Or(err, file.Close()); err != nil {
		if _, onDisk := errors.AsType[*fs.PathError](err); onDisk {
			err = cannotStore(err)
		}
		return in, err
	}
	if in.spool, err = trace.Open(path); err != nil {
		return in, refusal("%v", err)
	}
	return in, nil
}

func cannotStore(err error) error {
	slog.Error("cannot store a trace", "error", err)
	return status.Errorf(protocol.CannotStore, "it cannot store a trace (%s); free its disk, or give it another TMPDIR", text(err))
}
