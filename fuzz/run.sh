#!/bin/sh
# Fuzzes the reader for SECONDS (default 180) on stable Rust. Needs a C++ compiler for libFuzzer.
set -eu
cd "$(dirname "$0")"
# Kept under another name, or `cargo install --git` would find two programs and refuse to choose.
cp manifest.toml Cargo.toml
host=$(rustc --print host-tuple)
coverage=-Cllvm-args=-sanitizer-coverage
# Naming the target keeps the instrumentation out of build scripts.
RUSTFLAGS="--cfg fuzzing -Cpasses=sancov-module $coverage-level=3 $coverage-inline-8bit-counters $coverage-pc-table" \
    cargo build --release --target "$host"
mkdir -p corpus
exec "target/$host/release/read" -max_total_time="${1:-180}" -max_len=2000 -timeout=5 -print_final_stats=1 \
    -artifact_prefix=target/ corpus seeds
