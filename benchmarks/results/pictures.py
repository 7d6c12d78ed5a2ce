"""The manual's picture of a report."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from benchmarks.results.places import IMAGES, ROOT, SOLVER

WINDOW = {"width": 1440, "height": 960}


def picture_report() -> None:
    """Of the template `ward`, in Chromium."""
    from playwright.sync_api import sync_playwright

    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        for words in ("template ward.xlsx --for ward", "ward.xlsx --sweeps 2000 --output a.html"):
            subprocess.run(
                [*SOLVER, *words.split()],
                cwd=folder,
                env=os.environ | {"PYTHONPATH": str(ROOT)},
                check=True,
                capture_output=True,
            )
        program = shutil.which(os.environ.get("CHROMIUM", "chromium"))
        page = playwright.chromium.launch(executable_path=program).new_page(viewport=WINDOW)
        page.goto(Path(folder, "a.html").as_uri())
        page.screenshot(path=IMAGES / "report.png")
