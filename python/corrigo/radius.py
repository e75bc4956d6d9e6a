"""How many errors each way of decoding reaches."""

from ._call import answer


def unique(n: int, k: int) -> int:
    """Unique decoding of an (n,k) Reed–Solomon code."""
    return answer("radius_unique", n, k)


def sudan(n: int, k: int) -> int:
    """Sudan's decoder."""
    return answer("radius_sudan", n, k)


def multiplicity(n: int, k: int, s: int) -> int:
    """Guruswami–Sudan at multiplicity s."""
    return answer("radius_multiplicity", n, k, s)


def johnson(n: int, d: int) -> int:
    """The largest radius below the Johnson bound. A Reed–Solomon code has d = n - k + 1."""
    return answer("radius_johnson", n, d)


def johnson_binary(n: int, d: int) -> int:
    """The largest radius below the binary Johnson bound."""
    return answer("radius_johnson_binary", n, d)
