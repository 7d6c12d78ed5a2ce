"""The command that opens the planner's page."""

import signal
import threading
from contextlib import suppress
from pathlib import Path

import click

from parallel_roster.cli.context import FILE, on_first_rank
from parallel_roster.problem.errors import InputError


@click.command("open")
@click.argument("file", type=FILE, required=False)
@click.option("--port", type=click.IntRange(0, 65535), default=0, help="Default: any that is free.")
@click.option("--no-browser", is_flag=True, help="Only print the address.")
@on_first_rank
def open_page(file: Path | None, port: int, no_browser: bool) -> None:
    """Plan, edit and hand out a workbook's roster in the browser.

    Without a FILE, or with a folder, it offers that folder's workbooks and some examples.
    """
    import webbrowser

    from parallel_roster.planner.folder import SUFFIX, Folder
    from parallel_roster.planner.server import listening, read_ahead

    path = (file or Path()).resolve()
    if path.is_dir():
        folder = Folder(path)
    elif not path.is_file():
        raise InputError(
            f"{file}: no such file; without one, the page offers examples to start from"
        )
    elif path.suffix.lower() != SUFFIX:
        raise InputError(f"{file}: the page needs an {SUFFIX} workbook; `convert` makes one")
    else:
        folder = Folder(path.parent, path.name)
    server, address = listening(folder, port)
    click.echo(address)
    click.echo("Leave this window open while you plan. Ctrl-C ends it; all is saved.", err=True)
    threading.Thread(target=read_ahead, args=(folder,), daemon=True).start()
    if not no_browser:
        threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a script's `&` has it ignored
    with suppress(KeyboardInterrupt):
        server.serve_forever()
