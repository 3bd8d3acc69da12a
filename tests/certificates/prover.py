"""A second writer of certificates, which trusts the bound that it is given."""

from kplex_ref import BOUNDS, reductions, weights
from tests.certificates.model import Model, after, holds

NEW_STEPS = ("scatter", "near", "stray", "harmless", "focus", "branch")


class Larger(Exception):
    """The proof met a k-plex of the target size."""


def give_up(model, vertex):
    raise Larger((*model.state.partial, vertex))


def solve_and_prove(adjacency, k, random, bound=BOUNDS["relaxpub"]):
    """The largest k-plex that a search with `bound` finds, and its would-be proof."""
    vertices = ()
    while True:
        try:
            return vertices, prove(adjacency, k, len(vertices), random, bound)
        except Larger as larger:
            (vertices,) = larger.args


def prove(adjacency, k, size, random, bound=BOUNDS["relaxpub"], cheat=give_up):
    """Steps of format 1. `cheat(model, vertex)` gives those for a branch that refutes `size`."""
    return prove_from(Model.first(adjacency, k, size), random, (), bound, cheat)


def prove_from(model, random, extras=NEW_STEPS, bound=BOUNDS["relaxpub"], cheat=give_up, lie=None):
    """It also tries the steps `extras`. `lie(model)` may give a line that is written unchecked."""
    lines = []

    def write(*line):
        nonlocal model
        lines.append(line)
        model = after(model, line)

    def sometimes(*line):
        if random.random() < 0.4 and holds(model, line):
            write(*line)

    while model is not None:
        if lie and not model.refuted and model.root is None and (line := lie(model)):
            write(*line)
            if model.need <= 0:
                raise Larger(model.state.partial)
        for keyword in extras:
            if (line := new_step(model, keyword, random))[1:]:
                sometimes(*line)
        sometimes("core")
        for member in model.state.partial:
            if reductions.reach(model.state, member) == model.need and model.adjacent(member):
                sometimes("force", member)
        sometimes(*some_weights(model, random))
        for kind in ("dear", "cheap"):
            if vertices := sorted({*(getattr(model, kind) or ())} & {*model.state.candidates}):
                sometimes(kind, *vertices)
        if not model.refuted and model.most >= model.need:
            write("cover")
            # A part that a member misses needs that member's name.
            nameless = model.nameless.intersection(model.state.partial)
            for part in (BOUNDS["relaxgcb"] if nameless else bound)(model.state).parts:
                if part.capacity < len(part.vertices):
                    write(*_line_for(model, part))
            if model.hopeless and model.most >= model.need:
                sometimes("drop", *sorted(model.hopeless)[:2])
        if model.refuted or model.most < model.need:
            write("close")
        elif model.root is not None:
            write("widen")
        else:
            vertex = random.choice(model.state.candidates)
            if model.need == 1 and not holds(model, ("branch", vertex)):
                lines += cheat(model, vertex)
                model = model.without([vertex])
            else:
                write("root" if holds(model, ("root", vertex)) else "branch", vertex)
    return lines


def new_step(model, keyword, random):
    """A line that only format 2 has. It holds if one of its kind is likely to."""
    state = model.state

    def shuffled(vertices):
        return random.sample(sorted(vertices), len(vertices))

    match keyword:
        case "branch" if state.candidates:
            vertex = random.choice(state.candidates)
            dominating = shuffled(model.dominating(vertex))[:3]
            return (keyword, vertex, *dominating) if dominating else (keyword,)
        case "harmless":
            return (keyword, *shuffled(reductions.harmless_candidates(state)))
        case "near" | "stray":
            return (keyword, *shuffled(state.partial)[:1])
        case "scatter":
            return (keyword, [*model.component_sizes[model.most_components - 1 :], 0][0])
        case "focus":
            others = set(state.adjacency) - model.nameless - set(state.candidates)
            listed = [*state.candidates, *(v for v in sorted(others) if random.random() < 0.7)]
            return (keyword, *random.choice((sorted, shuffled))(listed))
    return (keyword,)


def some_weights(model, random):
    """A line of random weights, at a price that leaves least to spare."""
    state, need = model.state, model.need
    weight = dict.fromkeys(state.adjacency, 0)
    weight |= {v: random.choice((0, 1, 1, 2)) for v in state.partial}
    share = random.choice((0, 0.3, 1))
    weight |= {v: random.choice((1, 1, 2)) for v in state.candidates if random.random() < share}
    weight |= dict.fromkeys(model.nameless, 0)
    costs = sorted(weights.cost(state, need, weight, v) for v in state.candidates) or [0]
    price = random.choice(costs[min(need, len(costs)) - 1 :][:2])
    return ("weights", price, *(n for pair in weight.items() if pair[1] for n in pair))


def _line_for(model, part):
    for member in [v for v in model.state.partial if v not in model.nameless]:
        missed = set(model.uncovered) - model.state.neighbors(member)
        if (missed, model.state.slack(member)) == (part.vertices, part.capacity):
            return ("miss", member)
    return ("peel", part.capacity, *sorted(part.vertices))
