"""Serves the page on this machine alone, to whoever has its address.

The address begins with a secret token. A request must also name this server as its host, which
foils DNS rebinding, and must not come from another site's page.
"""

import io
import json
import secrets
import socket
from contextlib import suppress
from pathlib import Path
from urllib.parse import quote

from flask import Flask, Response, abort, request, send_file, send_from_directory
from werkzeug.exceptions import HTTPException
from werkzeug.serving import BaseWSGIServer, WSGIRequestHandler, make_server

from parallel_roster.formats.instances.workbook.templates import WORKPLACES
from parallel_roster.planner.actions import ACTIONS, perform
from parallel_roster.planner.downloads import ENDINGS, download
from parallel_roster.planner.folder import Folder
from parallel_roster.planner.requests import line
from parallel_roster.planner.state import news_of
from parallel_roster.planner.store import OutdatedError
from parallel_roster.problem.errors import InputError, RosterError
from parallel_roster.problem.rule_keys import Json

LOOPBACK = "127.0.0.1"
MOST_REQUEST_BYTES = 8 * 2**20
IDLE_SECONDS = 30  # after which a connection that sends nothing is closed

_STATIC = Path(__file__).with_name("static")
# Windows' registry often has another type for scripts, which browsers then refuse.
_TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; frame-ancestors 'none'; base-uri 'none'; form-action 'none'"
    ),
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}
_OUTDATED = (
    "Meanwhile the roster or the workbook was changed elsewhere, so this was not done. "
    "The page now shows the latest."
)


class _Handler(WSGIRequestHandler):
    timeout = IDLE_SECONDS
    disable_nagle_algorithm = True

    def log(self, type: str, message: str, *args: object) -> None:
        """Nothing, as each line would show the token."""


def listening(folder: Folder, port: int) -> tuple[BaseWSGIServer, str]:
    """A server that is yet to serve, and the page's address. Port 0 is any that is free."""
    try:
        listener = socket.create_server((LOOPBACK, port))
    except OSError as error:
        raise InputError(
            f"port {port} cannot be used: {error.strerror}; choose another --port"
        ) from None
    with listener:
        port, token = listener.getsockname()[1], secrets.token_urlsafe(24)
        app = application(folder, token, port)
        server = make_server(
            LOOPBACK, port, app, threaded=True, request_handler=_Handler, fd=listener.fileno()
        )
    return server, f"http://{LOOPBACK}:{port}/{token}/"


def read_ahead(folder: Folder) -> None:
    """Judges the workbook that is to be opened, while the browser starts."""
    with folder.lock, suppress(RosterError, OSError):  # the page will be told when it asks
        news_of(folder.desk(folder.opened or ""), None, None)


def application(folder: Folder, token: str, port: int) -> Flask:
    """The routes, behind their guard."""
    app = Flask(__name__, static_folder=None)
    app.url_map.merge_slashes = False
    app.config["MAX_CONTENT_LENGTH"] = MOST_REQUEST_BYTES
    _guard(app, token, port)

    @app.get(f"/{token}/", defaults={"name": "index.html"})
    @app.get(f"/{token}/static/<name>")
    def static(name: str) -> Response:
        return send_from_directory(
            _STATIC, name, mimetype=_TYPES.get(Path(name).suffix) or abort(404)
        )

    @app.get(f"/{token}/books")
    def books() -> Response:
        facts = {"folder": folder.path.name, "opened": folder.opened, "templates": [*WORKPLACES]}
        return _json(facts | {"books": folder.names()})

    @app.post(f"/{token}/books")
    def new_book() -> Response:
        sent = _sent()
        with folder.lock:
            return _json({"name": folder.add_template(line(sent, "name"), line(sent, "workplace"))})

    @app.get(f"/{token}/books/<name>")
    def state(name: str) -> Response:
        with folder.lock:
            known = request.args.get("tag"), request.args.get("frame")
            return _json(news_of(folder.desk(name), *known))

    @app.post(f"/{token}/books/<name>/<action>")
    def act(name: str, action: str) -> Response:
        sent = _sent() if action in ACTIONS else abort(404)
        with folder.lock:
            answer = perform(action, desk := folder.desk(name), sent)
            return _json(news_of(desk, sent.get("tag"), sent.get("frame")) | {"answer": answer})

    @app.get(f"/{token}/books/<name>/files/<kind>")
    def file(name: str, kind: str) -> Response:
        with folder.lock:
            title, content = download(folder.desk(name), kind if kind in ENDINGS else abort(404))
        response = send_file(io.BytesIO(content), as_attachment=True, download_name=title)
        response.headers["X-File-Name"] = quote(title)  # which a script reads more easily
        return response

    return app


def _guard(app: Flask, token: str, port: int) -> None:
    hosts = {f"{host}:{port}".removesuffix(":80") for host in (LOOPBACK, "localhost")}

    @app.before_request
    def admit() -> None:
        host, given = request.headers.get("Host"), request.path.split("/")[1]
        is_ours = host in hosts and request.headers.get("Origin") in (None, f"http://{host}")
        if not (is_ours and secrets.compare_digest(given.encode(), token.encode())):
            abort(403, "Open the address that `parallel-roster open` has printed.")

    @app.after_request
    def harden(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response

    app.register_error_handler(OutdatedError, lambda _: _json({"error": _OUTDATED}, 409))
    app.register_error_handler(RosterError, lambda error: _json({"error": str(error)}, 400))
    app.register_error_handler(OSError, lambda error: _json({"error": _refusal(error)}, 400))
    app.register_error_handler(HTTPException, lambda e: _json({"error": e.description}, e.code))


def _refusal(error: OSError) -> str:
    return f"The folder cannot be used: {error.strerror or error}."


def _sent() -> Json:
    if request.content_length is None:  # Flask would cut it off at the limit, and go on
        abort(411)
    if request.content_length > MOST_REQUEST_BYTES:
        abort(
            413, f"That is more than the {MOST_REQUEST_BYTES // 2**20} MB which the page may send."
        )
    try:
        sent = request.get_json(silent=True)
    except RecursionError:
        sent = None
    if not isinstance(sent, dict):
        raise InputError("The request is no JSON object.")
    return sent


def _json(content: Json, status: int = 200) -> Response:
    return Response(json.dumps(content, separators=(",", ":")), status, mimetype="application/json")
