"""Writes what astropy, healpy and PROJ say of the sphere, and files for it. Needs those, h5py and netCDF4."""

import json

import astropy.units as u
import h5py
import healpy
import numpy as np
import pyproj
from astropy import coordinates as sky
from astropy.time import Time
from astropy.utils import iers
from astropy.wcs import WCS
from netCDF4 import Dataset
from scipy.optimize import brentq

from common import add_dataset, add_variable, folder

iers.conf.auto_download = False
FOLDER = folder("sphere")
generator = np.random.default_rng(5)
lon, lat = generator.uniform(-180, 180, 24), np.degrees(np.arcsin(generator.uniform(-1, 1, 24)))
OBSERVERS = [("2020-03-01T21:30:00", 48.1, 11.6), ("2005-08-17T03:00:00", -33.9, -70.7)]


def pairs(*columns):
    return np.round(np.column_stack(columns), 10).tolist()


def frames(time, latitude, longitude):
    stars = sky.SkyCoord(lon * u.deg, lat * u.deg)
    targets = {
        "galactic": sky.Galactic(),
        "ecliptic": sky.BarycentricMeanEcliptic(),
        "equatorial-of-date": sky.TETE(obstime=Time(time)),
        "horizon": sky.AltAz(obstime=Time(time), location=sky.EarthLocation(lat=latitude * u.deg, lon=longitude * u.deg)),
    }
    seen = {name: stars.transform_to(frame).spherical for name, frame in targets.items()}
    return {"time": time, "location": [latitude, longitude], "frames": {name: pairs(at.lon.deg, at.lat.deg) for name, at in seen.items()}}


def crossings(body, time, latitude, longitude, altitude):
    place = sky.EarthLocation(lat=latitude * u.deg, lon=longitude * u.deg)

    def height(hours):
        at = Time(time) + hours * u.hour
        seen = sky.get_body(body, at, place).transform_to(sky.AltAz(obstime=at, location=place))
        radius = np.degrees(np.arcsin({"sun": 695_700, "moon": 1737.4}.get(body, 0) / seen.distance.to_value(u.km)))
        return seen.alt.deg - (-34 / 60 - radius if altitude is None else altitude)

    heights = height(np.arange(27))
    events = {}
    for hour in np.flatnonzero(np.diff(np.sign(heights))):
        events.setdefault("rise" if heights[hour] < 0 else "set", (Time(time) + brentq(height, hour, hour + 1) * u.hour).isot)
    return {"body": body, "time": time, "location": [latitude, longitude], "altitude": altitude, **events}


PROJ = {
    "mollweide": "moll", "hammer": "hammer", "aitoff": "aitoff", "equirectangular": "eqc", "mercator": "merc", "sinusoidal": "sinu",
    "robinson": "robin", "equal-earth": "eqearth", "winkel-tripel": "wintri +lat_1=50.459776252", "orthographic": "ortho", "stereographic": "stere",
    "gnomonic": "gnom", "lambert-azimuthal": "laea", "azimuthal-equidistant": "aeqd",
    "lambert-conformal": "lcc +lat_1=30 +lat_2=60", "albers": "aea +lat_1=30 +lat_2=60",
}


def projected(definition):
    x, y = pyproj.Proj(f"+proj={definition} +R=1")(lon, lat)
    return [[*point] if np.isfinite(point[0]) else None for point in pairs(x, y)]


WCS_HEADERS = {
    "tan": {"CTYPE1": "RA---TAN", "CTYPE2": "DEC--TAN", "CRVAL1": 359.0, "CRVAL2": 62.0, "CD1_1": -0.9, "CD1_2": 0.3, "CD2_1": 0.2, "CD2_2": 1.1},
    "sin": {"CTYPE1": "RA---SIN", "CTYPE2": "DEC--SIN", "CRVAL1": 83.0, "CRVAL2": -5.0, "CDELT1": -2.0, "CDELT2": 2.0, "CROTA2": 25.0},
    "car": {"CTYPE1": "GLON-CAR", "CTYPE2": "GLAT-CAR", "CRVAL1": 30.0, "CRVAL2": -20.0, "CDELT1": -3.0, "CDELT2": 3.0},
}


def write_wcs():
    expected = {}
    with h5py.File(FOLDER / "wcs.h5", "w") as file:
        for name, header in WCS_HEADERS.items():
            header = {**header, "CRPIX1": 2.5, "CRPIX2": 1.0}
            add_dataset(file, name, np.zeros((3, 4), "f4"), **header)
            expected[name] = pairs(*(axis.ravel() for axis in WCS(header).wcs_pix2world(*np.meshgrid(range(4), range(3)), 0)))
    return expected


ELLIPSOID = {"semi_major_axis": 6378137.0, "inverse_flattening": 298.257223563, "false_easting": 1000.0, "false_northing": -2000.0}
ORIGIN = {"longitude_of_projection_origin": -75.0, "latitude_of_projection_origin": 0.0}
MAPPINGS = {
    "rotated_latitude_longitude": {"grid_north_pole_latitude": 39.25, "grid_north_pole_longitude": -162.0},
    "lambert_conformal_conic": {"standard_parallel": [25.0, 60.0], "longitude_of_central_meridian": -100.0, "latitude_of_projection_origin": 42.5, **ELLIPSOID},
    "polar_stereographic": {"straight_vertical_longitude_from_pole": -45.0, "latitude_of_projection_origin": -90.0, "standard_parallel": -71.0, **ELLIPSOID},
    "lambert_azimuthal_equal_area": {**ORIGIN, "latitude_of_projection_origin": 52.0, **ELLIPSOID},
    "transverse_mercator": {"scale_factor_at_central_meridian": 0.9996, "longitude_of_central_meridian": -2.0, "latitude_of_projection_origin": 49.0, **ELLIPSOID},
    "geostationary": {**ORIGIN, "perspective_point_height": 35786023.0, "sweep_angle_axis": "x", **ELLIPSOID},
}


def write_mappings():
    expected = {}
    with Dataset(FOLDER / "mappings.nc", "w") as file:
        for name, terms in MAPPINGS.items():
            terms, rotated, group = {"grid_mapping_name": name, **terms}, name.startswith("rotated"), file.createGroup(name)
            x, y = (np.array(values) * (1 if rotated else 40_000) for values in ([-20.0, -5, 10, 25], [-15.0, 2, 19]))
            add_variable(group, "crs", 0, [], "i4", **terms)
            for axis, values in (("x", x), ("y", y)):
                add_variable(group, axis, values, [axis], units="degrees" if rotated else "m", standard_name=f"projection_{axis}_coordinate")
            add_variable(group, "value", np.zeros((3, 4), "f4"), ["y", "x"], grid_mapping="crs")
            crs = pyproj.CRS.from_cf(terms)
            located = pyproj.Transformer.from_crs(crs, crs.source_crs if rotated else crs.geodetic_crs, always_xy=True).transform(*np.meshgrid(x, y))
            expected[name] = pairs(*(axis.ravel() for axis in located))
    return expected


references = {
    "points": pairs(lon, lat),
    "observers": [frames(*observer) for observer in OBSERVERS],
    "passages": [crossings(body, *observer, altitude) for observer in OBSERVERS for body, altitude in (("sun", None), ("sun", -6), ("moon", None), ("mars", None))],
    "healpix": [
        {"nside": nside, "nested": nested, "pixels": (pixels := healpy.ang2pix(nside, lon, lat, nested, lonlat=True)).tolist(), "centres": pairs(*healpy.pix2ang(nside, pixels, nested, lonlat=True))}
        for nside, nested in ((1, False), (6, False), (64, False), (64, True), (8192, False), (8192, True))
    ],
    "projections": {name: projected(definition) for name, definition in PROJ.items()},
    "wcs": write_wcs(),
    "mappings": write_mappings(),
}
(FOLDER / "references.json").write_text(json.dumps(references) + "\n")
