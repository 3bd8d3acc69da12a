"""The bytes of format 2, written from docs/certificate-format.md alone.

A line names vertices by their numbers in the graph. `("piece",)` gets its true lengths, and
`("piece", 1, -1)` lies by that many bytes and steps.
"""

WITH_LIST = ["drop", "peel", "branch", "weights", "dear", "cheap", "harmless", "focus"]
PLAIN = "close cover core widen miss force root near stray scatter piece end".split()  # noqa: SIM905
CODES = {keyword: 128 + place for place, keyword in enumerate(PLAIN)}
DEPTH_CHANGE = {"branch": 1, "root": 1, "close": -1}


def number(value):
    value = max(value, 0)
    return bytes([value]) if value < 128 else bytes([128 + value % 128]) + number(value // 128)


def encoded(lines, vertex_count, random=None):
    stack, chunks = [list(range(vertex_count))], []
    for line in lines:
        stack = stack or [[]]
        chunks.append(_step(line, stack[-1], vertex_count, random))
        match line:
            case ["branch" | "root", *_]:
                stack.append(stack[-1])
            case ["focus", *vertices]:
                stack[-1] = vertices
            case ["close"]:
                stack.pop()
    for place in reversed(range(len(lines))):
        if lines[place][0] == "piece":
            extra_bytes, extra_steps = lines[place][1:] or (0, 0)
            inside = chunks[place + 1 : closing(lines, place) + 1]
            chunks[place] += number(sum(map(len, inside)) + extra_bytes)
            chunks[place] += number(len(inside) + extra_steps)
    return b"".join(chunks)


def closing(lines, start):
    """The place of the `close` for the state that the line at `start` acts on."""
    depth = 0
    for place in range(start, len(lines)):
        depth += DEPTH_CHANGE.get(lines[place][0], 0)
        if depth < 0:
            return place
    return len(lines)


def with_pieces(steps, random, chance=0.3):
    lines, free_from = [], 0
    for place, step in enumerate(steps):
        if place >= free_from and random.random() < chance:
            lines.append(("piece",))
            free_from = closing(steps, place) + 1
        lines.append(step)
    return lines


def _step(line, names, vertex_count, random):
    def name(vertex):
        return names.index(vertex) if vertex in names else len(names)

    keyword, *operands = line
    if keyword == "piece":
        return bytes([CODES[keyword]])
    if keyword in CODES:
        numbers = operands if keyword == "scatter" else map(name, operands)
        return bytes([CODES[keyword]]) + b"".join(map(number, numbers))
    before, vertices, behind = [], operands, []
    if keyword in ("peel", "weights"):
        before, vertices = operands[:1], operands[1:]
    if keyword == "branch":
        before, vertices = [name(operands[0])], operands[1:]
    if keyword == "weights":
        vertices, behind = vertices[::2], vertices[1::2]
    form, listed = _list([name(vertex) for vertex in vertices], vertex_count, random)
    code = bytes([16 * WITH_LIST.index(keyword) + form])
    return code + b"".join([*map(number, before), listed, *map(number, behind)])


def _list(names, vertex_count, random):
    numbers, ways = b"".join(map(number, names)), []
    if len(names) < 14:
        ways.append((len(names), numbers))
    if len(names) <= vertex_count or not ways:
        ways.append((14, number(len(names)) + numbers))
    size = max(names, default=-1) // 8 + 1
    if names == sorted(set(names)) and size <= vertex_count:
        ways.append((15, number(size) + sum(1 << n for n in names).to_bytes(size, "little")))
    return random.choice(ways) if random else ways[0]
