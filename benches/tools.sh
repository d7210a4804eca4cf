# Sourced: makes sure that the peers' generators, flex and re2c 4, are on the path.

# Installs the Debian package that has the same name as its command.
need_package() {
  command -v "$1" > /dev/null || { apt-get update -qq && apt-get install -y -qq "$1"; }
}

# From conda-forge, unless it is on the path.
need_python_3_13() {
  command -v python3.13 > /dev/null && python3.13 -V > /dev/null 2>&1 && return
  local home
  home=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)/target/python3.13
  [ -x "$home/bin/python3.13" ] || micromamba create --yes --quiet --prefix "$home" --channel conda-forge python=3.13
  PATH=$PATH:$home/bin
}

need_package flex
if ! re2c --version 2> /dev/null | grep -q '^re2c 4'; then
  re2c_home=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)/target/re2c
  [ -x "$re2c_home/bin/re2c" ] || { python3 -m venv "$re2c_home" && "$re2c_home/bin/pip" install --quiet 're2c>=4,<5'; }
  PATH=$re2c_home/bin:$PATH
fi
