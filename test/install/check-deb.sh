#!/usr/bin/env bash
# Builds the .deb, installs it, uses it as a desktop does, and removes it. It must run as root.
source "$(dirname "$0")/common.sh"

(cd "$root" && ELECTRON_BUILDER_COMPRESSION_LEVEL=1 npm run --silent dist -- deb tar.gz)
on_exit() { dpkg --purge isopleth >/dev/null 2>&1; }
DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends "$root"/release/*.deb >/dev/null
desktop-file-validate /usr/share/applications/isopleth.desktop

cp "$root"/samples/{detector.h5,radar.nc,solar-wind.cdf} "$root/test/fixtures/netcdf/classic.nc" "$root/test/fixtures/views/version-1.isoview" .
while read -r name type; do
  expect "$name has its type" "$(xdg-mime query filetype "$name")" "$type"
  expect "$type opens in Isopleth" "$(xdg-mime query default "$type")" isopleth.desktop
  [[ $name == *.isoview ]] && continue
  cp "$name" unnamed
  expect "$type is known by its content" "$(gio info -a standard::content-type unnamed)" "*$type*"
done <<LIST
detector.h5 application/x-hdf5
classic.nc application/x-netcdf
solar-wind.cdf application/x-cdf
version-1.isoview application/x-isopleth-view
LIST

gio open detector.h5
expect "a double-click shows the graph" "$(window_with /entry/diffraction/intensity)" "1 window: detector.h5"
gio open radar.nc
expect "a second file joins it" "$(window_with /DBZH)" "1 window: detector.h5 radar.nc"
close_window
check_command /usr/bin/isopleth

# Only a user other than root gets Chromium's sandbox.
chmod go+x "$work"
install -d -o nobody guest
install -m 644 climate.nc guest
setpriv --reuid nobody --regid nogroup --clear-groups env -i -C guest PATH=/usr/bin:/bin HOME="$work/guest" \
  isopleth render climate.nc '/temperature[0]' --size 320x200 -o map.png
expect "another user can render" "$(file -b guest/map.png)" "PNG image data, 320 x 200*"

mapfile -t installed < <(dpkg --listfiles isopleth | grep isopleth)
dpkg --purge isopleth >/dev/null
expect "nothing is left" "$(ls -d "${installed[@]}" 2>/dev/null || true)" ""
expect "the types are free again" "$(xdg-mime query default application/x-hdf5 | grep isopleth || true)" ""

mkdir archive && tar -xzf "$root"/release/*.tar.gz -C archive --strip-components 1
check_command archive/isopleth
