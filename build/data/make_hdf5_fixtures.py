"""Writes test/fixtures/hdf5. Needs python3-h5py, python3-hdf5plugin and python3-zstandard."""

import os
import subprocess

import h5py
import hdf5plugin
import numpy as np
import zstandard
from h5py import h5d, h5p, h5s, h5t, h5z

from common import add_dataset, folder, ramp

OUT = folder("hdf5")
os.chdir(OUT)
GRID = ramp((20, 10), "i4")


def add_with_type(file, name, file_type, data, prepare=None):
    properties = h5p.create(h5p.DATASET_CREATE)
    if prepare:
        prepare(properties)
    h5d.create(file.id, name.encode(), file_type, h5s.create_simple(data.shape), dcpl=properties).write(h5s.ALL, h5s.ALL, data)


def narrowed(base, precision, offset):
    narrow = base.copy()
    narrow.set_precision(precision)
    narrow.set_offset(offset)
    return narrow


with h5py.File("types.h5", "w") as file:
    for order, suffix in [("<", ""), (">", "_be")]:
        for code in ["i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8"]:
            file[code + suffix] = np.array([np.iinfo(code).min, 1, np.iinfo(code).max], order + code)
        for code in ["f2", "f4", "f8"]:
            file[code + suffix] = np.array([-1.5, 2.0**-24, -0.0, np.inf, np.nan], order + code)
        file["complex" + suffix] = np.array([3 + 4j, -1j], order + "c8")
        colour = h5py.enum_dtype({"red": 1, "blue": 300}, order + "i2")
        file.create_dataset("enum" + suffix, data=[300, 1], dtype=colour)
        file["with_enum" + suffix] = np.array([(1, 300, 2.5)], [("a", order + "i4"), ("e", colour), ("z", order + "f8")])
    file["long_double"] = np.array([1.5, -1e100], np.longdouble)
    file["bool"] = np.array([True, False])
    file["fixed"] = np.array([b"ab", b"caf\xe9", "é".encode()], "S6")
    file["strings"] = np.array(["", "naïve ☃", "=1+1"], h5py.string_dtype())
    file["opaque"] = np.void(b"\x01\xfe")
    file["scalar"] = 42.5
    file["null"] = h5py.Empty("f4")
    file["empty"] = np.zeros((0, 3))
    file["named"] = np.dtype([("x", ">i2"), ("y", "<f4")])
    file.create_dataset("mixed_order", data=np.array([(258, 1.5), (-2, 2.5)], file["named"].dtype), dtype=file["named"])
    nested = np.dtype([("id", "u8"), ("inner", [("v", "f4", (2, 2)), ("s", h5py.string_dtype())])])
    file["nested"] = np.array([(2**63, ([[1, 2], [3, 4]], "one")), (2, ([[5, 6], [7, 8]], "two"))], nested)
    file.create_dataset("arrays", (2,), np.dtype(("i2", (3,))))[:] = ramp((2, 3), "i2")
    file.create_dataset("ragged", (3,), h5py.vlen_dtype("f8"))[::2] = [np.array([1.0]), np.array([2.0, 3.0])]
    file["cube"] = ramp((6, 3, 4))
    file["references"] = np.array([file["cube"].ref, h5py.Reference()], h5py.ref_dtype)
    file["regions"] = np.array([file["cube"].regionref[1:3]], h5py.regionref_dtype)
    h5d.create(file.id, b"bitfield", h5t.STD_B16BE, h5s.create_simple((2,))).write(h5s.ALL, h5s.ALL, np.array([1, 0x8002], "u2"), h5t.STD_B16LE)
    add_with_type(file, "twelve_bits", narrowed(h5t.STD_I16BE, 12, 3), np.array([-2048, -1, 2047], "i2"))
    bfloat = h5t.IEEE_F32LE.copy()
    bfloat.set_fields(15, 7, 8, 0, 7)
    bfloat.set_precision(16)
    bfloat.set_size(2)
    add_with_type(file, "bfloat16", bfloat, np.array([1.5, -(2.0**100)], "f4"))
    file.attrs.update({"big": np.uint64(2**64 - 1), "matrix": ramp((2, 2), ">i2"), "text": "naïve", "none": h5py.Empty("i4")})

with h5py.File("filters.h5", "w") as file:
    plugins = {"blosc": hdf5plugin.Blosc(), "bitshuffle": hdf5plugin.Bitshuffle(), "lz4": hdf5plugin.LZ4(), "bzip2": hdf5plugin.BZip2()}
    built_in = {
        "gzip": {"compression": "gzip"},
        "shuffle": {"compression": "gzip", "shuffle": True},
        "fletcher32": {"fletcher32": True},
        "scale-offset": {"scaleoffset": 0},
        "szip": {"compression": "szip"},
        "lzf": {"compression": "lzf"},
    }
    for name, options in {**built_in, **plugins, "zfp": hdf5plugin.Zfp(reversible=True)}.items():
        dataset = file.create_dataset(name, data=GRID // 8, chunks=(10, 10), **options)
        assert dataset.id.get_chunk_info(0).filter_mask == 0 and np.array_equal(dataset[:], GRID // 8), name

    def with_nbit(properties):
        properties.set_chunk((10, 10))
        properties.set_filter(h5z.FILTER_NBIT)

    add_with_type(file, "n-bit", narrowed(h5t.STD_I32LE, 17, 4), GRID - 100, with_nbit)
    for name, number, content in [("zstd", 32015, zstandard.compress((GRID // 8).tobytes())), ("unknown", 399, b"?" * 64)]:
        dataset = file.create_dataset(name, GRID.shape, "i4", chunks=GRID.shape, compression=number, allow_unknown_filter=True)
        dataset.id.write_direct_chunk((0, 0), content)
    for name, options in [("bad_checksum", {"fletcher32": True}), ("bad_gzip", {"compression": "gzip"})]:
        dataset = file.create_dataset(name, data=GRID, chunks=(10, 10), **options)
        content = bytearray(dataset.id.read_direct_chunk((10, 0))[1])
        content[20] ^= 0xFF
        dataset.id.write_direct_chunk((10, 0), bytes(content))

with h5py.File("linked.h5", "w") as file:
    file["group/row"] = ramp((4,), "i4") + 1
(OUT / "outside.raw").write_bytes(ramp((4,), "<i4").tobytes())

with h5py.File("links.h5", "w") as file:
    file["a/data"] = ramp((4,), "i4")
    file["a/loop"] = file["a"]
    file["a/relative"] = h5py.SoftLink("data")
    file["b/same"] = file["a/data"]
    file["soft"] = h5py.SoftLink("/a")
    file["dangling"] = h5py.SoftLink("/nowhere")
    file["circular"] = h5py.SoftLink("/circular")
    file["external"] = h5py.ExternalLink("linked.h5", "/group")
    file["external_missing"] = h5py.ExternalLink("absent.h5", "/group")
    for name, sources in {"virtual": ["linked.h5", "linked.h5"], "virtual_missing": ["linked.h5", "absent.h5"]}.items():
        layout = h5py.VirtualLayout((2, 4), "i4")
        for row, source in enumerate(sources):
            layout[row] = h5py.VirtualSource(source, "/group/row", (4,))
        file.create_virtual_dataset(name, layout)
    for name, raw, count in [("outside", "outside.raw", 4), ("outside_short", "outside.raw", 8), ("outside_missing", "absent.raw", 4)]:
        file.create_dataset(name, (count,), "<i4", external=[(raw, 0, 4 * count)])

with h5py.File("names.h5", "w", userblock_size=1024, libver="latest") as file:
    file.create_group(b"caf\xe9")[b"temp\xe9rature tr\xe8s longue"] = [1, 2]
    file[b"caf\xe9"].attrs[b"unit\xe9"] = np.bytes_(b"\xb0C")
    for name in ["x[0]", "x", "with space", "<img src=x onerror=alert(1)>", "=1+1", "\x1b[31mred"]:
        file[name] = ramp((2, 3)) + len(name)

with h5py.File("tail.h5", "w") as file:
    file["early"] = ramp((4,), "i4")
    file["late"] = np.ones((64, 64), "f4")

with h5py.File("conventions.h5", "w") as file:
    file.attrs["default"] = "entry"
    entry = file.create_group("entry")
    entry.attrs.update(NX_class="NXentry", default="new")
    new, old, oldest = (entry.create_group(name) for name in ["new", "old", "oldest"])
    for group in (new, old, oldest):
        group.attrs["NX_class"] = "NXdata"
    new.attrs.update(signal="counts", axes=[".", "edges"])
    new.update(counts=ramp((2, 3)), edges=[0.0, 1, 3, 7], counts_errors=np.ones((2, 3)))
    add_dataset(old, "data", ramp((2, 3)), signal=1, axes="angle:time_of_flight")
    old.update(angle=[5.0, 10], time_of_flight=[1.0, 2, 3], errors=np.ones((2, 3)))
    add_dataset(oldest, "data", ramp((2, 3)), signal="1")
    add_dataset(oldest, "fast", [1.0, 2, 3], axis=1)
    add_dataset(oldest, "slow", [5.0, 10], axis=2)
    scaled = add_dataset(file, "scaled", ramp((2, 3)))
    add_dataset(file, "scale", [1.0, 10, 100], units="m").make_scale()
    scaled.dims[1].attach_scale(file["scale"])
    scaled.dims[0].label = "shot"
    palette = add_dataset(file, "palette", np.array([[255, 0, 0], [0, 255, 0], [0, 0, 255]], "u1"), CLASS=np.bytes_("PALETTE"))
    image = {"CLASS": np.bytes_("IMAGE")}
    add_dataset(file, "indexed", np.array([[0, 1], [2, 0]], "u1"), PALETTE=np.array([palette.ref], h5py.ref_dtype), **image)
    add_dataset(file, "rgb", ramp((2, 2, 3), "u1") * 2, INTERLACE_MODE=np.bytes_("INTERLACE_PIXEL"), **image)

subprocess.run(["node", OUT.parents[2] / "build" / "data" / "make-blosc2-fixture.js"], check=True)
