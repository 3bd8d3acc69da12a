from .lemmas import FOLDER
from .pages import generated_files, stale_files

files = generated_files()
for path in stale_files(files):
    if path in files:
        path.write_text(files[path], encoding="utf-8")
    else:
        path.unlink()
    print("wrote" if path in files else "removed", path.relative_to(FOLDER))
