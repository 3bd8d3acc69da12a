"""Installed fonts for labels in any script."""

from contextlib import suppress

from matplotlib import font_manager

BUNDLED = "DejaVu Sans"


def families_for(text: str) -> tuple[list[str], set[str]]:
    """Font families that between them draw `text`, and the characters that none has."""
    families = [BUNDLED]
    unknown = _lacking(font_manager.findfont(BUNDLED), set(text))
    for font in sorted(font_manager.fontManager.ttflist, key=lambda font: font.name):
        if not unknown:
            break
        # The Last Resort font has a placeholder for every character.
        if font.style == "normal" and font.weight == 400 and "Last Resort" not in font.name:
            with suppress(OSError, RuntimeError):  # removed or damaged since it was listed
                left = _lacking(font.fname, unknown)
                if left != unknown:
                    families.append(font.name)
                    unknown = left
    return families, unknown


def _lacking(path: str, characters: set[str]) -> set[str]:
    font = font_manager.get_font(path)
    known = font.get_charmap()
    return {character for character in characters if ord(character) not in known}
