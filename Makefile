# `make help` lists the targets.

export PATH := $(CURDIR)/.tools/bin:$(PATH)
export LCNTT_TOOLS := $(CURDIR)/.tools
LCNTT = $(or $(CARGO_TARGET_DIR),target)/debug/lcntt
WHEELS = $(or $(CARGO_TARGET_DIR),target)/wheels
VECTORS = ../shared/vectors

# The committed examples: a folder of rtl-out for each, and its flags.
EXAMPLES = paper ml-kem unrolled
FLAGS_paper = --preset paper
FLAGS_ml-kem = --preset ml-kem --arch iterative --name ml_kem
FLAGS_unrolled = --n 8 --q 17 --arch unrolled --op ntt --name ntt8
generate_examples = $(foreach it,$(EXAMPLES),"$(LCNTT)" gen $(FLAGS_$(it)) --out $(1)/$(it) $(2) &&) true

.PHONY: help build tools test lint check-docs check-rtl check-vectors check-packages
.PHONY: rtl wheel soc prove sweep bench results estimates images clean

help: ## list the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "make %-16s %s\n", $$1, $$2 }' Makefile

build: ## build the lcntt binary, with debug assertions
	cargo build --locked

tools: .tools/installed ## install the pinned outside tools into .tools, without root

.tools/installed: scripts/install-tools.sh scripts/requirements.txt
	scripts/install-tools.sh
	touch $@

test: tools ## run the tests, with Verilator, Icarus and Yosys
	cargo test --workspace --locked

lint: tools ## check the format, the lints, the types, rustdoc and the imports
	cargo fmt --check
	cargo clippy --workspace --all-targets --locked -- -D warnings
	cargo check --workspace --locked
	RUSTDOCFLAGS="-D warnings" cargo doc --workspace --no-deps --locked
	ruff format --check
	ruff check
	mypy
	python3 scripts/check_imports.py */src

check-docs: build tools ## run the commands that the README and the manual show
	python3 scripts/run_readme.py "$(LCNTT)" README.md docs/paper.md docs/integration.md docs/programs.md docs/bus.md

check-vectors: ## run the known answers in the folder VECTORS
	LCNTT_VECTORS="$(abspath $(VECTORS))" cargo test --workspace --locked --test vectors -- --ignored

rtl: build ## generate the example cores in rtl-out
	$(call generate_examples,rtl-out,--force)

check-rtl: build ## check that the example cores are current
	@fresh=$$(mktemp -d) && trap 'rm -rf "$$fresh"' EXIT && \
	{ $(call generate_examples,"$$fresh"); } >/dev/null && \
	for it in $(EXAMPLES); do \
		diff -rq rtl-out/$$it "$$fresh/$$it" || { echo "rtl-out is stale; run make rtl"; exit 1; }; \
	done && echo "rtl-out is current"

wheel: tools ## build a wheel, for `pip install` on a machine without Rust
	rm -rf "$(WHEELS)"
	maturin build --release --out "$(WHEELS)"

check-packages: wheel ## install from git, from the packaged crates and from the wheel, and try each
	scripts/check-packages.sh "$(WHEELS)"/*.whl

soc: build tools ## run the C driver on PicoRV32, against plain C
	testbenches/soc/run.sh "$(LCNTT)"

prove: tools ## run the long proofs too
	cargo test --workspace --locked --test outside proofs -- --include-ignored --nocapture

sweep: tools ## simulate every small design, with stalls and resets
	cargo test --locked --release -p lcntt-testbenches --test engines -- --ignored --nocapture

bench: tools ## time the compiled engine beside Verilator
	cargo bench --locked -p lcntt --bench simulation

results: build tools ## measure the tables of docs/results.md again; TABLES=peers, or another of their names, for one
	python3 scripts/results.py "$(LCNTT)" $(TABLES)

estimates: build tools ## measure the error of explore's estimates again, for docs/explore.md
	python3 scripts/estimates.py "$(LCNTT)"

images: build ## draw the pictures of the docs again
	cd docs/images && sed -En 's/^lcntt (.*[.]svg)$$/\1/p' ../commands.md ../explore.md | xargs -L 1 "$(abspath $(LCNTT))"

clean: ## remove the build and the tools
	cargo clean
	rm -rf .tools
