# A thin front for CMake. Each target installs and builds what it lacks.

# HiGHS is built once for all checkouts. Set HIGHS_PREFIX to use an installation of your own.
OWN_HIGHS := $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/ucsolve/highs-1.16.1
HIGHS_PREFIX ?= $(OWN_HIGHS)
JOBS ?= $(shell nproc)
CONFIGURE = cmake -G Ninja -S . -DCMAKE_PREFIX_PATH="$(HIGHS_PREFIX)" --log-level=WARNING

.PHONY: build demo test sanitize lint bench bench-kernel setup clean

build: setup
	@$(CONFIGURE) -B build $(CMAKE_FLAGS) >/dev/null
	cmake --build build --parallel $(JOBS) --target ucsolve_cli

demo: build
	build/ucsolve solve examples/fleet-187.json -o build/demo-result.json
	build/ucsolve check examples/fleet-187.json build/demo-result.json

test: setup
	@scripts/install-packages.sh libgtest-dev
	@$(CONFIGURE) -B build -DUCSOLVE_TESTS=ON $(CMAKE_FLAGS) >/dev/null
	cmake --build build --parallel $(JOBS) --target ucsolve_tests
	ctest --test-dir build --output-on-failure --parallel $(JOBS)

# The quick tests, on a tenth of their seeds, under the address and undefined-behaviour sanitizers.
sanitize: setup
	@scripts/install-packages.sh libgtest-dev
	@$(CONFIGURE) -B build-sanitize -DUCSOLVE_TESTS=ON -DUCSOLVE_SANITIZE=ON \
	  -DCMAKE_BUILD_TYPE=Debug -DCMAKE_CXX_FLAGS_DEBUG=-g1 >/dev/null
	cmake --build build-sanitize --parallel $(JOBS) --target ucsolve_tests
	UCSOLVE_TEST_SCALE=0.1 ctest --test-dir build-sanitize --output-on-failure --parallel $(JOBS) \
	  --exclude-regex 'Reference|LargeFleets'

lint: setup
	@scripts/install-packages.sh clang-format clang-tidy libgtest-dev libbenchmark-dev
	@scripts/install-python.sh .ci/requirements.txt
	@$(CONFIGURE) -B build-lint -DUCSOLVE_TESTS=ON -DUCSOLVE_KERNEL_BENCH=ON -DCMAKE_UNITY_BUILD=ON \
	  -DCMAKE_UNITY_BUILD_BATCH_SIZE=0 -DCMAKE_DISABLE_PRECOMPILE_HEADERS=ON >/dev/null
	scripts/lint.sh build-lint

bench: build
	@scripts/install-packages.sh time
	@scripts/install-python.sh bench/requirements.txt
	.venv/bin/python bench/run.py $(BENCH_FLAGS)

bench-kernel: setup
	@scripts/install-packages.sh libbenchmark-dev
	@$(CONFIGURE) -B build -DUCSOLVE_KERNEL_BENCH=ON >/dev/null
	cmake --build build --parallel $(JOBS) --target kernel_bench
	build/kernel_bench $(CASE)

setup:
	@scripts/install-packages.sh g++ cmake ninja-build python3 python3-venv nlohmann-json3-dev libfmt-dev zlib1g-dev libeigen3-dev
ifeq ($(HIGHS_PREFIX),$(OWN_HIGHS))
	@scripts/install-highs.sh "$(HIGHS_PREFIX)"
endif

clean:
	rm -rf build build-sanitize build-lint .venv
