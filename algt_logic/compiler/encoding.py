"""How a tree is a Prolog term.

    a number      42
    a token       identifier("x"), or comment_token("# hi") for a `$` form
    a keyword     bool_true
    a sequence    e_plus(Left, Right): the children, without the keywords
    a list        e_cons(First, Rest), which ends in e_nil; e_some(Only, e_nil) for `e?`

The names of keywords, sequences and `$` forms hold an underscore; the runtime's own functors never do.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, lru_cache
from typing import Any

from ..grammar.forms import Grammar
from ..grammar.trees import HOLE, Constructor, Kind, Tree
from .naming import Names, atom_name, words
from .prolog import ANY, Struct, Term, Var, unify

_CHUNK_DEPTH = 60
_BRACKETS = "()[]{}"


class Encoding:
    def __init__(self, grammar: Grammar) -> None:
        names = Names()
        self._number = grammar.builtins["Number"]
        self.functors = {c: names.unique(_functor(c, grammar)) for c in grammar.constructors}
        self._constructors = {name: c for c, name in self.functors.items() if c is not self._number}
        self._keywords = {name: Tree(c) for name, c in self._constructors.items() if not arity(c)}
        # A number recurs all over a proof; as one object, it is built and printed once.
        self._number_tree = lru_cache(1024)(lambda value: Tree(self._number, value=value))

    def node(self, constructor: Constructor, children: Sequence[Term]) -> Struct:
        return Struct(self.functors[constructor], tuple(children))

    def shape(self, constructor: Constructor) -> Struct:
        """The most general term of a constructor other than Number."""
        return self.node(constructor, [ANY] * arity(constructor))

    def leaf(self, tree: Tree) -> Term:
        if tree.constructor.kind is Kind.NUMBER:
            return tree.value
        return self.node(tree.constructor, [tree.value] * arity(tree.constructor))

    def constructor_of(self, term: Term) -> Constructor | None:
        if isinstance(term, Struct):
            return self._constructors.get(term.name)
        return self._number if isinstance(term, int) else None

    def encode(
        self, trees: Sequence[Tree], holes: Callable[[Tree], Term] | None = None
    ) -> tuple[list[Term], list[Term]]:
        """Terms for `trees`, and the equations that complete them.

        Deep and shared subtrees stand apart in equations, as neither side can read a very deep text.
        """
        order, shared = _inner_nodes(trees)
        equations: list[Term] = []
        terms: dict[int, Term] = {}
        depths: dict[int, int] = {}

        def leaf(tree: Tree) -> Term:
            terms[id(tree)] = term = holes(tree) if holes and tree.constructor is HOLE else self.leaf(tree)
            return term

        for tree in order:
            children, depth = [], 1
            for child in tree.children:
                key = id(child)
                children.append(terms[key] if key in terms else leaf(child))
                if key in depths and depths[key] >= depth:
                    depth = depths[key] + 1
            key, term = id(tree), Struct(self.functors[tree.constructor], tuple(children))
            if depth >= _CHUNK_DEPTH or key in shared:
                terms[key] = Var(f"T{len(equations)}")
                equations.append(unify(terms[key], term))
            else:
                terms[key], depths[key] = term, depth
        return [terms[id(tree)] if id(tree) in terms else leaf(tree) for tree in trees], equations

    def builder(self, functor: str) -> Callable[[list[Any]], Tree] | None:
        """What makes a tree of the decoded arguments of `functor`, if that is a constructor."""
        constructor, tree = self._constructors.get(functor), self.tree
        if constructor is None:
            return None
        if constructor.kind is Kind.TOKEN:
            # A token whose text is unknown is an unknown.
            return lambda given: (
                tree(given[0]) if isinstance(given[0], tuple) else Tree(constructor, value=given[0])
            )
        return lambda arguments: Tree(constructor, tuple(map(tree, arguments)))

    def sharing_builder(self) -> Callable[[str], Callable[[list[Any]], Tree] | None]:
        """As `builder`, but it keeps the trees that it has made, and gives those again."""

        @cache
        def sharing(functor: str) -> Callable[[list[Any]], Tree] | None:
            if (build := self.builder(functor)) is None:
                return None
            made: dict[tuple[Any, ...], Tree] = {}
            return lambda given: made.get(key := tuple(given)) or made.setdefault(key, build(given))

        return sharing

    def tree(self, decoded: Tree | str | int | tuple[str, str]) -> Tree:
        """The tree for a decoded term; atoms and integers arrive as they are, and so does a text to show."""
        if isinstance(decoded, Tree):
            return decoded
        if isinstance(decoded, tuple):
            return Tree(HOLE, value=decoded[1])
        return self._keywords[decoded] if isinstance(decoded, str) else self._number_tree(decoded)

    def aligned(self, patterns: Iterable[Term], trees: Iterable[Tree]) -> Iterator[tuple[Term, Tree, bool]]:
        """Each part of the patterns, parents first, with its subtree and whether their tops fit."""
        for pattern, tree in zip(patterns, trees, strict=True):
            is_node = bool(tree.children) and self.constructor_of(pattern) is tree.constructor
            is_leaf = not tree.children and (tree.constructor is HOLE or pattern == self.leaf(tree))
            yield pattern, tree, is_node or is_leaf or isinstance(pattern, Var)
            if is_node and isinstance(pattern, Struct):
                yield from self.aligned(pattern.arguments, tree.children)

    def sketch(self, term: Term, variable: Callable[[Var], Tree]) -> Tree:
        """The tree for a term of a lowered rule."""
        if isinstance(term, Var):
            return variable(term)
        if not isinstance(term, Struct):
            return Tree(self._number if isinstance(term, int) else HOLE, value=term)
        constructor = self._constructors.get(term.name, HOLE)
        if constructor.kind is Kind.TOKEN and isinstance(term.arguments[0], str):
            return Tree(constructor, value=term.arguments[0])
        return Tree(constructor, tuple(self.sketch(argument, variable) for argument in term.arguments))


def _inner_nodes(trees: Sequence[Tree]) -> tuple[list[Tree], set[int]]:
    """Each subtree with children once, after those; and the ids of the ones that stand in several places."""
    order, seen, shared = list[Tree](), set[int](), set[int]()
    pending: list[Tree | None] = [tree for tree in trees if tree.children]
    above: list[Tree] = []
    while pending:
        if (tree := pending.pop()) is None:
            order.append(above.pop())
        elif id(tree) in seen:
            shared.add(id(tree))
        else:
            seen.add(id(tree))
            above.append(tree)
            pending.append(None)
            for child in tree.children:
                if child.children:
                    pending.append(child)
    return order, shared


def arity(constructor: Constructor) -> int:
    return 1 if constructor.kind is Kind.TOKEN else len(constructor.slots)


def _functor(constructor: Constructor, grammar: Grammar) -> str:
    if constructor.is_list:
        element, repeat = constructor.form[:-1], constructor.form[-1]
        return (
            f"{atom_name(element)}_{'nil' if not constructor.slots else 'some' if repeat == '?' else 'cons'}"
        )
    form = atom_name(constructor.form)
    if constructor.kind is not Kind.CHOICE:
        return form if constructor.form in grammar.builtins else f"{form}_token"
    keywords = [part.text for part in constructor.parts if part.is_keyword]
    telling = [keyword for keyword in keywords if keyword not in _BRACKETS] or keywords
    return f"{form}_{words(telling[0]).lower() if telling else words('_'.join(constructor.slots))}"
