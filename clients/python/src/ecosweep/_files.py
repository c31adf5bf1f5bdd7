"""Saves a campaign's files without replacing any of the user's."""
import hashlib
import os
import pathlib

from ._tool import EcosweepError


class CampaignFiles:
    def __init__(self) -> None:
        self.contents: dict[str, bytes] = {}

    def add(self, name: str, content: str | bytes) -> str:
        """Gives the name under which it will be saved. Equal contents share it."""
        data = content.encode() if isinstance(content, str) else content
        stem, extension = os.path.splitext(name)
        taken = {each.lower() for each in self.contents}
        number = 1
        while name.lower() in taken and self.contents.get(name) != data:
            number += 1
            name = f"{stem}-{number}{extension}"
        self.contents[name] = data
        return name

    def save(self, folder: pathlib.Path) -> None:
        """A file is replaced only if the record shows that we wrote it as it is."""
        record = folder / ".written"
        known = set(record.read_text().split()) if record.exists() else set()
        changed = {}
        for name, data in self.contents.items():
            path = folder / name
            present = path.read_bytes() if path.exists() else None
            if present not in (None, data) and digest(path.read_bytes()) not in known:
                raise EcosweepError(f"{path} is yours, or you have edited it. Move it, or choose another out.")
            if present != data:
                changed[path] = data

        folder.mkdir(parents=True, exist_ok=True)
        for path, data in changed.items():
            with record.open("a") as lines:
                lines.write(f"{digest(data)}\n")
            staged = folder / f".staged-{os.getpid()}"
            staged.write_bytes(data)
            staged.replace(path)


def digest(data: bytes) -> str:
    return hashlib.md5(data, usedforsecurity=False).hexdigest()
