RUNNABLE: tuple[str, ...]
COMPILED: tuple[str, ...]
PORTABLE_IS_SPARE: bool
