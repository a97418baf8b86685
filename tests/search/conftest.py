"""Brute force, which shares no code with the package on purpose."""

from itertools import product

import pytest


def fixed_point(images, size):
    word = list(images[0])
    for letter in (word[i] for i in range(1, size)):
        if len(word) >= size:
            break
        word += images[letter]
    return word[:size]


def obeys(terms, alphabet):
    """The criteria as the paper has them."""
    indices = range((len(terms) - 1) // 2)
    x = terms
    if alphabet == "01":
        return all((x[n] - x[2 * n + 1] - x[2 * n + 2]) % 2 == 0 for n in indices)
    return all((x[n] + x[n + 1] - x[2 * n + 1] - x[2 * n + 2]) // 2 % 2 == 1 for n in indices)


class BruteForce:
    TERMS = 2000
    obeys = staticmethod(obeys)

    @classmethod
    def survivors(cls, alphabet, lengths):
        """Each (images, coding, terms) in which all letters occur. Letter 0 starts, coded as 1."""
        size, other = len(lengths), 0 if alphabet == "01" else -1
        choices = [list(product(range(size), repeat=length)) for length in lengths]
        choices[0] = [image for image in choices[0] if image[0] == 0]
        for images in product(*choices):
            start = fixed_point(images, 21)
            for rest in product((1, other), repeat=size - 1):
                coding = (1, *rest)
                if obeys([coding[c] for c in start], alphabet):
                    letters = fixed_point(images, cls.TERMS)
                    terms = tuple(coding[c] for c in letters)
                    if len(set(letters)) == size and obeys(terms, alphabet):
                        yield images, coding, terms

    @staticmethod
    def automatic(alphabet, size, k, terms):
        """The first terms of each sequence on at most `size` letters of length k.

        Transitions are chosen when the fixed point first needs them, so a failing prefix rules
        out all the substitutions that share it.
        """
        other, found = 0 if alphabet == "01" else -1, set()

        def grow(letters, x, rules, coding):
            while len(x) < terms:
                n = len(x)
                if n % 2 and n > 2:
                    m = (n - 3) // 2
                    window = [x[m], x[m + 1], x[n - 2], x[n - 1]]
                    if (sum(window) - window[1]) % 2 if other == 0 else window.count(1) % 2 == 0:
                        return
                place = letters[n // k], n % k
                if place not in rules:
                    for c in range(min(len(coding) + 1, size)):
                        for codes in (
                            [coding] if c < len(coding) else [(*coding, 1), (*coding, other)]
                        ):
                            grow([*letters, c], [*x, codes[c]], {**rules, place: c}, codes)
                    return
                letters.append(rules[place])
                x.append(coding[rules[place]])
            found.add(tuple(x))

        grow([0], [1], {(0, 0): 0}, (1,))
        return found


@pytest.fixture(scope="session")
def brute_force():
    return BruteForce
