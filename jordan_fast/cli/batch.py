"""The `batch` command."""

from __future__ import annotations

import sys
from argparse import Namespace
from collections import Counter
from contextlib import ExitStack, closing, suppress

from jordan_fast.batches.driver import run_batch
from jordan_fast.batches.inputs import check_inputs, count_tasks, is_stream, read_tasks
from jordan_fast.batches.task import Options, check_timeout
from jordan_fast.fields.field import public
from jordan_fast.runtime.cluster import connect
from jordan_fast.runtime.errors import InputError, JordanError

from .inputs import max_denominator


def run(arguments: Namespace) -> int:
    try:
        counts = _run(arguments)
    except (InputError, ImportError):
        raise
    except JordanError as error:
        # These are failures of the surroundings, as a full disk is, and not internal errors.
        raise OSError(str(error)) from None
    return 1 if counts["error"] or counts["timeout"] else 0


def _run(arguments: Namespace) -> Counter[str]:
    inputs, log = arguments.inputs, None if arguments.output == "-" else arguments.output
    options = _options(arguments)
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
            client = stack.enter_context(closing(connect(arguments.scheduler)))
        outcomes = run_batch(
            ((None, task) for task in read_tasks(inputs, log)),
            options,
            jobs=arguments.jobs,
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
        with suppress(OSError):
            print(
                f"jordan-fast: {counts['ok']} computed, {counts['resumed']} already in the log, "
                f"{counts['error']} failed, {counts['timeout']} timed out",
                file=sys.stderr,
            )
    return counts


def _options(arguments: Namespace) -> Options:
    return Options(
        arguments.kind,
        arguments.base and public(arguments.base),
        arguments.method,
        check_timeout(arguments.timeout),
        arguments.threads,
        arguments.source_format,
        arguments.rationalize,
        max_denominator=max_denominator(arguments),
        undirected=arguments.undirected,
    )
