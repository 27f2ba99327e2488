"""The paper's terms. Here a term is the tuple of the left children along its right spine."""

from models.sparse_model import from_powers


def term_of(n):
    gaps = f"{n:b}".split("1")[:0:-1]
    return tuple(term_of(len(gap)) for gap in gaps)


def value_of(term):
    """C(x,y) is 2^x (2y+1), so each child counts the zeros below one of the number's ones."""
    ones, start = [], 0
    for child in term:
        ones.append(start + value_of(child))
        start = ones[-1] + 1
    return from_powers([(position, 1) for position in ones])


def text_of(term):
    return "".join(f"C({text_of(child)}," for child in term) + "T" + ")" * len(term)


def packed(term):
    bits = text_of(term).translate(str.maketrans("CT", "10", "(,)"))
    return int(bits + "0" * (-len(bits) % 8), 2).to_bytes((len(bits) + 7) // 8, "big")


def bijective_text(n):
    """The term in AlgB, where O(x) is 2x+1 and I(x) is 2x+2."""
    digits = f"{n + 1:b}"[:0:-1]
    return "".join("I(" if digit == "1" else "O(" for digit in digits) + "B" + ")" * len(digits)


def uniform_term(random, nodes):
    """Each term of that many C nodes is equally likely, by the cycle lemma."""
    steps = [1] * nodes + [-1] * (nodes + 1)
    random.shuffle(steps)
    height = lowest = start = 0
    for i, step in enumerate(steps):
        height += step
        if height < lowest:
            lowest, start = height, i + 1
    spines = [[]]
    for step in (steps[start:] + steps[:start])[:-1]:
        if step == 1:
            spines.append([])
        else:
            child = tuple(spines.pop())
            spines[-1].append(child)
    return tuple(spines[0])


def split_term(nodes, left_share):
    """A term in which a subtree of n nodes has left_share(n) of them on its left."""
    children = []
    while nodes:
        left = left_share(nodes)
        children.append(split_term(left, left_share))
        nodes -= left + 1
    return tuple(children)
