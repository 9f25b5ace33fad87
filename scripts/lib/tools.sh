# shellcheck shell=bash
# Installs what is missing. Sourced by the scripts, which then run in the repository's root.

set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."

readonly wasm_target=wasm32-unknown-unknown trunk_version=0.21.14
# The commits whose API and results every later one must keep.
# shellcheck disable=SC2034 # The scripts use them.
readonly first_release=6e050a37d915d83d630dffb7937541f339eb3811 second_release=d0ed7ba9b7af5e6d8a76edf15c441e6a81efc517
export PATH="$PATH:${CARGO_HOME:-$HOME/.cargo}/bin"
# The scripts choose the version of Trunk, so it need not ask for a newer one.
export TRUNK_SKIP_VERSION_CHECK=true

say() { printf '\n== %s\n' "$*" >&2; }
have() { command -v "$1" >/dev/null; }

die() {
  printf 'error: %s\n' "$*" >&2
  exit 1
}

is_root_on_debian() { [[ $EUID == 0 ]] && have apt-get; }

# need_system COMMAND PACKAGE...: installs Debian's packages as root, and otherwise says how.
need_system() {
  type -P "$1" >/dev/null && return
  is_root_on_debian || die "$1 is missing. On Debian or Ubuntu: sudo apt-get install ${*:2}"
  say "Installing ${*:2}"
  apt-get update -qq >&2
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${@:2}" >&2
}

# The variables that a shell needs to build for wasm. It is empty unless Debian's compiler is used in place of rustup's.
wasm_environment=

need_wasm_target() {
  have cargo || die "Rust is missing; see https://rustup.rs"
  [[ -d $(rustc --print target-libdir --target $wasm_target) ]] && return
  [[ -n ${CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS:-} ]] && return
  if ! [[ -d ${XDG_CACHE_HOME:-$HOME/.cache}/debian-wasm/bin ]]; then
    say "Installing the wasm target"
    have rustup && rustup target add $wasm_target >&2 && return
    is_root_on_debian ||
      die "rustup could not add $wasm_target. On Debian 12, run once: sudo XDG_CACHE_HOME=$HOME/.cache scripts/lib/debian-wasm.sh"
  fi
  wasm_environment=$(scripts/lib/debian-wasm.sh)
  eval "$wasm_environment"
}

need_npm_packages() {
  have npm || die "Node.js 20 or later is missing; see https://nodejs.org"
  [[ node_modules/.package-lock.json -nt package-lock.json ]] && return
  say "Installing the npm packages"
  npm ci >&2
}

# install_crate NAME VERSION FLAG...: these tools need no optimising, which would triple the wait.
install_crate() {
  say "Installing $1 $2, which takes some minutes"
  CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_PROFILE_RELEASE_LTO=off CARGO_PROFILE_RELEASE_CODEGEN_UNITS=16 \
    cargo install "$1" --version "$2" "${@:3}" >&2
}

# The tool must have the same version as the crate.
wasm_bindgen_version=$(grep -A1 '^name = "wasm-bindgen"$' Cargo.lock | sed -n 's/^version = "\(.*\)"/\1/p')
# Trunk looks for the tool on PATH and then in this folder, which is also where it puts its download.
trunk_cache=${XDG_CACHE_HOME:-$HOME/.cache}/trunk
[[ $OSTYPE != darwin* ]] || trunk_cache=$HOME/Library/Caches/dev.trunkrs.trunk
readonly wasm_bindgen_version wasm_bindgen_folder=$trunk_cache/wasm-bindgen-$wasm_bindgen_version

has_wasm_bindgen() {
  [[ -x $wasm_bindgen_folder/wasm-bindgen ]] && PATH="$wasm_bindgen_folder:$PATH"
  [[ $(wasm-bindgen --version 2>/dev/null) == "wasm-bindgen $wasm_bindgen_version" ]]
}

# Trunk downloads wasm-bindgen from its makers' releases, which exist for x86-64 and for 64-bit Arm.
can_download_wasm_bindgen() {
  [[ $(uname -m) =~ ^(x86_64|aarch64|arm64)$ ]] &&
    curl --silent --fail --head --location --max-time 10 --output /dev/null \
      "https://github.com/rustwasm/wasm-bindgen/releases/tag/$wasm_bindgen_version" 2>/dev/null
}

check_wasm_bindgen_pin() {
  grep -qF "\"=$wasm_bindgen_version\"" scripts/wasm-bindgen/Cargo.toml ||
    die "write version $wasm_bindgen_version in scripts/wasm-bindgen/Cargo.toml, and run cargo update in that folder"
}

# Compiles it into Trunk's folder, so that another version on PATH is neither replaced nor used.
need_wasm_bindgen() {
  has_wasm_bindgen && return
  check_wasm_bindgen_pin
  say "Compiling wasm-bindgen $wasm_bindgen_version, which takes about a minute"
  cargo build --release --locked --manifest-path scripts/wasm-bindgen/Cargo.toml --target-dir target/tools >&2
  mkdir -p "$wasm_bindgen_folder"
  cp target/tools/release/bindgen-tool "$wasm_bindgen_folder/wasm-bindgen"
  has_wasm_bindgen
}

# Trunk runs this before each build.
prepare_for_trunk() {
  need_npm_packages
  has_wasm_bindgen || can_download_wasm_bindgen || need_wasm_bindgen
}

# Takes Trunk from PATH or from conda-forge, and compiles it only if neither has it.
need_build_tools() {
  need_wasm_target
  need_npm_packages
  need_conda_tool trunk $trunk_version || install_crate trunk $trunk_version --locked
}

# Builds the site in dist/. Without the wrapper the site works too, but is larger than its budgets.
build_site() { RUSTC_WORKSPACE_WRAPPER=$PWD/scripts/lib/site-rustc.sh trunk build --release; }

need_browser() {
  [[ -n ${CHROMIUM:-} ]] || have chromium || have chromium-browser || have google-chrome && return
  if is_root_on_debian; then
    need_system chromium chromium fonts-dejavu-core fonts-liberation
  else
    npx playwright install chromium >&2 || die "no browser. On Debian: sudo apt-get install chromium"
  fi
}

# need_conda_tool NAME [VERSION]: installs a missing tool from conda-forge into target/. Fails if it cannot.
need_conda_tool() {
  PATH="$PATH:$PWD/target/conda/$1/bin"
  have "$1" && return
  have micromamba || return
  say "Installing $1"
  micromamba create --yes --quiet --prefix "$PWD/target/conda/$1" --channel conda-forge "$1${2:+=$2}" >&2
}

need_python() {
  need_system python3 python3
  python3 -c 'import ensurepip' 2>/dev/null || need_system ensurepip python3-venv
}

typescript() { node --import tsx "$@"; }
