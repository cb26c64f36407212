"""Draws a map of each step with cartopy, and prints the milliseconds that it took after the imports."""

import gzip
import json
import sys
import time

import cartopy.crs
import cartopy.feature
import matplotlib
import netCDF4
import numpy
import shapely.geometry

matplotlib.use("Agg")
import matplotlib.pyplot as pyplot

path, coasts_path, pictures, projection, levels = sys.argv[1:]
projection = getattr(cartopy.crs, projection)()
levels = json.loads(levels)
start = time.perf_counter()
degrees = cartopy.crs.PlateCarree()

# Isopleth's own outlines: pairs of float32, and a pair of NaNs after each line.
points = numpy.frombuffer(gzip.open(coasts_path).read(), "<f4").reshape(-1, 2)
runs = [run[:-1] for run in numpy.split(points, numpy.flatnonzero(numpy.isnan(points[:, 0])) + 1)]
# A step across the date line would be drawn the long way round.
runs = [part for run in runs for part in numpy.split(run, numpy.flatnonzero(abs(numpy.diff(run[:, 0])) > 180) + 1)]
coasts = cartopy.feature.ShapelyFeature([shapely.geometry.LineString(run) for run in runs if len(run) > 1], degrees)

file = netCDF4.Dataset(path)
lon, lat = file["lon"][:], file["lat"][:]
for step in range(len(file["field"])):
    field = file["field"][step]
    figure, axes = pyplot.subplots(figsize=(10.24, 7.68), dpi=100, subplot_kw={"projection": projection})
    # The map is about as large as Isopleth's.
    figure.subplots_adjust(left=0.04, right=0.98)
    axes.set_global()
    bands = axes.contourf(lon, lat, field, levels, extend="both", transform=degrees)
    axes.contour(lon, lat, field, levels, colors="k", linewidths=0.5, linestyles="solid", transform=degrees)
    axes.add_feature(coasts, facecolor="none", edgecolor="k", linewidth=0.6)
    axes.gridlines()
    axes.set_title(f"Step {step}")
    figure.colorbar(bands, fraction=0.05, pad=0.02, shrink=0.7)
    figure.savefig(pictures % step)
    pyplot.close(figure)
print(1000 * (time.perf_counter() - start))
