"""Binders as docs/binders.md defines them, for the reference. A place is the indices that lead to it."""

from itertools import count

from algt_logic.grammar.trees import Tree


def at(tree, place):
    return at(tree.children[place[0]], place[1:]) if place else tree


def placed(tree, place=()):
    yield place, tree
    for index, child in enumerate(tree.children):
        yield from placed(child, (*place, index))


def with_trees(tree, changes, place=()):
    """The tree with those of `changes` at their places."""
    if place in changes or not tree.children:
        return changes.get(place, tree)
    children = (with_trees(child, changes, (*place, index)) for index, child in enumerate(tree.children))
    return Tree(tree.constructor, tuple(children))


def _ends(tree, place, path):
    """The places that a path of a binding leads to, from this one."""
    if not path:
        yield place
    elif at(tree, place).constructor is path[0].constructor:
        yield from _ends(tree, (*place, path[0].slot), path[1:])
        if path[0].repeats:
            yield from _ends(tree, (*place, 1), path)


def _is_within(place, regions):
    return any(place[: len(region)] == region for region in regions)


class Scopes:
    def __init__(self, spec):
        self.spec, self.binders, self.kinds = spec, spec.binders, spec.name_kinds

    def bound_in(self, tree, index):
        """The names that a tree binds in all of a child, or None if that child holds only names that bind."""
        if index not in self.spec.open_slots(tree.constructor):
            return None
        return [at(tree, name) for name, regions in self._bound_by(tree, ()) if (index,) in regions]

    def _bound_by(self, tree, binder):
        """The place of each name that the node at `binder` binds, with its regions."""
        found = []
        for binding in self.binders.get(at(tree, binder).constructor, ()):
            regions = [end for path in binding.regions for end in _ends(tree, binder, path)]
            for end in _ends(tree, binder, binding.path):
                parts = placed(at(tree, end), end) if binding.holders else [(end, at(tree, end))]
                found += [
                    (p, regions) for p, part in parts if part.constructor is binding.kind or binding.is_flat
                ]
        return sorted(found) if self.spec.is_paper else found

    def _declared(self, tree):
        """The places of each binder and name, and the regions. A later name hides an earlier one."""
        binders = [place for place, part in placed(tree) if part.constructor in self.binders]
        return [(binder, *found) for binder in binders for found in self._bound_by(tree, binder)]

    def binding_places(self, tree):
        return {name for _, name, _ in self._declared(tree)}

    def binders_of_uses(self, tree):
        """For the place of each use of a name, the place of the name that binds it, or None."""
        declared = self._declared(tree)
        names = {name for _, name, _ in declared}

        def binder_of(use, part):
            found = [
                name for _, name, regions in declared if at(tree, name) == part and _is_within(use, regions)
            ]
            return found[-1] if found else None

        return {
            place: binder_of(place, part)
            for place, part in placed(tree)
            if part.constructor in self.kinds and place not in names
        }

    def key(self, *trees):
        return tuple(map(self._indexed, trees)) if self.binders else trees

    def _indexed(self, tree):
        marks = dict.fromkeys(self.binding_places(tree), "binds") | self.binders_of_uses(tree)
        return tuple(marks.get(place) or (part.constructor, part.value) for place, part in placed(tree))

    def alike(self, left, right):
        return left == right or self.key(left) == self.key(right)

    def free_names(self, tree):
        return [at(tree, use) for use, binder in self.binders_of_uses(tree).items() if binder is None]

    def is_free(self, name, tree):
        return name in self.free_names(tree)

    def fresh(self, model, *trees):
        taken = {part for tree in trees for part in tree.subtrees()}
        numbered = (Tree(model.constructor, value=f"{model.value.rstrip('0123456789')}{n}") for n in count(1))
        return model if model not in taken else next(name for name in numbered if name not in taken)

    def substituted(self, name, value, tree):
        return self.substitute_all([name], [value], tree)

    def substitute_all(self, names, values, tree):
        """None if the lengths differ, or if in paper notation a value does not fit a place."""
        if len(names) != len(values):
            return None
        new, uses = dict(zip(names, values, strict=True)), self.binders_of_uses(tree)
        puts = {
            use: new[at(tree, use)] for use, binder in uses.items() if not binder and at(tree, use) in new
        }
        if self.spec.is_paper and not all(self._fits(tree, use, value) for use, value in puts.items()):
            return None
        frees = {value: self.free_names(value) for value in new.values()}
        avoided, declared = [name for found in frees.values() for name in found], self._declared(tree)
        for binder, name, _ in declared:
            regions = [region for _, other, found in declared if other == name for region in found]
            if any(_is_within(use, regions) and at(tree, name) in frees[put] for use, put in puts.items()):
                places = [name, *(use for use in uses if uses[use] == name)]
                tree = with_trees(
                    tree, dict.fromkeys(places, self.fresh(at(tree, name), at(tree, binder), *avoided))
                )
        return with_trees(tree, puts)

    def _fits(self, tree, place, value):
        slots = at(tree, place[:-1]).constructor.slots
        return not place or value.constructor in self.spec.grammar.admits[slots[place[-1]]]
