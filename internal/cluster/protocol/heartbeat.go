package protocol

import (
	"context"
	"fmt"
	"time"

	"google.golang.org/grpc/codes"
)

// ErrSilent is the end of a claim or a link whose other side is frozen or cut off.
var ErrSilent = fmt.Errorf("it was silent for %v", Silence)

// The statuses by which a node says that it cannot go on, through no fault of a run.
const (
	Stopping    = codes.Aborted
	CannotStore = codes.DataLoss
)

// KeepAlive trades heartbeats until receiving fails or the context ends, and says which. The caller must then end
// the stream, which frees send and receive.
//
// It does not judge silence, since on a slow link a heartbeat can wait long behind an upload. Both ends go by any
// bytes that arrive on the connection: the node through ServerOptions, and the controller by its own count.
func KeepAlive(ctx context.Context, send, receive func() error) error {
	ctx, stop := context.WithCancelCause(ctx)
	go func() {
		for {
			if err := receive(); err != nil {
				stop(err)
				return
			}
		}
	}()
	go func() {
		// Why a send failed is for receive to say.
		for send() == nil && Pause(ctx, Heartbeat) {
			continue
		}
	}()
	<-ctx.Done()
	return context.Cause(ctx)
}

// Pause waits, and gives false as soon as the context ends.
func Pause(ctx context.Context, duration time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(duration):
		return true
	}
}
