"""The commands, under the questions that they answer, each with a summary that fits one line."""

# Each command is a module here, with a function `command` or a group `app`.
QUESTIONS = {
    "Does each statement of the paper hold?": {
        "verify": "Check the statements, and say on what evidence each rests.",
    },
    "Is my sequence apwenian?": {
        "check": "Prove it for all n, or find where it fails.",
    },
    "Which substitutions are apwenian?": {
        "search": "Find all that meet constraints, or show that there is none.",
        "words": "Find the longest words that obey the criterion.",
        "census": "Count the sequences by their letters and length.",
        "count": "Count those of type II with a given length.",
        "list": "List those of type II with a given length.",
        "tau": "Print the cycles of the permutation behind that count.",
    },
    "What are a sequence's Hankel determinants and fractions?": {
        "hankel": "Print the determinants, exactly or as residues.",
        "jfraction": "Print Jacobi's continued fraction.",
        "sfraction": "Print Stieltjes's continued fraction.",
        "hfraction": "Print Han's continued fraction, which always exists.",
        "pade": "Print a Padé approximant.",
        "complexity": "Print the linear complexity profile.",
    },
    "Does the pattern of the determinants hold for every n?": {
        "pattern": "Find the pattern, and prove it where possible.",
    },
    "And for every shift? How large do the blocks of zeros get?": {
        "wall": "Find the windows of the number wall, and prove where possible.",
        "plot": "Draw the number wall, or the automaton.",
    },
    "How well do rationals approximate f(1/b)?": {
        "exponent": "Prove the irrationality exponent, or bounds on it.",
        "approximate": "Print the number, and rationals close to it.",
    },
    "Sequences and proofs in other forms:": {
        "terms": "Print the first terms of a sequence, or one far term.",
        "guess": "Guess a definition from the terms.",
        "equation": "Prove the minimal equation of the generating function.",
        "export": "Write a Walnut automaton or an OEIS b-file.",
        "certificate": "Replay a saved proof, or export it to Coq.",
    },
}
COMMANDS = tuple(name for commands in QUESTIONS.values() for name in commands)
