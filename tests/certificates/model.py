"""The steps of a certificate once more, slowly, from the lemmas of `kplex_ref`.

It shares no code with the checker. A line is a tuple such as `("peel", 2, 5, 7, 8)`.
"""

from dataclasses import dataclass, replace

import networkx as nx

from kplex_ref import Part, State, reductions, weights
from kplex_ref.peeling import fits_by_peeling

IN_FIRST_HOP = {"core", "cover", "peel", "miss", "drop", "widen", "close"}
TAKING = {"branch", "widen", "force", "cheap", "harmless"}


@dataclass(frozen=True)
class Model:
    state: State
    need: int
    parent: "Model | None" = None
    root: int | None = None
    parts: tuple[Part, ...] = ()
    dear: frozenset[int] | None = None
    cheap: frozenset[int] | None = None
    refuted: bool = False
    paths_matter: bool = False
    nameless: frozenset[int] = frozenset()

    @classmethod
    def first(cls, adjacency, k, bound, include=(), connected=False):
        paths_matter = connected and bound + 1 < 2 * k - 1
        return cls(State.of(adjacency, k), bound + 1, paths_matter=paths_matter).taking(include)

    @property
    def target(self):
        return len(self.state.partial) + self.need

    @property
    def safe(self):
        vertices = {*self.state.partial, *self.state.candidates}
        return {v for v in vertices if len(vertices - self.state.neighbors(v)) <= self.state.k}

    def graph_on(self, vertices):
        return nx.Graph({v: self.state.neighbors(v).intersection(vertices) for v in vertices})

    @property
    def component_sizes(self):
        components = nx.connected_components(self.graph_on(self.state.candidates))
        return sorted(map(len, components), reverse=True)

    @property
    def most_components(self):
        return self.target // max(1, self.target - self.state.k + 1)

    def dominating(self, vertex):
        """The lemma's candidates, once each safe one is given all the slack that it could use."""
        state, safe = self.state, self.safe
        found = set(reductions.dominating_candidates(state, vertex))
        kept = state.neighbors(vertex) & ({*state.candidates} | ({*state.partial} - safe))
        others = safe.intersection(state.candidates) - {vertex}
        return found | {u for u in others if kept - {u} <= state.neighbors(u)}

    def afresh(self, state, need, parent, root=None):
        """With no parts or weights."""
        kept = {"paths_matter": self.paths_matter, "nameless": self.nameless}
        return Model(state, need, parent, root, **kept)

    @property
    def uncovered(self):
        return [v for v in self.state.candidates if all(v not in p.vertices for p in self.parts)]

    @property
    def hopeless(self):
        return reductions.hopeless_by_surplus(self.state, self.need, self.parts)

    @property
    def most(self):
        return len(self.uncovered) + sum(min(p.capacity, len(p.vertices)) for p in self.parts)

    def adjacent(self, vertex):
        return sorted(self.state.neighbors(vertex).intersection(self.state.candidates))

    def without(self, vertices):
        parts = tuple(replace(p, vertices=p.vertices.difference(vertices)) for p in self.parts)
        return replace(self, state=self.state.without(vertices), parts=parts)

    def taking(self, vertices):
        model = self
        for vertex in vertices:
            if vertex not in model.state.candidates:
                return replace(model, refuted=True)
            model = model.afresh(model.state.adding(vertex), model.need - 1, model.parent)
            if model.need <= 0:
                if not model.paths_matter or nx.is_connected(model.graph_on(model.state.partial)):
                    break
                model = replace(model, need=1)
        return model

    def with_part(self, vertices, capacity):
        return replace(self, parts=(*self.parts, Part(frozenset(vertices), capacity, "relaxed")))


def after(model, line):
    """The effect of a line, whether it holds or not."""
    state, need = model.state, model.need
    match line:
        case ["core"]:
            while weak := reductions.hopeless_by_degree(model.state, need) - set(state.partial):
                model = model.without(weak)
            return replace(model, refuted=bool(reductions.hopeless_by_degree(model.state, need)))
        case ["branch", vertex, *dominating]:
            below = replace(model, dear=None, cheap=None) if dominating else model
            return replace(model, parent=below.without([vertex])).taking([vertex, *dominating])
        case ["root", vertex]:
            first_hop = replace(state, candidates=tuple(model.adjacent(vertex)))
            return model.afresh(first_hop, need - state.k, model.without([vertex]), vertex)
        case ["widen"]:
            outer, near = model.parent, set(state.candidates)
            far = {
                v
                for v in set(outer.state.candidates) - state.neighbors(model.root)
                if len(state.neighbors(v) & near) >= outer.need - 2 * state.k + 2
            }
            wide = replace(state, candidates=(model.root, *sorted(near | far)))
            return model.afresh(wide, outer.need, outer).taking([model.root])
        case ["cover"]:
            return replace(model, parts=())
        case ["peel", capacity, *vertices]:
            return model.with_part(vertices, capacity)
        case ["miss", member]:
            missed = set(model.uncovered) - state.neighbors(member)
            return model.with_part(missed, state.slack(member))
        case ["drop", *vertices]:
            return replace(model.without(vertices), refuted=bool({*vertices} & {*state.partial}))
        case ["force", member]:
            return model.taking(model.adjacent(member))
        case ["weights", price, *pairs]:
            weight = dict.fromkeys(state.adjacency, 0)
            weight.update(zip(pairs[::2], pairs[1::2], strict=True))
            return replace(
                model,
                dear=weights.hopeless_by_weights(state, need, weight, price),
                cheap=weights.forced_by_weights(state, need, weight, price),
                refuted=weights.spare_budget(state, need, weight, price) < 0,
            )
        case ["dear", *vertices]:
            return model.without(vertices)
        case ["cheap" | "harmless", *vertices]:
            return model.taking(vertices)
        case ["near", member]:
            hop = state.neighbors(member) & {*state.partial, *state.candidates}
            least = model.target - 2 * state.k + 2
            far = set(state.candidates) - hop
            return model.without([v for v in far if len(state.neighbors(v) & hop) < least])
        case ["stray", member]:
            first = replace(state, partial=(member, *({*state.partial} - {member})))
            far = reductions.hopeless_by_connectivity(first)
            return replace(model.without(far), refuted=bool(far.intersection(state.partial)))
        case ["scatter", _]:
            return replace(model, refuted=True)
        case ["focus", *vertices]:
            nameless = frozenset(state.adjacency).difference(vertices)
            return replace(model, nameless=nameless, dear=None, cheap=None)
        case ["close"]:
            return model.parent


def holds(model, line):
    if model.refuted:
        return line == ("close",)
    if model.root is not None and line[0] not in IN_FIRST_HOP:
        return False
    if model.nameless.intersection(vertices_of(line)):
        return False
    if line[0] in TAKING:
        return _follows_its_rule(model, line) and after(model, line).need > 0
    return _follows_its_rule(model, line)


def _follows_its_rule(model, line):
    state, need = model.state, model.need
    match line:
        case ["core"] | ["cover"] | ["drop"]:
            return True
        case ["branch", vertex]:
            return vertex in state.candidates
        case ["branch", vertex, *dominating]:
            free = vertex in state.candidates and not model.paths_matter
            return free and _distinct(dominating, model.dominating(vertex))
        case ["root", vertex]:
            return vertex in state.candidates and not state.partial and need >= 2 * state.k - 1
        case ["widen"]:
            return model.root is not None
        case ["peel", capacity, *vertices]:
            free = _distinct(vertices, model.uncovered)
            return free and fits_by_peeling(state, set(vertices), capacity)
        case ["miss", member]:
            return member in state.partial
        case ["drop", first, *rest]:
            later = not rest or holds(after(model, ("drop", first)), ("drop", *rest))
            return first in model.hopeless and later
        case ["force", member]:
            return member in state.partial and reductions.reach(state, member) <= need
        case ["weights", _, *pairs]:
            return len(pairs) % 2 == 0 and _distinct(pairs[::2], state.partial + state.candidates)
        case ["dear" | "cheap" as kind, *vertices]:
            allowed = getattr(model, kind)
            return allowed is not None and _distinct(vertices, allowed & set(state.candidates))
        case ["harmless", *vertices]:
            # Taking one leaves the others harmless, and makes no more so.
            harmless = reductions.harmless_candidates(state)
            return not model.paths_matter and _distinct(vertices, harmless)
        case ["near", member]:
            large = model.target >= 2 * state.k - 1
            return member in state.partial and large and not model.paths_matter
        case ["stray", member]:
            return member in state.partial and model.paths_matter
        case ["scatter", size]:
            beyond = sum(n - size for n in model.component_sizes if n > size)
            return not state.partial and model.most_components * size + beyond < need
        case ["focus", *vertices]:
            return _distinct(vertices, state.adjacency) and {*state.candidates} <= {*vertices}
        case ["close"]:
            return model.most < need
    return False


def vertices_of(line):
    match line:
        case ["peel", _, *vertices]:
            return vertices
        case ["weights", _, *pairs]:
            return pairs[::2]
        case ["scatter" | "piece", *_]:
            return []
    return list(line[1:])


def _distinct(vertices, allowed):
    return len(set(vertices).intersection(allowed)) == len(vertices)
