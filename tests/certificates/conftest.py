from tests.front.conftest import command, folder

__all__ = ["command", "folder"]
