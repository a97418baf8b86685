"""A seeded fuzz of the forms, in a process with a cap on its memory and its processor time.

`python test_any_definition.py SEED COUNT` runs other texts.
"""

import random
import re
import subprocess
import sys
import warnings

import pytest

from apwen_sym import read_sequence
from apwen_sym.errors import InputError

resource = pytest.importorskip("resource")

SAMPLES = [
    "term:Sum_{k=0..n} binomial(n,k)^3*(-1)^k/(k+1)!",
    r"term:\prod_{k=1}^{\lceil n/2\rceil} (2k-1)!! + {n \choose 2}t",
    "a(n) = sum{k=0..floor(n/2), C(n,2k)*A000108(k)*2^(n-2k)}, n>=0. - _A. Name_, May 18 2005",
    "recurrence:a(n)=a(n-1)+(n-1)*a(n-2);1,1",
    "recurrence:(n+1)*a(n)-2*(2*n-1)*a(n-1)=0 for n>0 with a(0)=1",
    "recurrence:a_0=1, a_{n+1}=a_n+Sum_{0<=k<n} a_k*a_{n-k}",
    "recurrence:a(2n)=a(n),a(2n+1)=(a(n)+a(n+1)) mod 3;0,1",
    "recurrence:a(0)=b(0)=1,a(n)=b(n/2) if n is even,a(2n+1)=-a(n),b(n)=(-1)^n*a(floor(n/2))",
    "sfraction:c(n)=ceiling(n/2)/(n+1),c(1)=3",
    "jfraction:u(n)=-(n mod 2),v(n)=2,v(0)=1",
    "egf:exp(exp(x)-1)*tan(x/2)+asin(x)*(1+x)^x",
    r"egf:\sec^2 x+e^{2x}\log(1+x)",
    "gf:1+reversion(x*(1-x)/(1+2*x))/x",
    "gf:1/(1+Sum_{k>=0} (-1)^k*x^(2^k))",
    "gf:Product_{k>=1}(1-x^(3^k))/(1+x^(2*3^k))",
    "gf:Sum_{n>=0} x^(n*(n+1)/2)/Product_{k=1..n}(1-x^k)",
    "G.f.: 1/(1-x-x^2/(1-2x-2x^2/(1-3x-3x^2/(1-... (continued fraction).",
]
PIECES = [re.findall(r"\\?[A-Za-z]+\d*|\d+|\.+|[<>]=|.", text) for text in SAMPLES]
NUMBERS = ["0", "1", "2", "7", "99", "(-1)", "(1/2)", "9999999", "10^30", "n", "k", "x", "t"]


def mutated(rng):
    pieces = list(rng.choice(PIECES))
    for _ in range(rng.randint(1, 3)):
        i, other = rng.randrange(2, len(pieces)), rng.choice(PIECES)
        j = rng.randrange(len(other))
        if rng.random() < 0.6:
            atoms = [i for i, piece in enumerate(pieces) if re.fullmatch(r"\d+|[nkx]", piece)]
            pieces[rng.choice(atoms or [i])] = rng.choice(NUMBERS)
        else:
            pieces[i : i + rng.randrange(2)] = other[j : j + rng.randrange(4)]
    return "".join(pieces)


def exercise(text):
    """Whether it was read. The terms of a twin must be those that the definition gives."""
    try:
        sequence = read_sequence(text)
        terms = sequence.array(min(sequence.length or 10, 10)).tolist()
        sequence.as_levels()
        if getattr(sequence, "_twin", None) is not None:
            field = sequence._domain
            assert sequence.prefix(80) == field.terms(field.expand(sequence._expansion, 80), 80)
    except InputError:
        return False
    if sequence.length is None:
        assert read_sequence(str(sequence)).array(10).tolist() == terms
    return True


def test_any_text_gives_terms_or_an_error_of_ours():
    run = subprocess.run([sys.executable, __file__, "1", "400"], capture_output=True, text=True)
    assert run.returncode == 0, run.stdout.splitlines()[-1] + run.stderr
    assert run.stdout.count("\tTrue") > 60


if __name__ == "__main__":
    seed, count = map(int, sys.argv[1:])
    resource.setrlimit(resource.RLIMIT_DATA, (2**31, 2**31))
    resource.setrlimit(resource.RLIMIT_CPU, (count // 4, count // 4))
    warnings.simplefilter("ignore")
    rng = random.Random(seed)
    for text in [*SAMPLES, *(mutated(rng) for _ in range(count))]:
        print(text, end="\t", flush=True)
        print(read := exercise(text))
        assert read or text not in SAMPLES
