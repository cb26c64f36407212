#!/usr/bin/env bash
# Installs the package globally, from its tarball and from this repository's last commit, and uses each.
source "$(dirname "$0")/common.sh"

check_install() {
  npm install --global --prefix "$work/$1" --no-audit --no-fund --loglevel=error "${@:2}"
  check_command "$work/$1/bin/isopleth"
  "$work/$1/bin/isopleth" climate.nc &
  expect "the window of the $1 install opens" "$(window_with /temperature)" "1 window: climate.nc"
  close_window
}

(cd "$root" && npm pack --silent --pack-destination "$work")
check_install tarball "$work"/isopleth-*.tgz
check_install git "git+file://$root"
