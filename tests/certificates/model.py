"""The steps of a certificate once more, slowly, from the lemmas of `kplex_ref`.

It shares no code with the checker. A line is a tuple such as `("peel", 2, 5, 7, 8)`.
"""

from dataclasses import dataclass, replace

from kplex_ref import Part, State, reductions, weights
from kplex_ref.peeling import fits_by_peeling

IN_FIRST_HOP = {"core", "cover", "peel", "miss", "drop", "widen", "close"}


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
            model = Model(model.state.adding(vertex), model.need - 1, model.parent)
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
        case ["branch", vertex]:
            return Model(state.adding(vertex), need - 1, model.without([vertex]))
        case ["root", vertex]:
            first_hop = replace(state, candidates=tuple(model.adjacent(vertex)))
            return Model(first_hop, need - state.k, model.without([vertex]), vertex)
        case ["widen"]:
            outer, near = model.parent, set(state.candidates)
            far = {
                v
                for v in set(outer.state.candidates) - state.neighbors(model.root)
                if len(state.neighbors(v) & near) >= outer.need - 2 * state.k + 2
            }
            wide = replace(state, candidates=(model.root, *sorted(near | far)))
            return Model(wide, outer.need, outer).taking([model.root])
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
        case ["cheap", *vertices]:
            return model.taking(vertices)
        case ["close"]:
            return model.parent


def holds(model, line):
    if model.refuted:
        return line == ("close",)
    if model.root is not None and line[0] not in IN_FIRST_HOP:
        return False
    if line[0] in ("branch", "widen", "force", "cheap"):
        return _follows_its_rule(model, line) and after(model, line).need > 0
    return _follows_its_rule(model, line)


def _follows_its_rule(model, line):
    state, need = model.state, model.need
    match line:
        case ["core"] | ["cover"] | ["drop"]:
            return True
        case ["branch", vertex]:
            return vertex in state.candidates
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
        case ["close"]:
            return model.most < need
    return False


def _distinct(vertices, allowed):
    return len(set(vertices).intersection(allowed)) == len(vertices)
