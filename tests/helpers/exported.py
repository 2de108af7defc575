"""Runs an exported module in a plain `swipl`, and compares what it answers with what is expected."""

import subprocess

from algt_logic.compiler.closures import closure_moves
from algt_logic.compiler.prolog import Struct, Var, listed, struct
from algt_logic.compiler.standalone.module import prolog_module
from algt_logic.compiler.standalone.names import predicate_names
from algt_logic.compiler.writer import write_term
from algt_logic.grammar.trees import HOLE
from algt_logic.search.derivations import Derivation
from algt_logic.search.runner import Bounds

ANSWER = Var("Answer")
DRIVER = """
:- encoding(utf8).
:- initialization((forall(case(Goal, Answer, Expected), checked(Goal, Answer, Expected)), writeln(done))).
checked(Goal, Answer, Expected) :-
    catch(findall(Answer, ( Goal, named(Answer) ), Found), error(Formal, _), Found = Formal),
    (   Found == Expected
    ->  true
    ;   format("~W~n", [Goal-found(Found)-expected(Expected), [quoted(true), max_depth(30)]])
    ).
named(Answer) :-
    term_variables(Answer, Unknowns),
    maplist(del_attrs, Unknowns),
    foldl([text(Name), Code, Next]>>(format(string(Name), "?~c", [Code]), Next is Code + 1), Unknowns, 97, _).
:- style_check(-singleton).
"""


def swipl(*arguments):
    """The output, once it is known that there was no warning."""
    command = ["swipl", "-f", "none", "--no-packs", "-q", "-t", "halt", *map(str, arguments)]
    ran = subprocess.run(command, capture_output=True, stdin=subprocess.DEVNULL, timeout=300, check=False)
    assert (ran.returncode, ran.stderr) == (0, b""), ran.stderr.decode()
    return ran.stdout.decode()


def ranked(outcome):
    """What an outcome says, whichever of its lightest proofs it has."""
    proof = outcome.result
    return (proof.rule.name, proof.arguments, proof.weight) if outcome.status == "proved" else outcome.status


class Export:
    def __init__(self, bench, folder, name="spec"):
        self.bench = bench
        self.text = prolog_module(bench.prover.runner.structure, name)
        self.path = folder / f"{name}.pl"
        self.path.write_text(self.text, encoding="utf-8")
        self._names = predicate_names(bench.spec)
        self._cases = []

    def term(self, tree):
        if tree.constructor is HOLE:
            return struct("text", tree.value)
        encoding = self.bench.prover.runner.encoding
        children = [*map(self.term, tree.children)]
        return encoding.node(tree.constructor, children) if children else encoding.leaf(tree)

    def expect(self, goal, expected):
        """`expected` lists the values that `goal` gives Answer, or is an error. Each is a term or text."""
        goal, expected = (one if isinstance(one, str) else write_term(one) for one in (goal, expected))
        self._cases.append(f"case(({goal}), Answer, {expected}).\n")

    def expect_parse(self, form, text):
        tree = self.bench.parser.try_parse(text, form)
        self.expect(struct("parse", Struct(form), text, ANSWER), listed([self.term(tree)] if tree else []))
        return tree

    def expect_text(self, tree):
        self.expect(struct("unparse", self.term(tree), ANSWER), listed([self.bench.printer.text(tree)]))

    def expect_proof(self, relation, inputs, seconds=20):
        """The whole proofs are those that `prove` gives. Returns the status.

        Of equally light proofs a closure may take another, unless its rules are counted.
        """
        prover = self.bench.prover
        outcomes = list(prover.prove_all(relation, inputs, Bounds(seconds)))
        if relation.symbol in closure_moves(prover.runner.structure) and outcomes[-1].status != "limit":
            quick, outcomes = outcomes, list(prover.prove_all(relation, inputs, Bounds(seconds), count=True))
            assert [*map(ranked, quick)] == [*map(ranked, outcomes)], (relation.symbol, inputs)
        if outcomes[-1].status != "limit":
            given = iter(inputs)
            arguments = listed(
                self.term(next(given)) if is_input else Var("_") for is_input in relation.modes
            )
            proofs = [self._proof(one.result) for one in outcomes if isinstance(one.result, Derivation)]
            self.expect(struct("proof", Struct(relation.symbol), arguments, ANSWER), listed(proofs))
        return outcomes[0].status

    def expect_value(self, function, arguments):
        value = self.bench.prover.apply(function, arguments, Bounds(20))
        goal = struct(self._names.functions[function], *map(self.term, arguments), ANSWER)
        self.expect(goal, listed([self.term(value)] if value else []))
        return value

    def check(self):
        cases = self.path.with_name("cases.pl")
        cases.write_text(DRIVER + "".join(self._cases), encoding="utf-8")
        report = swipl(self.path, cases)
        assert report == "done\n", report

    def _proof(self, node):
        if node.rule is None:
            return struct("side", listed(map(self.term, node.arguments)))
        name = self._names.relations[node.rule.conclusion.relation]
        judgement = struct(name, *map(self.term, node.arguments))
        return struct("proof", Struct(node.rule.name), judgement, listed(map(self._proof, node.premises)))
