"""The errors that kplex raises on purpose. Each message is one line that names the cause."""


class KplexError(Exception):
    """Base class of kplex's own errors."""


class InputError(KplexError, ValueError):
    """A graph, a file or an argument that cannot be used as given."""


class MissingExtraError(KplexError, ImportError):
    """An optional dependency is not installed."""
