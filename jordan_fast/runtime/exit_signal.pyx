"""Ways to end the process that need neither the GIL nor the interpreter."""

from libc.errno cimport EINTR, errno
from libc.signal cimport SIG_ERR, signal
from posix.unistd cimport _exit, read


cdef extern from "pthread.h" nogil:
    ctypedef struct pthread_t:
        pass
    int pthread_create(pthread_t*, const void*, void* (*)(void*) noexcept nogil, void*)


cdef void leave(int number) noexcept nogil:
    _exit(128 + number)


def exit_on(int number):
    """This signal ends the process with 128 more than its number, until `signal.signal` is used."""
    if signal(number, leave) == SIG_ERR:
        raise ValueError(f"signal {number} cannot be handled")


cdef void* watch(void* descriptor) noexcept nogil:
    cdef char byte
    while read(<int><Py_ssize_t>descriptor, &byte, 1) < 0 and errno == EINTR:
        pass
    _exit(1)


def exit_when_closed(Py_ssize_t descriptor):
    """The process ends when this pipe's other end is closed. Nothing may be written to it."""
    cdef pthread_t thread
    if failure := pthread_create(&thread, NULL, watch, <void*>descriptor):
        raise OSError(failure, "cannot start a thread")
