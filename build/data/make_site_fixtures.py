"""Radars with a site, and the gate that PROJ's geodesics put under each pixel of a map of them."""

import json

import h5py
import netCDF4
import numpy as np
from common import add_variable, folder
from pyproj import Geod, Proj

FOLDER = folder("radar")
GEOD = Geod(ellps="WGS84")
RADIUS = 4 / 3 * 6371000
SIDE, ZOOM = 64, 25
GATES, LENGTH = 40, 6000.0
maps = {}


def pattern(rays):
    ray, gate = np.indices((rays, GATES))
    return np.float32((ray + gate // 3 * 2) % 5)


def add_map(name, site, elevation, azimuths, width, near=0.0):
    """An orthographic map about the site: a digit for each pixel's value, "." for none, and "?" on an edge."""
    longitude, latitude, height = site
    values = pattern(len(azimuths))

    def drawn(right, down):
        x, y = np.meshgrid(*((2 * (np.arange(SIDE) + 0.5 + shift) / SIDE - 1) / ZOOM for shift in (right, down)))
        places = Proj(proj="ortho", R=1, lon_0=longitude, lat_0=latitude)(x, -y, inverse=True)
        azimuth, _, ground = GEOD.inv(np.full(x.shape, longitude), np.full(x.shape, latitude), *places)
        slant = (RADIUS + height) * np.sin(ground / RADIUS) / np.cos(np.radians(elevation) + ground / RADIUS)
        turns = np.abs((azimuth[..., None] - azimuths + 180) % 360 - 180)
        gate = np.floor((slant - near) / LENGTH).astype(int)
        covered = (turns.min(-1) <= width / 2) & (gate >= 0) & (gate < GATES)
        return np.where(covered, values[turns.argmin(-1), gate.clip(0, GATES - 1)].astype(int).astype(str), ".")

    middle = drawn(0, 0)
    steady = np.all([drawn(right, down) == middle for right in (-0.01, 0.01) for down in (-0.01, 0.01)], axis=0)
    maps[name] = {"center": [longitude, latitude], "rows": ["".join(row) for row in np.where(steady, middle, "?")]}


def add_cfradial(file, name, azimuths, elevations, site=(10.0, 50.0, 0.0), near=0.0, mode=None, **attributes):
    group = file.createGroup(name)
    group.setncatts(attributes)
    rays = len(azimuths)
    add_variable(group, "time", np.arange(rays), ["time"], "f8", units="seconds since 2020-01-01")
    add_variable(group, "range", (near + LENGTH * (np.arange(GATES) + 0.5)) / 1000, ["range"], units="km")
    for angle, values in (("azimuth", azimuths), ("elevation", elevations)):
        add_variable(group, angle, np.broadcast_to(values, rays), ["time"], "f4", units="degrees")
    for key, value in zip(("longitude", "latitude", "altitude"), site):
        add_variable(group, key, value, ["time"] * np.ndim(value))
    if mode:
        add_variable(group, "sweep_mode", np.frombuffer(mode.encode(), "S1"), ["letters"])
    add_variable(group, "v", pattern(rays), ["time", "range"])
    return group


TURN = (215.0 + 10 * np.arange(36)) % 360
SECTORS = np.r_[300:360:5, 0:40:5, 120:200:5][::-1] + 2.5

with netCDF4.Dataset(FOLDER / "sites.nc", "w") as file:
    file.Conventions = "CF/Radial"
    add_cfradial(file, "turn", TURN, 12, (179.5, -45.0, 2500.0), -LENGTH / 2)
    add_map("turn", (179.5, -45.0, 2500.0), 12, TURN, 10, -LENGTH / 2)
    add_cfradial(file, "sectors", SECTORS, 0.5, (30.0, 89.0, 0.0), 20000)
    add_map("sectors", (30.0, 89.0, 0.0), 0.5, SECTORS, 5, 20000)
    add_cfradial(file, "moored", TURN, 1, (np.full(36, 10.0), np.full(36, 50.0), 0.0), platform_is_mobile="true")
    add_cfradial(file, "flying", TURN, 1, (10 + np.arange(36) / 100, np.full(36, 50.0), 0.0), platform_is_mobile="true")
    add_variable(add_cfradial(file, "ship", TURN, 1, platform_is_mobile="true"), "heading", np.full(36, 70.0), ["time"])
    add_cfradial(file, "rhi", np.full(9, 40.0), np.arange(9) * 10, mode="rhi")
    add_cfradial(file, "nowhere", TURN, 1, (0.0, 0.0, 0.0))
    add_cfradial(file, "birdbath", TURN, 90, mode="azimuth_surveillance")
    add_cfradial(file, "lidar", np.zeros(5), 90)
    add_cfradial(file, "slanted", np.full(5, 30.0), 45)

with netCDF4.Dataset(FOLDER / "radial_set.nc", "w", format="NETCDF3_CLASSIC") as file:
    file.setncatts({"TypeName": "v", "DataType": "RadialSet", "Longitude": 120.4, "Latitude": 14.8, "Height": 532})
    file.setncatts({"Time": 1316995590, "Elevation": 3.0, "RangeToFirstGate": 9000.0})
    file.setncatts({"MissingData": -99900.0, "RangeFolded": -99901.0})
    for name, values, units in (("Azimuth", TURN, "Degrees"), ("Beamwidth", 10, "Degrees"), ("GateWidth", LENGTH, "Meters")):
        add_variable(file, name, np.broadcast_to(values, 36), ["Azimuth"], "f4", Units=units)
    add_variable(file, "v", pattern(36), ["Azimuth", "Gate"])
    add_variable(file, "gappy", np.resize([-99900, -99901, 7], (36, GATES)), ["Azimuth", "Gate"], "f4")
    add_map("radial_set", (120.4, 14.8, 532), 3, TURN + 5, 10, 9000)

with h5py.File(FOLDER / "site.h5", "w") as file:
    file.attrs["Conventions"] = np.bytes_("ODIM_H5/V2_2")
    file.create_group("what").attrs["object"] = np.bytes_("PVOL")
    file.create_group("where").attrs.update(lon=3.06, lat=51.19, height=50.0)
    times = {"startdate": "20200101", "starttime": "120000", "enddate": "20200101", "endtime": "120008"}
    for scan, elevation in (("dataset1", 0.3), ("dataset2", 90.0)):
        file[f"{scan}/data1/data"] = pattern(8)
        file.create_group(f"{scan}/where").attrs.update(elangle=elevation, rscale=LENGTH, rstart=0.0, a1gate=2)
        file.create_group(f"{scan}/what").attrs.update({key: np.bytes_(text) for key, text in times.items()})
    add_map("odim", (3.06, 51.19, 50), 0.3, 22.5 + 45 * np.arange(8), 45)

random = np.random.default_rng(1)
starts = random.uniform([-180, -90, 0, 0], [180, 90, 360, 1e6], (40, 4)).round(3)
geodesics = [[*start, *GEOD.fwd(*start)[:2]] for start in starts]
(FOLDER / "sites.json").write_text(json.dumps({"zoom": ZOOM, "maps": maps, "geodesics": geodesics}) + "\n")
