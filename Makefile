# Everything that is built or fetched goes under target/.
BUILD := target/c
PYTHON ?= python3

# CMake comes from PyPI when the machine has none.
ifeq ($(shell command -v cmake),)
TOOLS := $(CURDIR)/target/cmake-venv/bin/
NEEDS_CMAKE := $(TOOLS)cmake
$(NEEDS_CMAKE):
	$(PYTHON) -m venv target/cmake-venv
	$(TOOLS)pip install --quiet cmake
endif
CMAKE := "$(TOOLS)cmake"

.DEFAULT_GOAL := all
.PHONY: all demo test header clean

all: $(NEEDS_CMAKE)
	$(CMAKE) -S . -B $(BUILD) -DCMAKE_BUILD_TYPE=Release -DCORRIGO_CARGO_TARGET_DIR="$(CURDIR)/target"
	$(CMAKE) --build $(BUILD) -- --no-print-directory

demo: all
	$(BUILD)/c-examples/mariner $(PICTURE)

test: all
	cargo test --locked
	"$(TOOLS)ctest" --test-dir $(BUILD) --output-on-failure

header:
	CORRIGO_WRITE_HEADER=1 cargo test --test suite the_committed_header_is_current

clean:
	rm -rf target mariner.png
