# Everything that is built or fetched goes under target/.
BUILD := target/c
CARGO_TARGET_DIR ?= $(CURDIR)/target
VENV := target/venv
PREFIX ?= /usr/local
PYTHON ?= python3
VERSION = $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)

# CMake comes from PyPI when the machine has none.
ifeq ($(shell command -v cmake),)
TOOLS := $(CURDIR)/target/cmake-venv/bin/
NEEDS_CMAKE := target/cmake-venv/bin/cmake
$(NEEDS_CMAKE):
	$(PYTHON) -m venv target/cmake-venv
	target/cmake-venv/bin/pip install --quiet cmake
endif
CMAKE := "$(TOOLS)cmake"

.DEFAULT_GOAL := all
.NOTPARALLEL:
.PHONY: configure all demo install tools quick test test-rust test-c test-python test-command test-install test-platforms wheel wasm serve bench bench-receiver bench-command compare count fuzz header clean

configure: $(NEEDS_CMAKE)
	$(CMAKE) -S . -B $(BUILD) -DCMAKE_BUILD_TYPE=Release -DCORRIGO_CARGO_TARGET_DIR="$(abspath $(CARGO_TARGET_DIR))"

all: configure
	$(CMAKE) --build $(BUILD) -- --no-print-directory

demo: configure
	$(CMAKE) --build $(BUILD) --target mariner -- --no-print-directory
	$(BUILD)/c-examples/mariner $(if $(PICTURE),"$(PICTURE)")

# Under sudo, Cargo is seldom to be found: install what `make` has built.
install: $(if $(and $(SUDO_USER),$(wildcard $(BUILD)/lib/libcorrigo.a)),,all)
	DESTDIR="$(DESTDIR)" $(CMAKE) --install $(BUILD) --prefix "$(PREFIX)"

test: test-rust test-c test-command test-python

# For the edit loop: the Rust tests, lightly optimised and without the slowest. FILTER picks by name.
quick:
	cargo test --locked --profile quick --test suite -- $(FILTER) --skip properties:: --skip long_codes --skip every_pattern --skip real_words

test-rust:
	cargo test --locked --features gfni-model

test-c: all
	"$(TOOLS)ctest" --test-dir $(BUILD) --output-on-failure

$(VENV)/bin/pip:
	$(PYTHON) -m venv $(VENV)

test-python: all $(VENV)/bin/pip
	CARGO="$(CURDIR)/python/tests/cargo-as-built" $(VENV)/bin/pip install --quiet ".[test,plot]"
	$(VENV)/bin/pytest -q python/tests tests/release tests/docs/test_examples.py tests/docs/test_soft_example.py

# The parser's test is built on what `all` has built. It has overflow checks, to show that the command needs none.
test-command: all $(VENV)/bin/pip
	cargo test --locked --release --package corrigo-cli --test parser --config profile.release.package.corrigo-cli.overflow-checks=true
	$(VENV)/bin/pip install --quiet pytest numpy
	$(VENV)/bin/pytest -q cli/tests

tools: $(NEEDS_CMAKE) $(VENV)/bin/pip
	$(VENV)/bin/pip install --quiet pytest

test-install: tools
	$(VENV)/bin/pytest -q tests/docs/test_install.py

# The platforms that are too slow for every run of CI.
test-platforms:
	for platform in windows armv7 macos; do .ci/emulate $$platform || exit; done

# For PyPI. Zig links it against glibc 2.17, so that it runs on any Linux since 2014.
wheel: $(VENV)/bin/pip
	$(VENV)/bin/pip install --quiet "maturin>=1.9,<2" cffi "ziglang==0.13.*"
	PATH="$(CURDIR)/$(VENV)/bin:$$PATH" maturin build --release --zig --compatibility manylinux2014 --out target/wheels

# Where Rust has no standard library for WebAssembly, Debian's builds one from source.
WASM := wasm32-unknown-unknown
WASM_CARGO = $(if $(wildcard $(shell rustc --print target-libdir --target $(WASM))),cargo,RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 \
	CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=wasm-ld /usr/bin/cargo -Zbuild-std=std,panic_abort)
PORT ?= 8000

wasm:
	@[ "$(WASM_CARGO)" = cargo ] || [ -d /usr/lib/rustlib/src ] || \
		{ echo "Run 'rustup target add $(WASM)', or install Debian's rustc-web, cargo-web, rust-web-src and lld"; exit 1; }
	RUSTFLAGS="-Ctarget-feature=+simd128" $(WASM_CARGO) rustc --locked --release --lib --crate-type cdylib \
		--target $(WASM) --target-dir target/cross
	mkdir -p target/js
	cp js/*.js js/*.ts js/README.md js/page/* LICENSE-* target/cross/$(WASM)/release/corrigo.wasm target/js
	sed "s/@VERSION@/$(VERSION)/" js/package.json.in >target/js/package.json
	echo "export default '$$(base64 <target/js/corrigo.wasm | tr -d '\n')';" >target/js/corrigo.wasm.js

serve: wasm
	$(PYTHON) -m http.server --bind 127.0.0.1 --directory target/js $(PORT)

# FILTER is a regular expression. PUBLISH=1 puts the results in docs/performance.md.
bench: all $(VENV)/bin/pip
	$(VENV)/bin/pip install --quiet ".[plot]"
	-$(VENV)/bin/pip install --quiet fht-cpu
	-$(VENV)/bin/pip install --quiet bchlib
	-$(VENV)/bin/pip install --quiet --only-binary :all: "pyeclib>=1.8"
	-cargo build --locked --release --manifest-path benches/commonware/Cargo.toml --target-dir target/commonware
	$(VENV)/bin/python benches/report.py $(if $(PUBLISH),--publish) -- "$(FILTER)"

# The frames that the receiver loses. PUBLISH=1 puts the chart in docs/.
bench-receiver: $(VENV)/bin/pip
	$(VENV)/bin/pip install --quiet ".[plot]"
	$(VENV)/bin/python benches/frames_lost.py $(if $(PUBLISH),--publish)

# ONLY is speed, files, rescue, search or chart. PUBLISH=1 puts the chart in docs/.
bench-command: all $(VENV)/bin/pip
	$(VENV)/bin/pip install --quiet matplotlib par2cmdline-turbo
	$(VENV)/bin/python benches/archives/measure.py $(if $(ONLY),--only $(ONLY)) $(if $(PUBLISH),--publish)

# Times this checkout beside the commit BASE, and fails below the limits in run.py.
BASE ?= 701c331
compare: all
	$(PYTHON) benches/compare/run.py "$(BASE)" "$(FILTER)"

# Counts instructions on 64-bit ARM, here and at the commit BASE. `.ci/emulate arm64` installs what it needs.
count:
	$(PYTHON) benches/compare/count.py "$(BASE)" "$(FILTER)"

fuzz:
	fuzz/run

header:
	CORRIGO_WRITE_HEADER=1 cargo test --profile quick --test suite header::

clean:
	rm -rf target fuzz/target mariner.png
