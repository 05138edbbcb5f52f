/* icosolve: proved roots of polynomials of degree 1 to 1,000, one at a time or in batches.
 *
 * Rows lie end to end. Each has degree + 1 coefficients, highest power first, and gets degree places for its roots.
 * A complex number is two doubles, re and then im, as double _Complex and std::complex<double> are.
 *
 * The roots pair off one to one with the exact roots of exactly the given coefficients, each within a relative 1e-12.
 * A bad row (all zero, not finite, or with a root outside the normal range) gets NaN and affects no other.
 *
 * Every function may be called from any thread at any time. Those that solve return the number of bad rows, or one of
 * the negative codes below. With no rows, the arrays may be NULL.
 */
#ifndef ICOSOLVE_H
#define ICOSOLVE_H

#include <stddef.h>
#include <stdint.h>

#define ICOSOLVE_VERSION_MAJOR 0
#define ICOSOLVE_VERSION_MINOR 2
#define ICOSOLVE_VERSION_PATCH 0
#define ICOSOLVE_VERSION "0.2.0"

#ifdef __cplusplus
extern "C" {
#endif

enum {
    /* A pointer is NULL or misaligned, or an output overlaps another array. */
    ICOSOLVE_ERROR_POINTER = -1,
    /* No array can hold so many rows, or `parts`, `intervals`, `lenses` or `bodies` is none of its values. */
    ICOSOLVE_ERROR_SIZE = -2,
    /* The degree is zero or past the limit. */
    ICOSOLVE_ERROR_DEGREE = -3,
    /* The interval's ends are the wrong way round, or one is NaN. */
    ICOSOLVE_ERROR_INTERVAL = -4,
    /* An option is unknown, out of range, or does not suit another or the degree. */
    ICOSOLVE_ERROR_OPTION = -5,
    /* A GPU was demanded and none could be opened. */
    ICOSOLVE_ERROR_NO_ADAPTER = -6,
    /* A bug in icosolve. The roots are of no use. */
    ICOSOLVE_ERROR_INTERNAL = -7
};

/* What became of a row, from icosolve_status. All but the first are bad rows. */
enum {
    ICOSOLVE_ROW_SOLVED = 0,
    /* Every coefficient is zero. */
    ICOSOLVE_ROW_ALL_ZERO = 1,
    /* A coefficient is NaN or infinite. */
    ICOSOLVE_ROW_NOT_FINITE = 2,
    /* A root is outside the normal range of a double. */
    ICOSOLVE_ROW_OUT_OF_RANGE = 3,
    /* The method alone gave no finite roots. It takes polishing to be off, which it never is in C. */
    ICOSOLVE_ROW_DEGENERATE = 4,
    /* The roots could not be proved. No such row is known. */
    ICOSOLVE_ROW_UNPROVED = 5,
    /* The row's own interval has its ends the wrong way round, or one is NaN. */
    ICOSOLVE_ROW_EMPTY_INTERVAL = 6
};

/* The values of `parts`: how many doubles a coefficient is. */
enum { ICOSOLVE_REAL = 1, ICOSOLVE_COMPLEX = 2 };

/* These three need no set-up and work on the calling thread. */

/* All roots of real rows, as complex numbers sorted by real part and then imaginary part. Real ones have an imaginary
 * part of exactly 0. Multiple roots repeat, and leading zeros leave infinity in the last places. */
ptrdiff_t icosolve_solve(size_t degree, size_t rows, const double *coefficients, double *roots);

/* The same for complex rows. */
ptrdiff_t icosolve_solve_complex(size_t degree, size_t rows, const double *coefficients, double *roots);

/* The real roots of real rows from `low` to `high`, ends included: one double each, ascending and padded with NaN. */
ptrdiff_t icosolve_real_roots(size_t degree, size_t rows, const double *coefficients, double low, double high,
                              double *roots);

/* Options, and the buffers that go with them. Threads may share one. */
typedef struct icosolve_solver icosolve_solver;

/* Sets `*solver` and returns 0, or sets it to NULL and returns a negative code. `options` is NULL, or pairs such as
 * "threads=4 tolerance=1e-14". The names are tolerance, threads, basis, order, method, device, offload and adapter,
 * with the values of the command line's flags. By default a large batch is shared among all cores.
 *
 * With basis=bernstein (on [0, 1]), chebyshev or legendre (on [-1, 1]), a row holds the coefficients of that basis, and
 * starts with term 0 unless order=descending. */
ptrdiff_t icosolve_open(const char *options, icosolve_solver **solver);

/* Frees a solver that no thread is using. NULL is allowed. */
void icosolve_close(icosolve_solver *solver);

/* icosolve_solve with a solver's options. NULL stands for those of the three functions above. */
ptrdiff_t icosolve_solve_with(const icosolve_solver *solver, size_t degree, size_t rows, size_t parts,
                              const double *coefficients, double *roots);

/* The same for icosolve_real_roots. `lows` and `highs` each hold `intervals` ends: 1 for all rows, or one for each.
 * A row whose interval is empty is a bad row. */
ptrdiff_t icosolve_real_roots_with(const icosolve_solver *solver, size_t degree, size_t rows, size_t parts,
                                   const double *coefficients, size_t intervals, const double *lows,
                                   const double *highs, double *roots);

/* Discs that hold the roots of every polynomial whose coefficients are each within atol + rtol |c| of a row's. Each
 * holds as many roots as it is repeated. A row gets degree complex centres and degree radii, which are infinite for
 * roots that could escape. `atol` holds `atols` values: 0 for none, 1 for all, degree + 1 for every row, or one for each
 * coefficient. An uncertainty that is out of range gives ICOSOLVE_ERROR_OPTION. */
ptrdiff_t icosolve_enclose(const icosolve_solver *solver, size_t degree, size_t rows, size_t parts,
                           const double *coefficients, double rtol, size_t atols, const double *atol, double *centres,
                           double *radii);

/* The values of `boundary`. */
enum { ICOSOLVE_UNIT_CIRCLE = 1, ICOSOLVE_IMAGINARY_AXIS = 2 };

/* How many roots lie inside, on and outside the unit circle, or left of, on and right of the imaginary axis: exactly,
 * and with multiplicity. A row gets three counts, and a bad row -1 three times. Leading zeros lower the degree, and a
 * root may be outside the normal range. An unknown boundary, or a basis other than powers, gives
 * ICOSOLVE_ERROR_OPTION. */
ptrdiff_t icosolve_count(const icosolve_solver *solver, size_t degree, size_t rows, size_t parts,
                         const double *coefficients, int boundary, int64_t *counts);

/* The most that `bodies` can be. */
enum { ICOSOLVE_MAX_MASSES = 3 };

/* The total magnification of `count` point sources behind `bodies` point masses. Sources and positions are
 * complex numbers, in Einstein radii of a mass of 1. `positions` and `masses` each hold `lenses` lenses: 1 for all
 * sources, or one for each. Of a solver it takes the threads and the tolerance, which is 1e-8 unless one is named.
 *
 * A source on a caustic gets infinity. One that is not finite, or whose lens is not, is a bad row. A negative mass gives
 * ICOSOLVE_ERROR_OPTION. */
ptrdiff_t icosolve_lens_magnification(const icosolve_solver *solver, size_t count, const double *sources, size_t lenses,
                                      size_t bodies, const double *positions, const double *masses, double *totals);

/* The same for each source's complex images and their signed magnifications. Both get bodies * bodies + 1 places a
 * source, sorted by the images' real and then imaginary parts, and padded with NaN. */
ptrdiff_t icosolve_lens_images(const icosolve_solver *solver, size_t count, const double *sources, size_t lenses,
                               size_t bodies, const double *positions, const double *masses, double *images,
                               double *magnifications);

/* The version of the library that is loaded, which may be later than this header's ICOSOLVE_VERSION. */
const char *icosolve_version(void);

/* What became of this thread's last call: the cause of its error, or else where it ran, how many rows were direct,
 * rescued and bad, why the first was bad, and whether a GPU failed. It is valid until the thread calls again. */
const char *icosolve_message(void);

/* What became of a row of this thread's last call, counted from 0: one of the ICOSOLVE_ROW codes. If that call failed,
 * this is its negative code, and if it had no such row, ICOSOLVE_ERROR_SIZE. Asking does not count as a call. */
int icosolve_status(size_t row);

#ifdef __cplusplus
}
#endif

#endif
