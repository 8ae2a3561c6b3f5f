VERSION   ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
PLATFORMS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64
DIST      ?= dist
IMAGE     ?= ndnemu
BUILDER   ?= golang:1.26
TRIALS    ?= 1000
SEED      ?= 1
PARALLEL  ?= 16

PROGRAMS := ./cmd/ndnemu ./cmd/ndnemu-node
FLAGS    := -trimpath -ldflags '-s -w -X github.com/ndnemu/ndnemu/internal/version.release=$(VERSION)'
SHA256   := $(if $(shell command -v sha256sum),sha256sum,shasum -a 256)

.PHONY: build install dist image test test-faults test-deploy lint bench readme

# Both programs, in bin/.
build:
	CGO_ENABLED=0 go build $(FLAGS) -o bin/ $(PROGRAMS)

# Both programs, in PREFIX/bin, or without PREFIX where go install puts programs.
install:
ifdef PREFIX
	CGO_ENABLED=0 go build $(FLAGS) -o "$(DESTDIR)$(PREFIX)/bin/" $(PROGRAMS)
else
	CGO_ENABLED=0 go install $(FLAGS) $(PROGRAMS)
	@dir=$$(go env GOBIN); dir=$${dir:-$$(go env GOPATH)/bin}; echo "ndnemu and ndnemu-node are in $$dir"; \
	case ":$$PATH:" in *":$$dir:"*) ;; *) echo "Add that folder to your PATH." ;; esac
endif

# An archive for each of PLATFORMS, and their checksums, in DIST.
dist:
	@set -e; mkdir -p "$(DIST)"; out=$$(cd "$(DIST)" && pwd); stage=$$(mktemp -d); trap 'rm -rf "$$stage"' EXIT; \
	for platform in $(PLATFORMS); do \
		os=$${platform%/*}; arch=$${platform#*/}; name=ndnemu-$(subst /,-,$(VERSION))-$$os-$$arch; echo "$$name"; \
		CGO_ENABLED=0 GOOS=$$os GOARCH=$$arch go build $(FLAGS) -o "$$stage/$$name/" $(PROGRAMS); \
		cp -R LICENSE $(wildcard README.md CONTRIBUTING.md) docs "$$stage/$$name/"; \
		(cd "$$stage"; if [ $$os = windows ]; then zip -qr "$$name.zip" "$$name"; else tar -czf "$$name.tar.gz" "$$name"; fi); \
		rm -r "$$stage/$$name"; \
	done; \
	cd "$$stage"; $(SHA256) ndnemu-* > SHA256SUMS; mv ndnemu-* SHA256SUMS "$$out/"

image:
	docker build --build-arg BUILDER=$(BUILDER) --build-arg VERSION=$(VERSION) -t $(IMAGE) .

test:
	go test ./...

# Studies on real processes that are killed, frozen, restarted and added at random: TRIALS of them from SEED on, PARALLEL at a time.
test-faults:
	NDNEMU_FAULT_TRIALS=$(TRIALS) NDNEMU_FAULT_SEED=$(SEED) go test -count=1 -timeout 0 -parallel $(PARALLEL) -run TestRandomFaults ./internal/cluster

# Manifests, containers and installing. Go cannot tell when their results are stale.
test-deploy:
	go -C tools/k8s test -count=1 -timeout 20m ./...

lint:
	go vet ./...
	go -C tools/lint build -o "$(CURDIR)/bin/tools/" tool
	bin/tools/golangci-lint run ./...
	cd tools/k8s && ../../bin/tools/golangci-lint run ./...

bench:
	./bench/run

# The README's table and picture, from one run of the main example.
readme:
	./tools/readme
