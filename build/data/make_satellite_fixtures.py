"""HDF-EOS, GPM and tie-point files in the layouts of real writers, with places from PROJ and dates from astropy."""

import json

import h5py
import netCDF4
import numpy as np
from astropy import units
from astropy.time import Time
from astropy.utils import iers
from common import add_dataset, add_variable, folder, ramp
from pyproj import Geod, Proj

iers.conf.auto_download = False
FOLDER = folder("satellites")
ROWS, COLUMNS = 3, 4
SPHERE = Geod(a=6371000, b=6371000)
expected = {"grids": {}}


def block(word, name, lines):
    return [f"{word}={name}", *(f"\t{line}" for line in lines), f"END_{word}={name}"]


def listed(values):
    return "(" + ",".join(f'"{value}"' if isinstance(value, str) else f"{value:f}" for value in values) + ")"


def objects(group, entries):
    lines = [block("OBJECT", f"{group}_{i}", [f"{k}={v}" for k, v in one.items()]) for i, one in enumerate(entries, 1)]
    return block("GROUP", group, sum(lines, []))


def fields(group, dims_by_name):
    return objects(group, [{f"{group}Name": f'"{name}"', "DimList": listed(dims)} for name, dims in dims_by_name.items()])


def metadata(**kinds):
    lines = []
    for kind in ("Swath", "Grid", "Za"):
        members = enumerate(kinds.get(kind, {}).items(), 1)
        blocks = [block("GROUP", f"{kind.upper()}_{i}", [f'{kind}Name="{name}"', *body]) for i, (name, body) in members]
        lines += block("GROUP", f"{kind}Structure", sum(blocks, []))
    return "\n".join([*lines, "END", ""])


def grid(corners, projection, params=(), dims=("YDim", "XDim"), **more):
    facts = {"XDim": COLUMNS, "YDim": ROWS, "UpperLeftPointMtrs": listed(corners[:2]), "LowerRightMtrs": listed(corners[2:])}
    facts |= {"Projection": f"HE5_GCTP_{projection}"}
    if params:
        facts |= {"ProjParams": listed([*params, *[0] * (13 - len(params))]), "SphereCode": -1}
    return [*(f"{k}={v}" for k, v in (facts | more).items()), *fields("DataField", {"v": dims})]


def centres(corners, proj=None, share=0.5):
    left, top, right, bottom = corners
    x = left + (np.arange(COLUMNS) + share) * (right - left) / COLUMNS
    y = top + (np.arange(ROWS) + share) * (bottom - top) / ROWS
    x, y = np.meshgrid(x, y)
    return pairs(*(Proj(proj)(x, y, inverse=True) if proj else (x, y)))


def pairs(longitudes, latitudes):
    return np.stack([longitudes, latitudes], -1).reshape(-1, 2).round(8).tolist()


NEAR = (-400e3, 500e3, 400e3, -100e3)
POLAR = (-3850e3, 5850e3, 3750e3, -5350e3)
HUGHES = "+a=6378273 +es=0.006694"
CENTRE = (6370997, 0, 0, 0, 10030000, -40e6)
AT_CENTRE = "+R=6370997 +lon_0=10.5 +lat_0=-40"
TILE = (-1111950.519667, 5559752.598333, 0, 4447802.078667)
UTM = (399960, 4500000, 509760, 4390200)
PROJECTED = {
    "sinusoidal": (TILE, "SNSOID", [6371007.181], {}, "sinu +R=6371007.181"),
    "north": (POLAR, "PS", [6378273, -0.006694, 0, 0, -45e6, 70e6], {}, f"stere +lat_0=90 +lat_ts=70 +lon_0=-45 {HUGHES}"),
    "south": (POLAR, "PS", [6378273, -0.006694, 0, 0, 0, -70e6], {}, f"stere +lat_0=-90 +lat_ts=-70 {HUGHES}"),
    "ease_north": (POLAR, "LAMAZ", [6371228, 0, 0, 0, 0, 90e6], {}, "laea +lat_0=90 +R=6371228"),
    "ease2_south": (POLAR, "LAMAZ", [0, 0, 0, 0, 0, -90e6], {"SphereCode": 12}, "laea +lat_0=-90 +ellps=WGS84"),
    "ease2": ((-17367530.45, 7314540.83, 17367530.45, -7314540.83), "CEA", [0, 0, 0, 0, 0, 30e6], {"SphereCode": 12}, "cea +lat_ts=30 +ellps=WGS84"),
    "utm": (UTM, "UTM", [], {"ZoneCode": 18, "SphereCode": 12}, "utm +zone=18 +ellps=WGS84"),
    "utm_south": (UTM, "UTM", [], {"ZoneCode": -55, "SphereCode": 0}, "utm +zone=55 +south +ellps=clrk66"),
    "albers": (NEAR, "ALBERS", [0, 0, 29030000, 45030000, -96e6, 23e6, 1000, 2000], {"SphereCode": 8}, "aea +lat_1=29.5 +lat_2=45.5 +lon_0=-96 +lat_0=23 +x_0=1000 +y_0=2000 +ellps=GRS80"),
    "conformal": (NEAR, "LAMCC", [6378137, 6356752.3, 33e6, 45e6, -97e6, 40e6], {}, "lcc +lat_1=33 +lat_2=45 +lon_0=-97 +lat_0=40 +a=6378137 +b=6356752.3"),
    "mercator": (NEAR, "MERCAT", [0, 0, 0, 0, 179e6, 20e6], {"SphereCode": 4}, "merc +lon_0=179 +lat_ts=20 +ellps=intl"),
    "transverse": (NEAR, "TM", [0, 0, 0.9996, 0, -2e6, 49e6], {"SphereCode": 9}, "tmerc +k=0.9996 +lon_0=-2 +lat_0=49 +ellps=airy"),
    "polyconic": (NEAR, "POLYC", [0, 0, 0, 0, -54e6, 10e6], {"SphereCode": 12}, "poly +lon_0=-54 +lat_0=10 +ellps=WGS84"),
    "oblique": (NEAR, "HOM", [0, 0, 0.9999, 30e6, 20e6, 45e6, 0, 0, 0, 0, 0, 0, 1], {"SphereCode": 12}, "omerc +k=0.9999 +alpha=30 +lonc=20 +lat_0=45 +ellps=WGS84"),
    "stereographic": (NEAR, "STEREO", CENTRE, {}, f"stere {AT_CENTRE}"),
    "equidistant": (NEAR, "AZMEQD", CENTRE, {}, f"aeqd {AT_CENTRE}"),
    "gnomonic": (NEAR, "GNOMON", CENTRE, {}, f"gnom {AT_CENTRE}"),
    "orthographic": (NEAR, "ORTHO", CENTRE, {}, f"ortho {AT_CENTRE}"),
    "perspective": (NEAR, "GVNSP", (6370997, 0, 2e6, *CENTRE[3:]), {}, f"nsper +h=2e6 {AT_CENTRE}"),
    "rectangular": (NEAR, "EQRECT", CENTRE, {}, "eqc +R=6370997 +lon_0=10.5 +lat_ts=-40"),
    "mollweide": (NEAR, "MOLL", CENTRE[:5], {}, "moll +R=6370997 +lon_0=10.5"),
}
GLOBE = (-180e6, 90e6, 180e6, -90e6)


def grids():
    """Each as its lines of StructMetadata and the places of its cells, if it has any."""
    for name, (corners, projection, params, more, proj) in PROJECTED.items():
        yield name, grid(corners, projection, params, **more), centres(corners, f"+proj={proj}")
    ease = "+proj=cea +lat_ts=30 +R=6371228"
    right, top = Proj(ease)(180, 86 + 43 / 60 + 0.28 / 3600)
    corners = (-180e6, 86043000.28, 180e6, -86043000.28)
    yield "ease", grid(corners, "BCEA", [6371228, 0, 0, 0, 0, 30e6]), centres((-right, top, right, -top), ease)
    yield "geographic", grid((-10030000, 50015036, 20e6, -5045000), "GEO"), centres((-10.5, 50.26, 20, -5.75))
    yield "south_first", grid((-180e6, -90e6, 180e6, 90e6), "GEO"), centres((-180, -90, 180, 90))
    yield "date_line", grid((170e6, 10e6, -170e6, 0), "GEO"), centres((170, 10, 190, 0))
    yield "default", grid(GLOBE, "GEO", UpperLeftPointMtrs="DEFAULT", LowerRightMtrs="DEFAULT"), centres((-180, 90, 180, -90))
    yield "corner", grid(GLOBE, "GEO", PixelRegistration="HE5_HDFE_CORNER"), centres((-180, 90, 180, -90), share=0)
    yield "lower_right", grid(GLOBE, "GEO", GridOrigin="HE5_HDFE_GD_LR"), centres((180, -90, -180, 90))
    yield "degrees", grid((-20, 50, 20, 20), "GEO"), centres((-20, 50, 20, 20))
    yield "millionths", grid((-20.75e6, 50.5e6, 20e6, 20e6), "GEO"), centres((-20.75, 50.5, 20, 20))
    yield "x_first", grid(TILE, "SNSOID", [6371007.181], ("XDim", "Band", "YDim")), centres(TILE, "+proj=sinu +R=6371007.181")
    yield "space_oblique", grid(NEAR, "SOM", [6378137]), None
    yield "no_params", grid(NEAR, "PS"), None
    yield "no_figure", grid(NEAR, "LAMAZ", [0, 0, 0, 0, 0, 90e6], SphereCode=77), None
    yield "cut", grid(GLOBE, "GEO", XDim=8), None


def track(rows, columns, start=(179.5, 60), heading=80):
    """Scan lines across a great circle, 5 km apart in both directions."""
    rows, columns = np.meshgrid(np.asarray(rows, float), np.asarray(columns, float), indexing="ij")
    lon, lat, back = SPHERE.fwd(*(np.full(rows.shape, value, float) for value in (*start, heading)), 5000 * rows)
    return SPHERE.fwd(lon, lat, back + 90, 5000 * columns)[:2]


def dimension_maps(*maps):
    keys = ("GeoDimension", "DataDimension", "Offset", "Increment")
    return objects("DimensionMap", [dict(zip(keys, (f'"{a}"', f'"{b}"', *rest))) for a, b, *rest in maps])


def add_swath(file, name, geolocation, data, more=(), kind="SWATHS"):
    """Each field is its dimensions' names, its values and its units."""
    for group, members in (("Geolocation Fields", geolocation), ("Data Fields", data)):
        for field, (_, values, unit) in members.items():
            add_dataset(file, f"HDFEOS/{kind}/{name}/{group}/{field}", values, Units=np.bytes_(unit))
    geo, own = ({field: facts[0] for field, facts in members.items()} for members in (geolocation, data))
    return {name: [*more, *fields("GeoField", geo), *fields("DataField", own)]}


def tied(dims, places):
    return {name: (dims, values, "deg") for name, values in zip(("Longitude", "Latitude"), places)}


TAI93 = Time("1993-01-01T00:00:00", scale="utc")
# Across the leap second at the end of 2008.
TIMES = Time("2008-12-31T23:59:58.5", scale="utc") + np.arange(4) * units.s
COUNTS = (TIMES - TAI93).sec.round(3)
expected["dates"] = list(TIMES.isot)


def swaths(file):
    limb = {
        "Time": (["nTimes"], COUNTS, "s"),
        "Pressure": (["nLevels"], np.float32([1000, 100, 10, 1]), "hPa"),
        **tied(["nTimes"], (np.arange(4.0), 10 + np.arange(4.0))),
    }
    found = add_swath(file, "limb", limb, {"v": (["nTimes", "nLevels"], ramp((4, 4)), "vmr"), "turned": (["nLevels", "nTimes"], ramp((4, 4)), "vmr")})
    found |= add_swath(file, "of_day", {"Time": (["nTimes"], [10.0, 20.0], "s")}, {})
    data = {"v": (["Track", "Xtrack"], ramp((15, 14)), "K")}
    coarse = ["GeoTrack", "GeoXtrack"]
    maps = dimension_maps(("GeoTrack", "Track", 2, 5), ("GeoXtrack", "Xtrack", 1, 4))
    for name, where in (("date_line", {}), ("pole", {"start": (0, 89.7), "heading": 20})):
        found |= add_swath(file, name, tied(coarse, track([2, 7, 12], [1, 5, 9, 13], **where)), data, maps)
        expected[name] = pairs(*track(range(15), range(14), **where))
    finer = dimension_maps(("GeoTrack", "Track", 0, -2), ("GeoXtrack", "Xtrack", -1, -2))
    found |= add_swath(file, "finer", tied(coarse, track(np.arange(30) / 2, (np.arange(28) - 1) / 2)), data, finer)
    found |= add_swath(file, "cut", tied(coarse, track([2, 7, 12], [1, 5])), data, maps)
    indexed = objects("IndexDimensionMap", [{"GeoDimension": '"GeoTrack"', "DataDimension": '"Track"'}])
    found |= add_swath(file, "indexed", tied(["GeoTrack", "Xtrack"], track([0, 3, 14], range(14))), data, indexed)
    file["HDFEOS/SWATHS/indexed/_INDEXMAP:GeoTrack,Track"] = [0, 3, 14]
    return found


with h5py.File(FOLDER / "eos.he5", "w", libver=("v108", "v108")) as file:
    stated = {}
    for name, lines, places in grids():
        stated[name] = lines
        file[f"HDFEOS/GRIDS/{name}/Data Fields/v"] = ramp((COLUMNS, 2, ROWS) if name == "x_first" else (ROWS, COLUMNS))
        if places:
            expected["grids"][name] = places
    means = {
        "Latitude": (["nLats"], [-45.0, 0, 45], "deg"),
        "Pressure": (["nLevels"], [1000.0, 850, 500], "hPa"),
        "v": (["nLevels", "nLats"], ramp((3, 3)), "K"),
    }
    text = metadata(Grid=stated, Swath=swaths(file), Za=add_swath(file, "means", {}, means, kind="ZAS"))
    # More than ten parts, which end within words.
    for part, start in enumerate(range(0, len(text), 1500)):
        file[f"HDFEOS INFORMATION/StructMetadata.{part}"] = np.bytes_(text[start : start + 1500])

# Two scans of MODIS, which overlap by three lines.
SCAN_LINES = np.r_[0:10, 7:17]
expected["scans"] = pairs(*track(SCAN_LINES, range(14)))
SCAN_TIES = track(SCAN_LINES[2::5], [2, 7])

with netCDF4.Dataset(FOLDER / "from_hdf4.nc", "w", format="NETCDF3_CLASSIC") as file:
    coarse, fine = ([f"Cell_{way}_Swath_{size}km" for way in ("Along", "Across")] for size in (5, 1))
    swath = [
        *dimension_maps(*((a, b, 2, 5) for a, b in zip(coarse, fine))),
        *fields("GeoField", {"Longitude": coarse, "Latitude": coarse}),
        *fields("DataField", {"Water Vapor": fine, "Scan_Start_Time": coarse}),
    ]
    file.StructMetadata_0 = metadata(Grid={"tile": grid(TILE, "SNSOID", [6371007.181])}, Swath={"mod05": swath}).replace("HE5_", "")
    add_variable(file, "v", ramp((ROWS, COLUMNS)), ["YDim_tile", "XDim_tile"])
    add_variable(file, "Water_Vapor", ramp((20, 14)), fine, coordinates="Longitude Latitude")
    for name, values in zip(("Longitude", "Latitude"), SCAN_TIES):
        add_variable(file, name, values, coarse)
    add_variable(file, "Scan_Start_Time", np.repeat(COUNTS, 2).reshape(4, 2), coarse, units="Seconds since 1993-1-1 00:00:00.0 0")


def add_ties(group, places, dims=("tie_rows", "tie_columns"), **attributes):
    for name, values, way in zip(("longitude", "latitude"), places, ("east", "north")):
        add_variable(group, name, values, dims, units=f"degrees_{way}", **attributes)


def samplings(along, across):
    return {"Cell_Along_Swath_Sampling": np.int32(along), "Cell_Across_Swath_Sampling": np.int32(across)}


with netCDF4.Dataset(FOLDER / "tie_points.nc", "w") as file:
    modis, olci, ends, blocks, cf, times = map(file.createGroup, ("modis", "olci", "ends", "blocks", "cf", "times"))
    add_ties(modis, SCAN_TIES, **samplings([3, 18, 5], [3, 8, 5]))
    add_variable(modis, "v", ramp((20, 14, 2)), ["along", "across", "byte"], **samplings([1, 20, 1], [1, 14, 1]))
    olci.setncatts({"al_subsampling_factor": 1, "ac_subsampling_factor": 4})
    add_ties(olci, track(range(15), range(0, 17, 4)))
    add_ties(ends, track([0, 7, 14], range(14)))
    add_ties(blocks, track(range(1, 15, 3), range(1, 12, 3)))
    for group in (olci, ends, blocks):
        add_variable(group, "v", ramp((15, 14)), ["rows", "columns"])
    row, column = np.meshgrid([0, 4, 14], [0, 13], indexing="ij")
    add_ties(cf, (10 + 3.0 * column + row, 20 + 2.0 * row))
    add_variable(cf, "row_indices", [0, 4, 14], ["tie_rows"], "i4")
    add_variable(cf, "column_indices", [0, 13], ["tie_columns"], "i4")
    mapping = "x: column_indices tie_columns y: row_indices tie_rows"
    add_variable(cf, "rule", 0, [], "i4", interpolation_name="bi_linear", tie_point_mapping=mapping)
    add_variable(cf, "v", ramp((15, 14)), ["y", "x"], coordinate_interpolation="latitude: longitude: rule")
    since = "seconds since 1993-01-01 00:00:00"
    add_variable(times, "obs_time_tai93", COUNTS, ["n"], units=since)
    add_variable(times, "titled", COUNTS, ["n"], units="seconds", long_name="Scan start time (TAI93)")
    add_variable(times, "in_units", COUNTS, ["n"], units="TAI93")
    add_variable(times, "since_1958", (TIMES - Time("1958-01-01", scale="tai")).sec.round(3), ["n"], units="s", long_name="TAI58 time")
    add_variable(times, "plain", COUNTS, ["n"], units=since, long_name="time of the mountain's samples")

with h5py.File(FOLDER / "gpm.h5", "w", libver=("v108", "v108")) as file:

    def add(path, values, names, **attributes):
        add_dataset(file, path, values, DimensionNames=np.bytes_(names), **attributes)

    for name, values in zip(("Longitude", "Latitude"), track(range(3), range(3))):
        add(f"NS/{name}", values, "nscan,nray", units=np.bytes_("degrees"))
    expected["gpm"] = pairs(*track(range(3), range(3)))
    clock = {"Year": [2014, 2015, -9999], "Month": [12, 1, 1], "DayOfMonth": [31, 1, 1], "Hour": [23, 0, 0], "Minute": [59, 0, 0]}
    for name, values in (clock | {"Second": [59, 0, 0], "MilliSecond": [500, 200, 900]}).items():
        add(f"NS/ScanTime/{name}", np.int16(values), "nscan", _FillValue=np.int16(-9999))
    add("NS/SLV/rate", ramp((3, 3, 3)), "nbin,nray,nscan")
    add("NS/SLV/table", ramp((3, 3)), "nbin,method")
    add("Grids/G1/mean", ramp((4, 3)), "lnL,ltL")
    bounds = {"North": 45, "South": -45, "East": 180, "West": -180}
    header = ["Registration=CENTER", "LatitudeResolution=30", "LongitudeResolution=90", "Origin=SOUTHWEST"]
    header += [f"{side}BoundingCoordinate={value}" for side, value in bounds.items()]
    file["Grids/G1"].attrs["G1_GridHeader"] = np.bytes_("".join(f"{line};\n" for line in header))

(FOLDER / "expected.json").write_text(json.dumps(expected, separators=(",", ":")) + "\n")
