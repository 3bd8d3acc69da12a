"""Properties that fail when they have gone vacuous."""

from collections import Counter
from inspect import signature

from hypothesis import given, settings

RAREST = 0.01


def lemma(*, effort=2.0, **strategies):
    """Like `hypothesis.given`, for a check that returns `{event: did it happen}`.

    The test also fails unless each event happens in more than a share `RAREST` of the examples.
    `effort` scales the profile's number of examples. `pytest -rP` shows the counts.
    """

    def decorate(check):
        def test(**parameters):
            counts = Counter()

            @settings(max_examples=round(effort * settings().max_examples))
            @given(**strategies)
            def run(**drawn):
                events = check(**parameters, **drawn)
                counts.update({"examples": 1} | {name: int(bool(events[name])) for name in events})

            run()
            print(dict(counts))
            rare = [name for name in counts if counts[name] <= RAREST * counts["examples"]]
            assert len(counts) > 1, "a property must count at least one event"
            assert not rare, f"vacuous: {rare} in {dict(counts)}"

        # pytest supplies the arguments that are not drawn.
        whole = signature(check)
        supplied = [p for name, p in whole.parameters.items() if name not in strategies]
        test.__signature__ = whole.replace(parameters=supplied)
        test.__doc__ = check.__doc__
        return test

    return decorate
