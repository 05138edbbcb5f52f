// As much of Metal's library as the module uses, so that a C++ compiler can check and run it.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <cstring>
#include <type_traits>

#define constant const
#define thread

template <class To, class From> To as_type(From from) {
    static_assert(sizeof(To) == sizeof(From));
    To to;
    std::memcpy((void *)&to, &from, sizeof to);
    return to;
}

namespace metal {
using std::abs, std::array, std::exp, std::exp2, std::floor, std::log2, std::rint, std::sqrt;
using uint = unsigned;

template <class T, int N> struct Parts;
template <class T> struct Parts<T, 2> { T x{}, y{}; };
template <class T> struct Parts<T, 3> { T x{}, y{}, z{}; };
template <class T> struct Parts<T, 4> { T x{}, y{}, z{}, w{}; };

template <class T, int N> struct vec : Parts<T, N> {
    vec() = default;
    vec(T all) { std::fill_n(&this->x, N, all); }
    template <class U> explicit vec(vec<U, N> other) { for (int k = 0; k < N; k++) (*this)[k] = T(other[k]); }
    template <class A, class B, class... Rest> vec(A first, B second, Rest... rest) {
        T *next = &this->x;
        append(next, first), append(next, second), (append(next, rest), ...);
    }
    T &operator[](int k) { return (&this->x)[k]; }
    T operator[](int k) const { return (&this->x)[k]; }
    template <class... Index> vec<T, sizeof...(Index)> pick(Index... k) const { return {(*this)[k]...}; }

    static void append(T *&next, T part) { *next++ = part; }
    template <int M> static void append(T *&next, vec<T, M> parts) { next = std::copy_n(&parts.x, M, next); }
};

#define NAMES(T) using T##2 = vec<T, 2>; using T##3 = vec<T, 3>; using T##4 = vec<T, 4>;
NAMES(float) NAMES(int) NAMES(uint) NAMES(bool)

#define EACH(Result, value) { vec<Result, N> result; for (int k = 0; k < N; k++) result[k] = value; return result; }
#define VECTOR template <class T, int N>
#define SCALAR std::common_type_t<T>
#define OPERATOR(Result, op) \
    template <class T, class U, int N> vec<Result, N> operator op(vec<T, N> a, vec<U, N> b) EACH(Result, a[k] op b[k]) \
    VECTOR vec<Result, N> operator op(vec<T, N> a, SCALAR b) EACH(Result, a[k] op b) \
    VECTOR vec<Result, N> operator op(SCALAR a, vec<T, N> b) EACH(Result, a op b[k])
OPERATOR(T, +) OPERATOR(T, -) OPERATOR(T, *) OPERATOR(T, /) OPERATOR(T, &) OPERATOR(T, |) OPERATOR(T, ^)
OPERATOR(T, <<) OPERATOR(T, >>) OPERATOR(bool, <) OPERATOR(bool, >) OPERATOR(bool, <=) OPERATOR(bool, >=)
OPERATOR(bool, ==) OPERATOR(bool, !=) OPERATOR(bool, ||)

template <class T> T min(T a, SCALAR b) { return b < a ? b : a; }
template <class T> T max(T a, SCALAR b) { return a < b ? b : a; }
template <class T> T select(T no, SCALAR yes, bool is_yes) { return is_yes ? yes : no; }
template <class T> T clz(T word) { return word ? __builtin_clz(word) : 32; }
template <class T> T ctz(T word) { return word ? __builtin_ctz(word) : 32; }
template <class T> T popcount(T word) { return __builtin_popcount(word); }

VECTOR vec<T, N> operator-(vec<T, N> a) EACH(T, -a[k])
VECTOR vec<T, N> abs(vec<T, N> a) EACH(T, abs(a[k]))
VECTOR vec<T, N> log2(vec<T, N> a) EACH(T, log2(a[k]))
VECTOR vec<T, N> rint(vec<T, N> a) EACH(T, rint(a[k]))
VECTOR vec<T, N> clz(vec<T, N> a) EACH(T, clz(a[k]))
VECTOR vec<T, N> min(vec<T, N> a, vec<T, N> b) EACH(T, min(a[k], b[k]))
VECTOR vec<T, N> max(vec<T, N> a, vec<T, N> b) EACH(T, max(a[k], b[k]))
VECTOR vec<T, N> select(vec<T, N> no, vec<T, N> yes, vec<bool, N> is_yes) EACH(T, is_yes[k] ? yes[k] : no[k])
VECTOR bool all(vec<T, N> a) { return std::count(&a.x, &a.x + N, true) == N; }
VECTOR T dot(vec<T, N> a, vec<T, N> b) {
    T sum = 0;
    for (int k = 0; k < N; k++) sum += a[k] * b[k];
    return sum;
}
VECTOR T length(vec<T, N> a) { return sqrt(dot(a, a)); }
VECTOR vec<T, N> normalize(vec<T, N> a) { return a / length(a); }
template <class T> T clamp(T a, SCALAR low, SCALAR high) { return min(max(a, low), high); }
}

using metal::float2, metal::uint, metal::uint2;
