"""Writes the sample of an ocean on a mesh. Needs python3-netcdf4, python3-scipy, matplotlib and the project's node_modules."""

import json

import numpy as np
from matplotlib.path import Path
from netCDF4 import Dataset
from scipy.spatial import SphericalVoronoi

from common import ROOT, SAMPLES, add_variable

CELLS = 9000
FOCUS = np.radians([-40, 38])
STRETCH = 1.9


def generators():
    """A Fibonacci spiral, evened out by Lloyd's method, and drawn towards the focus by Schmidt's transform."""
    z = 1 - (2 * np.arange(CELLS) + 1) / CELLS
    turn = np.pi * (3 - np.sqrt(5)) * np.arange(CELLS)
    points = np.column_stack([np.sqrt(1 - z**2) * np.cos(turn), np.sqrt(1 - z**2) * np.sin(turn), z])
    for _ in range(12):
        voronoi = SphericalVoronoi(points)
        points = np.array([voronoi.vertices[region].mean(0) for region in voronoi.regions])
        points /= np.linalg.norm(points, axis=1, keepdims=True)
    polar, turn = 2 * np.arctan(np.tan(np.arccos(points[:, 2]) / 2) / STRETCH), np.arctan2(points[:, 1], points[:, 0])
    lon, lat = FOCUS
    up, east = np.array([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)]), np.array([-np.sin(lon), np.cos(lon), 0])
    return np.outer(np.sin(polar) * np.cos(turn), east) + np.outer(np.sin(polar) * np.sin(turn), np.cross(up, east)) + np.outer(np.cos(polar), up)


def degrees(points):
    return np.degrees(np.arctan2(points[:, 1], points[:, 0])), np.degrees(np.arcsin(points[:, 2]))


def on_land(lon, lat):
    """By Natural Earth's outlines. Antarctica's does not close in longitude and latitude, so a parallel stands for it."""
    atlas = json.loads((ROOT / "node_modules/world-atlas/land-110m.json").read_text())
    arcs = [np.cumsum(arc, 0) * atlas["transform"]["scale"] + atlas["transform"]["translate"] for arc in atlas["arcs"]]
    land = lat < -70
    for outer, *_ in atlas["objects"]["land"]["geometries"][0]["arcs"]:
        ring = np.vstack([arcs[i] if i >= 0 else arcs[~i][::-1] for i in outer])
        ring[:, 0] = np.unwrap(ring[:, 0], period=360)
        for shift in (-360, 0, 360):
            land |= Path(ring).contains_points(np.column_stack([lon + shift, lat]))
    return land


def sea_temperature(lon, lat, month):
    x, y = np.radians(lon), np.radians(lat)
    front = np.tanh((41 + (lon + 60) / 5 + 2.5 * np.sin(14 * x - month) - lat) / 3) * np.exp(-(((lon + 45) / 35) ** 2) - ((lat - 43) / 14) ** 2)
    return -1.5 + 30 * np.cos(y) ** 2.6 + 4 * front - 3 * np.cos(np.pi * (month - 1) / 6) * np.sin(2 * y) * np.cos(y) + 1.2 * np.sin(3 * x + month / 2) * np.cos(y) ** 2 * np.cos(5 * y)


points = generators()
voronoi = SphericalVoronoi(points)
voronoi.sort_vertices_of_regions()
wet = np.flatnonzero(~on_land(*degrees(points)))
regions = [voronoi.regions[cell] for cell in wet]
used = np.unique(np.concatenate(regions))
faces = np.full((len(wet), max(map(len, regions))), -1)
for row, region, centre in zip(faces, regions, points[wet]):
    anticlockwise = np.dot(np.cross(*voronoi.vertices[region[:2]]), centre) > 0
    row[: len(region)] = np.searchsorted(used, region if anticlockwise else region[::-1])

zipped = {"zlib": True, "shuffle": True}
with Dataset(SAMPLES / "ocean.nc", "w") as file:
    comment = "Synthetic data, computed from formulas. It is not a measurement. The coasts follow Natural Earth."
    file.setncatts({"title": "Synthetic ocean on a mesh", "comment": comment, "Conventions": "CF-1.11 UGRID-1.0"})
    add_variable(file, "mesh", 0, [], "i4", cf_role="mesh_topology", topology_dimension=np.int32(2), node_coordinates="node_lon node_lat", face_coordinates="face_lon face_lat", face_node_connectivity="face_nodes")
    add_variable(file, "face_nodes", faces, ["face", "corner"], "i4", zipped, _FillValue=-1, cf_role="face_node_connectivity", start_index=np.int32(0))
    for place, vectors in (("node", voronoi.vertices[used]), ("face", points[wet])):
        lon, lat = degrees(vectors)
        add_variable(file, f"{place}_lon", lon, [place], "f4", zipped, units="degrees_east", standard_name="longitude")
        add_variable(file, f"{place}_lat", lat, [place], "f4", zipped, units="degrees_north", standard_name="latitude")
    file.createDimension("time", None)
    add_variable(file, "time", [14, 73, 134, 195, 257, 318], ["time"], "f8", units="days since 2001-01-01", calendar="standard")
    values = [sea_temperature(*degrees(points[wet]), month) for month in range(0, 12, 2)]
    add_variable(file, "temperature", np.round(np.multiply(values, 100)), ["time", "face"], "i2", zipped, scale_factor=np.float32(0.01), units="degC", long_name="Synthetic sea temperature", mesh="mesh", location="face", coordinates="face_lon face_lat")
