# EXPERIMENTS narrows figures, quick and verify. ARGS goes to each experiment.
EXPERIMENTS ?= robust replication gan_discrete gan_continuous theory benchmark poisoning
ARGS ?=
PAPER := robust gan_discrete gan_continuous theory
LINTER_VERSION := 2.12.2
LINTER_HOME := bin/golangci-lint-$(LINTER_VERSION)
LINTER := $(LINTER_HOME)/bin/golangci-lint

# Each experiment uses all cores, so they run one after the other.
each = for e in $(EXPERIMENTS); do go run ./experiments/$$e $(1) $(ARGS) || exit; done

.PHONY: help paper figures quick verify test lint lint-python bench

help: ## List these targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "make %-12s %s\n", $$1, $$2 }' Makefile

paper: EXPERIMENTS = $(PAPER)
paper: ## Draw the paper's six figures alone, into figures/
	@$(call each,-paper)

figures: ## Draw the paper's six figures, and then run everything else, into figures/
	@for e in $(filter $(PAPER),$(EXPERIMENTS)); do go run ./experiments/$$e -paper $(ARGS) || exit; done
	@echo "The paper's figures are ready. The remaining runs follow."
	@$(call each,)

quick: ## Take a first look on a small budget, into out/
	@$(call each,-quick)

verify: ## Recompute, and compare with figures/ (narrow it: EXPERIMENTS=robust ARGS='-only fold=0')
	@$(call each,-verify)

test: ## Run the tests
	go test -timeout 30m ./...
	@for m in numpy torch cma; do "$${PYTHON:-python3}" -c "import $$m" 2>/dev/null || \
		echo "Skipped the examples in Python that need $$m. Install it, or set PYTHON."; done

lint: $(LINTER) ## Run golangci-lint, which the first call installs in bin/
	$(LINTER) run

lint-python: ## Run ruff and mypy, which must be installed, on python/
	cd python && ruff check . && ruff format --check . && mypy dsminmax examples benchmark.py

bench: ## Time the code beside NumPy, PyTorch and the core's peak rate
	@go run ./bench $(ARGS)

# The build from conda-forge saves two minutes of compiling, where micromamba is at hand.
$(LINTER):
	micromamba create -q -y -p "$(CURDIR)/$(LINTER_HOME)" -c conda-forge golangci-lint=$(LINTER_VERSION) 2>/dev/null || \
		GOBIN="$(CURDIR)/$(LINTER_HOME)/bin" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v$(LINTER_VERSION)
