"""Draws the first step of a mesh's field with matplotlib, and prints the milliseconds that it took after the imports."""

import sys
import time

import matplotlib
import netCDF4
import numpy

matplotlib.use("Agg")
import matplotlib.pyplot as pyplot

path, picture = sys.argv[1:]
start = time.perf_counter()
file = netCDF4.Dataset(path)
file.set_auto_mask(False)
x, y, faces, field = file["x"][:], file["y"][:], file["faces"][:], file["field"][0]
figure, axes = pyplot.subplots(figsize=(10.24, 7.68), dpi=100)
# Triangles that cross the date line would streak across the picture.
crossing = numpy.ptp(x[faces], axis=1) > 180
figure.colorbar(axes.tripcolor(x, y, faces, facecolors=field, mask=crossing))
figure.savefig(picture)
print(1000 * (time.perf_counter() - start))
