from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
FIXTURES = ROOT / "test" / "fixtures"
SAMPLES = ROOT / "samples"


def ramp(shape, dtype="f4"):
    """Each element spells its index in decimal digits: [1, 2, 3] holds 123."""
    return sum(index * 10**power for power, index in enumerate(np.indices(shape)[::-1])).astype(dtype)


def folder(name):
    path = FIXTURES / name
    path.mkdir(parents=True, exist_ok=True)
    return path


def add_variable(group, name, data, dims, dtype=None, options=None, **attributes):
    """Adds a NetCDF variable with exactly these stored values, and any dimension that it needs."""
    data = np.asarray(data, dtype)
    for dim, size in zip(dims, data.shape):
        if dim not in group.dimensions and (group.parent is None or dim not in group.parent.dimensions):
            group.createDimension(dim, size)
    variable = group.createVariable(name, data.dtype, dims, fill_value=attributes.pop("_FillValue", None), **(options or {}))
    variable.set_auto_maskandscale(False)
    variable.set_auto_chartostring(False)
    variable.setncatts(attributes)
    variable[...] = data
    return variable


def add_dataset(group, name, data, options=None, **attributes):
    dataset = group.create_dataset(name, data=data, **(options or {}))
    dataset.attrs.update(attributes)
    return dataset
