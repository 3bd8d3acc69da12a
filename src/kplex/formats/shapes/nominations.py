"""Nominations: each row is a vertex and those whom it names, in columns or as a list in a cell.

Unlike an adjacency list, the table may have other columns too, as a survey does.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kplex.errors import InputError
from kplex.formats.reading import Reading
from kplex.formats.shapes import vertices
from kplex.formats.shapes.adjacency_list import FEW_ROWS
from kplex.formats.shapes.evidence import ends, lists, titles
from kplex.formats.shapes.evidence.columns import Column, Kind, count_names, named
from kplex.formats.shapes.evidence.heading import Body, body_of
from kplex.formats.shapes.fit import Choice, Fit, Verdict
from kplex.formats.tables.table import EMPTY, Codes, Table
from kplex.graph import Graph

FORMAT, NAME = "nominations", "a vertex and its choices in each row"
_MOST_CANDIDATES = 30  # columns that could be the vertex's


class _Survey(NamedTuple):
    vertex: Column
    choices: list[Column]
    listings: dict[Column, lists.Listing]  # of the choices whose cells are lists


def fit(table: Table, reading: Reading) -> Fit | None:
    if reading.format == FORMAT:
        return None
    body = body_of(table, reading)
    if body.width == 2 and not _has_lists(body):
        return None
    survey = _find(body)
    if survey is None or not (survey.listings or len(survey.choices) > 1):
        return None
    if _are_amounts(survey):
        return None
    verdict = _verdict(survey, body)
    why = f"{named(survey.choices)} may hold the choices of the vertex in {named([survey.vertex])}"
    questions = _questions(survey)
    if len(questions) < 2 or verdict is Verdict.POSSIBLE:
        return Fit(verdict, why)
    choices = [
        Choice(
            f"the choices in {named(group)}",
            {"format": FORMAT, **ends.option_for((survey.vertex, group[0]), body)},
        )
        for group in questions
    ]
    choices.append(Choice("all the choices together", {"format": FORMAT}))
    return Fit(Verdict.DOUBTFUL, "its columns seem to answer several questions", choices)


def _has_lists(body: Body) -> bool:
    first, second = body.columns[:2]
    if min(first.keys.min(initial=0), second.keys.min(initial=0)) >= 0:  # only natural numbers
        return False
    return bool(lists.find(second, first, body.table) or lists.find(first, second, body.table))


def _find(body: Body) -> _Survey | None:
    """The column whose vertices the most other columns name."""
    best, most = None, (False, -1.0)
    for vertex in body.columns[:_MOST_CANDIDATES]:
        if vertex.kind in (Kind.TEXT, Kind.WHOLE) and not titles.is_measure(vertex.title):
            survey = _survey_of(vertex, body)
            if survey.choices and not _siblings(vertex, body)[1:]:
                # Nearly all who are named have a row, and few have two.
                found = sum(_share_found(choice, survey) for choice in survey.choices)
                rank = (
                    not titles.is_choice(vertex.title),
                    found + len(vertex.names) / len(vertex.keys),
                )
                best, most = (survey, rank) if rank > most else (best, most)
    return best


def _siblings(column: Column, body: Body) -> list[Column]:
    """The columns whose titles differ from its own only in a number."""
    stem = titles.stem(column.title)
    return [x for x in body.columns if x is column or (stem and titles.stem(x.title) == stem)]


def _survey_of(vertex: Column, body: Body) -> _Survey:
    others = [x for x in body.columns if x.position != vertex.position and x.cells]
    listings = {x: listing for x in others if (listing := lists.find(x, vertex, body.table))}
    choices = [x for x in others if x in listings or _names_vertices(x, vertex, body)]
    if asked_for := [x for x in choices if titles.is_choice(x.title)]:
        # A grade or a mark passes for a few of the lowest ids.
        most = count_names(asked_for)
        choices = [
            x for x in choices if x in asked_for or not x.is_numeric or 2 * len(x.names) > most
        ]
    stems = {titles.stem(choice.title) for choice in choices} - {""}
    kin = [x for x in others if titles.stem(x.title) in stems and not _is_other_answer(x, vertex)]
    return _Survey(vertex, [x for x in others if x in choices or x in kin], listings)


def _is_other_answer(column: Column, vertex: Column) -> bool:
    """Questions are numbered alike, whether they ask for a friend or for an age."""
    return column.fill > 3 and not titles.is_choice(column.title) and not column.found_in([vertex])


def _names_vertices(column: Column, vertex: Column, body: Body) -> bool:
    if titles.is_measure(column.title) or 2 * column.repeats(vertex) > column.fill:
        return False
    is_asked_for = titles.is_choice(column.title) and len(_siblings(column, body)) > 1
    if Kind.TEXT in (vertex.kind, column.kind):
        return column.holds_vertices_of([vertex]) or (is_asked_for and column.kind is vertex.kind)
    if column.kind is not Kind.WHOLE or not column.title or not vertex.title:
        return False
    share = column.found_in([vertex]) / len(column.names)
    return is_asked_for or share >= (0.5 if titles.is_choice(column.title) else 0.8)


def _share_found(choice: Column, survey: _Survey) -> float:
    if choice in survey.listings:
        return survey.listings[choice].share
    return choice.found_in([survey.vertex]) / max(len(choice.names), 1)


def _are_amounts(survey: _Survey) -> bool:
    """Whether they are a matrix's cells: nobody names a vertex twice, but 0 may pad."""
    _, choices, listings = survey
    are_texts = any(choice.kind is Kind.TEXT for choice in choices)
    if listings or all(titles.is_choice(choice.title) for choice in choices):
        return False
    rows = np.sort(np.column_stack([choice.keys for choice in choices]))
    has_repeat = ((rows[:, 1:] == rows[:, :-1]) & (rows[:, 1:] > 0)).any(axis=1)
    marks = 1 if are_texts else 2  # x, or 0 and 1
    return count_names(choices) <= marks or bool(has_repeat.mean() > 0.25)


def _questions(survey: _Survey) -> list[list[Column]]:
    """The groups of columns that each answer one question, such as friend1 to 3 and rival1 to 3."""
    groups = defaultdict(list)
    for choice in survey.choices:
        groups[titles.stem(choice.title)].append(choice)
    whole = [x for x in groups.values() if len(x) > 1 or x[0] in survey.listings]
    return list(groups.values()) if whole and len(groups) > 1 else whole


def _verdict(survey: _Survey, body: Body) -> Verdict:
    vertex, choices, listings = survey
    places = {column.position for column in (vertex, *choices)}
    pairs = [
        x
        for x in titles.named_pairs(body.titles)
        if not x.are_twins or vertex.position in x.columns
    ]
    if len(choices) == 1:  # a list
        if pairs and not set(pairs[0].columns) <= places:
            return Verdict.POSSIBLE
        return Verdict.SURE if listings[choices[0]].is_sure else Verdict.DOUBTFUL
    if vertex.kind is Kind.WHOLE and not listings:
        return Verdict.POSSIBLE if pairs else _verdict_on_numbers(survey, body)
    if pairs and vertex.position not in pairs[0].columns and not set(pairs[0].columns) <= places:
        return Verdict.POSSIBLE
    if not any(_share_found(choice, survey) for choice in choices):  # as in group, friend1, friend2
        is_first = vertex.position < choices[0].position
        is_respondent = is_first and vertex.is_distinct and not vertex.is_counter
        return Verdict.DOUBTFUL if is_respondent else Verdict.POSSIBLE
    is_asked_for = all(titles.is_choice(choice.title) for choice in choices)
    is_clear = is_asked_for or (len(body.rows) >= FEW_ROWS and not listings)
    return Verdict.SURE if vertex.is_distinct and is_clear and not pairs else Verdict.DOUBTFUL


def _verdict_on_numbers(survey: _Survey, body: Body) -> Verdict:
    """The first column may as well number the edges, and the others may be amounts."""
    vertex, choices, _ = survey
    is_asked_for = all(titles.is_choice(choice.title) for choice in choices)
    are_siblings = len({titles.stem(choice.title) for choice in choices}) == 1
    names_itself = any(choice.repeats(vertex) for choice in choices)
    if not any(_share_found(choice, survey) >= 0.5 for choice in choices):
        return Verdict.POSSIBLE
    if not vertex.is_distinct:
        is_asked = is_asked_for and are_siblings
        return Verdict.DOUBTFUL if is_asked and titles.is_role(vertex.title) else Verdict.POSSIBLE
    could_be_edges = len(choices) == 2 and all(x.fill == len(x.keys) for x in choices)
    if could_be_edges and vertex.is_counter:
        # There are usually more edges than vertices, so the last numbers would name nobody.
        highest = max(np.nanmax(choice.numbers) for choice in choices)
        gap = abs(vertex.numbers[0] + len(body.rows) - 1 - highest)
        is_edge_id = titles.is_index(vertex.title) or vertex.title.lower() == "id"
        if titles.is_index(vertex.title) or (is_edge_id and 2 * gap > len(body.rows)):
            return Verdict.POSSIBLE
        if is_edge_id and (gap > 1 + len(body.rows) // 10 or names_itself):
            return Verdict.DOUBTFUL if is_asked_for else Verdict.POSSIBLE
    if is_asked_for or (are_siblings and len(choices) > 2):
        return Verdict.SURE
    if any(titles.is_choice(choice.title) for choice in choices[1:]):
        return Verdict.DOUBTFUL
    are_roles = all(titles.is_role(column.title) for column in body.columns[:2])
    return (
        Verdict.POSSIBLE if names_itself or (are_roles and not are_siblings) else Verdict.DOUBTFUL
    )


def _chosen(body: Body, reading: Reading) -> _Survey:
    """With `--columns`, the vertex and the first column of the question."""
    if pair := ends.chosen(body, reading):
        vertex, first = (
            body.columns[min(column.position, len(body.columns) - 1)] for column in pair
        )
        found = _survey_of(vertex, body)
        later = [x for x in found.choices if x.position > first.position and not body.header]
        return found._replace(choices=[*_siblings(first, body), *later])
    if survey := _find(body):
        return survey
    if len(body.columns) < 2 or not body.rows:
        raise InputError("it holds no graph: expected a column of vertices and their choices")
    return _Survey(body.columns[0], body.columns[1:], {})


def read(table: Table, reading: Reading) -> Graph:
    body = body_of(table, reading)
    vertex, choices, listings = _chosen(body, reading)
    body.report(reading)
    reading.details.update(vertex=str(vertex), choices=", ".join(map(str, choices)))
    if reading.format is None:
        reading.note(f"joined each vertex in {named([vertex])} to its choices in {named(choices)}")
    owners, pairs = table.column(body.rows, vertex.position), []
    for choice in [None, *choices]:  # The vertex of a row is one even if it names nobody.
        rows, cells = np.arange(len(owners)), np.full(len(owners), EMPTY, np.int32)
        if choice is not None:
            cells = table.column(body.rows, choice.position)
        if choice in listings:
            rows, cells = lists.unpacked(table, cells, listings[choice].separator)
        pairs.append(np.column_stack([rows, owners[rows], cells]).astype(np.int32))
    found = np.concatenate(pairs)
    found = found[np.argsort(found[:, 0], kind="stable"), 1:]
    return vertices.graph_of_choices(table, found[~_is_total(found, table)], reading)


def _is_total(pairs: Codes, table: Table) -> NDArray[np.bool_]:
    """Which pairs come from a row of totals, which names no vertex."""
    last = pairs[-1, 0] if len(pairs) else EMPTY
    is_total = titles.is_total(table.texts(np.array([last], np.int32))[0])
    is_last: NDArray[np.bool_] = pairs[:, 0] == last
    names = pairs[is_last & (pairs[:, 1] < EMPTY), 1]
    is_vertex = (pairs[:, 1] == last).any() or np.isin(names, pairs[:, 0]).any()
    return is_last & (is_total and not is_vertex)
