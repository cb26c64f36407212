"""Writes test/fixtures/netcdf and the reference times. Needs python3-netcdf4 and python3-astropy."""

import json

import cftime
import numpy as np
from astropy.time import Time, TimeDelta
from astropy.utils import iers
from netCDF4 import Dataset, stringtochar

from common import FIXTURES, add_variable, folder, ramp

OUT = folder("netcdf")
VARIANTS = {
    "classic": "NETCDF3_CLASSIC",
    "offset64": "NETCDF3_64BIT_OFFSET",
    "cdf5": "NETCDF3_64BIT_DATA",
    "netcdf4-classic": "NETCDF4_CLASSIC",
    "netcdf4": "NETCDF4",
}

for name, variant in VARIANTS.items():
    with Dataset(OUT / f"{name}.nc", "w", format=variant) as file:
        file.title = "Fixture é"
        file.createDimension("time", None)
        add_variable(file, "y", [10, 20, 40], ["y"], "f8", units="m")
        add_variable(file, "names", stringtochar(np.array(["ab", "", "cdefg"], "S5")), ["y", "letters"])
        add_variable(file, "scalar", 2.5, [], "f8")
        add_variable(file, "odd", ramp((6, 3)), ["time", "y"], "i1")
        add_variable(file, "cube", ramp((6, 3, 4)), ["time", "y", "x"], units="K")
        if name in ("cdf5", "netcdf4"):
            add_variable(file, "wide", [2**64 - 1, 2**53 + 1, 3], ["y"], "u8")

with Dataset(OUT / "lone-record.nc", "w", format="NETCDF3_CLASSIC") as file:
    file.createDimension("time", None)
    add_variable(file, "odd", ramp((6, 3)), ["time", "y"], "i2")

with Dataset(OUT / "groups.nc", "w") as file:
    file.createDimension("time", None)
    add_variable(file, "x", [1, 2], ["x"], "f4")
    add_variable(file, "long", ramp((5,)), ["time"])
    add_variable(file, "short", [7, 8], ["time"], "i4", _FillValue=-1)
    file.createDimension("clash", 3)
    add_variable(file, "clash", [5, 6], ["x"], "i2")
    add_variable(file, "station", ramp((3, 2)), ["station", "x"])
    inner = file.createGroup("inner")
    add_variable(inner, "field", ramp((3, 2)), ["z", "x"])
    cloud = inner.createEnumType("u1", "cloud_t", {"clear": 0, "overcast": 8})
    inner.createVariable("cloud", cloud, ["x"], fill_value=0)[:] = np.array([8, 0], "u1")
    pair = np.dtype([("a", "i2"), ("b", "f8")], align=True)
    inner.createVariable("pairs", inner.createCompoundType(pair, "pair_t"), ["x"])[:] = np.array([(1, 1.5), (2, 2.5)], pair)
    inner.createVariable("ragged", inner.createVLType("i4", "list_t"), ["x"])[0] = np.array([1, 2, 3], "i4")
    inner.createVariable("words", str, ["x"])[:] = np.array(["één", "two"], object)

with Dataset(OUT / "cf.nc", "w", format="NETCDF3_CLASSIC") as file:
    f4, i1, i2 = np.float32, np.int8, np.int16
    packing = {"scale_factor": f4(0.01), "add_offset": f4(20)}
    add_variable(file, "packed", [731, -999, 0, 5000], ["n"], "i2", _FillValue=-999, valid_max=i2(4000), **packing)
    add_variable(file, "unpacked_limits", [731, -999, 0, 5000], ["n"], "i2", valid_range=f4([15, 30]), **packing)
    add_variable(file, "unsigned", [-1, -2, 0, 127], ["n"], "i1", _FillValue=-1, _Unsigned="true")
    add_variable(file, "default_fill", [1, 9.969209968386869e36, np.nan, np.inf], ["n"], "f4")
    add_variable(file, "byte", [-127, 0, 1, 2], ["n"], "i1")
    add_variable(file, "nan_fill", [1, np.nan, 3, 4], ["n"], "f4", _FillValue=np.nan)
    add_variable(file, "double_missing", [1e20, 2, -1, 4], ["n"], "f4", missing_value=np.array([1e20, -1]))
    add_variable(file, "flags", [0, 1, 2, 1], ["n"], "i1", flag_values=i1([0, 1, 2]), flag_meanings="good poor bad")
    add_variable(file, "time", [0, 59.5], ["time"], "f8", units="days since 2000-1-1", calendar="360_day", bounds="time_bnds")
    add_variable(file, "time_bnds", [[0, 30], [30, 60]], ["time", "nv"], "f8")
    add_variable(file, "across", [170, 180, -170], ["i"], "f4", units="Degrees_E")
    add_variable(file, "up", [30, 10], ["j"], "f4", standard_name="latitude")
    add_variable(file, "height", 2, [], "f4", units="m")
    add_variable(file, "unlinked", ramp((2, 3, 2)), ["time", "i", "j"], coordinates="height")

generator = np.random.default_rng(1)
cf_times = []
for calendar in ["standard", "proleptic_gregorian", "julian", "noleap", "all_leap", "360_day"]:
    for units in ["days since 1582-10-01", "hours since 0001-01-01 00:00:0.0", "seconds since 1970-1-1T06:30:00+02:00"]:
        for value in [0, 4, 14, *generator.integers(0, 900_000, 5).tolist(), 0.25]:
            cf_times.append([units, calendar, value, cftime.num2date(value, units, calendar).isoformat()])

iers.conf.auto_download = False
zero = Time("2000-01-01T12:00:00", scale="tt")
tt2000 = []
for leap_end in ["1972-07-01", "1990-01-01", "1999-01-01", "2006-01-01", "2015-07-01", "2017-01-01"]:
    for step in [-2, -1, 0, int(generator.integers(0, 10**8))]:
        milliseconds = round((Time(leap_end).tt - zero).sec * 1000) + step * 1000 + 250
        time = (zero + TimeDelta(milliseconds / 1000, format="sec")).utc
        tt2000.append([str(milliseconds * 10**6), time.isot + "000000"])
(FIXTURES / "times.json").write_text(json.dumps({"cftime": cf_times, "astropy": tt2000}) + "\n")
