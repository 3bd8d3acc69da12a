"""Writing a graph as people do: in some shape of table, with some decoration, in some dialect."""

import csv
import io
import itertools
from dataclasses import dataclass, field

import igraph
import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import polars as pl
import pyarrow as pa
import rustworkx
from scipy import sparse

SYLLABLES = ["an", "bo", "cy", "di", "el", "fa", "gu", "ha", "ir", "jo", "ka", "lé"]
WORDS = ["".join(pair) for pair in itertools.product(SYLLABLES, repeat=2)]
LOOKALIKES = ["source", "target", "name", "from", "id", "weight", "Total", "x", "007", "1", "2020"]
END_TITLES = [
    ("source", "target"),
    ("From", "To"),
    ("person1", "person2"),
    ("gene_a", "gene_b"),
    ("Employee", "Manager"),
    ("ego", "alter"),
]


def draw_names(random, count):
    words = random.sample(WORDS, count)
    odd = random.sample(LOOKALIKES, random.randint(1, min(count // 2, 3)))
    styles = {
        "words": [word.title() for word in words],
        "lower": words,
        "full": [f"{word.title()} {random.choice(WORDS).title()}" for word in words],
        "inverted": [f"{word.title()}, {random.choice(WORDS).title()}" for word in words],
        "codes": [f"P{number:03}" for number in random.sample(range(999), count)],
        "from 0": list(range(count)),
        "from 1": list(range(1, count + 1)),
        "ids": random.sample(range(1000, 3000), count),
        "lookalikes": random.sample([*odd, *(word.title() for word in words[len(odd) :])], count),
    }
    return styles[random.choice(list(styles))]


def draw_graph(random, count):
    names = draw_names(random, count)
    size = random.randint(count, min(3 * count, count * (count - 1) // 2))
    drawn = nx.gnm_random_graph(count, size, seed=random.randrange(2**32))
    return nx.relabel_nodes(drawn, dict(enumerate(names)))


@dataclass
class Sheet:
    """Rows of cells, with None for an empty one, and the graph that they stand for."""

    shape: str
    header: list | None
    rows: list
    graph: nx.Graph
    options: dict = field(default_factory=dict)  # that no table could tell


def without_isolated(graph):
    return graph.subgraph(v for v in graph if graph.degree(v)).copy()


def _extra_column(random, kind, count):
    start = random.randrange(10**4, 10**9)
    return {
        "index": list(range(first := random.randint(0, 1), first + count)),
        "time": sorted(start + 20 * random.randrange(count) for _ in range(count)),
        "year": [random.randint(3001, 3020) - 1000 for _ in range(count)],
        "date": [f"2021-{random.randint(1, 12):02}-{random.randint(10, 28)}" for _ in range(count)],
        "weight": [random.randint(1, 5) for _ in range(count)],
        "score": [round(random.uniform(0.01, 0.99), 2) for _ in range(count)],
        "kind": [random.choice(["work", "kin", "club"]) for _ in range(count)],
        "age": [random.randint(40, 60) for _ in range(count)],
    }[kind]


def _decorated(random, header, rows, before, after):
    """Add some of the columns `before` and `after`."""
    for kinds, is_before in ((before, True), (after, False)):
        for kind in random.sample(kinds, min(len(kinds), random.choice([0, 0, 1, 1, 2]))):
            cells = _extra_column(random, kind, len(rows))
            rows = [
                [x, *row] if is_before else [*row, x] for x, row in zip(cells, rows, strict=True)
            ]
            header = header and ([kind, *header] if is_before else [*header, kind])
    return header, rows


def edge_list(random, graph):
    rows = [list(edge) for edge in graph.edges]
    if random.random() < 0.5:
        rows = [random.sample(row, 2) for row in random.sample(rows, len(rows))]
    if random.random() < 0.2:
        rows += [row[::-1] for row in rows]
    if random.random() < 0.3:
        gap = random.choice([None, None, "NA", "-"])
        rows += [[vertex, gap] for vertex in nx.isolates(graph)]
    else:
        graph = without_isolated(graph)
    header = list(random.choice(END_TITLES)) if random.random() < 0.7 else None
    if header is None and random.random() < 0.15:
        return Sheet("pandas' titles", [0, 1], rows, graph)
    before, after = ["index", "time", "year", "date"], ["weight", "score", "kind"]
    header, rows = _decorated(random, header, rows, before, after)
    if header and header[-1].endswith(("2", "b")) and random.random() < 0.5:
        years = _extra_column(random, "year", len(rows))
        header = [*header, "from", "to"]
        rows = [[*row, x, x + random.randint(0, 5)] for row, x in zip(rows, years, strict=True)]
    return Sheet("edges", header, rows, graph)


def _neighbors(random, graph):
    """Each edge at both its ends, or at one of them."""
    if random.random() < 0.6:
        return {vertex: list(graph[vertex]) for vertex in graph}
    lists = {vertex: [] for vertex in graph}
    for edge in graph.edges:
        tail, head = random.sample(edge, 2)
        lists[tail].append(head)
    return lists


def adjacency_list(random, graph):
    rows = [[vertex, *others] for vertex, others in _neighbors(random, graph).items()]
    return Sheet("adjacency list", None, rows, graph)


def nominations(random, graph):
    lists = _neighbors(random, graph)
    most = max(2, *map(len, lists.values()))
    gap = random.choice([None, None, "NA"])
    rows = [[vertex, *others, *[gap] * (most - len(others))] for vertex, others in lists.items()]
    stem = random.choice(["friend", "Choice ", "nominee_", "q"])
    header = [random.choice(["name", "Student", "id"]), *(f"{stem}{i + 1}" for i in range(most))]
    header, rows = _decorated(random, header, rows, ["date", "time"], ["age", "kind"])
    return Sheet("nominations", header, rows, graph)


def list_in_a_cell(random, graph):
    has_commas = any("," in str(vertex) for vertex in graph)
    joiner = random.choice(["; ", ";", "|"] if has_commas else [", ", ",", "; ", "|"])
    rows = [
        [vertex, joiner.join(map(str, others)) or None]
        for vertex, others in _neighbors(random, graph).items()
    ]
    header = ["name", random.choice(["friends", "knows", "Neighbours", "talks with"])]
    header, rows = _decorated(random, header, rows, ["date"], ["age", "kind"])
    return Sheet("list in a cell", header, rows, graph)


def _marks(random):
    return random.choice([(1, 0), (1, 0), (1, None), ("x", None), ("Yes", "No"), (2.5, 0)])


def square_matrix(random, graph):
    names, (yes, no) = list(graph), _marks(random)
    where = random.choice(["both", "both", "above", "left", "right", "none"])
    no = 0 if no is None and where in ("above", "left", "none") and yes == 1 else no
    yes, no = ("Yes", "No") if no is None and where in ("above", "left", "none") else (yes, no)
    columns = (
        random.sample(names, len(names)) if where == "both" and random.random() < 0.3 else names
    )
    rows = [[yes if graph.has_edge(u, v) else no for v in columns] for u in names]
    if where == "both" and yes == 1 and random.random() < 0.4 and "Total" not in names:
        rows = [[*row, sum(filter(None, row))] for row in rows]
        rows.append([sum(filter(None, column)) for column in zip(*rows, strict=True)])
        names, columns = [*names, "Total"], [*columns, "Total"]
    if where in ("both", "left"):
        rows = [[name, *row] for name, row in zip(names, rows, strict=True)]
    elif where == "right":
        rows = [[*row, name] for name, row in zip(names, rows, strict=True)]
    corner = random.choice([None, "who"])
    header = {"both": [corner, *columns], "above": columns, "right": [*columns, "who"]}.get(where)
    if where == "none":
        graph = nx.convert_node_labels_to_integers(graph)
    return Sheet(f"matrix, names {where}", header, rows, graph)


def two_mode(random, graph):
    """An event for each edge, so that the rows that share one are the graph."""
    yes, no = _marks(random)
    rows = [[vertex, *(yes if vertex in edge else no for edge in graph.edges)] for vertex in graph]
    header = ["person", *(f"event {i}" for i in range(graph.number_of_edges()))]
    return Sheet("two-mode", header, rows, graph, {"two_mode": "rows"})


SHAPES = [edge_list] * 4 + [adjacency_list, nominations, list_in_a_cell, square_matrix] * 2
SHAPES.append(two_mode)


def all_rows(sheet):
    return [sheet.header, *sheet.rows] if sheet.header else sheet.rows


def _file(content, name):
    file = io.BytesIO(content)
    file.name = name
    return file


def as_text(random, sheet):
    rows = [["" if cell is None else cell for cell in row] for row in all_rows(sheet)]
    has_gaps = any("" in row for row in rows)
    delimiter = random.choice(",,;\t|" if has_gaps else ",,;\t| ")
    text = io.StringIO()
    if random.random() < 0.15:
        text.write(random.choice(["# made by a survey\n", "Ties among the members of a club\n\n"]))
    quoting = random.choice([csv.QUOTE_MINIMAL] * 4 + [csv.QUOTE_NONNUMERIC])
    ending = random.choice(["\n", "\r\n"])
    writer = csv.writer(text, delimiter=delimiter, quoting=quoting, lineterminator=ending)
    for row in rows:
        writer.writerow(row)
        text.write(ending * (random.random() < 0.02))
    return _file(text.getvalue().encode(random.choice(["utf-8", "utf-8-sig", "utf-16"])), "g.txt")


def as_markdown(random, sheet):
    def line(row):
        cells = ("" if cell is None else str(cell).replace("|", r"\|") for cell in row)
        return f"| {' | '.join(cells)} |\n"

    rule = "|" + random.choice(["---|", ":-:|"]) * len(sheet.header) + "\n"
    text = "# Ties\n\nAs counted in May.\n\n" * random.randint(0, 1) + line(sheet.header) + rule
    return _file((text + "".join(map(line, sheet.rows))).encode(), "g.md")


def as_workbook(random, sheet):
    book = openpyxl.Workbook()
    margin = [None] * random.randint(0, 1)
    for row in [["Ties of the club"], []] * (random.random() < 0.3) + all_rows(sheet):
        book.active.append([*margin, *row])
    file = io.BytesIO()
    book.save(file)
    return _file(file.getvalue(), "g.xlsx")


def _columns(sheet):
    columns = zip(sheet.header, zip(*sheet.rows, strict=True), strict=True)
    return {"" if title is None else str(title): list(cells) for title, cells in columns}


def _typed_columns(sheet):
    """Each of one type, as Arrow needs."""
    return {
        title: [x and str(x) if x != 0 else "0" for x in cells]
        if str in map(type, cells)
        else cells
        for title, cells in _columns(sheet).items()
    }


def as_pandas(random, sheet):
    frame = pd.DataFrame(_columns(sheet))
    return frame.set_index(frame.columns[0]) if random.random() < 0.3 else frame


def as_polars(_random, sheet):
    return pl.DataFrame(_typed_columns(sheet), strict=False)


def as_arrow(_random, sheet):
    return pa.table(_typed_columns(sheet))


def as_parquet(_random, sheet):
    file = io.BytesIO()
    as_polars(None, sheet).write_parquet(file)
    return _file(file.getvalue(), "g.parquet")


def as_records(_random, sheet):
    return [dict(zip(_columns(sheet), row, strict=True)) for row in sheet.rows]


def dialect_for(random, sheet):
    dialects = [as_text] * 8 + [as_workbook]
    if sheet.header:
        dialects.append(as_markdown)
        kinds = {type(cell) for row in sheet.rows for cell in row} - {type(None)}
        are_numbers = all(isinstance(vertex, int) for vertex in sheet.graph)
        # A frame cannot mix the number 7 with the text "7", or have two columns of one title.
        if len(_columns(sheet)) == len(sheet.header) and not (are_numbers and str in kinds):
            dialects += [as_pandas, as_polars, as_arrow, as_parquet, as_records]
    return random.choice(dialects)


def as_object(random, graph):
    """The object of some library, and the graph that it holds."""
    numbered, bare = nx.convert_node_labels_to_integers(graph), without_isolated(graph)
    frame = nx.to_pandas_edgelist(graph).assign(weight=2)
    ends = frame[["source", "target"]]
    makers = [
        lambda: (graph, graph),
        lambda: (graph.edges, bare),
        lambda: (graph.edges(data=True), bare),
        lambda: (nx.MultiDiGraph(graph).edges, bare),
        lambda: (graph.adj, graph),
        lambda: (list(graph.edges), bare),
        lambda: (nx.to_dict_of_lists(graph), graph),
        lambda: (nx.node_link_data(graph, edges="links"), graph),
        lambda: (nx.to_pandas_adjacency(graph), graph),
        lambda: (nx.to_scipy_sparse_array(graph), numbered),
        lambda: (sparse.coo_matrix(nx.to_numpy_array(graph)), numbered),
        lambda: (np.ma.masked_less(nx.to_numpy_array(graph) + 0.25, 0.5), numbered),
        lambda: (np.array(numbered.edges), without_isolated(numbered)),
        lambda: (igraph.Graph.from_networkx(graph, vertex_attr_hashable="name"), graph),
        lambda: (igraph.Graph.from_networkx(graph).get_adjacency(), numbered),
        lambda: (rustworkx.networkx_converter(graph), graph),
        lambda: (ends.to_dict("list"), bare),
        lambda: (frame.groupby(["source", "target"]).sum(), bare),
        lambda: (frame.groupby(["source", "target"]).size(), bare),
        lambda: (ends.itertuples(), bare),
    ]
    return random.choice(makers)()
