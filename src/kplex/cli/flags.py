"""Kinds of flag that argparse lacks."""

import argparse


class Once(argparse.Action):
    """Refuses a repeat, where argparse would silently drop all values but the last."""

    def __call__(
        self,
        parser: argparse.ArgumentParser,
        namespace: argparse.Namespace,
        values: object,
        option_string: str | None = None,
    ) -> None:
        if getattr(namespace, self.dest) is not None:
            parser.error(f"{option_string} can be given only once")
        setattr(namespace, self.dest, values)
