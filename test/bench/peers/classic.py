"""Opens a file and reads /field as masked arrays of so many rows with netCDF4, and prints the median milliseconds."""

import statistics
import sys
import time

import netCDF4

path, rows, runs = sys.argv[1], int(sys.argv[2]), int(sys.argv[3])
times = []
for _ in range(runs):
    start = time.perf_counter()
    with netCDF4.Dataset(path) as file:
        field = file["field"]
        for first in range(0, len(field), rows):
            field[first : first + rows]
    times.append(time.perf_counter() - start)
print(1000 * statistics.median(times))
