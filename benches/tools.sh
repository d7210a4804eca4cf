# Sourced: makes sure that the peers' generators, flex and re2c 4, are on the path.

# Installs the Debian package that has the same name as its command.
need_package() {
  command -v "$1" > /dev/null && return
  local as_root=()
  [ "$(id -u)" = 0 ] || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq && "${as_root[@]}" apt-get install -y -qq "$1"
}

# need_from_conda COMMAND PACKAGE: installs it from conda-forge, unless the command runs.
need_from_conda() {
  { "$1" --version || "$1" version; } > /dev/null 2>&1 && return
  local home
  home=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)/target/$1
  [ -x "$home/bin/$1" ] || micromamba create --yes --quiet --prefix "$home" --channel conda-forge "$2"
  PATH=$PATH:$home/bin
}

need_python_3_13() { need_from_conda python3.13 python=3.13; }

need_package flex
if ! re2c --version 2> /dev/null | grep -q '^re2c 4'; then
  re2c_home=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)/target/re2c
  [ -x "$re2c_home/bin/re2c" ] || { python3 -m venv "$re2c_home" && "$re2c_home/bin/pip" install --quiet 're2c>=4,<5'; }
  PATH=$re2c_home/bin:$PATH
fi
