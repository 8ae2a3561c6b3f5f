# Any image with Go, sh, mkdir and CA certificates will do as the builder.
ARG BUILDER=golang:1.26

FROM ${BUILDER} AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
ARG VERSION
RUN CGO_ENABLED=0 go build -trimpath \
      -ldflags "-s -w -X github.com/ndnemu/ndnemu/internal/version.release=${VERSION}" \
      -o /out/usr/local/bin/ ./cmd/ndnemu ./cmd/ndnemu-node \
 && mkdir -m 1777 /out/tmp /out/results

FROM scratch
# For a Consul or Pyroscope behind HTTPS.
COPY --from=build /etc/ssl/certs/ca-certificates.crt /etc/ssl/certs/
COPY --from=build /out/ /
ENV PATH=/usr/local/bin
USER 65532:65532
ENTRYPOINT ["ndnemu"]
CMD ["--help"]
