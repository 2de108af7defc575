"""Binders as docs/binders.md defines them, for the reference. A choice may bind one name."""

from itertools import count

from algt_logic.grammar.trees import Tree


class Scopes:
    def __init__(self, spec):
        self.binders, self.kinds = spec.binders, spec.name_kinds

    def bound_in(self, tree, index):
        """The names that a tree binds in a child, or None if that child is the name itself."""
        bindings = self.binders.get(tree.constructor, ())
        if any(binding.name == index for binding in bindings):
            return None
        return [tree.children[binding.name] for binding in bindings if index in binding.scopes]

    def key(self, *trees):
        return tuple(self._indexed(tree, []) for tree in trees) if self.binders else trees

    def _indexed(self, tree, scope):
        if not tree.children:
            return scope.index(tree) if tree in scope else tree
        bound = [self.bound_in(tree, index) for index in range(len(tree.children))]
        parts = zip(tree.children, bound, strict=True)
        return (
            tree.constructor,
            *(self._indexed(c, names + scope) for c, names in parts if names is not None),
        )

    def alike(self, left, right):
        return self.key(left) == self.key(right)

    def is_free(self, name, tree):
        return (tree == name and name.constructor in self.kinds) or any(
            (names := self.bound_in(tree, index)) is not None
            and name not in names
            and self.is_free(name, child)
            for index, child in enumerate(tree.children)
        )

    def fresh(self, model, *trees):
        taken = {part for tree in trees for part in tree.subtrees()}
        numbered = (Tree(model.constructor, value=f"{model.value.rstrip('0123456789')}{n}") for n in count(1))
        return model if model not in taken else next(name for name in numbered if name not in taken)

    def substituted(self, name, value, tree):
        if tree == name or not self.is_free(name, tree):
            return value if tree == name else tree
        children = list(tree.children)
        for binding in self.binders.get(tree.constructor, ()):
            old = children[binding.name]
            is_reached = old != name and any(self.is_free(name, children[i]) for i in binding.scopes)
            if is_reached and self.is_free(old, value):
                frees = [part for part in value.subtrees() if not part.children and self.is_free(part, value)]
                children[binding.name] = new = self.fresh(old, tree, *frees)
                for index in binding.scopes:
                    children[index] = self.substituted(old, new, children[index])
        safe = Tree(tree.constructor, tuple(children))
        for index, child in enumerate(children):
            if (names := self.bound_in(safe, index)) is not None and name not in names:
                children[index] = self.substituted(name, value, child)
        return Tree(tree.constructor, tuple(children))
