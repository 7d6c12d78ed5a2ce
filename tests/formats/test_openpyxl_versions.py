"""Workbooks on an openpyxl that lacks a private name."""

import io
import re
from pathlib import Path

import openpyxl
import pytest
from openpyxl.worksheet._read_only import ReadOnlyWorksheet

from parallel_roster.formats.common import xlsx
from parallel_roster.formats.common.mistakes import Source
from parallel_roster.problem.errors import InputError


def test_the_message_blames_openpyxl_and_not_the_file(monkeypatch):
    openpyxl.Workbook().save(content := io.BytesIO())
    monkeypatch.delattr(ReadOnlyWorksheet, "_get_source")
    with pytest.raises(InputError, match=r"version of openpyxl, which lacks _get_source.*install"):
        xlsx.parse_xlsx(content.getvalue(), Source("team.xlsx"))


def test_every_private_name_that_is_used_is_listed():
    code = "".join(file.read_text() for file in Path(xlsx.__file__).parent.glob("xlsx*.py"))
    used = set(re.findall(r"(?<!self)\.(_[a-z]\w+)", code)) - {"_replace"}
    assert used == set(xlsx._PRIVATE_NAMES)
