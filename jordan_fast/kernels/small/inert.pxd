from .kernels cimport wrapped


cdef int inert_prime(int n, const wrapped* f) noexcept
