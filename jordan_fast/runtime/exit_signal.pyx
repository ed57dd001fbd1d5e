"""A signal handler that needs neither the GIL nor the interpreter."""

from libc.signal cimport SIG_ERR, signal
from posix.unistd cimport _exit


cdef void leave(int number) noexcept nogil:
    _exit(128 + number)


def exit_on(int number):
    """This signal ends the process with 128 more than its number, until `signal.signal` is used."""
    if signal(number, leave) == SIG_ERR:
        raise ValueError(f"signal {number} cannot be handled")
