"""The `batch` command."""

from __future__ import annotations

import sys
from argparse import Namespace
from collections import Counter
from contextlib import ExitStack, closing
from typing import Any

from jordan_fast._api import METHODS
from jordan_fast._errors import InputError, JordanError
from jordan_fast._field import field_of
from jordan_fast._run import thread_count
from jordan_fast.batch._task import KINDS, Options, check_jobs, check_timeout
from jordan_fast.formats._read import FORMATS


def add_parser(commands: Any) -> None:
    summary = "many matrices on every core, with a line of JSON for each"
    add = commands.add_parser(
        "batch", help=summary, description=summary, allow_abbrev=False
    ).add_argument
    add(
        "inputs",
        nargs="+",
        metavar="INPUT",
        help="a matrix file, a folder of them, JSON Lines, or - to answer lines as they arrive",
    )
    add("-o", "--output", metavar="LOG.jsonl", help="append results here, and resume from it")
    add("--kind", choices=KINDS, default="structure", help="default: structure")
    add("--jobs", type=int, metavar="N", help="worker processes; default: one for each core")
    add("--timeout", type=float, metavar="SECONDS", help="stop any item that takes longer")
    add("--scheduler", metavar="ADDRESS", help="run on the Dask cluster with this scheduler")
    add("--modulus", type=int, metavar="P", help="work over GF(P), for a prime P; default: over Q")
    add("--method", choices=METHODS, default="auto", help="default: auto")
    add("--threads", type=int, default=1, metavar="N", help="for each job; default: 1")
    add("--from", dest="source_format", choices=FORMATS, help="matrix files' format")
    add(
        "--rationalize",
        action="store_true",
        help="replace each entry by the nearest fraction with a denominator up to 1000000",
    )
    add("--format", choices=("json",), help="a batch always writes JSON")


def run(arguments: Namespace) -> int:
    try:
        counts = _run(arguments)
    except InputError:
        raise
    except JordanError as error:
        # These are failures of the surroundings, as a full disk is, and not internal errors.
        raise (InputError if isinstance(error, ImportError) else OSError)(str(error)) from None
    return 1 if counts["error"] or counts["timeout"] else 0


def _run(arguments: Namespace) -> Counter[str]:
    from jordan_fast.batch._driver import run_batch
    from jordan_fast.batch._inputs import check_inputs, count_tasks, is_stream, read_tasks

    inputs, log = arguments.inputs, None if arguments.output == "-" else arguments.output
    options, jobs = _options(arguments), check_jobs(arguments.jobs)
    check_inputs(inputs, log)
    echo = log is None or "-" in inputs
    if echo and sys.stdout is None:
        raise InputError("standard output is closed: give -o LOG.jsonl")
    # A bar would be drawn through the lines of a terminal that shows both.
    bar = sys.stderr is not None and sys.stderr.isatty() and not (echo and sys.stdout.isatty())
    counts: Counter[str] = Counter()
    with ExitStack() as stack:
        client = None
        if arguments.scheduler is not None:
            from jordan_fast.batch._cluster import connect

            client = stack.enter_context(closing(connect(arguments.scheduler)))
        outcomes = run_batch(
            ((None, task) for task in read_tasks(inputs, log)),
            options,
            jobs=jobs,
            log_path=log,
            client=client,
            progress=bar and "-" not in inputs,
            total=count_tasks(inputs, log) if bar else None,
            ordered=echo,
            live=any(map(is_stream, inputs)),
            own_process=True,
        )
        for outcome in stack.enter_context(closing(outcomes)):
            counts["resumed" if outcome.resumed else outcome.status] += 1
            if echo:
                sys.stdout.write(outcome.line.decode())
                sys.stdout.flush()
    if not echo and sys.stderr is not None:
        print(
            f"jordan-fast: {counts['ok']} computed, {counts['resumed']} already in the log, "
            f"{counts['error']} failed, {counts['timeout']} timed out",
            file=sys.stderr,
        )
    return counts


def _options(arguments: Namespace) -> Options:
    return Options(
        arguments.kind,
        field_of(arguments.modulus).modulus,
        arguments.method,
        check_timeout(arguments.timeout),
        thread_count(arguments.threads),
        arguments.source_format,
        arguments.rationalize,
    )
