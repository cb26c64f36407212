"""Draws contours of a square field's 1024² block means with matplotlib, and prints the milliseconds that it took after the imports."""

import sys
import time

import h5py
import matplotlib
import numpy

matplotlib.use("Agg")
import matplotlib.pyplot as pyplot

path, picture, count = sys.argv[1:]
start = time.perf_counter()
field = h5py.File(path)["field"][...]
block = len(field) // 1024
# Summing over rows first is the quickest way that NumPy has.
field = field.reshape(1024, block, -1).sum(axis=1).reshape(1024, 1024, block).sum(axis=2) / block**2
levels = numpy.linspace(field.min(), field.max(), int(count) + 2)
figure, axes = pyplot.subplots(figsize=(10.24, 7.68), dpi=100)
figure.colorbar(axes.contourf(field, levels))
axes.contour(field, levels[1:-1], colors="k", linewidths=0.5)
figure.savefig(picture)
print(1000 * (time.perf_counter() - start))
