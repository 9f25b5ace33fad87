#!/usr/bin/env bash
# Runs rustc for a crate of the site's release, with the options of LLVM that make its wasm module smaller.
#
# Stable Cargo has no setting for the flags of one crate, so `build_site` in tools.sh names this script as the wrapper of
# rustc. Cargo does not notice a change to it: delete target/wasm32-unknown-unknown/{engine,view} after one.

set -euo pipefail
rustc=$1
flags=()

# The options belong to a version of LLVM. One that the compiler does not know is left out, and the module is larger.
llvm() {
  local known option
  known=$("$rustc" -Cllvm-args=--help-list-hidden)
  for option; do
    [[ $known != *" --${option%%=*}"[=\ ]* ]] || flags+=("-Cllvm-args=-$option")
  done
}

case " $* " in
  *" opt-level=2 "*)
    # Inlines what is small, what is marked `#[inline]`, and what is called in a nested loop. The usual threshold is 225.
    llvm inlinedefault-threshold=75 locally-hot-callsite-threshold=325 unroll-runtime=false
    ;;
  *" --crate-name sltnf_web "*)
    # Moves a value with one `memory.copy`, instead of a load and a store for each word.
    llvm max-store-memcpy=1 max-store-memmove=1
    ;;
esac

exec "$@" ${flags[@]+"${flags[@]}"}
