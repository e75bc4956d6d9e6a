"""How many errors each way of decoding reaches."""

from ._call import answer, sizes


def unique(n: int, k: int) -> int:
    """Unique decoding of an (n,k) Reed–Solomon code."""
    return answer("radius_unique", *sizes(n=n, k=k))


def sudan(n: int, k: int) -> int:
    """Sudan's decoder."""
    return answer("radius_sudan", *sizes(n=n, k=k))


def multiplicity(n: int, k: int, s: int) -> int:
    """Guruswami–Sudan at multiplicity s."""
    return answer("radius_multiplicity", *sizes(n=n, k=k, s=s))


def johnson(n: int, d: int) -> int:
    """The largest radius below the Johnson bound. A Reed–Solomon code has d = n - k + 1."""
    return answer("radius_johnson", *sizes(n=n, d=d))


def johnson_binary(n: int, d: int) -> int:
    """The largest radius below the binary Johnson bound."""
    return answer("radius_johnson_binary", *sizes(n=n, d=d))
