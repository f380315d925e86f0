# The C side of native.py, which says what each name means.

from libc.math cimport INFINITY

ctypedef unsigned long long Word

cdef extern from *:
    """
    #ifdef _MSC_VER
    #include <intrin.h>
    static __inline long long native_lowest_bit(unsigned long long bits) {
        unsigned long at;
        return _BitScanForward64(&at, bits) ? at : 64;
    }
    static __inline long long native_unused_bits(unsigned long long bits) {
        unsigned long at;
        return _BitScanReverse64(&at, bits) ? 63 - at : 64;
    }
    #define native_load(flag) (*(const volatile long long *)(flag))
    #else
    static inline long long native_lowest_bit(unsigned long long bits) {
        return bits ? __builtin_ctzll(bits) : 64;
    }
    static inline long long native_unused_bits(unsigned long long bits) {
        return bits ? __builtin_clzll(bits) : 64;
    }
    #define native_load(flag) __atomic_load_n(flag, __ATOMIC_RELAXED)
    #endif
    """
    long long lowest_bit "native_lowest_bit" (Word bits) noexcept nogil
    long long unused_bits "native_unused_bits" (Word bits) noexcept nogil
    long long native_load(const long long *flag) noexcept nogil

ctypedef long long[::1] Ints
ctypedef double[::1] Floats
ctypedef unsigned char[::1] Bools
ctypedef unsigned long long[::1] Words
ctypedef int[::1] Int32s
ctypedef short[::1] Int16s
ctypedef signed char[::1] Int8s

ctypedef const long long[::1] ConstInts
ctypedef const double[::1] ConstFloats
ctypedef const unsigned char[::1] ConstBools

ctypedef long long[:, ::1] IntGrid
ctypedef double[:, ::1] FloatGrid
ctypedef unsigned char[:, ::1] BoolGrid
ctypedef const long long[:, ::1] ConstIntGrid


cdef inline bint halted(ConstInts flag) noexcept nogil:
    return native_load(&flag[0]) != 0


cdef inline object _new_array(long long size, object fill, str kind):
    import numpy
    if not fill:
        return numpy.zeros(size, kind)
    array = numpy.empty(size, kind)
    array.fill(fill)
    return array


cdef inline Ints new_ints(long long size, long long fill):
    return _new_array(size, fill, "i8")


cdef inline Floats new_floats(long long size, double fill):
    return _new_array(size, fill, "f8")


cdef inline Bools new_bools(long long size, bint fill):
    return _new_array(size, fill, "?")
