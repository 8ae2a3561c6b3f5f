package remote

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/ndnemu/ndnemu/internal/cluster/protocol"
	"github.com/ndnemu/ndnemu/internal/output/observe"
	pb "github.com/ndnemu/ndnemu/proto/ndnemu/cluster/v1"
)

// goodbyeWithin is how long the controller waits for a node to confirm that it is free.
const goodbyeWithin = 2 * time.Second

var errNodeLost = errors.New("the node was lost")

// member is a node that this controller has claimed.
type member struct {
	*candidate
	token string
	// context ends when the node is lost or released, and with it every call to the node.
	context context.Context
	cancel  context.CancelFunc
	ending  sync.Once
	uploads uploads

	sending sync.Mutex
	stream  pb.NodeService_ClaimClient
	leaving atomic.Bool
}

func claim(ctx context.Context, c *candidate, profiled bool) (_ *member, err error) {
	m := &member{candidate: c, uploads: uploads{numbers: map[input]uint32{}}}
	// The claim outlives an interrupt, after which profiles are still fetched.
	m.context, m.cancel = context.WithCancel(context.WithoutCancel(ctx))
	answering, cancel := context.WithTimeout(ctx, answerWithin)
	defer cancel()
	defer context.AfterFunc(answering, m.cancel)()
	if m.stream, err = c.client.Claim(m.context); err != nil {
		return nil, err
	}
	machine, _ := os.Hostname()
	name := fmt.Sprintf("%s (process %d)", strings.ToValidUTF8(machine, "?"), os.Getpid())
	_ = m.stream.Send(&pb.ClaimRequest{Program: protocol.Program(), Controller: name, Profiled: profiled}) // Recv says why it failed
	granted, err := m.stream.Recv()
	if err != nil {
		return nil, err
	}
	m.token = granted.GetClaim()
	go func() {
		m.lose(protocol.KeepAlive(m.context, m.beat, func() error { _, err := m.stream.Recv(); return err }))
	}()
	return m, nil
}

func (m *member) beat() error {
	m.sending.Lock()
	defer m.sending.Unlock()
	if m.leaving.Load() {
		return context.Canceled
	}
	return m.stream.Send(new(pb.ClaimRequest))
}

func (m *member) isLost() bool { return m.context.Err() != nil }

// lose gives the node up, and says so unless it is being released.
func (m *member) lose(cause error) {
	m.ending.Do(func() {
		if !m.leaving.Load() {
			slog.Warn(fmt.Sprintf("lost node %s: %s", m.address, reason(cause)))
		}
		m.cancel()
		m.conn.Close()
	})
}

// judge tells the loss of a node, after which a run is repeated, from a refusal, which would come again.
func (m *member) judge(err error) error {
	if code := status.Code(err); m.isLost() || code == codes.Unavailable || code == codes.FailedPrecondition {
		m.lose(err)
		return errNodeLost
	}
	return fmt.Errorf("node %s: %s", m.address, reason(err))
}

// releaseAll returns once the nodes are free for the next controller.
func releaseAll(members []*member) {
	var group sync.WaitGroup
	for _, m := range members {
		group.Go(func() {
			m.leaving.Store(true)
			impatience := time.AfterFunc(goodbyeWithin, m.cancel)
			defer impatience.Stop()
			m.sending.Lock()
			_ = m.stream.CloseSend() // it never fails
			m.sending.Unlock()
			<-m.context.Done()
			m.lose(nil)
		})
	}
	group.Wait()
}

func (m *member) profile(ctx context.Context) (observe.Profile, error) {
	if m.isLost() {
		return observe.Profile{}, errNodeLost
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	stream, err := m.client.Profiles(ctx, &pb.ProfilesRequest{Claim: m.token})
	var data []byte
	var response *pb.ProfilesResponse
	for err == nil && !response.GetChunk().GetLast() {
		response, err = stream.Recv()
		data = append(data, response.GetChunk().GetData()...)
	}
	if err != nil {
		return observe.Profile{}, err
	}
	return protocol.Decode[observe.Profile](data)
}
