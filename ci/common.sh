# shellcheck shell=bash
# Shared by the scripts here: installing packages and building. It writes only to standard error.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${PROPCHECK_BUILD_DIR:-$root/build}
# shellcheck disable=SC2034  # The scripts that source this use it.
reports=${PROPCHECK_REPORTS:-$build/reports}

build_packages=(g++ cmake make libcli11-dev libfmt-dev libgmp-dev libgtest-dev libpugixml-dev
  librapidcheck-dev libspdlog-dev nlohmann-json3-dev)
# shellcheck disable=SC2034  # The scripts that source this use them.
{
  test_packages=(binaryen cc65 clang dpkg-dev file git groff-base nodejs python3 wabt zsh)
  lint_packages=(clang-format-19 clang-tidy-19 eslint flake8 git libbenchmark-dev mypy node-css-tree
    node-typescript python3 shellcheck tidy)
  example_packages=(gcc ghc python3 tcc)
  proof_packages=(coq python3)
  browser_packages=(chromium chromium-driver fonts-dejavu-core python3-selenium)
}

# Runs a command, and shows its output only if it fails.
quietly() {
  local log status=0
  log=$(mktemp)
  "$@" </dev/null >"$log" 2>&1 || status=$?
  if ((status != 0)); then cat "$log" >&2; fi
  rm -f "$log"
  return "$status"
}

# Installs those of the Debian packages that are missing. Elsewhere it names them, and goes on.
need() {
  if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    echo "propcheck: not Debian or Ubuntu; make sure that you have the equivalents of: $*" >&2
    return
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    if [[ $(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null) != installed* ]]; then
      missing+=("$package")
    fi
  done
  ((${#missing[@]} > 0)) || return 0
  if ((EUID != 0)); then as_root=(sudo); fi
  echo "propcheck: installing ${missing[*]}" >&2
  # One unreachable source fails the update, though the others may have all that is needed.
  quietly "${as_root[@]}" apt-get update || true
  if ! quietly "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y --no-install-recommends "${missing[@]}"; then
    echo "propcheck: as root, run: apt-get install ${missing[*]}" >&2
    exit 2
  fi
}

# build_in DIRECTORY TARGET [CMAKE OPTIONS]
build_in() {
  local directory=$1 target=$2
  shift 2
  need "${build_packages[@]}"
  mkdir -p "$directory"
  (
    if command -v flock >/dev/null; then flock 9; fi
    if [[ ! -f $directory/cmake_install.cmake ]]; then
      echo "propcheck: building in $directory; the first time takes two or three minutes" >&2
    fi
    if [[ ! -f $directory/cmake_install.cmake || $# -gt 0 ]]; then
      quietly cmake -S "$root" -B "$directory" "$@" || exit
    fi
    quietly cmake --build "$directory" --target "$target" --parallel "$(nproc)"
  ) 9>"$directory/.lock" || exit 2
}
