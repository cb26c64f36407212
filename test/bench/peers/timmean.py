import sys
import time

import xarray

start = time.perf_counter()
xarray.open_dataset(sys.argv[1]).field.mean("time").to_netcdf(sys.argv[2])
print((time.perf_counter() - start) * 1000)
