#!/bin/sh
# Installs whatever is missing for `make`, `make demo` and `make test`; or, given the names of
# Debian packages, those of them that are missing.
set -eu

compiler=${CC:-cc}

have() {
  command -v "$1" >/dev/null 2>&1
}

fail() {
  printf 'make deps: %s\n' "$*" >&2
  exit 1
}

as_root() {
  if [ "$(id -u)" -eq 0 ]; then
    "$@"
  elif have sudo; then
    sudo "$@"
  else
    fail "sudo is missing. As root, run: apt-get install $missing"
  fi
}

# Sets $missing to those of the packages for which the check, the first argument, fails.
find_missing() {
  check=$1
  shift
  missing=
  for package; do
    "$check" "$package" || missing="${missing:+$missing }$package"
  done
}

apt_has() {
  [ "$(dpkg-query -W -f '${db:Status-Status}\n' "$1" 2>/dev/null | grep -cx installed)" -gt 0 ]
}

brew_has() {
  brew list --versions "$1" >/dev/null 2>&1
}

install_with_apt() {
  if [ $# -eq 0 ]; then
    set -- libc6-dev libgmp-dev libsqlite3-dev sqlite3 python3 python3-hatchling \
      python3-mpmath locales
    have "${compiler%% *}" || set -- gcc "$@"
  fi
  find_missing apt_has "$@"
  [ -n "$missing" ] || return 0
  echo "Installing $missing"
  # One unreachable source need not stop us: the installation itself will tell.
  as_root apt-get update || true
  # shellcheck disable=SC2086
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends $missing
}

install_with_brew() {
  have "${compiler%% *}" || fail "there is no C compiler. Run: xcode-select --install"
  find_missing brew_has gmp sqlite python3
  # shellcheck disable=SC2086
  [ -z "$missing" ] || brew install $missing
}

check_only() {
  if ! printf '#include <gmp.h>\n#include <sqlite3ext.h>\n' | $compiler -E - >/dev/null 2>&1 ||
    ! have sqlite3 || ! have python3; then
    fail "neither apt-get nor Homebrew is here. Install GCC or Clang, GMP and SQLite with their" \
      "headers, the sqlite3 shell and Python 3, then run make."
  fi
}

if have apt-get && have dpkg-query; then
  install_with_apt "$@"
elif [ $# -gt 0 ]; then
  fail "this target needs Debian, and these of its packages: $*"
elif [ "$(uname -s)" = Darwin ] && have brew; then
  install_with_brew
else
  check_only
fi
