# Shared by the checks of the installations. They work in an empty folder, with a home and a display of their own.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
cd "$work"
export XDG_CONFIG_HOME="$work/config" XDG_DATA_HOME="$work/data"
export ISOPLETH_DEBUG_PORT=$(node -e 'const s = net.createServer().listen(0, "127.0.0.1", () => { console.log(s.address().port); s.close(); })')

Xvfb -displayfd 3 -screen 0 1600x1000x24 -nolisten tcp -noreset 3>display 2>/dev/null &
xvfb=$!
trap 'close_window; kill $xvfb; on_exit; rm -rf "$work"' EXIT
for _ in $(seq 100); do [ -s display ] || sleep 0.1; done
export DISPLAY=":$(cat display)"

on_exit() { :; }

expect() {
  if [[ "$2" == $3 ]]; then echo "ok: $1"; else echo "FAILED: $1: got '$2', not '$3'" >&2; exit 1; fi
}

window_with() { node "$root/test/install/watch-window.js" "$ISOPLETH_DEBUG_PORT" "$1"; }

# Chromium's lock is a link that ends in the number of its process.
close_window() {
  local lock
  lock=$(readlink "$XDG_CONFIG_HOME/Isopleth/SingletonLock") || return 0
  kill "${lock##*-}" 2>/dev/null || return 0
  for _ in $(seq 100); do kill -0 "${lock##*-}" 2>/dev/null && sleep 0.1; done
  return 0
}

check_command() {
  cp "$root/test/fixtures/hdf5/filters.h5" "$root/samples/climate.nc" .
  expect "info names zstd" "$("$1" info filters.h5)" "*zstd*"
  expect "zstd is read" "$("$1" read filters.h5 '/zstd[3,4:6]' --csv | xargs)" "4 4"
  expect "render is silent" "$(env -u DISPLAY -u ISOPLETH_DEBUG_PORT "$1" render climate.nc '/temperature[0]' --size 320x200 -o map.png 2>&1)" ""
  expect "render writes" "$(file -b map.png)" "PNG image data, 320 x 200*"
  rm map.png

  # This takes the workers' script and the WebAssembly kernels, which lie beside the bundles.
  [ -f large.h5 ] || node "$root/test/install/write-large-field.js" large.h5
  for name in plain packed; do
    env -u DISPLAY -u ISOPLETH_DEBUG_PORT "$1" render large.h5 "/$name" --bare --size 320x200 -o "$name.png"
  done
  expect "a large gzip field is drawn as its plain copy is" "$(cmp plain.png packed.png 2>&1)" ""
  rm plain.png packed.png
}
