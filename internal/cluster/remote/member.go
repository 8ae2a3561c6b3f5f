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

// member is a node that this controller has claimed. One that is lost and comes back is a new member.
type member struct {
	*candidate
	roster *roster
	token  string
	joined time.Time
	// context ends when the node is lost or released, and with it every call to the node.
	context context.Context
	cancel  context.CancelFunc
	ending  sync.Once
	// hungUp says that the connection ended with no reason known. It is set before the context ends.
	hungUp  atomic.Bool
	uploads uploads
	load    load
	// memoryUsed is from the last heartbeat.
	memoryUsed atomic.Uint64
	vitals

	sending sync.Mutex
	stream  pb.NodeService_ClaimClient
	leaving atomic.Bool
}

func (c *Cluster) claim(ctx context.Context, node *candidate) (_ *member, err error) {
	m := &member{candidate: node, roster: &c.roster, joined: time.Now(), uploads: uploads{numbers: map[input]uint32{}}}
	// The claim outlives an interrupt, after which profiles are still fetched.
	m.context, m.cancel = context.WithCancel(context.WithoutCancel(ctx))
	answering, cancel := context.WithTimeout(ctx, answerWithin)
	defer cancel()
	defer context.AfterFunc(answering, m.cancel)()
	if m.stream, err = m.client.Claim(m.context); err != nil {
		return nil, err
	}
	machine, _ := os.Hostname()
	name := fmt.Sprintf("%s (process %d)", strings.ToValidUTF8(machine, "?"), os.Getpid())
	_ = m.stream.Send(&pb.ClaimRequest{Program: protocol.Program(), Controller: name, Profiled: c.options.Profiled}) // Recv says why it failed
	granted, err := m.stream.Recv()
	if err != nil {
		return nil, err
	}
	m.token = granted.GetClaim()
	go func() { m.lose(protocol.KeepAlive(m.context, m.beat, m.hear)) }()
	go m.watchForSilence()
	return m, nil
}

func (m *member) hear() error {
	beat, err := m.stream.Recv()
	if err == nil {
		m.memoryUsed.Store(beat.GetMemoryUsed())
	}
	return err
}

// watchForSilence counts heartbeats and not seconds, so the time that this process was frozen is not held against the node.
func (m *member) watchForSilence() {
	for missed := time.Duration(0); protocol.Pause(m.context, protocol.Heartbeat); {
		if missed += protocol.Heartbeat; m.watch.heard.Swap(false) {
			missed = 0
		}
		if m.silence.Store(int64(missed)); missed >= protocol.Silence {
			m.lose(protocol.ErrSilent)
		}
	}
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
	m.end(func() {
		stopped := status.Code(cause) == protocol.Stopping
		m.farewell.Store(&farewell{"lost", reason(cause)})
		if away := m.roster.suspensions.recent(); away > 0 && !stopped {
			slog.Warn(fmt.Sprintf("this controller was suspended for %v, so node %s has let it go; connecting again", away.Round(time.Second), m.address))
			return
		}
		why := reason(cause)
		if errors.Is(cause, protocol.ErrSilent) {
			why += "; it is frozen, or the network between it and this machine is cut"
		} else {
			m.hungUp.Store(!stopped)
		}
		slog.Warn(fmt.Sprintf("lost node %s: %s", m.address, why))
		m.roster.noteLoss(m, why)
	})
}

// setAside gives up a node that answers but cannot do its work.
func (m *member) setAside(why string) {
	m.end(func() {
		m.farewell.Store(&farewell{"set aside", why})
		slog.Warn(fmt.Sprintf("node %s is set aside for %v: %s", m.address, m.roster.setAside(m, why), why))
	})
}

func (m *member) end(explain func()) {
	m.ending.Do(func() {
		if !m.leaving.Load() {
			explain()
			m.roster.noteDeparture(m)
		}
		m.cancel()
		m.conn.Close()
	})
}

// judge tells the loss of a node, after which a run is repeated, from a refusal, which would come again.
func (m *member) judge(err error) error {
	switch code := status.Code(err); {
	case code == protocol.CannotStore:
		m.setAside(reason(err))
	case m.isLost() || code == codes.Unavailable || code == codes.FailedPrecondition:
		// The claim is about to end too, and only it says whether the node was told to stop.
		protocol.Pause(m.context, goodbyeWithin)
		m.lose(err)
	default:
		return fmt.Errorf("node %s: %s", m.address, reason(err))
	}
	return errNodeLost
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
