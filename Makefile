# sudo leaves the usual place of Go off the PATH.
GO ?= $(or $(shell command -v go),/usr/local/go/bin/go)
PREFIX ?= /usr/local
VERSION := $(or $(shell git describe --tags --always --dirty 2>/dev/null),devel)
BUILD = CGO_ENABLED=0 $(GO) build -trimpath -buildvcs=false \
	-ldflags '-s -w -X github.com/cachenet/cachenet/internal/version.Version=$(VERSION)'
PROGRAMS = ./orchestrator/cmd/cachenet ./node/cmd/cachenet-node
LINT_VERSION = v2.15.0
LINT = bin/tools/golangci-lint-$(LINT_VERSION)

TOPO ?= att
PAPER ?= betweenness prl pcls mpc dpc
# ccnSim's own networks, where `scripts/fetch-data ccnsim` has put them.
MAPS ?= data
# Recipes read these from the environment, so no character in them means anything to the shell.
export TOPO RUNTIME STRATEGY PAPER MAPS QUICK OUT PREFIX DESTDIR PART BASELINE NDND NFD ICARUS MININET CAIDA RIVALS

-include images/images.mk

.DEFAULT_GOAL := help
.PHONY: help emulate reproduce build playground test test-slow test-quick test-race lint bench tune install dist clean

help: ## list the targets
	@grep -h '^[a-z-]*:.*## ' $(MAKEFILE_LIST) | sed 's/:.*## /|/' | awk -F'|' '{printf "make %-10s %s\n", $$1, $$2}'

emulate: build ## compare LCE, the five papers and tide: [TOPO=att|bintree|kary|FILE] [RUNTIME=netns|docker|sim] [STRATEGY=lce,prl] [OUT=DIR]
	@bin/cachenet run experiments/emulate.yaml --topo "$$TOPO" --runtime "$${RUNTIME:-netns}" $${STRATEGY:+--strategy "$$STRATEGY"} $${OUT:+--out "$$OUT"}

reproduce: build ## run the papers' experiments: [PAPER=prl] [RUNTIME=sim|netns] [QUICK=1] [MAPS=DIR] [OUT=DIR, which resumes]
	@out="$${OUT:-results/papers-$$(date +%Y%m%d-%H%M%S)}"; \
	run() { bin/cachenet run "$$@" --runtime "$${RUNTIME:-sim}" $${QUICK:+--quick} --compact --resume; }; \
	for paper in $$PAPER; do \
		run "experiments/$$paper.yaml" --out "$$out/$$paper" || exit; \
		if [ "$$paper" = mpc ] && [ -f "$$MAPS/dtelecom.ned" ] && [ -f "$$MAPS/level3.ned" ]; then \
			run experiments/mpc.yaml --topo "$$MAPS/dtelecom.ned" --topo "$$MAPS/level3.ned" --out "$$out/mpc-real" || exit; \
		elif [ "$$paper" = mpc ]; then \
			echo "Those networks were stand-ins. After 'scripts/fetch-data ccnsim', the real DTelecom and Level3 are run too."; \
		fi; \
	done

build: ## build bin/cachenet and bin/cachenet-node
	@[ -x bin/cachenet ] || echo "Building cachenet. The first time, Go downloads its libraries and then compiles them in silence: a minute or two." >&2
	@$(BUILD) -o bin/ $(PROGRAMS)
	@if [ -n "$$SUDO_UID" ] && [ "$$(id -u)" = 0 ]; then chown -R "$$SUDO_UID:$$SUDO_GID" bin; fi

playground: ## write bin/playground.html, a lab that runs in a browser
	$(GO) run ./orchestrator/cmd/playground -version $(VERSION) -out bin/playground.html

# The programs are built once for all packages, where any user may run them. Most tests wait, so several packages run at once.
# The quickest come first, to show progress, and then the slow ones that would otherwise end alone.
# GOGC spares the linker and some thousand short commands most of their collections; routers set their own.
TESTED_FIRST = ./internal/... ./node/... ./orchestrator/internal/lab
# These build packages for every system, start containers, or run every command of the manual.
SLOW = /docs$$|/scripts/dist$$|/e2e/containers$$|/e2e/swarms$$|/bench$$
RUN_TESTS = export TEST_PROGRAMS="$$(mktemp -d)" && trap 'rm -rf "$$TEST_PROGRAMS"' EXIT && trap exit INT TERM && chmod 755 "$$TEST_PROGRAMS" && \
	CGO_ENABLED=0 $(GO) build -trimpath -buildvcs=false -ldflags '-s -w' -o "$$TEST_PROGRAMS/" $(PROGRAMS) && \
	GOGC=300 $(GO) test -count=1 -timeout 30m -p 3 -vet=off $(TESTFLAGS)
TESTED = $(GO) list -f '{{if or .TestGoFiles .XTestGoFiles}}{{.ImportPath}}{{end}}' $(TESTED_FIRST) ./...

test: ## run the tests, but for the slowest [TESTFLAGS=-v]
	@$(RUN_TESTS) $$($(TESTED) | grep -Ev '$(SLOW)')

test-slow: ## run the slowest tests: packaging, containers, swarms and the manual's commands
	@$(RUN_TESTS) $$($(TESTED) | grep -E '$(SLOW)')

# These packages only drive the built programs, so the quick tests need not even link them.
END_TO_END = /e2e|/docs|/dist|/bench|/playground$$|/dockerclient|/runtime/docker

test-quick: ## run the tests that take seconds, and need no Docker, browser or namespaces
	@$(GO) test -short -count=1 -vet=off -ldflags '-s -w' $$($(TESTED) | grep -Ev '$(END_TO_END)')

# These packages start goroutines. Under the detector, the whole suite would take half as long again.
CONCURRENT = ./internal/node/daemon ./internal/node/link ./orchestrator/internal/lab/... ./orchestrator/internal/show/report \
	./orchestrator/internal/run/runtime/... ./orchestrator/internal/run/swarm ./orchestrator/internal/run/sweep ./orchestrator/internal/define/topology/graph

test-race: ## run the quick tests of concurrent code under the race detector; needs a C compiler
	CGO_ENABLED=1 $(GO) test -race -short -count=1 -vet=off $(CONCURRENT)

lint: $(LINT) ## run gofmt, go vet and golangci-lint
	@unformatted=$$("$$($(GO) env GOROOT)/bin/gofmt" -l .); [ -z "$$unformatted" ] || { echo "run gofmt on: $$unformatted"; exit 1; }
	$(GO) vet ./...
	$(LINT) run ./...

$(LINT):
	GOBIN="$(CURDIR)/bin/tools" $(GO) install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)
	mv bin/tools/golangci-lint $@

bench: build ## measure: [PART='emulate simulate scripts fidelity downloads segments packed growth large'] [BASELINE=DIR NDND=FILE NFD=FILE ICARUS=PYTHON MININET=PYTHON CAIDA=FILE]
	@$(GO) run ./orchestrator/internal/bench -baseline "$$BASELINE" -ndnd "$$NDND" -nfd "$$NFD" -icarus "$$ICARUS" -mininet "$$MININET" -caida "$$CAIDA" $$PART

tune: ## choose the parameters of the league's rivals anew: [RIVALS='grd prl']
	$(GO) run ./orchestrator/internal/tune $$RIVALS

install: build ## install both programs [PREFIX=/usr/local]
	install -d "$$DESTDIR$$PREFIX/bin"
	install -m 755 bin/cachenet bin/cachenet-node "$$DESTDIR$$PREFIX/bin"

dist: ## make archives for every system, .deb packages and checksums, in dist/
	$(GO) run ./scripts/dist -version $(VERSION) -out dist

clean: ## remove what was built; results stay
	rm -rf bin dist
