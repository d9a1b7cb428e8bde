"""Linear algebra on pairs of doubles, for when one double has too few bits."""


def multiply(
    double complex[::1] out, const double complex[::1] weights, const double complex[:, ::1] matrix
):
    """Set `out` to weights * matrix."""
    cdef Py_ssize_t i, j, width = out.shape[0]
    cdef Pair* totals = <Pair*>&out[0]
    cdef const Pair* row
    cdef double head, tail, whole
    if matrix.shape[0] != weights.shape[0] or matrix.shape[1] != width:
        raise ValueError("the matrix has the wrong shape")
    out[:] = 0
    with nogil:
        for i in range(weights.shape[0]):
            head, tail = weights[i].real, weights[i].imag
            whole, row = head + tail, <const Pair*>&matrix[i, 0]
            if whole != 0:
                for j in range(width):
                    accumulate(
                        totals + j, head * row[j].head, tail * row[j].head + whole * row[j].tail
                    )
        for j in range(width):
            totals[j] = pair_of(totals[j].head, totals[j].tail)


def add(double complex[::1] totals, const double complex[::1] terms):
    """Add a vector to another."""
    cdef Pair* total
    cdef Py_ssize_t j
    if totals.shape[0] != terms.shape[0]:
        raise ValueError("the vectors differ in length")
    for j in range(totals.shape[0]):
        total = <Pair*>&totals[j]
        accumulate(total, terms[j].real, terms[j].imag)
        total[0] = pair_of(total.head, total.tail)
