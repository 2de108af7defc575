"""Types patterns and expressions, top-down against the form that their place expects."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from ...grammar.forms import FormSet, Grammar
from ...grammar.parser import keyword_forms, not_a_name
from ...grammar.trees import Constructor, Tree
from ...support.errors import Diagnostic, error, report
from ...support.strings import quote
from ...support.wording import counted, did_you_mean, one_of
from .. import syntax, typed
from ..builtins import BUILTINS, Gives, Takes, name_list
from ..reader.other_notation import paper_message
from ..reader.signs import Vocabulary
from .fitting import Fitter
from .grammars import unknown_form
from .scope import Expected, Scope, loose

_USABLE = [f"!{name}" for name, builtin in BUILTINS.items() if not builtin.needs_paper]
_Typer = Callable[[syntax.Term, Expected], typed.Term]


class Declarations(NamedTuple):
    """What terms may refer to. `signatures` lists each function's parameter forms and then its result."""

    grammar: Grammar
    fitter: Fitter
    signatures: Mapping[str, tuple[str, ...]]
    relations: Mapping[str, typed.Relation]
    name_kinds: FormSet
    unreadable: frozenset[str]


def form_by_prefix(variable: str, forms: Iterable[str]) -> str | None:
    """The form of a variable that is alone in a hole: the longest form name that starts its name."""
    return max((form for form in forms if variable.startswith(form)), key=len, default=None)


class TermTyper:
    """Types the terms of one clause or rule. A term with a mistake is reported, and becomes a wildcard."""

    def __init__(
        self, known: Declarations, diagnostics: list[Diagnostic], scope: Scope | None = None
    ) -> None:
        self.known = known
        self.diagnostics = diagnostics
        self.scope = scope or Scope(known.grammar, diagnostics)
        self._grammar = known.grammar
        self._fitter = known.fitter

    def pattern(self, term: syntax.Term, expected: Expected) -> typed.Term:
        return self._typed(term, expected, is_pattern=True)

    def expression(self, term: syntax.Term, expected: Expected) -> typed.Term:
        return self._typed(term, expected, is_pattern=False)

    def form(self, name: syntax.Name) -> Expected:
        if name.text not in self._grammar.members and name.text not in self.known.unreadable:
            report(self.diagnostics, [unknown_form(name, self._grammar)])
        return self._fitter.exactly(name.text)

    def refuse(self, code: str, message: str, term: syntax.Term | syntax.Name) -> typed.Term:
        report(self.diagnostics, [error(code, message, term.span)])
        return typed.Wildcard(term.span)

    def _typed(self, term: syntax.Term, expected: Expected, is_pattern: bool) -> typed.Term:
        inner = self.pattern if is_pattern else self.expression
        if expected is self._fitter.anything and not self._fitter.is_whole:
            expected = self._fitter.unknown
        match term:
            case syntax.Variable():
                (self.scope.bind if is_pattern else self.scope.use)(term.name, expected, term.span)
                return term
            case syntax.Wildcard() if is_pattern:
                return term
            case syntax.Wildcard():
                return self.refuse(
                    "no-typing", "_ has no value; expected a variable or a term to build", term
                )
            case syntax.Context():
                return (self._context_pattern if is_pattern else self._context_expression)(term, expected)
            case syntax.Literal() | syntax.Integer():
                return self._constant(term, expected)
            case syntax.Sequence():
                if not is_pattern and (wild := [p for p in term.parts if isinstance(p, syntax.Wildcard)]):
                    self.expression(wild[0], expected)
                    return self.abandon(term)
                return self.abandon(term) if expected.is_unknown else self._sequence(term, expected, inner)
            case syntax.Ascription():
                form = self.form(term.form)
                if not self._fitter.fits(term, expected):
                    message = f"{form.form} is not a subtype of {expected.form}, which is expected here"
                    self.refuse("type-conflict", message, term)
                return typed.Ascribed(inner(term.term, form), term.form.text, term.span)
            case syntax.Call():
                return self._call(term, expected)
            case syntax.BuiltinCall():
                return self._builtin(term, expected)

    def _constant(self, term: syntax.Literal | syntax.Integer, expected: Expected) -> typed.Term:
        if expected.is_unknown:
            return self.abandon(term)
        if isinstance(term, syntax.Literal) and (tree := self._fitter.literal(term.text, expected.trees)):
            return typed.Constant(tree, term.span)
        if isinstance(term, syntax.Integer) and self._fitter.fits(term, expected):
            return typed.Constant(Tree(self._grammar.builtins["Number"], value=term.value), term.span)
        return self.refuse("no-typing", self._misfit(term, expected), term)

    def _sequence(self, term: syntax.Sequence, expected: Expected, inner: _Typer) -> typed.Term:
        choices = self._fitter.choices(term, expected)
        if len(choices) == 1:
            pairs = zip(term.parts, choices[0].parts, strict=True)
            children = [inner(t, self._fitter.place(part.text)) for t, part in pairs if not part.is_keyword]
            return typed.Node(choices[0], tuple(children), term.span)
        if choices:
            if not any(self._fitter.place(slot).is_unknown for choice in choices for slot in choice.slots):
                self._refuse_as_ambiguous(term, choices)
        else:
            culprit, wanted = self._deepest_misfit(term, expected)
            self.refuse("no-typing", self._misfit(culprit, wanted), culprit)
        return self.abandon(term)

    def abandon(self, term: syntax.Term) -> typed.Term:
        """Take note of the variables of a term that has no typing, so that they raise no further errors."""
        match term:
            case syntax.Sequence():
                for part in term.parts:
                    self.abandon(part)
            case syntax.Ascription():
                self.form(term.form)
                self.abandon(term.term)
            case syntax.Context():
                self.scope.bound.add(term.variable.text)
                self.scope.holes.setdefault(term.variable.text, self._fitter.anything.trees)
                self.abandon(term.hole)
            case syntax.Variable():
                self.scope.bound.add(term.name)
            case syntax.Call() | syntax.BuiltinCall():
                self.expression(term, self._fitter.unknown)
            case syntax.Literal() | syntax.Integer() | syntax.Wildcard():
                pass
        return typed.Wildcard(term.span)

    def _abandon_arguments(self, call: syntax.Call | syntax.BuiltinCall) -> typed.Term:
        for argument in call.arguments:
            self.abandon(argument)
        return typed.Wildcard(call.span)

    def _refuse_as_ambiguous(self, term: syntax.Term, choices: Iterable[Constructor]) -> None:
        listed = one_of((f"{choice!r} (in {choice.form})" for choice in choices), "and")
        advice = "write out its keywords, or annotate a part, as in (x : form)"
        self.refuse("ambiguous-typing", f"{term.span.brief} fits several choices: {listed}; {advice}", term)

    def _deepest_misfit(self, term: syntax.Term, expected: Expected) -> tuple[syntax.Term, Expected]:
        if isinstance(term, syntax.Sequence):
            shaped = self._fitter.shaped_like(term, expected.trees)
            keywords = [part.text for part in term.parts if isinstance(part, syntax.Literal)]
            marked = [c for c in shaped if len(c.slots) < len(c.parts) or not keywords]
            if len(marked) == 1:
                for child, part in zip(term.parts, marked[0].parts, strict=True):
                    if not self._fitter.fits_part(child, part):
                        return self._deepest_misfit(child, self._fitter.place(part.text))
        return term, expected

    def _misfit(self, term: syntax.Term, expected: Expected) -> str:
        choices = sorted(expected.trees)
        parts = term.parts if isinstance(term, syntax.Sequence) else (term,)
        written = [quote(part.text) for part in parts if isinstance(part, syntax.Literal)]
        keywords = [str(part) for choice in choices for part in choice.parts if part.is_keyword]
        hints = [did_you_mean(word, keywords) for word in written if word not in keywords and len(word) > 3]
        related = [c for c in choices if any(str(part) in written for part in c.parts)]
        as_long = [c for c in choices if len(c.parts) == len(parts) > 1]
        listed = one_of(map(repr, related or as_long or choices), most=6)
        hint = next(filter(None, hints), "") or f"; expected {listed}"
        names = [quote(part.name) for part in parts if isinstance(part, syntax.Variable)]
        if unquoted := [name for name in names if name in keywords]:
            hint = f"; a word without quotes is a variable, so write {one_of(unquoted, 'and')}"
        elif any(isinstance(part, syntax.Integer) and part.value < 0 for part in parts[1:]):
            hint += f"; perhaps write {Vocabulary(keyword_forms(self._grammar)).remedy('-')}"
        elif isinstance(term, syntax.Literal) and self._grammar.builtins.get("Name") in choices:
            hint = not_a_name(self._grammar, term.text) or hint
        elif as_long and all(isinstance(part, syntax.Variable) for part in parts):
            hint += " (a variable cannot stand for a keyword)"
        return f"{term.span.brief} fits no choice of {expected.form or 'any form'}{hint}"

    def _call(self, call: syntax.Call, expected: Expected) -> typed.Term:
        name = call.function.text
        signature = self.known.signatures.get(name)
        if signature is None:
            if name not in self.known.unreadable:
                hint = did_you_mean(name, [*self.known.signatures, *_USABLE])
                hint = hint or "; declare it under Functions, or put a space before ( if this is no call"
                self.refuse("unknown-function", f"there is no function {name}{hint}", call.function)
        elif len(call.arguments) != len(signature) - 1:
            wanted = counted(len(signature) - 1, "argument")
            self.refuse("arity", f"{name} takes {wanted}, but is given {len(call.arguments)}", call)
        else:
            self._check_result(call, name, expected)
            arguments = map(self.expression, call.arguments, map(self._fitter.place, signature))
            return typed.Call(name, tuple(arguments), call.span)
        return self._abandon_arguments(call)

    def _check_result(self, call: syntax.Call | syntax.BuiltinCall, name: str, expected: Expected) -> None:
        result = self._fitter.result(call)
        if result is None or result <= expected.trees:
            return
        if result & expected.trees:
            self.diagnostics.append(
                loose(self._grammar, f"the result of {name}", result, expected, call.span)
            )
        else:
            message = f"{name} gives {self._grammar.name_of(result)}, but {expected.form} is expected here"
            self.refuse("type-conflict", message, call)

    def _builtin(self, call: syntax.BuiltinCall, expected: Expected) -> typed.Term:
        name, given = call.builtin.text, len(call.arguments)
        builtin = BUILTINS.get(name)
        if builtin is None:
            hint = did_you_mean(f"!{name}", _USABLE) or f"; expected {one_of(_USABLE, most=20)}"
            self.refuse("unknown-function", f"there is no builtin !{name}{hint}", call.builtin)
            return self._abandon_arguments(call)
        if builtin.needs_paper:
            self.refuse("unknown-function", paper_message(f"!{name}"), call.builtin)
            return self._abandon_arguments(call)
        if given < len(builtin.takes) or (given > len(builtin.takes) and not builtin.more):
            wanted = ("at least " if builtin.more else "") + counted(len(builtin.takes), "argument")
            self.refuse("arity", f"!{name} takes {wanted}, but is given {given}", call)
            return self._abandon_arguments(call)
        if builtin.needs_binders and (not self.known.name_kinds or syntax.BINDERS in self.known.unreadable):
            message = f"!{name} must know what binds a name; declare that in a Binders section"
            if syntax.BINDERS not in self.known.unreadable:
                self.refuse("unknown-function", message, call.builtin)
            return self._abandon_arguments(call)
        if call.form:
            self.form(call.form)
        self._check_result(call, f"!{name}", expected)
        gives = self._fitter.place(call.form.text) if call.form else expected
        if gives.is_unknown:
            return self._abandon_arguments(call)
        if builtin.gives is Gives.NAMES and not name_list(self._grammar, gives.trees, self.known.name_kinds):
            message = (
                f'!{name} gives a list; expected a place of a form like names ::= name "," names | "none"'
            )
            return self.refuse("no-typing", message, call)
        arguments = [
            argument
            for index, term in enumerate(call.arguments)
            for argument in self._argument(term, builtin.taken_at(index), gives)
        ]
        return typed.Builtin(name, tuple(arguments), self._fitter.result(call) or gives.trees, call.span)

    def _argument(self, term: syntax.Term, takes: Takes, gives: Expected) -> list[typed.Term]:
        """An argument of a builtin whose result stands where `gives` is expected."""
        kinds = self.known.name_kinds
        match takes:
            case Takes.NUMBER:
                place = self._fitter.place("Number")
            case Takes.NAME | Takes.MODEL:
                wanted = kinds & gives.trees if takes is Takes.MODEL else kinds
                place = Expected("a bound kind of name", wanted or kinds)
            case Takes.WORDS if isinstance(term, syntax.Sequence):
                return [word for part in term.parts for word in self._argument(part, takes, gives)]
            case Takes.WORDS | Takes.TREE_OR_TEXT if isinstance(term, syntax.Literal):
                return [typed.Text(term.text, term.span)]
            case Takes.WORDS | Takes.TREE_OR_TEXT | Takes.TREE:
                is_built = isinstance(term, syntax.Literal | syntax.Sequence) and self._fitter.fits(
                    term, gives
                )
                place = gives if is_built else self._fitter.anything
        return [self.expression(term, place)]

    def _context_pattern(self, context: syntax.Context, expected: Expected) -> typed.Term:
        name, hole = context.variable.text, context.hole
        self.scope.bind(name, expected, context.variable.span)
        inside = self._grammar.forms_below(expected.trees)
        if isinstance(hole, syntax.Variable) and (form := form_by_prefix(hole.name, self._grammar.members)):
            hole = syntax.Ascription(hole, syntax.Name(form, hole.span), hole.span)
        place = None if expected.is_unknown else self._hole_place(hole, inside, f"inside {expected.form}")
        if place is None:
            return self.abandon(context)
        typed_hole = self.pattern(hole, place)
        if isinstance(hole, syntax.Variable | syntax.Wildcard | syntax.Context) and place.form:
            typed_hole = typed.Ascribed(typed_hole, place.form, hole.span)
        related = [
            self._grammar.admits[f] for f in inside if self._grammar.admits.get(f, frozenset()) & place.trees
        ]
        self.scope.holes[name] = frozenset().union(*related)
        return typed.Context(name, typed_hole, context.span)

    def _context_expression(self, context: syntax.Context, expected: Expected) -> typed.Term:
        name = context.variable.text
        if name not in self.scope.holes:
            hint = did_you_mean(name, self.scope.holes) or f"; expected an earlier pattern {name}[...]"
            self.refuse("unknown-variable", f"{name} is not bound as a context{hint}", context.variable)
            return self.abandon(context.hole)
        self.scope.use(name, expected, context.variable.span)
        fillers = self.scope.holes[name]
        place: Expected | None = Expected(None, fillers)
        if fillers is self._fitter.anything.trees or not self._fitter.is_whole:
            place = None
        elif isinstance(context.hole, syntax.Sequence):
            forms = [form for form, trees in self._grammar.admits.items() if trees <= fillers]
            place = self._hole_place(context.hole, forms, f"in the hole of {name}")
        if place is None:
            return self.abandon(context.hole)
        return typed.Context(name, self.expression(context.hole, place), context.span)

    def _hole_place(self, hole: syntax.Term, forms: list[str], where: str) -> Expected | None:
        """The smallest of `forms` that the content of a hole fits."""
        places = [self._fitter.exactly(form) for form in forms]
        if not self._fitter.is_whole or any(place.is_unknown for place in places):
            return None
        if isinstance(hole, syntax.Ascription):
            ascribed = self._fitter.exactly(hole.form.text)
            if ascribed.is_unknown:
                return None
            places = [ascribed] if any(place.trees & ascribed.trees for place in places) else []
        fitting = [place for place in places if self._fitter.fits(hole, place)]
        smallest: list[Expected] = []
        for place in sorted(fitting, key=lambda place: len(place.trees)):
            if not any(other.trees < place.trees for other in smallest):
                smallest.append(place)
        meanings = {self._meaning(hole, place): place for place in reversed(smallest)}
        if len(meanings) == 1:
            return smallest[0]
        if meanings:
            listed = one_of((str(place.form) for place in smallest), "and")
            message = (
                f"{hole.span.brief} fits unrelated forms {where}: {listed}; annotate it, as in (x : form)"
            )
            self.refuse("ambiguous-typing", message, hole)
        else:
            message = (
                f"{hole.span.brief} fits no form that occurs {where}; expected {one_of(forms) or 'no hole'}"
            )
            self.refuse("no-typing", message, hole)
        return None

    def _meaning(self, hole: syntax.Term, place: Expected) -> object:
        match hole:
            case syntax.Sequence():
                return tuple(self._fitter.choices(hole, place))
            case syntax.Literal():
                return self._fitter.literal(hole.text, place.trees)
            case syntax.Integer() | syntax.Call() | syntax.BuiltinCall():
                return None
            case syntax.Variable() | syntax.Wildcard() | syntax.Ascription() | syntax.Context():
                return place.trees
