"""Reading one number exactly, from text or from an object of any library. Read `scalars` first."""
