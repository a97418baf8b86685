"""The one family of exceptions that the library raises on purpose."""


class ApwenError(Exception):
    """The base of every error of ours. The message is one line: the cause, then the mend.

    >>> issubclass(InputError, ApwenError)
    True
    """


class InputError(ApwenError, ValueError):
    """An argument, a text or a file is malformed, ambiguous or outside a function's domain.

    >>> from apwen_sym import Substitution
    >>> Substitution("0->01")
    Traceback (most recent call last):
    apwen_sym.errors.InputError: the letter 1 occurs in an image but has no rule; ...
    """


class LimitError(InputError):
    """The input is well formed but past a stated limit on size.

    >>> from apwen_sym import named_sequence
    >>> named_sequence("thue-morse").prefix(10**12)
    Traceback (most recent call last):
    apwen_sym.errors.LimitError: ...
    """


class PrecisionError(InputError):
    """The terms or coefficients at hand do not determine what was asked.

    >>> from apwen_sym import Terms
    >>> Terms([1, 0]).prefix(3)
    Traceback (most recent call last):
    apwen_sym.errors.PrecisionError: 3 terms are needed, but the sequence has only 2
    """


class MissingExtraError(ApwenError, ImportError):
    """An optional dependency is absent. The message gives the command that installs it.

    >>> issubclass(MissingExtraError, ImportError)
    True
    """


class ProofError(ApwenError):
    """A step of a proof was not accepted.

    >>> issubclass(ProofError, InputError)
    False
    """


class CertificateError(ApwenError):
    """A certificate does not prove its claim, whatever the reason.

    >>> issubclass(CertificateError, InputError)
    False
    """


class GrowthError(LimitError):
    """What was being built outgrew its limit, so the question is undecided, not wrongly put.

    >>> issubclass(GrowthError, LimitError)
    True
    """


class TimeLimitError(ApwenError):
    """The time that `timeout` allowed is up, so the question is undecided.

    It is no `LimitError`: it says nothing of the input, so nothing may remember it.

    >>> issubclass(TimeLimitError, LimitError)
    False
    """
