"""Prints every object of a file with its type, shape, chunks and attributes, by h5py."""

import os
import sys

import h5py


def show(name, node):
    layout = (node.dtype, node.shape, node.chunks) if isinstance(node, h5py.Dataset) else ()
    print(name, *layout, file=nowhere)
    for key, value in node.attrs.items():
        print(f"    @{key} = {value.tolist() if hasattr(value, 'tolist') else value}", file=nowhere)


with h5py.File(sys.argv[1]) as file, open(os.devnull, "w") as nowhere:
    file.visititems(show)
