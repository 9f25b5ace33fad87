#!/usr/bin/env bash
# Runs rustc for a crate of the site's release, with the options of LLVM that make its wasm module smaller.
#
# Stable Cargo has no setting for the flags of one crate, so `build_site` in tools.sh names this script as the wrapper of
# rustc. Cargo does not notice a change to it or to scripts/site/{cold,hot}.ts: delete
# target/wasm32-unknown-unknown/{engine,view} after one.

set -euo pipefail
command=("$@")
known_options=

# The options belong to a version of LLVM. One that the compiler does not know is left out, and the module is larger.
is_known() {
  [[ -n $known_options ]] || known_options=$("${command[0]}" -Cllvm-args=--help-list-hidden)
  [[ $known_options == *" --${1%%=*}"[=\ ]* ]]
}

llvm() {
  local option
  for option; do
    if is_known "$option"; then command+=("-Cllvm-args=-$option"); fi
  done
}

# Writes the crate's unoptimised IR to a file. It prints nothing, since the real compilation reports the same errors.
write_ir() {
  local argument kept=()
  for argument in "${command[@]}"; do
    [[ $argument == --emit=* ]] || kept+=("$argument")
  done
  "${kept[@]}" -Clto=off -Cno-prepopulate-passes "--emit=llvm-ir=$1" 2>/dev/null
}

# Marks the cold functions `minsize`. The others are still compiled for speed.
separate_cold_code() {
  is_known forceattrs-csv-path || return 0
  # The path must have no space, since rustc splits the options of LLVM at spaces.
  folder=$(mktemp -d /tmp/sltnf.XXXXXX)
  trap 'rm -r "$folder"' EXIT
  # In an incremental compilation rustc leaves all inlining to LLVM, which knows the marks.
  command+=("-Cincremental=$folder/incremental")
  write_ir "$folder/crate.ll" || return 0
  node --import tsx scripts/site/cold.ts "$folder/crate.ll" >"$folder/cold.csv"
  llvm "forceattrs-csv-path=$folder/cold.csv"
}

# Each value is moved with one `memory.copy`, instead of a load and a store for each word. For the engine,
# scripts/site/copies.ts makes that fast again. Strength reduction gives loops more variables, and no more speed in wasm.
readonly compact=(max-store-memcpy=1 max-store-memmove=1 disable-lsr)

case " $* " in
  *" opt-level=2 "*" --target wasm32-"*)
    separate_cold_code
    # Inlines what is small, what is marked `#[inline]`, and what is called in a nested loop. The usual threshold is 225.
    llvm inlinedefault-threshold=75 locally-hot-callsite-threshold=325 unroll-runtime=false "${compact[@]}"
    ;;
  *" --crate-name sltnf_web "*) llvm "${compact[@]}" ;;
esac

"${command[@]}"
