"""Encoders for CDF's own compression methods."""

import re
from collections import Counter

END, ESCAPE = 256, 257


def rle(data):
    return re.sub(b"\0{1,256}", lambda run: bytes([0, len(run[0]) - 1]), data)


def packed(bits):
    bits += "0" * (-len(bits) % 8)
    return int(bits, 2).to_bytes(len(bits) // 8, "big")


def huffman(data):
    counts = Counter(data)
    divisor = max(counts.values()) // 255 + 1
    weights = [max(1, counts[byte] // divisor) if counts[byte] else 0 for byte in range(256)]
    nodes = [(weight, {symbol: ""}) for symbol, weight in enumerate(weights + [1]) if weight]
    while len(nodes) > 1:
        nodes.sort(key=lambda node: node[0])
        codes = {symbol: bit + code for bit, (_, branch) in zip("01", nodes) for symbol, code in branch.items()}
        nodes = nodes[2:] + [(nodes[0][0] + nodes[1][0], codes)]
    codes = nodes[0][1]
    return bytes([0, 255, *weights, 0]) + packed("".join(codes[symbol] for symbol in [*data, END]))


def adaptive_huffman(data):
    """Slots hold [weight, symbol or None, first child], by falling weight."""
    slots, parents, places = {}, {}, {}

    def place(slot, node):
        slots[slot] = node
        if node[1] is None:
            parents[node[2]] = parents[node[2] + 1] = slot
        else:
            places[node[1]] = slot

    def code(symbol):
        bits, slot = "", places[symbol]
        while slot:
            bits, slot = str(1 - slot % 2) + bits, parents[slot]
        return bits

    def rescale():
        total = len(slots)
        rising = [[(w + 1) // 2, s, 0] for w, s, _ in (slots[i] for i in reversed(range(total))) if s is not None]
        for paired in range(0, total - 1, 2):
            weight = rising[paired][0] + rising[paired + 1][0]
            rising.insert(sum(node[0] <= weight for node in rising), [weight, None, total - paired - 2])
        for slot, node in enumerate(reversed(rising)):
            place(slot, node)

    for slot, node in enumerate([[2, None, 1], [1, END, 0], [1, ESCAPE, 0]]):
        place(slot, node)
    output = []
    for symbol in data:
        output.append(code(symbol) if symbol in places else code(ESCAPE) + f"{symbol:08b}")
        if symbol not in places:
            last = len(slots) - 1
            place(last + 1, slots[last])
            place(last + 2, [0, symbol, 0])
            place(last, [slots[last][0], None, last + 1])
        if slots[0][0] == 0x8000:
            rescale()
        slot = places[symbol]
        while slot:
            node = slots[slot]
            node[0] += 1
            ahead = next(i for i in range(1, slot + 1) if i == slot or slots[i][0] < node[0])
            place(slot, slots[ahead])
            place(ahead, node)
            slot = parents[ahead]
        slots[0][0] += 1
    return packed("".join(output) + code(END))
