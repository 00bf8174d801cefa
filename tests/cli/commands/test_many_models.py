"""Batches, workers, Ctrl-C and closed pipes. Named pipes tell when a process is ready, so nothing waits on a clock."""

import json
import os
import signal
from contextlib import suppress
from pathlib import Path

import pytest

import formalsimplex as fs
from formalsimplex.comparison import families
from formalsimplex.driver.solve import solve_with

posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and named pipes")


def statuses(output):
    return [json.loads(line)["status"] for line in output.splitlines()]


@pytest.mark.parametrize("jobs", [1, 2])
def test_all_are_tried_in_order_and_the_first_failure_sets_the_code(fsimplex, jobs):
    files = ["diet.mps", "unbounded.mps", "missing.mps", "infeasible.mps", "transport.mps"]
    run = fsimplex(f"solve --json --reader direct --jobs {jobs}", *files)
    assert [answer["file"] for answer in run.answers] == files
    assert statuses(run.stdout) == ["optimal", "unbounded", "error", "infeasible", "optimal"]
    assert run.exit_code == 4 and run.stderr.count("missing.mps") == 1


def test_reports_from_workers_read_the_same(fsimplex):
    def untimed(jobs):
        run = fsimplex(f"solve diet.lp missing.lp infeasible.lp --reader direct --jobs {jobs}")
        return [line for line in run.output.splitlines() if " s: " not in line]

    alone = untimed(1)
    assert alone[0] == "==> diet.lp <==" and untimed(2) == alone


def test_standard_input_among_jobs(fsimplex):
    run = fsimplex("solve diet.lp - --json --jobs 2", input=Path("unbounded.lp").read_text())
    assert statuses(run.stdout) == ["optimal", "unbounded"]


@posix
def test_a_dead_worker_loses_only_its_model(fsimplex, rule_file):
    Path("easy.lp").write_text("Minimize\n x\nSubject To\n r: x <= 1\nEnd\n")  # Needs no pivot.
    deadly = rule_file("os.kill(os.getpid(), 9)")
    run = fsimplex(f"solve diet.lp easy.lp diet.lp easy.lp --json --jobs 2 --reader direct --rule {deadly}")
    assert statuses(run.stdout) == ["error", "optimal", "error", "optimal"]
    assert run.exit_code == 1 and "diet.lp: the worker process died (signal 9" in run.stderr


def test_a_rule_that_raises_is_an_error_of_that_model(fsimplex, rule_file):
    run = fsimplex(f"solve diet.lp --json --rule {rule_file('1 / 0')}")
    assert (run.exit_code, statuses(run.stdout)) == (1, ["error"]) and "ZeroDivisionError" in run.stderr


def test_ctrl_c_after_the_verdict_keeps_it_and_ends_the_batch(fsimplex, monkeypatch):
    def solve_and_hear_ctrl_c(model, options):
        result = solve_with(model, options)
        with suppress(KeyboardInterrupt):
            signal.raise_signal(signal.SIGINT)
        return result

    monkeypatch.setattr("formalsimplex.cli.attempt.solve_with", solve_and_hear_ctrl_c)
    run = fsimplex("solve infeasible.lp diet.lp --json")
    assert (run.exit_code, statuses(run.stdout)) == (130, ["infeasible", "interrupted"])


@posix
def test_ctrl_c_while_reading(start):
    os.mkfifo("slow.mps")
    process = start("solve diet.mps slow.mps diet.lp --json --reader direct")
    with open("slow.mps", "w"):  # Returns once the command has opened the other end.
        process.send_signal(signal.SIGINT)
    output, messages = process.communicate(timeout=60)
    assert (process.returncode, messages) == (130, "")
    assert statuses(output) == ["optimal", "interrupted", "interrupted"]


@posix
@pytest.mark.parametrize(("jobs", "send"), [(1, "killpg"), (2, "killpg"), (2, "kill")])
def test_ctrl_c_while_solving_still_answers_and_saves_the_basis(start, rule_file, jobs, send):
    for name in "abc":
        fs.write(families.klee_minty(20), f"{name}.mps")
    os.mkfifo("ready")
    rule = rule_file("self.said = getattr(self, 'said', 0) or os.write(os.open('ready', os.O_RDWR), b'.')")
    flags = f"--json --reader direct --textbook --method primal --rule {rule} --write-basis {{name}}.bas --jobs {jobs}"
    with open("ready", "r+b", buffering=0) as ready:
        process = start(f"solve a.mps b.mps c.mps {flags}")
        for _ in range(jobs):
            ready.read(1)
    getattr(os, send)(process.pid, signal.SIGINT)
    output, messages = process.communicate(timeout=60)
    assert (process.returncode, messages, statuses(output)) == (130, "", ["interrupted"] * 3)
    assert sorted(path.stem for path in Path().glob("*.bas")) == ["a", "b"][:jobs]


@posix
@pytest.mark.parametrize("flags", ["", "--json", "--json --jobs 2", "--steps"])
def test_a_closed_pipe_ends_quietly(start, flags):
    reading, writing = os.pipe()
    os.close(reading)
    process = start(f"solve diet.mps diet.lp --reader direct {flags}", stdout=writing)
    os.close(writing)
    assert (process.communicate(timeout=60)[1], process.returncode) == ("", 141)


@posix
@pytest.mark.parametrize(("closed", "printed"), [(1, []), (2, ["error"])])
def test_a_stream_that_the_shell_has_closed(start, closed, printed):
    process = start("solve missing.mps --json", preexec_fn=lambda: os.close(closed))
    output, messages = process.communicate(timeout=60)
    assert (process.returncode, statuses(output)) == (1, printed) and "Traceback" not in messages
