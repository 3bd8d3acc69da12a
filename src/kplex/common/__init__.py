"""Small helpers that every part uses: text, checks of arguments, files and optional extras."""
