"""Writes a.nc and b.nc, whose datasets lie otherwise, and expected.nc, with what xarray makes of them."""

import numpy as np
import xarray as xr
from common import folder

random = np.random.default_rng(16)
a, b, expected = {}, {}, {}
NORTH, EAST = {"units": "degrees_north"}, {"units": "degrees_east"}


def field(units="K", **axes):
    coords = {name: (name, np.asarray(values), attrs) for name, (values, attrs) in axes.items()}
    values = random.uniform(0, 30, [len(values) for values, _ in axes.values()])
    return xr.DataArray(values, coords, list(axes), attrs={"units": units})


def days(since, calendar="360_day", unit="days"):
    return {"units": f"{unit} since {since}", "calendar": calendar}


def expect(name, second):
    """`second` has the names and units of the first's coordinates."""
    for method in ["nearest", "linear"]:
        moved = second
        for dim in second.dims:
            moved = moved.interp({dim: a[name][dim].values}, method=method)
        expected[f"{name}_{method}"] = a[name].copy(data=a[name].values - moved.transpose(*a[name].dims).values)


# Other spacing, order, direction, names, longitudes, units of time and of pressure; packed, with a missing value.
a["all"] = field(
    time=([15.0, 44, 76], days("2000-01-01")),
    plev=([85000.0, 60000], {"units": "Pa"}),
    lat=([-80.0, -31, 2, 44], NORTH),
    lon=([1.0, 100, 171, 200, 359], EAST),
)
b["all"] = field(
    t=(24.0 * (360 + np.arange(0, 100, 10)), days("1999-01-01", unit="hours")),
    longitude=(np.arange(-180.0, 180, 45), EAST),
    latitude=([60.0, 30, 0, -30, -60], NORTH),
    level=([500.0, 700, 1000], {"units": "hPa"}),
).round(2)
b["all"][4, 2, 2, 1] = np.nan
b["all"].encoding = {"dtype": "int16", "scale_factor": 0.01, "_FillValue": -999}
second = b["all"].rename(t="time", longitude="lon", latitude="lat", level="plev")
second = second.assign_coords(time=second.time / 24 - 360, plev=second.plev * 100)
expect("all", xr.concat([second, second.assign_coords(lon=second.lon + 360)], "lon"))

a["flipped"] = field(y=([10.1, 20.1, 30.1], NORTH), x=([0.0, 90, 180, 270], EAST))
b["flipped"] = field("degC", y=(np.float32([30.1, 20.1, 10.1]), NORTH), x=([-180.0, -90, 0, 90], EAST))
b["flipped"][0, 0] = np.nan
picked = b["flipped"].sel(y=a["flipped"].y.values, x=[0, 90, -180, -90], method="nearest")
expected["flipped"] = a["flipped"] - (picked.values + 273.15)
expected["flipped_by_index"] = a["flipped"] - b["flipped"].values

a["region"] = field(ring=([0.0, 15, 180, 345, 355], EAST))
b["region"] = field(ring=([-10.0, -2, 6], EAST))
expected["region"] = a["region"] - b["region"].interp(ring=[0, 15, 180, -15, -5]).values

a["gappy"] = field(day=([0.5, 2, 2.25, 5, 9.5], days("2000-01-01")))
b["gappy"] = field(day=([0.0, 1, 2, 9, 10], days("2000-01-01")))
expect("gappy", b["gappy"])

a["calendar"] = field(date=([0.0, 1], days("2000-01-01")))
b["calendar"] = field(date=([0.0, 1], days("2000-01-01", "noleap")))

for file, shift, units in [(a, 0, "K"), (b, 1, "degC")]:
    j, i = np.mgrid[:2, :3] * 1.0
    positions = {"lat2": (("j", "i"), j + i + shift, NORTH), "lon2": (("j", "i"), i - j, EAST)}
    file["curved"] = xr.DataArray(i, positions, ("j", "i"))
    file["anomaly"] = xr.DataArray([1.0, 2], dims="n", attrs={"units": units})
    file["stations"] = xr.DataArray([1.0, 2], {"site": ["AB", "CD"][:: 1 - 2 * shift]})

a["coarse"] = field(row=([0.0, 25, 40], NORTH), column=([-20.0, 40, 100], EAST))
moved = a["coarse"].interp(row=a["flipped"].y.values, column=a["flipped"].x.values)
expected["formula"] = 2 * a["flipped"] - moved.values

for name, datasets in {"a": a, "b": b, "expected": expected}.items():
    xr.Dataset(datasets).to_netcdf(folder("align") / f"{name}.nc", format="NETCDF3_CLASSIC")
