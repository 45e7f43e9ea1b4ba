# Building and testing need only Go. Tests that need more say so, and skip.
VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
RELEASE := -trimpath -tags prebuilt -ldflags '-s -w -X main.version=$(VERSION)'
TESTFLAGS ?=

export CGO_ENABLED := 0

.PHONY: build engine demo test clients conformance bench lint clean

# bin/pdssite has the browser's engine built in, so it needs no Go to run.
build: engine
	go build $(RELEASE) -o bin/ ./cmd/pdssite

engine:
	go run ./internal/wasmbuild/prebuild

demo: build
	bin/pdssite demo

test:
	go test $(TESTFLAGS) ./...

# Other people's programs against ours; see docs/development.md.
clients:
	go test $(TESTFLAGS) -tags clients -run 'Client' ./...

conformance:
	@test -n "$$PDSSITE_CORPUS" || { echo "Set PDSSITE_CORPUS: see docs/development.md." >&2; exit 1; }
	go test -count=1 -v ./generator/internal/conformance

# Beside Hugo, Pagefind, xmllint and bleve; see docs/performance.md.
PRODUCTS ?= 10000
bench: build
	go test -tags bench -run '^$$' -bench . -benchtime 1x -timeout 0 ./internal/bench -args -products $(PRODUCTS) $(BENCHFLAGS)

lint: assets/node_modules
	golangci-lint run --build-tags clients,bench ./...
	cd assets && npm run --silent lint

assets/node_modules: assets/package-lock.json
	cd assets && npm ci --no-audit --no-fund
	touch $@

clean:
	rm -rf bin dist prebuilt assets/node_modules
