# shellcheck shell=bash
# Shared by the scripts in this folder: the Debian packages that each needs, and the build.

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit 1

# So that the packaging test, which builds in other folders, can reuse these objects.
export CCACHE_NOHASHDIR=1 CCACHE_SLOPPINESS=locale

build_packages=(
  gcc libc6-dev ccache meson ninja-build pkg-config gettext
  libglib2.0-dev libjson-glib-dev libpango1.0-dev libgraphviz-dev libcgif-dev libpng-dev
  libarchive-dev librandom123-dev libgtk-4-dev libadwaita-1-dev libgtksourceview-5-dev libmd4c-dev
  adwaita-icon-theme librsvg2-common fonts-cantarell fonts-dejavu-core
)

# Installs those of the packages that are missing, and says which.
install_missing () {
  local package missing=() as_root=()

  if ! command -v dpkg-query > /dev/null; then
    echo "This is not a Debian system, so nothing is installed. The Debian names of what is needed:"
    echo "  $*"
    return
  fi
  for package in "$@"; do
    dpkg-query -W -f '${Status}\n' "$package" 2> /dev/null | grep -q 'ok installed' ||
      missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  echo "Installing with apt-get: ${missing[*]}"
  if [ "$(id -u)" -ne 0 ]; then
    if ! command -v sudo > /dev/null; then
      echo "There is no sudo here. Install these packages as root, then run this again." >&2
      return 1
    fi
    as_root=(sudo)
  fi
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" > /dev/null
}

# configure FOLDER [MESON OPTION...]
configure () {
  local folder=$1 log
  shift

  install_missing "${build_packages[@]}"
  if [ -f "$folder/build.ninja" ]; then
    [ $# -eq 0 ] || meson configure "$folder" "$@"
  elif ! log=$(meson setup "$folder" "$@" 2>&1); then
    echo "$log" >&2
    return 1
  fi
}

show_progress () {
  local line percent shown=0

  while IFS= read -r line; do
    if [[ $line =~ ^\[([0-9]+)/([0-9]+)\] ]]; then
      percent=$((100 * BASH_REMATCH[1] / BASH_REMATCH[2]))
      percent=$((percent - percent % 5))
      [ "$percent" -le "$shown" ] || echo "  $percent% built"
      shown=$percent
    elif [[ $line != 'ninja: Entering'* ]]; then
      echo "$line"
    fi
  done
}

# build FOLDER [TARGET...]
build () {
  local folder=$1
  shift

  echo "Building in $folder…"
  if [ -t 1 ]; then
    ninja -C "$folder" -j "$(nproc)" "$@"
  else
    # A log gets a line for each twentieth of the work, and all that the compiler says.
    NINJA_STATUS='[%f/%t] ' ninja -C "$folder" -j "$(nproc)" "$@" | show_progress
  fi
}
