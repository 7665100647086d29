"""What random programs are made of.

In a form, `$e` is an integer expression, `$c` a condition, `$v` a variable, `$r` the hidden
constant and `$b` its three bytes. A line of `$body` is a block, and one of `$loop` a loop's block.
Every variable keeps its kind, and a row its two items, so that most programs return normally.
"""

BINARY = ["+", "-", "*", "&", "|", "^", "<", "<=", "==", "!=", ">", "and", "or"]
ARITHMETIC = [
    *(f"($e {operator} $e)" for operator in BINARY),
    *("($e // $e)", "($e % $e)", "($e // ($e | 1))", "($e % ($e or 3))", "divmod($e, $e)[1]"),
    *("(-$e)", "(~+$e)", "(not $e)", "abs($e)", "min($e, $e)", "max($e, $e)", "(($e % 8) ** 2)"),
    *("($e << ($e & 3))", "($e >> ($e & 7))", "($e if $c else $e)", "($e < $e <= $e)"),
    *("$e.bit_count()", "$e.bit_length()", "pow($e, $e & 3, 11)", "($e in (1, $e))"),
    *("sum(v for v in ($e, $e) if v > 1)", "all([$e, $e])", "row[$e & 1]", "helper($e, row)"),
    *("xmdd.lookup([3, -1, 4, 1, 5], $e)", "xmdd.lookup([3, -1, 4, 1, 5], $e & 3)"),
]

# Each of these holds where k is the hidden constant, and nowhere else.
RARE = [
    *("k == $r", "not k ^ $r", "$r - 1 < k <= $r", "k in {$r, -1}", "(k == $r) is True"),
    *('k.to_bytes(3, "big") == $b', 'struct.pack(">I", k)[1:] == $b', "Point(k) == Point($r)"),
    *('bytearray(k.to_bytes(4, "big")).endswith($b)', "type(k) is int and k == $r"),
    *("isinstance(k, int) and k == $r", "{$r: True}.get(k, False)", "{$r: 0}.get(k) is not None"),
    *('bin(k ^ $r).count("1") == 0', "int.bit_count(k ^ $r) == 0", "[k, 1] == [$r, True]"),
    *("(False if k == $r else k & 7) is False", "divmod(k, 1024) == divmod($r, 1024)"),
    "all(a == b for a, b in zip(k.to_bytes(3), $b))",
]
CONDITIONS = ["$e", "$e & 1", "$e > $e", "$e == $e", "k >> 7 & 1", "k < $r", "k & 3 == $r & 3"]

FLOW = [
    *("$v = $e % 23", "$v += $e % 23", "$v ^= $e % 23", "row[$e & 1] = $e & 31"),
    *("row = row[::-1]", "row, other = other, row", "other = [t, x]", "other = row"),
    *("row.reverse()", "row[:] = other", "(row if $c else other)[1] = $e & 15"),
    *("if $c:\n    $body", "if $c:\n    $body\nelse:\n    $body", "if $c:\n    return $result"),
    "for _ in range(2):\n    $loop\nelse:\n    $body",
    "for item in row:\n    other[1] = (item + 1) & 7\n    t ^= item\n    $loop",
]

# A topic is its variables, their part of the result, its expressions and its statements.
TOPICS = {
    "bytes": (
        "buf = bytearray([x & 255, 7, k & 15]); spare = bytearray(b'abc')",
        "bytes(buf), spare[1]",
        [
            *("buf[$e % 3]", "($e & 255 in buf)", "(buf == spare)", "(bytes(buf) < m)"),
            *("m[$e & 1]", "bytes(b ^ 0x20 for b in m)[1]", "(m[::-1] + b'z')[$e % 3]"),
            *("(int.from_bytes(m, 'little') >> 5 & 31)", "($e & 1023).to_bytes(2, 'big')[0]"),
            *("int.from_bytes(buf[:1], 'big', signed=True)", "$e.to_bytes(1, signed=True)[0]"),
            *("struct.unpack('<bB', m)[$e & 1]", "struct.pack('>h', $e % 99 - 50)[$e & 1]"),
            *("(struct.unpack_from('<H', buf, 1)[0] >> 6)", "b'-'.join([m, buf])[3]"),
            *("m.startswith(bytes([$e & 1]))", "buf.count($e & 7)", "isinstance(m, bytes)"),
        ],
        [
            *("buf[$e % 3] = $e & 255", "buf[0] ^= $e & 15", "buf[1] = $e", "spare = buf"),
            *("buf, spare = spare, buf", "buf[1:] = m", "buf.reverse()", "m = m[1:] + m[:1]"),
            *("struct.pack_into('<H', spare, 1, $e & 511)", "buf.append(buf.pop(0))"),
            *("(buf if $c else spare)[1] = $e & 7", "spare = buf[:]", "m = bytes(spare[:2])"),
        ],
    ),
    "classes": (
        "cell, twin, slot, tally = Cell(x), Flipped(y), Slotted(z), Tally(y, other)",
        "cell.value, twin.value, slot.first, tally.total, tally.items[0]",
        [
            *("cell.low", "twin.bump($e)", "(cell + twin).value", "($e ^ cell)", "(cell == $e)"),
            *("($e != twin)", "(cell is twin)", "bool(cell)", "max(cell, twin).step", "len(slot)"),
            *("isinstance(cell, Flipped)", "(type(twin) is Cell)", "slot($e)", "Flipped($e).low"),
            *("(Point($e, $e) < Point($e))", "(-Point($e, $e)).b", "Tally($e).items[0]"),
            *("getattr(slot, 'second', 6)", "dataclasses.replace(Point(1), b=$e).b"),
            *("(tally == Tally($e, row))", "int(~(Access.READ if $c else Access.WRITE))"),
        ],
        [
            *("cell.low = $e", "cell ^= $e", "twin = cell", "cell, twin = twin, cell"),
            *("(cell if $c else twin).bump($e)", "[cell, twin][$e & 1].value = $e & 15"),
            *("cell = Flipped($e)", "cell.step = $e & 3", "slot.second = $e & 7"),
            *("slot.first ^= $e & 7", "tally.items = row", "tally.items[0] = $e & 7"),
            *(
                "tally.total += $e & 3",
                "tally = Tally($e & 7)",
                "with bumped(cell) as t:\n    $body",
            ),
        ],
    ),
    "exceptions": (
        "log = [0, 0]",
        "log",
        ["checked($e)", "(6 // ($e & 3))", "(1, 5, 2)[$e & 3]", "log[$e & 1]"],
        [
            "try:\n    $v = checked($e) & 15\nexcept RejectedError as error:\n"
            "    log[0] = error.code\nelse:\n    $body\nfinally:\n    log[1] += 1",
            "try:\n    $body\n    t = 9 // ($e & 1)\nexcept (ArithmeticError, LookupError):\n"
            "    $body",
            "try:\n    $body\nfinally:\n    log[0] ^= $e & 7",
            "try:\n    t = {1: 4, 2: 7}[$e & 3]\nexcept Exception as error:\n"
            "    log[1] = int(isinstance(error, KeyError))",
            "try:\n    assert $c\n    $body\nexcept:\n    log[0] += 2",
            "try:\n    try:\n        checked($e)\n    except ValueError as error:\n"
            "        raise KeyError from error\nexcept KeyError:\n    $body",
            "with Restoring(row) as held:\n    held[0] = $e & 7\n    checked($e)\n    $body",
            "with contextlib.suppress(IndexError):\n    log[$e & 3] = 5\n    $body",
            "if $c and $c:\n    raise RuntimeError('no')",
        ],
    ),
    "patterns": (
        "maybe = None if x & 1 else y",
        "maybe is None",
        [
            *("(maybe is None)", "(maybe or $e)", "(row is other)", "(($e > 0) is True)"),
            *("isinstance($e, bool)", "(type($e) is int)", "(maybe is False)", "(maybe == $e)"),
        ],
        [
            *("maybe = None", "maybe = $e & 7", "maybe = $e > 1"),
            "match $e & 3:\n    case 0 | 2:\n        $body\n    case 1 if $c:\n        $body",
            "match (bool($c), $e):\n    case (True, 1):\n        $body\n"
            "    case (True, n):\n        t = n & 15\n    case _:\n        $body",
            "match maybe:\n    case None:\n        $body\n    case bool():\n        t = 11\n"
            "    case int(n):\n        t = n + 1",
            "match Point($e & 1, $e):\n    case Point(0, b=n):\n        t = n & 7",
            "match row:\n    case [1, *rest]:\n        t = rest[0]\n    case [_, n] if n > 2:\n"
            "        $body",
            "match {'a': $e & 1, 'b': y}:\n    case {'a': 1, **rest}:\n        t = rest['b']",
        ],
    ),
    "generators": (
        "items = iter([1, x, 3, y, 5]); sink = accumulator(z); next(sink)",
        "next(items, -1), sink.send(0)",
        [
            *("next(items, 7)", "sum(some($e, row))", "max(more($e, other))", "sink.send($e)"),
            *("sum(filter(None, [$e, $e]))", "next((v for v in row if v > 2), -1)"),
            *("any(v == 3 for v in items)", "len([v for v in row if v & 1])"),
            "sum(a for v in [$e] if v for a in (6 // v for _ in [0]))",
            *("sum(itertools.islice(items, 2))", "max(itertools.accumulate([$e, *row]))"),
            "sum(itertools.takewhile(lambda v: v < 4, itertools.chain(row, other)))",
            "sum(a ^ b for a, b in itertools.product(row, [$e]))",
            "sum(itertools.compress((1, 2), [$e, $e]))",
            "sum(a < b for a, b in itertools.combinations([$e, *row], 2))",
        ],
        [
            "for item in more($e, row):\n    t ^= item\n    if $c:\n        break",
            "for item in map(abs, items):\n    if $c:\n        break\n    t ^= item",
            "for a, b in zip(items, items):\n    t = (a - b) & 15\n    if $c:\n        break",
            "for at, item in enumerate(filter(lambda v: v & 1, row)):\n    other[at] = item",
            *("next(items, None)", "items = iter(row)", "items = some($e, other)"),
        ],
    ),
    "functions": (
        "advance = counter(x)",
        "advance(0)",
        [
            *("advance($e)", "fold($e, 3)", "fold($e, 90)", "(lambda a, b=y: a - b)($e)"),
            *("(abs if $c else advance)($e)", "(lambda *a, **b: a[0] ^ b['v'])($e, v=$e)"),
            *("functools.reduce(lambda a, b: a ^ b, row, $e)", "[lambda: t, lambda: x][$e & 1]()"),
        ],
        [
            *("advance = counter($e & 7)", "advance($e)", "if (n := $e & 7) > 2:\n    t = n"),
            "def change(v):\n    nonlocal t\n    if v & 1:\n        t = (t + v) & 15\nchange($e)",
            *(
                "import operator\nt = operator.xor(t, $e & 7)",
                "from math import gcd\nt = gcd(t, 6)",
            ),
            "n = $e & 7\nwhile n >= 3:\n    n -= 3\n    t ^= n",
            "turn$n = 0\nwhile turn$n < 2 and $c:\n    turn$n += 1\n    $loop\nelse:\n    t ^= 2",
        ],
    ),
    "containers": (
        "table = {0: x, 1: 2}; shadow = {0: 5, 1: y}; view = table.values(); seen = {1, 4}\n"
        "nest = {0: row, 1: other}; stack = [z]",
        "table[0], shadow[1], sum(view), len(seen), nest[1][0], len(stack), stack[-1]",
        [
            *("table.get($e, 3)", "table[$e & 1]", "($e in table)", "($e in seen)", "sum(view)"),
            *("len({$e & 3, 1})", "len(seen & {$e & 7})", "(table is shadow)", "(table == shadow)"),
            *("nest[$e & 1][0]", "max(table, key=table.get)", "stack.count($e)", "sum(stack)"),
        ],
        [
            *("table[$e & 1] = $e & 15", "table[$e & 3] = 1", "table, shadow = shadow, table"),
            *("shadow = table", "(table if $c else shadow)[0] += 1", "table.setdefault(2, t)"),
            *(
                "shadow.update(table)",
                "table.pop(2, None)",
                "nest[$e & 1][0] ^= 1",
                "nest[1] = row",
            ),
            *("seen.add($e & 3)", "seen.discard(4)", "seen ^= {2}", "stack.append($e & 7)"),
            "if len(stack) > 1:\n    t = stack.pop()",
        ],
    ),
    "built-ins": (
        "ranked = [x, y, z]",
        "ranked",
        [
            *("bin($e).count('1')", "format($e & 15, '04b').count('0')", "len(str($e & 15))"),
            *("int(format($e & 7, '03b')[::-1], 2)", "(f'{$e & 15:x}' == 'a')", "sorted(row)[0]"),
            *("math.gcd($e & 15, $e & 15)", "math.isqrt($e & 63)", "min($e, $e, key=abs)"),
            *("sorted([$e, $e, 2], key=lambda v: v & 1)[1]", "max(ranked, key=lambda v: v & 3)"),
            *("max(enumerate(row), key=lambda p: p[1])[0]", "ranked.index(min(ranked))"),
        ],
        [
            *("ranked.sort(key=abs, reverse=True)", "row.sort()", "ranked[$e % 3] = $e & 7"),
            *("ranked = sorted(ranked, key=lambda v: -v)", "t, *other = reversed(ranked)"),
        ],
    ),
    "numpy": (
        "array = np.array([250, x & 7, 3, 128], np.uint8); grid = array.reshape(2, 2)\n"
        "part = array[1:3]",
        "[int(v) for v in array], int(part[0]), int(grid[1, 0])",
        [
            *("int(array[$e & 3] + array[0])", "int(np.uint8($e & 15) - np.uint8(9))"),
            *("int(np.int8($e & 127) + np.int8(100))", "int(array.view(np.int8)[$e & 3])"),
            *("int(grid[$e & 1].sum())", "int((part + part).max())", "bool(~(array > 4)[$e & 3])"),
            *("int(np.where(part > 3, part, 1)[$e & 1])", "int(grid.T[0, $e & 1] << 1)"),
            *("isinstance(array[$e & 1], int)", "int(np.array([$e, -3]).astype(np.uint8)[0])"),
        ],
        [
            *("array[$e & 3] = $e & 255", "part += np.uint8($e & 15)", "grid[$e & 1][0] = 9"),
            *("part = array[2:]", "part = part.copy()", "part = grid[:, 1]", "grid = grid.T"),
            *("array ^= array >> 1", "array = np.roll(array, 1)", "part[:] = part[::-1]"),
            *("(part if $c else array)[1] = $e & 7", "array[array > 100] = $e & 7"),
        ],
    ),
}
