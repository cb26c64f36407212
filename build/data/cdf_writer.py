"""A small writer of NASA CDF 2 and 3, for samples and fixtures. make_cdf_fixtures.py has JCDF read its output back."""

import gzip
import hashlib
import struct
from dataclasses import dataclass, field

import numpy as np

from cdf_compression import adaptive_huffman, huffman, rle

TYPE_CODES = {"i1": 1, "i2": 2, "i4": 4, "i8": 8, "u1": 11, "u2": 12, "u4": 14, "f4": 21, "f8": 22}
TIME_CODES = {"epoch": 31, "epoch16": 32, "tt2000": 33}
TEXT_CODE = 51
METHODS = {
    "rle": (1, rle),
    "huffman": (2, huffman),
    "adaptive": (3, adaptive_huffman),
    "gzip": (5, lambda data: gzip.compress(data, mtime=0)),
}


@dataclass
class Time:
    """Values of a CDF time type; EPOCH16 as complex numbers."""

    kind: str
    values: np.ndarray


@dataclass
class Variable:
    name: str
    data: object
    attributes: dict = field(default_factory=dict)
    by_record: bool = True
    r_varies: tuple = None
    compression: str = None
    blocks: list = None
    sparse: int = 0
    pad: object = None


def typed(value):
    if isinstance(value, Time):
        return TIME_CODES[value.kind], np.asarray(value.values)
    array = np.asarray(value.encode() if isinstance(value, str) else value)
    return (TEXT_CODE if array.dtype.kind == "S" else TYPE_CODES[array.dtype.str[1:]]), array


class Writer:
    def __init__(self, version=(3, 9), row_major=True, big_endian=False, r_sizes=()):
        self.version, self.row_major, self.big_endian, self.r_sizes = version, row_major, big_endian, r_sizes
        self.wide = version[0] == 3
        self.magic = 0xCDF30001 if self.wide else 0xCDF26002 if version[1] >= 6 else 0x0000FFFF
        self.bytes = bytearray(struct.pack(">II", self.magic, 0xFFFF))

    def pack(self, layout, *values):
        """As struct.pack, with O for an offset and N for a name."""
        layout = layout.replace("O", "q" if self.wide else "i").replace("N", "256s" if self.wide else "64s")
        return struct.pack(">" + layout, *values)

    def framed(self, kind, body):
        return self.pack("Oi", len(body) + (12 if self.wide else 8), kind) + body

    def add(self, kind, body):
        offset = len(self.bytes)
        self.bytes += self.framed(kind, body)
        return offset

    def encode(self, array, order="C"):
        array = np.asarray(array)
        return array.astype(array.dtype.newbyteorder(">" if self.big_endian else "<")).tobytes(order)

    def add_index(self, variable, records):
        """One index record for each block, under a root, so that readers must follow both levels and links."""
        blocks = variable.blocks or ([(0, len(records) - 1)] if len(records) else [])
        head = 0
        for first, last in reversed(blocks):
            data = b"".join(self.encode(records[i : i + 1][0, ...], "C" if self.row_major else "F") for i in range(first, last + 1))
            packed = variable.compression and METHODS[variable.compression][1](data)
            block = self.add(13, self.pack("iO", 0, len(packed)) + packed) if packed else self.add(7, data)
            head = self.add(6, self.pack("OiiiiO", head, 1, 1, first, last, block))
        if len(blocks) > 2:
            return self.add(6, self.pack("OiiiiO", 0, 1, 1, blocks[0][0], blocks[-1][1], head))
        return head

    def add_variable(self, variable, number, following):
        code, data = typed(variable.data)
        records = data if variable.by_record else data[np.newaxis]
        index = self.add_index(variable, records)
        method = variable.compression and METHODS[variable.compression][0]
        parameters = self.add(11, self.pack("iiii", method, 0, 1, 6 if method == 5 else 0)) if method else -1
        flags = variable.by_record | (variable.pad is not None) << 1 | bool(method) << 2
        body = self.pack("OiiOOiiiii", following, code, len(records) - 1, index, index, flags, variable.sparse, 0, -1, -1)
        body += bytes(128 if self.version < (2, 5) else 0)
        body += self.pack("iiOiN", data.itemsize if code == TEXT_CODE else 1, number, parameters, 0, variable.name.encode())
        sizes = records.shape[1:]
        dims = [len(sizes), *sizes, *[-1] * len(sizes)] if variable.r_varies is None else [-v for v in variable.r_varies]
        body += self.pack("i" * len(dims), *dims)
        if variable.pad is not None:
            body += self.encode(np.array(variable.pad, data.dtype))
        return self.add(8 if variable.r_varies is None else 3, body)

    def add_entries(self, kind, attribute, entries):
        head = 0
        for number, value in reversed(entries):
            code, array = typed(value)
            count = array.nbytes if code == TEXT_CODE else array.size
            head = self.add(kind, self.pack("Oiiiiiiiii", head, attribute, code, number, count, 0, 0, 0, -1, -1) + self.encode(array))
        return head

    def add_attributes(self, attributes, r_variables, z_variables):
        def entries(variables, name):
            return [(i, variable.attributes[name]) for i, variable in enumerate(variables) if name in variable.attributes]

        names = dict.fromkeys(name for variable in r_variables + z_variables for name in variable.attributes)
        rows = [(name, 1, list(enumerate(values)), []) for name, values in attributes.items()]
        rows += [(name, 2, entries(r_variables, name), entries(z_variables, name)) for name in names]
        head = 0
        for number, (name, scope, r, z) in reversed(list(enumerate(rows))):
            r_head, z_head = self.add_entries(5, number, r), self.add_entries(9, number, z)
            r_last, z_last = (found[-1][0] if found else -1 for found in (r, z))
            fields = (head, r_head, scope, number, len(r), r_last, 0, z_head, len(z), z_last, -1, name.encode())
            head = self.add(4, self.pack("OOiiiiiOiiiN", *fields))
        return head, len(rows)

    def save(self, path, variables, attributes, compression=None, checksum=False):
        def descriptor(globals_offset):
            flags = self.row_major | 2 | (12 if checksum else 0)
            fields = (globals_offset, *self.version, 1 if self.big_endian else 6, flags, 0, 0, 0, -1, -1)
            return self.framed(1, self.pack("Oiiiiiiiii", *fields) + bytes(1945 if self.version < (2, 5) else 256))

        self.bytes += descriptor(0)
        groups = [[v for v in variables if (v.r_varies is not None) == is_r] for is_r in (True, False)]
        heads = [0, 0]
        for kind, group in enumerate(groups):
            for number, variable in reversed(list(enumerate(group))):
                heads[kind] = self.add_variable(variable, number, heads[kind])
        attribute_head, attribute_count = self.add_attributes(attributes, *groups)
        last_r = max([len(typed(v.data)[1]) - 1 for v in groups[0] if v.by_record], default=-1)

        def globals_record(end):
            counts = (len(groups[0]), attribute_count, last_r, len(self.r_sizes), len(groups[1]))
            fields = (*heads, attribute_head, end, *counts, 0, 0, 20170101 if self.wide else -1, -1, *self.r_sizes)
            return self.pack("OOOOiiiiiOiii" + "i" * len(self.r_sizes), *fields)

        final = descriptor(self.add(2, globals_record(len(self.bytes) + len(self.framed(2, globals_record(0))))))
        self.bytes[8 : 8 + len(final)] = final
        content = bytes(self.bytes)
        if compression:
            method, compress = METHODS[compression]
            body = compress(content[8:])
            parameters_offset = 8 + len(self.framed(10, self.pack("OOi", 0, 0, 0) + body))
            content = struct.pack(">II", self.magic, 0xCCCC0001)
            content += self.framed(10, self.pack("OOi", parameters_offset, len(self.bytes) - 8, 0) + body)
            content += self.framed(11, self.pack("iiii", method, 0, 1, 6 if method == 5 else 0))
        path.write_bytes(content + (hashlib.md5(content).digest() if checksum else b""))
