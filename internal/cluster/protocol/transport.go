package protocol

import (
	"context"
	"log/slog"
	"runtime/debug"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/keepalive"
	"google.golang.org/grpc/status"
)

// flowWindow bounds the bytes in flight on a stream. It is fixed, since gRPC's search for a better one
// costs a ping and its answer for each message.
const flowWindow = 4 << 20

// ServerOptions are those of both ports of a node. It drops a peer that is silent, and outlives a panic
// in a call.
func ServerOptions(security credentials.TransportCredentials) []grpc.ServerOption {
	return []grpc.ServerOption{
		grpc.Creds(security), grpc.ConnectionTimeout(Silence),
		grpc.KeepaliveParams(keepalive.ServerParameters{Time: Heartbeat, Timeout: Silence - Heartbeat}),
		grpc.StaticStreamWindowSize(flowWindow), grpc.StaticConnWindowSize(flowWindow),
		grpc.ChainStreamInterceptor(func(server any, stream grpc.ServerStream, _ *grpc.StreamServerInfo, handle grpc.StreamHandler) (err error) {
			defer survive(&err)
			return handle(server, stream)
		}),
		grpc.ChainUnaryInterceptor(func(ctx context.Context, request any, _ *grpc.UnaryServerInfo, handle grpc.UnaryHandler) (_ any, err error) {
			defer survive(&err)
			return handle(ctx, request)
		}),
	}
}

func survive(err *error) {
	if reason := recover(); reason != nil {
		slog.Error("a call panicked", "reason", reason, "stack", string(debug.Stack()))
		*err = status.Errorf(codes.Internal, "the node panicked: %v", reason)
	}
}

// DialOptions are those of a connection to either port.
func DialOptions(security credentials.TransportCredentials) []grpc.DialOption {
	return []grpc.DialOption{
		grpc.WithTransportCredentials(security), grpc.WithNoProxy(),
		grpc.WithStaticStreamWindowSize(flowWindow), grpc.WithStaticConnWindowSize(flowWindow),
	}
}
