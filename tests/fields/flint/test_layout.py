"""The probe on which all use of FLINT's memory depends."""

import ctypes

import flint

from jordan_fast.fields.flint.layout import understands, understood


def test_the_installed_flint_is_understood():
    assert understood()


def test_another_layout_is_not():
    class Small:
        __slots__ = ()

    class Shifted(flint.fmpz_mat):
        __slots__ = ("a", "b")

    class Transposed(flint.fmpz_mat):
        __slots__ = ()

        def __init__(self, rows, columns, entries):
            super().__init__(rows, columns, entries[0::2] + entries[1::2])

    assert not any(understands(kind, 1) for kind in (Small, Shifted, Transposed, flint.fmpq_mat))


def test_rows_that_are_reached_through_pointers_are_not():
    class RowPointers(flint.fmpz_mat):
        __slots__ = ()

        def last_field(self):
            return ctypes.c_int64.from_address(id(self) + type(self).__basicsize__ - 8)

        def __init__(self, *arguments):
            super().__init__(*arguments)
            self.last_field().value = field

        def __del__(self):
            self.last_field().value = self.ncols()

    for field in (3, id(flint)):
        assert understands(RowPointers, 1) == (field == 3)
