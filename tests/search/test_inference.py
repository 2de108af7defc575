"""The types that the declarative rules of infer.language give are those of Damas and Milner's Algorithm W."""

from collections import Counter
from itertools import count
from random import Random

import pytest

import algt_logic

INT, BOOL = ("Int",), ("Bool",)


class UntypableError(Exception):
    pass


class AlgorithmW:
    """A type is a number for a variable, or a tuple. A scheme is a type with the variables that it binds."""

    def __init__(self):
        self.solved, self.numbers = {}, count()

    def resolved(self, type_):
        if isinstance(type_, int):
            return self.resolved(self.solved[type_]) if type_ in self.solved else type_
        return (type_[0], *map(self.resolved, type_[1:]))

    def variables(self, type_):
        type_ = self.resolved(type_)
        return [type_] if isinstance(type_, int) else [v for part in type_[1:] for v in self.variables(part)]

    def unify(self, left, right):
        left, right = sorted(map(self.resolved, (left, right)), key=lambda one: isinstance(one, tuple))
        if isinstance(left, int) and left != right:
            if left in self.variables(right):
                raise UntypableError
            self.solved[left] = right
        elif left != right:
            if left[0] != right[0]:
                raise UntypableError
            for pair in zip(left[1:], right[1:], strict=True):
                self.unify(*pair)

    def instance(self, type_, bound):
        fresh = {variable: next(self.numbers) for variable in bound}

        def renamed(one):
            return fresh.get(one, one) if isinstance(one, int) else (one[0], *map(renamed, one[1:]))

        return renamed(self.resolved(type_))

    def infer(self, term, known):
        kind, *parts = term
        if kind in ("1", "true"):
            return INT if kind == "1" else BOOL
        if kind == "name":
            return self.instance(*known[parts[0]])
        new, other = next(self.numbers), next(self.numbers)
        if kind == "fun":
            return ("->", new, self.infer(parts[1], known | {parts[0]: (new, ())}))
        if kind == "let":
            own = self.infer(parts[1], known)
            fixed = {v for type_, bound in known.values() for v in self.variables(type_) if v not in bound}
            return self.infer(parts[2], known | {parts[0]: (own, set(self.variables(own)) - fixed)})
        needed, result = {
            "app": ([("->", other, new), other], new),
            "pair": ([new, other], ("*", new, other)),
            "fst": ([("*", new, other)], new),
            "snd": ([("*", new, other)], other),
            "plus": ([INT, INT], INT),
            "if": ([BOOL, new, new], new),
        }[kind]
        for part, type_ in zip(parts, needed, strict=True):
            self.unify(self.infer(part, known), type_)
        return result

    def canonical(self, type_):
        """With its variables numbered from the left."""
        names = list(dict.fromkeys(self.variables(type_)))

        def written(one):
            return names.index(one) if isinstance(one, int) else (one[0], *map(written, one[1:]))

        return written(self.resolved(type_))


_SHAPES = {
    "1": "1", "true": "true", "name": "{}", "fun": "(\\{}. {})", "let": "(let {} = {} in {})",
    "app": "({} {})", "pair": "<{}, {}>", "fst": "(fst {})", "snd": "(snd {})", "plus": "({} + {})",
    "if": "(if {} then {} else {})",
}  # fmt: skip


def written(term):
    return term if isinstance(term, str) else _SHAPES[term[0]].format(*map(written, term[1:]))


def random_term(random, depth, names):
    if depth == 0 or (names and random.random() < 0.25):
        return (
            ("name", random.choice(names))
            if names and random.random() < 0.9
            else (random.choice(["1", "true"]),)
        )
    kind, name = (
        random.choice([*["fun"] * 5, *["let", "app", "pair"] * 3, "fst", "snd", "plus", "if"]),
        random.choice("fxy"),
    )
    if kind in ("fun", "let"):
        bound = [random_term(random, depth - 1, names)] if kind == "let" else []
        return (kind, name, *bound, random_term(random, depth - 1, [*names, name]))
    return (kind, *(random_term(random, depth - 1, names) for _ in range(_SHAPES[kind].count("{}"))))


def as_tuples(term, names):
    """A type that the product gave. Its unknowns must be ?a, ?b and so on, from the left."""
    if str(term).startswith("?") and not term.children:
        names += [str(term)] * (str(term) not in names)
        assert str(term) == f"?{chr(ord('a') + names.index(str(term)))}"
        return names.index(str(term))
    if not term.children:
        return (str(term),)
    left, _ = term.children
    sign = next(token for token in term.tokens[len(left.tokens) :] if token in ("->", "*"))
    return (sign, *(as_tuples(child, names) for child in term.children))


def compare(seeds):
    language, seen = algt_logic.load("infer"), Counter()
    for seed in seeds:
        term, algorithm = random_term(Random(seed), 2 + seed % 5, []), AlgorithmW()
        try:
            expected = algorithm.canonical(algorithm.infer(term, {}))
        except UntypableError:
            with pytest.raises(algt_logic.NoProofError) as failure:
                language.prove("⊢", "∅", written(term))
            assert failure.value.explanation.cause in ("mismatch", "conflict"), written(term)
            seen["circular" if "contain itself" in failure.value.explanation.message else "clash"] += 1
        else:
            assert as_tuples(language.prove("⊢", "∅", written(term)).outputs[0], []) == expected, written(
                term
            )
            seen["typed"] += 1
    return seen


def test_random_terms_get_their_principal_types(carrier):
    seen = compare(range(200))
    assert seen["typed"] > 50 and seen["clash"] > 30 and seen["circular"] > 3, seen


@pytest.mark.parametrize(
    ("term", "reason", "place"),
    [
        (r"\x. x x", "`?a` would have to contain itself, as `?a -> ?b`", (7, "x")),
        (r"\f. <f 1, f true>", "for `true` to be `Int`, and it is `Bool`", (13, "true")),
        (r"(\f. f 1 + 1) (\x. <x, x>)", "`Int` clashes with `Int * Int`", (16, r"\x. <x, x>")),
        (r"let g = \x. x + 1 in g true", "for `true` to be `Int`, and it is `Bool`", (24, "true")),
    ],
)
def test_a_type_error_names_the_types_and_the_subterm(carrier, term, reason, place):
    with pytest.raises(algt_logic.NoProofError) as failure:
        algt_logic.load("infer").prove("⊢", "∅", term)
    found = failure.value.explanation
    assert reason in found.message and (found.place.column, found.place.text) == place


def test_a_query_gives_instances_of_the_principal_type(carrier):
    language = algt_logic.load("infer")
    found = [str(answer.bindings["T"]) for answer in language.query("⊢", "∅", r"\x. x", "?T", limit=2)]
    assert found == ["Int -> Int", "Bool -> Bool"]
    answers = language.query("⊢", "∅", r"\x. x x", "?T")
    assert (list(answers), answers.exhausted) == ([], True)


def test_an_unsound_rule_is_refuted(carrier):
    slip = "Rule Changes\n=====\n Γ ⊢ e : A * B\n---- [TFirst]\n Γ ⊢ fst e : B\n"
    text = algt_logic.load("infer").export("language")
    (report,) = algt_logic.loads(text, slip).test("Preservation", seed=0, runs=500)
    assert report.status == "counterexample" and "fst" in str(report.counterexample["e"])
