"""What the command must do alike on every system. Each of these takes special care on Windows."""

import os
from pathlib import Path

import pytest

from formalsimplex.io.atomic import atomic_write


def finished(process):
    output, errors = process.communicate(timeout=600)
    return process.returncode, output, errors


def test_a_file_sent_to_the_null_device_stays_out_of_a_piped_output(start):
    code, output, errors = finished(start(f"solve workshop.lp --json --write-basis {os.devnull}"))
    assert (code, errors, len(output.splitlines())) == (0, "", 1)


def test_redirected_output_keeps_names_of_any_alphabet(start, monkeypatch):
    monkeypatch.delenv("PYTHONIOENCODING", raising=False)
    Path("greek.lp").write_text("Maximize\n z: λόγος\nSubject To\n c: λόγος <= 4\nEnd\n", "utf-8")
    code, output, _ = finished(start("solve greek.lp", encoding="utf-8"))
    assert code == 0 and "λόγος" in output


def test_a_folder_is_called_a_folder(fsimplex):
    Path("models.lp").mkdir()
    assert "this is a folder" in fsimplex("solve models.lp").stderr
    with pytest.raises(IsADirectoryError), atomic_write("models.lp"):
        pass
