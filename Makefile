# Building and testing need only Go. Tests that need more say so, and skip.
VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
# The engine's builder and the program share these flags, and so their compiled packages.
# The linker would only strip the tables for debuggers.
COMPILE := -trimpath -gcflags=all=-dwarf=false
RELEASE := $(COMPILE) -tags prebuilt -ldflags '-s -w -X main.version=$(VERSION)'
TESTFLAGS ?=
# By Go's own rule, the compiler spends much of its time collecting garbage.
GO := GOGC=300 go

export CGO_ENABLED := 0

.PHONY: build engine dist format-fixture demo test clients conformance bench lint vet-windows clean

# bin/pdssite has the browser's engine built in, so it needs no Go to run.
build: engine
	$(GO) build $(RELEASE) -o bin/ ./cmd/pdssite

engine:
	$(GO) run $(COMPILE) ./internal/wasmbuild/prebuild

# A static program for each platform, with checksums; see docs/installing.md.
PLATFORMS ?= linux-amd64 linux-arm64 darwin-amd64 darwin-arm64 windows-amd64 windows-arm64
dist: build
	rm -rf dist && mkdir -p dist/completions
	for shell in bash zsh fish powershell; do bin/pdssite completion $$shell >dist/completions/pdssite.$$shell || exit; done
	mv dist/completions/pdssite.powershell dist/completions/pdssite.ps1
	for platform in $(PLATFORMS); do \
		os=$${platform%-*}; name=pdssite-$(VERSION)-$$platform; [ $$os != windows ] || name=$$name.exe; \
		GOOS=$$os GOARCH=$${platform#*-} go build $(RELEASE) -o dist/$$name ./cmd/pdssite || exit; \
	done
	cp LICENSE dist/
	cd dist && $$(command -v sha256sum || echo shasum -a 256) pdssite-* completions/* LICENSE >SHA256SUMS

# Keeps a small site of the current format, which every later release must open.
format-fixture:
	testdata/formats/make.sh

demo: build
	bin/pdssite demo

test:
	go test -timeout 30m $(TESTFLAGS) ./...

# Other people's programs against ours; see docs/development.md.
clients:
	go test $(TESTFLAGS) -tags clients -run 'Client' ./...

conformance:
	@test -n "$$PDSSITE_CORPUS" || { echo "Set PDSSITE_CORPUS: see docs/development.md." >&2; exit 1; }
	go test -count=1 -v ./internal/tests/conformance

# Beside Hugo, Pagefind, xmllint and bleve; see docs/performance.md.
PRODUCTS ?= 10000
BENCH ?= .
bench: build
	go test -tags bench -run '^$$' -bench '$(BENCH)' -benchtime 1x -timeout 0 ./internal/tests/bench -args -products $(PRODUCTS) $(BENCHFLAGS)

lint: assets/node_modules
	golangci-lint run --build-tags clients,bench ./...
	cd assets && npm run --silent lint

# Vet reads only the types of what it compiles, so optimising would be wasted.
vet-windows:
	GOOS=windows go vet -gcflags='all=-N -l -dwarf=false' ./...

assets/node_modules: assets/package-lock.json
	cd assets && npm ci --no-audit --no-fund
	touch $@

clean:
	rm -rf bin dist prebuilt assets/node_modules
