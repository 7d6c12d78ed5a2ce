"""Asks the server as the page's scripts do, without a socket."""

import io
import zipfile
from pathlib import Path
from urllib.parse import quote

from parallel_roster.planner.folder import Folder
from parallel_roster.planner.server import application
from tests.planner import wards


class Tab:
    """Each has a server of its own, as after a restart, unless it is given a `folder` to share."""

    def __init__(self, name=wards.NAME, folder=None):
        self.folder = folder or Folder(Path.cwd())
        self.http = application(self.folder, "token", 80).test_client()
        self.address, self.state = f"/token/books/{quote(name)}", {}
        self.look()

    def look(self):
        return self._take(self.http.get(self.address))["state"]

    def send(self, action, **details):
        known = {"version": self.state["version"], "words": action}
        return self.http.post(f"{self.address}/{action}", json=known | details)

    def act(self, action, **details):
        return self._take(self.send(action, **details))["answer"]

    def edit(self, *marks):
        self.act("edit", marks=marks)

    def fill(self, rows=wards.ROWS):
        self.edit(*(["shift", p, d, c] for p, row in enumerate(rows) for d, c in enumerate(row)))
        return self

    def download(self, kind):
        response = self.http.get(f"{self.address}/files/{kind}")
        assert response.status_code == 200, response.json
        return response.data

    def unpack(self, kind):
        """Into a folder of that name."""
        zipfile.ZipFile(io.BytesIO(self.download(kind))).extractall(kind)
        return Path(kind)

    def _take(self, response):
        assert response.status_code == 200, response.json
        vars(self).update(response.json)
        return response.json


def refusal(response, status=400):
    assert response.status_code == status, response.json
    return response.json["error"]
