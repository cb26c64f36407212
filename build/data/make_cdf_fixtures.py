"""Writes test/fixtures/cdf, and checks each file against JCDF. Needs python3-numpy and libjcdf-java."""

import re
import subprocess

import numpy as np

from cdf_writer import Time, Variable, Writer
from common import folder, ramp

OUT = folder("cdf")
CUBE = ramp((6, 3, 4))
BLOCKS = [(0, 1), (2, 2), (3, 5)]
# Long enough for the adaptive Huffman tree to be rescaled twice.
LONG = (np.arange(70_000) ** 2 % 23).astype("u1")


def listed_by_jcdf(path, name):
    command = ["java", "-cp", "/usr/share/java/jcdf.jar", "uk.ac.bristol.star.cdf.util.CdfList", "-data", path]
    text = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    section = re.split(r"^Variable \d+: ", text, flags=re.M)
    rows = re.findall(r"^[ {]*\d+:\t(.*)$", next(part for part in section if part.split()[0] == name), flags=re.M)
    return np.array([float(number) for row in rows for number in re.findall(r"[-\d.E]+", row)])


def save(name, variables, attributes=None, compression=None, checksum=False, **options):
    Writer(**options).save(OUT / name, variables, attributes or {"Project": ["Fixture"]}, compression, checksum)
    for variable in variables:
        # Debian's JCDF does not read the longer variable records of version 2.4.
        if variable.name.startswith(("cube", "long")) and options.get("version") != (2, 4):
            # JCDF lists each record in the order that it is stored.
            expected = np.concatenate([record.ravel("C" if options.get("row_major", True) else "F") for record in variable.data])
            listed = listed_by_jcdf(OUT / name, variable.name)
            assert np.array_equal(listed, expected), (name, variable.name)


for version in [(2, 4), (2, 7), (3, 9)]:
    for row_major, big_endian in [(True, False), (False, True)]:
        variables = [
            Variable("cube", CUBE, {"UNITS": "m"}, blocks=BLOCKS),
            Variable("cube_r", CUBE.astype("i2"), {"UNITS": "s"}, r_varies=(1, 1)),
            Variable("LATITUDE  ", np.array([-10, 0, 10], "f4"), by_record=False, r_varies=(1, 0)),
            Variable("LONGITUD", np.array([0, 90, 180, 270], "f4"), by_record=False, r_varies=(0, 1)),
        ]
        name = f"v{version[0]}.{version[1]}-{'row-little' if row_major else 'column-big'}.cdf"
        save(name, variables, version=version, row_major=row_major, big_endian=big_endian, r_sizes=(3, 4))

for method in ["rle", "huffman", "adaptive", "gzip"]:
    save(f"{method}-variables.cdf", [Variable("cube", CUBE, compression=method, blocks=BLOCKS)])
    save(f"{method}-file.cdf", [Variable("cube", CUBE)], compression=method)
save("adaptive-long.cdf", [Variable("long", LONG.reshape(7, -1), compression="adaptive")])
save("checksum.cdf", [Variable("cube", CUBE)], checksum=True)

LEAP_2016 = 536_500_868_184_000_000
SPARSE = {"data": np.arange(8.0) + 10, "blocks": [(1, 2), (6, 7)]}
save(
    "types.cdf",
    [
        Variable("int64", np.array([2**63 - 1, -(2**53) - 1])),
        Variable("text", np.array([b"one", "zwö".encode(), b"\xe9t\xe9"], "S5")),
        Variable("a/b", np.int32(7), by_record=False),
        Variable("epoch", Time("epoch", [63_113_904_000_123.0, -1e31])),
        Variable("epoch16", Time("epoch16", [63_113_904_000 + 123_456_789_012j, -1e31 - 1e31j])),
        Variable("tt2000", Time("tt2000", [LEAP_2016 - 1, LEAP_2016, LEAP_2016 + 10**9, -(2**63)])),
        Variable("padded", sparse=1, pad=-5, **SPARSE),
        Variable("default_pad", sparse=1, **SPARSE),
        Variable("previous", sparse=2, pad=-5, **SPARSE),
        Variable("no_records", np.zeros((0, 3), "f4")),
    ],
    {"Text": ["first", "second"], "Mixed": [np.int16(3), "four", np.array([5.0, 6.5])]},
)

ENERGY = np.array([[10, 100, 1000]] * 2 + [[100, 1000, 10_000]] * 2, "f4")
FIELD = np.array([[1, 2, 3], [4, -1e31, 6], [7, 8, 90], [-20, 11, 12]], "f4")
TIMED = {"DEPEND_0": "Epoch"}
LIMITS = {"VALIDMIN": np.full(3, -10, "f4"), "VALIDMAX": np.array([100, 100, 50], "f4"), "FILLVAL": np.float64(-1e31)}
ERRORS = {"DELTA_PLUS_VAR": "error", "DELTA_MINUS_VAR": "error"}
SPECTRUM = {"DEPEND_1": "energy", "DISPLAY_TYPE": "spectrogram", "SCALETYP": "log"}
save(
    "istp.cdf",
    [
        Variable("Epoch", Time("epoch", 63_113_904_000_000.0 + 60_000 * np.arange(4))),
        Variable("B", FIELD, {**TIMED, **LIMITS, **ERRORS, "UNITS": "nT", "LABL_PTR_1": "names", "DISPLAY_TYPE": "time_series"}),
        Variable("error", np.full((4, 3), 0.5, "f4")),
        Variable("names", np.array([b"Bx", b"By", b"Bz"]), by_record=False),
        Variable("energy", ENERGY, {**TIMED, "UNITS": "eV", "SCALETYP": "log"}),
        Variable("flux", ramp((4, 3)) + 1, {**TIMED, **SPECTRUM}),
    ],
)
