"""Does one kind of work on /field of a chunked file, and prints the milliseconds, a median where it is repeated."""

import statistics
import sys
import time

import numpy as np

work, path = sys.argv[1:]


def summary(values):
    values = values[np.isfinite(values)]
    return values.min(), values.max(), values.mean(dtype="f8"), values.std(dtype="f8")


def written_chunks(field):
    corners = [field.id.get_chunk_info(i).chunk_offset for i in range(field.id.get_num_chunks())]
    return np.stack([field[y : y + field.chunks[0], x : x + field.chunks[1]] for y, x in corners])


if work == "series":
    import netCDF4

    start = time.perf_counter()
    with netCDF4.Dataset(path) as file:
        print(file["field"][:, 360, 720].tolist(), file=sys.stderr)
    print(1000 * (time.perf_counter() - start))
else:
    import h5py

    WORKS = {
        "field": lambda field: field[...],
        "statistics": lambda field: summary(field[...]),
        "sparse": lambda field: summary(written_chunks(field)),
    }
    times = []
    for _ in range(7):
        start = time.perf_counter()
        with h5py.File(path) as file:
            WORKS[work](file["field"])
        times.append(time.perf_counter() - start)
    print(1000 * statistics.median(times))
