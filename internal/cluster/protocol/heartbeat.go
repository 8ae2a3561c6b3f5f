package protocol

import (
	"context"
	"fmt"
	"time"
)

// ErrSilent is the end of a claim whose other side is frozen or cut off.
var ErrSilent = fmt.Errorf("it was silent for %v", Silence)

// KeepAlive trades heartbeats until that fails, the other side falls silent or the context ends, and
// says which. The caller must then end the stream, which frees send and receive.
func KeepAlive(ctx context.Context, send, receive func() error) error {
	ctx, stop := context.WithCancelCause(ctx)
	silence := time.AfterFunc(Silence, func() { stop(ErrSilent) })
	defer silence.Stop()
	go func() {
		for {
			if err := receive(); err != nil {
				stop(err)
				return
			}
			silence.Reset(Silence)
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
