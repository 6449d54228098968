"""`imminent-cli prune` against brute force, on random small families."""
import itertools
import os
import random

from commands import MODELS, cli, main, write

LABELS = "abc"


class Family:
    """Model 0 is atomic. Each later one has components (name, members, alike, alternatives), where
    an alternative is an earlier model, and requirements."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.models = [([], [])]
        for _ in range(3):
            components = [self.make_component(name) for name in "pq"]
            self.models.append((components, []))
            for _ in range(self.random.randint(0, 2)):
                self.models[-1][1].append(self.make_condition(2))

    def make_component(self, name):
        members = self.random.choice([0, 0, 2])
        count = self.random.randint(1 if name == "q" else 2, 3)
        alternatives = [self.random.choice([0, self.random.randrange(len(self.models))])
                        for _ in range(count)]
        # Within a choice, one coupled model at most, so that a path means one thing.
        alternatives = [model if model == max(alternatives) else 0 for model in alternatives]
        return name, members, members > 0 and self.random.random() < 0.4, alternatives

    def make_test(self, model):
        name, members, _, alternatives = self.random.choice(self.models[model][0])
        step = f"{name}[{self.random.randrange(members)}]" if members else name
        if max(alternatives) and self.random.random() < 0.6:
            path, label = self.make_test(max(alternatives))
            return f"{step}.{path}", label
        if len(alternatives) == 1:
            return self.make_test(model)
        return step, self.random.choice(LABELS[:len(alternatives)])

    def make_condition(self, depth):
        if depth == 0 or self.random.random() < 0.1:
            return (self.random.choice(["==", "!="]), *self.make_test(len(self.models) - 1))
        return (self.random.choice(["or", "or", "implies", "and", "same"]),
                self.make_condition(depth - 1), self.make_condition(depth - 1))

    def spell(self, condition):
        operator, left, right = condition
        if operator in ("==", "!="):
            return f"({left} {operator} {right})"
        return f"({self.spell(left)} {operator.replace('same', '==')} {self.spell(right)})"

    def text(self):
        lines = ["atomic M0 { }"]
        for number, (components, conditions) in enumerate(self.models[1:], 1):
            lines.append(f"coupled M{number} {{")
            for name, members, alike, alternatives in components:
                calls = ", ".join(f"{a}: M{model}()" for a, model in zip(LABELS, alternatives))
                value = f"choose {'alike' if alike else ''} {{ {calls} }}"
                lines.append(f"component {name}{f'[i in 0..{members}]' if members else ''} = "
                             + (value if len(alternatives) > 1 else f"M{alternatives[0]}()"))
            lines += [f"require {self.spell(condition)}" for condition in conditions] + ["}"]
        return "\n".join(lines)

    def holds(self, condition, pruning):
        operator, left, right = condition
        if operator in ("==", "!="):
            return (pruning.get(left) == right) == (operator == "==")
        a, b = self.holds(left, pruning), self.holds(right, pruning)
        return {"or": a or b, "and": a and b, "implies": b or not a, "same": a == b}[operator]

    def prunings(self, model):
        """In order, each as {path: label}. Raises OverflowError if there are too many."""
        components, conditions = self.models[model]
        slots, alikes, size = [], [], 1
        for name, members, alike, alternatives in components:
            steps = [f"{name}[{i}]" for i in range(members)] or [name]
            alikes += [steps] if alike else []
            for step in steps:
                slots.append([({step: label} if len(alternatives) > 1 else {})
                              | {f"{step}.{path}": choice for path, choice in inner.items()}
                              for label, held in zip(LABELS, alternatives)
                              for inner in self.prunings(held)])
                size *= len(slots[-1])
        if size > 3000:
            raise OverflowError
        joined = ({path: label for part in parts for path, label in part.items()}
                  for parts in itertools.product(*slots))
        return [pruning for pruning in joined
                if all(len({pruning.get(step) for step in steps}) == 1 for steps in alikes)
                and all(self.holds(condition, pruning) for condition in conditions)]


def compare(seed):
    family = Family(seed)
    try:
        expected = family.prunings(3)
    except OverflowError:
        return False
    model, options = write("family.devs", family.text()), []
    if seed % 2:
        path, label = family.make_test(3)
        options = ["--choose", f"{path}={label}"]
        expected = [pruning for pruning in expected if pruning.get(path) == label]
    assert cli("prune", model, "--count", *options).stdout == f"{len(expected)}\n", seed
    lines = cli("prune", model, "--list", *options, status=0 if expected else 1).stdout.splitlines()
    assert len(lines) == len(set(lines)) == len(expected), seed
    # Of members that choose alike, only the first is listed.
    for line, pruning in zip(lines, expected):
        assert all(pruning.get(word[:-2]) == word[-1] for word in line.split()[1::2]), seed
    return True


def test_random_families():
    wanted = int(os.environ.get("IMMINENT_TEST_ROUNDS", 20))
    assert len(list(itertools.islice(filter(compare, range(100 * wanted)), wanted))) == wanted


def test_a_listed_or_saved_pruning_runs():
    model = MODELS / "families/10-transaction-processing.devs"
    # 5 × 3 × 2 × 2 × 2, less the 12 with sixteen processes on the slow processor
    assert cli("prune", model, "--count").stdout == "108\n"
    line = cli("prune", model, "--list", "--pruning", "eight locking processes").stdout
    assert "processes=tp8" in line
    listed = cli("run", model, "--until", 200, *line.split()).stdout
    saved = cli("run", model, "--until", 200, "--pruning", "eight locking processes").stdout
    assert listed == saved
    assert listed != cli("run", model, "--until", 200).stdout


def test_the_tree_says_what_is_ruled_out():
    result = cli("prune", MODELS / "families/10-transaction-processing.devs",
                 "--choose", "processes=tp16")
    assert "slow: Processor(service = 1.5)  [ruled out]" in result.stdout
    assert "implies cpu.processor == fast" in result.stderr


main()
