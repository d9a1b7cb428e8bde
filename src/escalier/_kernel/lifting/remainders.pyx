"""The Chinese remainder theorem for primes below 2^31, by a product tree."""

cimport cython
from libc.stdint cimport int64_t
from libc.stdlib cimport free

from escalier._kernel.gmp cimport (
    mpn_addmul_1, mpn_divexact_1, mpn_mod_1, mpn_mul_1, mpz_addmul, mpz_clear, mpz_fdiv_ui,
    mpz_init, mpz_limbs_finish, mpz_limbs_write, mpz_mul, mpz_set_ui, mpz_sizeinbase,
    mpz_submul_ui
)
from escalier._kernel.memory cimport allocate, allocate_zeroed
from escalier._kernel.modular.lanes cimport Modulus, invert, standard

cdef Py_ssize_t LEAF = 40  # words up to which the quadratic sum is faster


@cython.final
cdef class Remainders:
    def __cinit__(self, primes):
        cdef Py_ssize_t i, words = (len(primes) + 1) // 2
        cdef Modulus modulus
        cdef uint64_t prime
        self.count = len(primes)
        self.primes = <uint64_t*>allocate(2 * words, sizeof(uint64_t))
        self.inverses = <uint32_t*>allocate(self.count, sizeof(uint32_t))
        self.reciprocals = <double*>allocate(self.count, sizeof(double))
        self.nodes = <Node*>allocate(2 * words, sizeof(Node))
        for i in range(2 * words):
            self.primes[i] = primes[i] if i < self.count else 1
        self.build(0, words)
        cdef mpz_srcptr product = &self.nodes.modulus
        self.bits = mpz_sizeinbase(product, 2)
        for i in range(self.count):
            prime = modulus.prime = self.primes[i]
            self.reciprocals[i] = 1.0 / prime
            self.inverses[i] = standard(&modulus, invert(
                &modulus, mpn_mod_1(product._mp_d, product._mp_size, prime * prime) // prime
            ))

    def __dealloc__(self):
        cdef Py_ssize_t i
        for i in range(self.node_count):
            mpz_clear(&self.nodes[i].modulus)
            free(self.nodes[i].cofactors)
        free(self.nodes)
        free(self.primes)
        free(self.inverses)
        free(self.reciprocals)

    cdef Py_ssize_t build(self, Py_ssize_t first, Py_ssize_t count) except -1:
        cdef Py_ssize_t i, index = self.node_count
        cdef Node* node = self.nodes + index
        cdef const uint64_t* primes = self.primes + 2 * first
        cdef mp_limb_t* product
        node.first, node.count, node.left, node.right, node.cofactors = first, count, 0, 0, NULL
        mpz_init(&node.modulus)
        self.node_count += 1
        if count > LEAF:
            node.left = self.build(first, count // 2)
            node.right = self.build(first + count // 2, count - count // 2)
            mpz_mul(&node.modulus, &self.nodes[node.left].modulus, &self.nodes[node.right].modulus)
            return index
        node.cofactors = <mp_limb_t*>allocate_zeroed(count * count, sizeof(mp_limb_t))
        product = mpz_limbs_write(&node.modulus, count)
        product[0] = primes[0] * primes[1]
        for i in range(1, count):
            product[i] = mpn_mul_1(product, product, i, primes[2 * i] * primes[2 * i + 1])
        for i in range(count):
            mpn_divexact_1(node.cofactors + i * count, product, count,
                           primes[2 * i] * primes[2 * i + 1])
        mpz_limbs_finish(&node.modulus, count)
        return index

    cdef void prepare(self, mpz_srcptr scale, Factor* factors) noexcept nogil:
        cdef Py_ssize_t i
        cdef uint64_t value
        for i in range(self.count):
            value = <uint64_t>mpz_fdiv_ui(scale, self.primes[i]) * self.inverses[i] % self.primes[i]
            factors[i] = Factor(value, (value << 32) // self.primes[i])

    cdef void combine(self, const int32_t** images, size_t position, const Factor* factors,
                      uint64_t* words, __mpz_struct* scratch, mpz_ptr out) noexcept nogil:
        cdef Py_ssize_t i
        cdef uint64_t residue, weight
        cdef double wraps = 0.5
        for i in range(self.count):
            if images[i][position]:
                break
        else:
            mpz_set_ui(out, 0)
            return
        for i in range(self.count):
            residue = images[i][position] + <int64_t>self.primes[i]
            weight = (residue * factors[i].value
                      - (residue * factors[i].quotient >> 32) * self.primes[i])  # below 2p
            wraps += <int64_t>weight * self.reciprocals[i]
            words[i >> 1] = weight * self.primes[i ^ 1] + (words[i >> 1] if i & 1 else 0)
        self.sum_node(self.nodes, words, scratch, out)
        mpz_submul_ui(out, &self.nodes.modulus, <unsigned long>wraps)

    cdef void sum_node(self, const Node* node, const uint64_t* words, __mpz_struct* scratch,
                       mpz_ptr out) noexcept nogil:
        cdef Py_ssize_t i, count = node.count
        cdef mp_limb_t* limbs
        if node.left:
            self.sum_node(self.nodes + node.left, words, scratch + 1, scratch)
            mpz_mul(out, scratch, &self.nodes[node.right].modulus)
            self.sum_node(self.nodes + node.right, words, scratch + 1, scratch)
            mpz_addmul(out, scratch, &self.nodes[node.left].modulus)
            return
        limbs = mpz_limbs_write(out, count + 1)
        limbs[count] = mpn_mul_1(limbs, node.cofactors, count, words[node.first])
        for i in range(1, count):
            limbs[count] += mpn_addmul_1(limbs, node.cofactors + i * count, count,
                                         words[node.first + i])
        mpz_limbs_finish(out, count + 1)
