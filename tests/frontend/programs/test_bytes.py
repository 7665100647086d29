"""Bytes, `struct`, and digits as text."""

import array
import hmac
import struct

import pytest

import xmdd
from tests.frontend.programs.agreement import assert_means_what_python_means


def edits_a_bytearray(x, y):
    data = bytes([x, y, x ^ y])
    buffer = bytearray(data) + b"ab"
    buffer[y & 3] ^= 0x20
    buffer.append(x)
    buffer.extend(data[1:])
    buffer += bytes(value + 1 for value in data)
    if x > y:
        buffer[0:2] = b"zz"
    return bytes(buffer), len(buffer), buffer.pop(), buffer.count(3)


def packs(x, y):
    data, buffer = struct.pack("<HbI2s?", x * 999, -y, x << 20, bytes([x]), y), bytearray(6)
    struct.pack_into(">H", buffer, 1, x + 300)
    return data, struct.unpack(">2H", data[:4]), struct.Struct("bh").unpack_from(data, 1), buffer


def fills_an_array(x, y):
    words = array.array("H", [x, y])
    words[x & 1] = 3000 * y * y
    return list(words), words.tobytes()


@pytest.mark.parametrize(
    "function",
    [
        edits_a_bytearray,
        packs,
        fills_an_array,
        lambda x, y: b"-".join([bytes([x]), bytes([y, 1])[::-1]]).ljust(6, b"\0"),
        lambda x, y: (bytes([x, y]) < bytes([y]), y in bytes([x, 3]), bytes([x]).hex() == "1f"),
        lambda x, y: (bytes([x, y]).startswith((b"\1", b"\2\3")), bytes([x, y, 3]).find(3)),
        lambda x, y: ((x * y).to_bytes(1), (-x).to_bytes(2, "little", signed=True)),
        lambda x, y: int.from_bytes([y * 17, x], "big", signed=True),
        lambda x, y: bytes([x * y]),
        lambda x, y: struct.pack("b", x * y - 140),
        lambda x, y: hmac.compare_digest(bytes([x, y]), b"\3\4"),
        lambda x, y: int(format(x, "05b")[::-1] + bin(y)[2:].zfill(4), 2),
        lambda x, y: ([int(digit) for digit in f"{x:05b}"], len(bin(x - y)), int(hex(x * y), 16)),
        lambda x, y: "".join("1" if digit == "0" else "0" for digit in f"{y:04b}").count("1"),
        lambda x, y: (chr(x + 65) + "b").encode().decode() == "Cb",
    ],
)
def test_bytes_mean_what_python_means(function):
    assert_means_what_python_means(function, {"x": 5, "y": 4})


@pytest.mark.parametrize(
    ("function", "widths", "arguments", "expected"),
    [
        (lambda m: bytes(b ^ 0x20 for b in m)[1], {"m": [8, 8]}, {"m": [0x61, 0x62]}, 0x42),
        (lambda m: int.from_bytes(m, "little") + 1, {"m": [8, 8]}, {"m": [1, 2]}, 514),
        (lambda x: struct.unpack("<H", x.to_bytes(2, "big"))[0], {"x": 16}, {"x": 0x1234}, 0x3412),
        (lambda m: m[::-1] + b"!", {"m": xmdd.Bytes(3)}, {"m": b"abc"}, b"cba!"),
        (lambda m: {"tag": bytearray(m)}, {"m": xmdd.Bytes(2)}, {"m": b"ab"}, {"tag": b"ab"}),
    ],
)
def test_bytes_go_in_and_come_out(function, widths, arguments, expected):
    model = xmdd.from_program(function, widths)
    assert model.decode_outputs(model.evaluate(model.encode(**arguments))) == expected
    assert model.decode_inputs(model.encode(**arguments)) == arguments


def test_bytes_stay_bytes_in_a_saved_oracle(tmp_path):
    model = xmdd.from_program(lambda key: key[::-1], {"key": xmdd.Bytes(2)})
    xmdd.synthesize(model).save(tmp_path / "oracle.json")
    loaded = xmdd.load_oracle(tmp_path / "oracle.json").model
    assert loaded.decode_outputs(loaded.evaluate(loaded.encode(key=b"ab"))) == b"ba"


@pytest.mark.parametrize("length", [0, -1, 1.5, True, "4"])
def test_a_length_must_be_a_positive_integer(length):
    with pytest.raises(xmdd.InputError, match="the length of key"):
        xmdd.from_program(lambda key: key, {"key": xmdd.Bytes(length)})
