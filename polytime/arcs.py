"""The loops behind `Graph`: sorting edges into rows of arcs, and looking arcs up."""

from polytime.native import Bools, ConstInts, Ints, kernel, new_bools, nogil

ABSENT: int = -1


@kernel
class Arcs:
    """The arcs that leave v are `indptr[v]:indptr[v + 1]`, sorted by head."""

    indptr: ConstInts
    heads: ConstInts
    n: int

    def __init__(self, indptr: ConstInts, heads: ConstInts) -> None:
        self.indptr, self.heads, self.n = indptr, heads, len(indptr) - 1

    @kernel
    def find(self, tail: int, head: int) -> int:
        if tail < 0 or tail >= self.n:
            return ABSENT
        low, high = self.indptr[tail], self.indptr[tail + 1]
        while low < high:
            middle = (low + high) >> 1
            if self.heads[middle] == head:
                return middle
            if self.heads[middle] < head:
                low = middle + 1
            else:
                high = middle
        return ABSENT

    def find_all(self, tails: ConstInts, heads: ConstInts, found: Ints) -> None:
        if len(tails) != len(heads):
            raise ValueError("each tail needs a head")
        with nogil:
            for i in range(len(tails)):
                found[i] = self.find(tails[i], heads[i])

    def weigh(
        self, walk: ConstInts, closed: bool, weights: ConstInts, vertex_weights: ConstInts
    ) -> int | None:
        """The weight of a simple path or, if `closed`, cycle. None if the walk is not one."""
        seen: Bools = new_bools(self.n, False)
        size, total = len(walk), 0
        for i in range(size):
            v = walk[i]
            if v < 0 or v >= self.n or seen[v]:
                return None
            seen[v] = True
            total += vertex_weights[v]
            if closed or i + 1 < size:
                arc = self.find(v, walk[i + 1 if i + 1 < size else 0])
                if arc == ABSENT:
                    return None
                total += weights[arc]
        return total if size else None


def fill_rows(n: int, keys: ConstInts, indptr: Ints, heads: Ints, weights: Ints) -> int:
    """Turn sorted keys, tail * n + head, into rows, and return the number of arcs.

    Loops are dropped, and of parallel arcs the heaviest is kept. `weights` is packed in place.
    """
    count = tail = 0
    with nogil:
        for i in range(len(keys)):
            while tail < n and keys[i] >= (tail + 1) * n:
                tail += 1
                indptr[tail] = count
            head = keys[i] - tail * n
            if head == tail:
                continue
            if i and keys[i] == keys[i - 1]:
                weights[count - 1] = max(weights[count - 1], weights[i])
            else:
                heads[count], weights[count] = head, weights[i]
                count += 1
        indptr[tail + 1 :] = count
    return count


def arc_keys(n: int, tails: ConstInts, heads: ConstInts, keys: Ints) -> None:
    """A key for each edge and then, if `keys` has room, for each reverse."""
    m = len(tails)
    if len(heads) != m:
        raise ValueError("each tail needs a head")
    with nogil:
        for i in range(m):
            if min(tails[i], heads[i]) < 0 or max(tails[i], heads[i]) >= n:
                raise ValueError("an end of an edge is no vertex")
            keys[i] = tails[i] * n + heads[i]
            if len(keys) > m:
                keys[m + i] = heads[i] * n + tails[i]
