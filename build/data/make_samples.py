"""Writes the synthetic samples that the app offers. Needs python3-h5py, python3-netcdf4 and python3-healpy."""

import h5py
import healpy
import numpy as np
from netCDF4 import Dataset

from cdf_writer import Time, Variable, Writer
from common import SAMPLES, add_dataset, add_variable

NOTE = "Synthetic data, computed from formulas. It is not a measurement."
generator = np.random.default_rng(7)


def temperature(lon, lat, month=0):
    x, y, season = np.radians(lon), np.radians(lat), np.cos(2 * np.pi * (month - 0.5) / 12)
    waves = np.sin(3 * x + 2 * y + month / 3) * np.sin(2 * y) ** 2 + 0.6 * np.cos(5 * x - 4 * y - month / 2) * np.cos(y) ** 2 * np.sin(3 * y)
    pool = np.exp(-(((lon - 150) / 45) ** 2) - (lat / 16) ** 2)
    return -14 + 41 * np.cos(y) ** 1.5 - 11 * season * np.sin(y) + 4.5 * waves + 4 * pool


def write_climate():
    lon, lat, month = np.arange(0, 360, 3.0), np.arange(-90, 90.1, 3.0), np.arange(12)
    t, y, x = np.meshgrid(month, lat, lon, indexing="ij")
    zipped = {"zlib": True, "shuffle": True}
    with Dataset(SAMPLES / "climate.nc", "w") as file:
        file.setncatts({"title": "Synthetic monthly climate", "comment": NOTE, "Conventions": "CF-1.8"})
        file.createDimension("time", None)
        days = np.cumsum([14, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30])
        add_variable(file, "time", days, ["time"], "f8", units="days since 2001-01-01", calendar="standard")
        add_variable(file, "lat", lat, ["lat"], "f4", units="degrees_north", long_name="Latitude")
        add_variable(file, "lon", lon, ["lon"], "f4", units="degrees_east", long_name="Longitude")

        def add_packed(name, values, **attributes):
            packed = np.round(values * 100)
            add_variable(file, name, packed, ["time", "lat", "lon"], "i2", zipped, scale_factor=np.float32(0.01), **attributes)

        add_packed("temperature", temperature(x, y, t), units="degC", long_name="Synthetic air temperature")
        phase, phi = 4 * np.radians(x) + t / 2, np.radians(y)
        eastward = 14 * np.sin(2 * phi) ** 2 - 5 * np.cos(phi) ** 6 - 5 * np.sin(phase) * np.sin(4 * phi)
        add_packed("u", eastward, units="m s-1", standard_name="eastward_wind", long_name="Synthetic eastward wind")
        add_packed("v", 9 * np.cos(phase) * np.sin(2 * phi) ** 2, units="m s-1", standard_name="northward_wind", long_name="Synthetic northward wind")

        def add_positioned(name, dims, lon, lat):
            group = file.createGroup(name)
            add_variable(group, "lon", lon, dims, "f4", zipped, units="degrees_east", long_name="Longitude")
            add_variable(group, "lat", lat, dims, "f4", zipped, units="degrees_north", long_name="Latitude")
            add_variable(group, "temperature", temperature(lon, lat), dims, "f4", zipped, units="degC", long_name=f"Synthetic {name} temperature", coordinates="lon lat")

        along, across = np.meshgrid(np.linspace(-1, 1, 60), np.linspace(-1, 1, 30))
        add_positioned("swath", ["scan", "pixel"], 10 + (52 + 14 * across) * along, 44 + 17 * across - 11 * along**2)
        radius, angle = np.sqrt(generator.random(300)), 2 * np.pi * generator.random(300)
        add_positioned("station", ["station"], 15 + 40 * radius * np.cos(angle), 48 + 22 * radius * np.sin(angle))


def write_detector():
    axis = np.linspace(-4, 4, 201)
    qx, qy = np.meshgrid(axis, axis)
    q, angle = np.hypot(qx, qy), np.arctan2(qy, qx)
    rings = 520 * np.exp(-(((q - 1.7) / 0.3) ** 2)) * (1.2 + 0.8 * np.cos(6 * angle)) + 260 * np.exp(-(((q - 3) / 0.35) ** 2)) * (1.3 - np.cos(6 * angle))
    zipped = {"compression": "gzip", "shuffle": True}
    with h5py.File(SAMPLES / "detector.h5", "w") as file:
        file.attrs.update(default="entry", comment=NOTE)
        entry = file.create_group("entry")
        entry.attrs.update(NX_class="NXentry", default="diffraction")
        entry["title"] = "Synthetic diffraction experiment"
        image = entry.create_group("diffraction")
        image.attrs.update(NX_class="NXdata", signal="intensity", axes=["qy", "qx"])
        add_dataset(image, "intensity", np.round(20 + 1100 * np.exp(-((q / 0.7) ** 2)) + rings, 1).astype("f4"), zipped, units="counts", long_name="Synthetic diffraction pattern")
        for name in ("qx", "qy"):
            add_dataset(image, name, axis, units="1/nm")
        scan = entry.create_group("scan")
        scan.attrs.update(NX_class="NXdata", signal="counts", axes="two_theta")
        two_theta = np.linspace(20, 32, 49)
        counts = generator.poisson(12 + 160 / (1 + ((two_theta - 25) / 0.6) ** 2) + 70 / (1 + ((two_theta - 28.5) / 0.5) ** 2))
        add_dataset(scan, "counts", counts.astype("i4"), long_name="Synthetic scan")
        add_dataset(scan, "counts_errors", np.sqrt(counts))
        add_dataset(scan, "two_theta", two_theta, units="degrees")
        analysis = entry.create_group("analysis")
        analysis["peak_type"] = np.dtype([("two_theta", "f4"), ("height", "f4"), ("label", "S8")])
        analysis.create_dataset("peaks", data=np.array([(25, 160, "(111)"), (28.5, 70, "(200)")], analysis["peak_type"].dtype), dtype=analysis["peak_type"])
        z = (qx + 1j * qy)[::2, ::2] / 2
        add_dataset(analysis, "wave", ((z**3 - 1) / (z**2 + 0.3j + 0.8)).astype("c8"), zipped, long_name="Synthetic complex wave")
        analysis["source"] = h5py.SoftLink("/entry/diffraction/intensity")


def write_solar_wind():
    minutes = np.delete(np.arange(0, 1440, 3), np.s_[330:352])
    hours = minutes / 60
    shock = 1 / (1 + np.exp(-(hours - 9) * 6))
    drift = np.cumsum(generator.normal(0, 0.16, (len(hours), 3)), axis=0)
    field = np.stack([3 * np.cos(hours / 3), -4 + 9 * shock * np.sin(hours / 2), 7 * shock * np.cos(hours / 2.5)], axis=1) + drift
    energy = np.geomspace(100, 20_000, 48)
    bulk = (750 + 1100 * shock * np.exp(-(hours - 9) / 14) + 50 * drift[:, 0])[:, None]
    width = (0.2 + 0.14 * shock)[:, None]
    flux = 30 + 1e6 * np.exp(-((np.log(energy / bulk) / width) ** 2)) + 4e4 * np.exp(-((np.log(energy / bulk / 2.4) / width) ** 2))
    timed = {"DEPEND_0": "Epoch", "FILLVAL": np.float32(-1e31), "VAR_TYPE": "data"}
    spectrum = {"DEPEND_1": "energy", "DISPLAY_TYPE": "spectrogram", "SCALETYP": "log", "UNITS": "1/(cm² s sr)"}
    variables = [
        Variable("Epoch", Time("tt2000", 631_108_869_184_000_000 + minutes * 60 * 10**9), {"FIELDNAM": "Time"}),
        Variable("B", field.astype("f4"), {**timed, "FIELDNAM": "Synthetic magnetic field", "UNITS": "nT", "LABL_PTR_1": "B_labels", "DISPLAY_TYPE": "time_series"}),
        Variable("B_labels", np.array([b"Bx", b"By", b"Bz"]), by_record=False),
        Variable("energy", energy.astype("f4"), {"FIELDNAM": "Energy", "UNITS": "eV", "SCALETYP": "log"}, by_record=False),
        Variable("ion_flux", generator.poisson(flux).astype("f4"), {**timed, **spectrum, "FIELDNAM": "Synthetic ion flux"}, compression="gzip"),
    ]
    Writer().save(SAMPLES / "solar-wind.cdf", variables, {"Title": ["Synthetic solar wind"], "Text": [NOTE]})


def write_sky():
    zipped = {"compression": "gzip", "shuffle": True}
    lon, lat = healpy.pix2ang(32, np.arange(12 * 32**2), lonlat=True)
    lon = (lon + 180) % 360 - 180
    ripples = np.sin(np.radians(5 * lon + 3 * lat)) * np.cos(np.radians(7 * lat - 2 * lon)) * np.cos(np.radians(lat))
    disc = 60 * np.exp(-np.abs(lat) / (7 + 2 * ripples)) * (0.35 + np.exp(-((lon / 55) ** 2)))
    spur = 9 * np.exp(-(((np.hypot(lon + 25, lat - 15) - 50) / 6) ** 2)) * (lat > 0)
    with h5py.File(SAMPLES / "sky.h5", "w") as file:
        file.attrs["comment"] = NOTE
        healpix = {"PIXTYPE": "HEALPIX", "NSIDE": 32, "ORDERING": "RING", "COORDSYS": "G"}
        add_dataset(file, "emission", np.round(4 + ripples + disc + spur, 1).astype("f4"), zipped, units="K", long_name="Synthetic diffuse emission", **healpix)
        x, y = np.meshgrid(*2 * [np.linspace(-1, 1, 96)])
        radius, angle = np.hypot(x, 1.4 * y), np.arctan2(1.4 * y, x)
        spiral = 8 * np.exp(-radius * 9) + np.exp(-radius * 2.4) * (2 + 1.6 * np.cos(2 * angle - 6 * np.log(radius + 0.1)))
        wcs = {"CTYPE1": "RA---TAN", "CTYPE2": "DEC--TAN", "CRVAL1": 150.1, "CRVAL2": 42.2, "CRPIX1": 48.5, "CRPIX2": 48.5, "CDELT1": -0.002, "CDELT2": 0.002, "CROTA2": 20.0}
        add_dataset(file, "galaxy", np.round(spiral, 2).astype("f4"), zipped, units="mJy", long_name="Synthetic galaxy", **wcs)
        sources = np.zeros(1200, [(name, "f4") for name in ("ra", "dec", "redshift", "mag")])
        sources["ra"], sources["dec"] = 360 * generator.random(1200), np.degrees(np.arcsin(generator.uniform(-0.5, 1, 1200)))
        sources["redshift"] = generator.gamma(3, 0.2, 1200)
        sources["mag"] = 18 + 4 * np.log10(sources["redshift"]) + generator.normal(0, 0.6, 1200)
        add_dataset(file, "sources", sources)


def write_radar():
    azimuth, distance = np.tile((np.arange(0.5, 360, 2) + 130) % 360, 2), np.arange(500, 100_000, 1000.0)
    elevation = np.repeat([0.5, 3.0], 180)
    east, north = (np.outer(f(np.radians(azimuth)), distance / 1000) for f in (np.sin, np.cos))
    front = 46 * np.exp(-(((east + 0.5 * north + 30 - 6 * np.sin(north / 11)) / 13) ** 2))
    cell = 56 * np.exp(-(((east - 42) / 17) ** 2) - ((north - 35) / 11) ** 2)
    echo = np.maximum(front, cell) - np.outer(elevation, distance) / 9000 + 2 * np.sin(east / 3) * np.cos(north / 4)
    with Dataset(SAMPLES / "radar.nc", "w") as file:
        file.setncatts({"title": "Synthetic radar volume", "comment": NOTE, "Conventions": "CF/Radial"})
        add_variable(file, "time", np.arange(360) / 6, ["time"], "f8", units="seconds since 2001-06-01T12:00:00Z")
        add_variable(file, "range", distance, ["range"], "f4", units="meters", long_name="Range")
        add_variable(file, "azimuth", azimuth, ["time"], "f4", units="degrees")
        add_variable(file, "elevation", elevation, ["time"], "f4", units="degrees")
        add_variable(file, "longitude", 4.3, [], "f8", units="degrees_east")
        add_variable(file, "latitude", 52.1, [], "f8", units="degrees_north")
        add_variable(file, "altitude", 20, [], "f8", units="meters")
        add_variable(file, "fixed_angle", [0.5, 3], ["sweep"], "f4", units="degrees")
        add_variable(file, "sweep_start_ray_index", [0, 180], ["sweep"], "i4")
        add_variable(file, "sweep_end_ray_index", [179, 359], ["sweep"], "i4")
        add_variable(file, "sweep_mode", np.array(2 * [list("azimuth_surveillance")], "S1"), ["sweep", "letters"])
        packed = np.where(echo > 5, np.round(echo * 10), -999)
        add_variable(file, "DBZH", packed, ["time", "range"], "i2", {"zlib": True}, _FillValue=-999, scale_factor=np.float32(0.1), units="dBZ", long_name="Synthetic reflectivity", coordinates="elevation azimuth range")


write_climate()
write_detector()
write_solar_wind()
write_sky()
write_radar()
