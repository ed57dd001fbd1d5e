from ._arithmetic import Residues

def hessenberg_polynomials(
    operator: Residues, seed: int = 0, first_only: bool = False
) -> list[Residues]: ...
