"""test/fixtures/chunks: every kind of chunk index, filter and byte order that is read without the HDF5 library.

An element holds its position in row-major order, modulo 127, plus 1; times 257 or 65793 where its type has the room.
Where only some chunks are written, the attribute `written` lists their corners, and `rest` is what h5py reads elsewhere.
"""

import ctypes
import itertools
import zlib

import h5py
import numpy as np
from common import folder
from h5py import h5d, h5p, h5s, h5t, h5z

OUT = folder("chunks")
LIBRARY = ctypes.CDLL(h5p.__file__)
DONT_FILTER_PARTIAL_CHUNKS = 2
FILTERS = {
    "gzip": lambda plist: plist.set_deflate(4),
    "shuffle": lambda plist: plist.set_shuffle(),
    "fletcher32": lambda plist: plist.set_fletcher32(),
    "lzf": lambda plist: plist.set_filter(h5z.FILTER_LZF, h5z.FLAG_OPTIONAL),
}
PIPELINES = [
    "", "gzip", "shuffle", "fletcher32", "shuffle gzip", "shuffle gzip fletcher32", "fletcher32 shuffle gzip", "gzip shuffle",
]
TYPES = ["u1", "<i2", ">u2", "<f4", ">f4", ">i4", "<f8", ">f8", "<i8", ">u8"]


def values_at(shape, box, dtype):
    grid = np.meshgrid(*[np.arange(part.start, min(part.stop, size)) for part, size in zip(box, shape)], indexing="ij")
    dtype = np.dtype(dtype)
    factor = 1 if dtype.itemsize == 1 or dtype == "f2" else 257 if dtype.itemsize == 2 else 65793
    return ((np.ravel_multi_index(grid, shape) % 127 + 1) * factor).astype(dtype)


def add(file, name, shape, chunks, limits=None, dtype="<f4", filters="", written=None, fill=None, adjust=None):
    plist = h5p.create(h5p.DATASET_CREATE)
    plist.set_obj_track_times(False)
    if chunks:
        plist.set_chunk(chunks)
    for step in filters.split():
        FILTERS[step](plist)
    if fill is not None:
        plist.set_fill_value(np.array(fill, dtype))
    if adjust:
        adjust(plist)
    space = h5s.create_simple(shape, tuple(h5s.UNLIMITED if limit is None else limit for limit in limits or shape))
    dataset = h5py.Dataset(h5d.create(file.id, name.encode(), h5t.py_create(np.dtype(dtype)), space, plist))
    if written is None:
        dataset[...] = values_at(shape, [slice(0, size) for size in shape], dtype)
        return dataset
    for corner in written:
        box = tuple(slice(start, start + size) for start, size in zip(corner, chunks))
        dataset[box] = values_at(shape, box, dtype)
    dataset.attrs["written"] = np.array(written, "i8").ravel()
    dataset.attrs["rest"] = float(dataset[(-1,) * len(shape)])
    return dataset


def early(plist):
    plist.set_alloc_time(h5d.ALLOC_TIME_EARLY)


def bare_edges(plist):
    assert LIBRARY.H5Pset_chunk_opts(ctypes.c_int64(plist.id), DONT_FILTER_PARTIAL_CHUNKS) == 0


def add_masked(file, name, limits):
    """Each chunk leaves out another set of its filters."""
    dataset = add(file, name, (4, 20), (1, 20), limits, filters="shuffle gzip", written=[])
    del dataset.attrs["written"], dataset.attrs["rest"]
    for mask in range(4):
        data = values_at((4, 20), [slice(mask, mask + 1), slice(0, 20)], "<f4").view("u1").reshape(-1, 4)
        data = (data if mask & 1 else data.T).tobytes()
        dataset.id.write_direct_chunk((mask, 0), data if mask & 2 else zlib.compress(data), mask)


def add_every_pipeline(file, kind, chunks, limits, types):
    for filters in PIPELINES:
        dtype = next(types)
        add(file, f"{kind} {dtype} {filters}".strip(), (5, 41), chunks, limits, dtype, filters)


SCATTERED = [(0, 0), (0, 8), (0, 16), (8, 16), (4000, 80), (199_992, 0), (100_000, 199_992)]

with h5py.File(OUT / "older.h5", "w", libver="earliest", userblock_size=512) as file:
    add_every_pipeline(file, "tree1", (2, 19), None, itertools.cycle(TYPES))
    for dtype in TYPES + ["<f2"]:
        add(file, f"contiguous {dtype}", (3, 4, 5), None, dtype=dtype)
    add(file, "contiguous blank", (300, 400), None, written=[], fill=-9)
    add(file, "tree1 deep", (7, 6, 11), (1, 2, 2), dtype="u1")
    add(file, "tree1 sparse", (200_000, 200_000), (8, 8), filters="shuffle gzip", written=SCATTERED, fill=-9)
    add(file, "tree1 sparse lzf", (200_000, 200_000), (8, 8), dtype="u1", filters="lzf", written=SCATTERED, fill=9)
    add(file, "tree1 blank", (30, 40), (8, 8), dtype=">i2", written=[], fill=-9)
    add(file, "tree1 unfilled", (30, 40), (8, 8), written=[(8, 8)], fill=-9,
        adjust=lambda plist: plist.set_fill_time(h5d.FILL_TIME_NEVER))
    add_masked(file, "tree1 masked", None)
    add(file, "tree1 shrunk", (300, 2), (2, 2), (None, 2), "u1").resize((131, 2))

with h5py.File(OUT / "newer.h5", "w", libver="latest") as file:
    types = itertools.cycle(TYPES + ["<u4"])
    add_every_pipeline(file, "single", (5, 41), None, types)
    add_every_pipeline(file, "fixed", (2, 19), (9, 70), types)
    add_every_pipeline(file, "extensible", (2, 19), (None, 70), types)
    add_every_pipeline(file, "tree2", (2, 19), (None, None), types)
    add(file, "implicit", (5, 7, 9), (2, 3, 4), dtype=">i2", adjust=early)
    add(file, "implicit roomy", (5, 7), (2, 3), (8, 14), adjust=early)
    add(file, "extensible middle", (5, 31, 7), (2, 1, 3), (7, None, 10), "u1")
    add(file, "extensible last", (3, 5, 21), (2, 2, 2), (3, 9, None), "<i2", "gzip")
    for kind, limits in [("fixed", (5, 41)), ("extensible", (None, 41)), ("tree2", (None, None))]:
        add(file, f"{kind} bare edges", (5, 41), (2, 19), limits, filters="shuffle gzip", adjust=bare_edges)
        add(file, f"{kind} blank", (5, 41), (2, 19), limits, written=[], fill=7)
        add_masked(file, f"{kind} masked", tuple(limit and size for limit, size in zip(limits, (4, 20))))

with h5py.File(OUT / "large-indexes.h5", "w", libver="latest", userblock_size=1024) as file:
    add(file, "fixed paged", (100, 126), (2, 2), dtype="u1", written=[(0, 0), (32, 30), (32, 32), (98, 120)], fill=200)
    add(file, "fixed paged gzip", (2100,), (2,), filters="gzip", written=[(2050,), (2096,)])
    corners = [(2 * chunk,) for chunk in (0, 3, 4, 19, 20, 243, 244, 5000, 131_059, 132_100, 135_200, 135_201)]
    add(file, "extensible paged", (600_000,), (2,), (None,), "<i2", written=corners, fill=-1)
    add(file, "tree2 deep", (40, 21), (1, 2), (None, None), "u1")
    add(file, "tree2 deeper", (1,) * 28 + (20, 6), (1,) * 30, (None,) * 30, "u1")
    add(file, "tree2 sparse", (200_000, 200_000), (8, 8), (None, None), filters="gzip", written=SCATTERED)
