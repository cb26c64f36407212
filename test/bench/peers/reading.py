"""Opens a file and reads /field with h5py or netCDF4, and prints the median milliseconds."""

import statistics
import sys
import time

library, path = sys.argv[1:]
module = __import__(library)
times = []
for _ in range(7):
    start = time.perf_counter()
    with module.File(path) if library == "h5py" else module.Dataset(path) as file:
        file["field"][...]
    times.append(time.perf_counter() - start)
print(1000 * statistics.median(times))
