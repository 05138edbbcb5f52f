/* Every function, and every way to call one wrongly. It is linked with --wrap, so that it can count allocations. */
#include <assert.h>
#include <icosolve.h>
#include <math.h>
#include <stdint.h>
#include <string.h>

static size_t allocations;
void *__real_malloc(size_t size), *__real_calloc(size_t count, size_t size), *__real_realloc(void *old, size_t size);
int __real_posix_memalign(void **memory, size_t alignment, size_t size);
void *__wrap_malloc(size_t size) { return allocations++, __real_malloc(size); }
void *__wrap_calloc(size_t count, size_t size) { return allocations++, __real_calloc(count, size); }
void *__wrap_realloc(void *old, size_t size) { return allocations++, __real_realloc(old, size); }
int __wrap_posix_memalign(void **memory, size_t alignment, size_t size) {
    return allocations++, __real_posix_memalign(memory, alignment, size);
}

/* (x - 1)(x - 2), and x^2 + 4. */
static const double real_rows[] = {1, -3, 2, 1, 0, 4};
/* (x - 1)(x - 2i) */
static const double complex_row[] = {1, 0, -1, -2, 0, 2};
static double roots[8];

static int roots_are(size_t count, const double *exact) {
    for (size_t k = 0; k < count; k++)
        if (isnan(exact[k]) ? !isnan(roots[k]) : !(fabs(roots[k] - exact[k]) <= 2e-12)) return 0;
    return 1;
}

static int says(const char *words) { return strstr(icosolve_message(), words) != NULL; }

static void solve_every_way(const icosolve_solver *solver) {
    const double lows[] = {1.5, -9};
    const double highs[] = {9, 9};
    assert(icosolve_solve(2, 2, real_rows, roots) == 0 && roots_are(8, (double[]){1, 0, 2, 0, 0, -2, 0, 2}));
    assert(icosolve_solve_complex(2, 1, complex_row, roots) == 0 && roots_are(4, (double[]){0, 2, 1, 0}));
    assert(icosolve_real_roots(2, 2, real_rows, 0, INFINITY, roots) == 0 && roots_are(4, (double[]){1, 2, NAN, NAN}));
    assert(icosolve_solve_with(solver, 2, 1, ICOSOLVE_COMPLEX, complex_row, roots) == 0);
    assert(roots_are(4, (double[]){0, 2, 1, 0}));
    assert(icosolve_real_roots_with(solver, 2, 2, ICOSOLVE_REAL, real_rows, 2, lows, highs, roots) == 0);
    assert(roots_are(4, (double[]){2, NAN, NAN, NAN}));
}

static void refuse_every_mistake(void) {
    const double end = 1;
    double radii[2];
    /* Two roots that an error of 1e-6 in the constant term moves by 1e-6 each, and then by enough to meet. */
    assert(icosolve_enclose(NULL, 2, 1, 1, real_rows, 0, 3, (double[]){0, 0, 1e-6}, roots, radii) == 0);
    assert(roots_are(4, (double[]){1, 0, 2, 0}) && radii[0] > 1e-6 && radii[1] < 2e-6);
    assert(icosolve_enclose(NULL, 2, 1, 1, real_rows, 0.1, 0, NULL, roots, radii) == 0 && roots[0] == roots[2]);
    assert(icosolve_enclose(NULL, 2, 1, 1, real_rows, -1, 0, NULL, roots, radii) == ICOSOLVE_ERROR_OPTION);
    assert(icosolve_enclose(NULL, 2, 1, 1, real_rows, 0, 0, NULL, roots, roots + 3) == ICOSOLVE_ERROR_POINTER);
    assert(icosolve_solve(2, 0, NULL, NULL) == 0);
    assert(icosolve_real_roots_with(NULL, 2, 0, 1, NULL, 1, NULL, NULL, NULL) == 0);
    assert(icosolve_enclose(NULL, 2, 0, 1, NULL, 0, 3, NULL, NULL, NULL) == 0);
    assert(icosolve_solve(2, 1, NULL, roots) == ICOSOLVE_ERROR_POINTER && says("coefficients is NULL"));
    assert(icosolve_solve(2, 1, real_rows, NULL) == ICOSOLVE_ERROR_POINTER && says("roots is NULL"));
    assert(icosolve_solve(2, 1, real_rows, (double *)((uintptr_t)roots + 1)) == ICOSOLVE_ERROR_POINTER);
    assert(icosolve_solve(2, 1, roots + 3, roots) == ICOSOLVE_ERROR_POINTER && says("overlaps"));
    assert(icosolve_real_roots_with(NULL, 2, 1, 1, real_rows, 1, roots, &end, roots) == ICOSOLVE_ERROR_POINTER);
    assert(icosolve_real_roots_with(NULL, 2, 1, 1, real_rows, 1, &end, NULL, roots) == ICOSOLVE_ERROR_POINTER);
    assert(icosolve_solve(2, SIZE_MAX, real_rows, roots) == ICOSOLVE_ERROR_SIZE);
    assert(icosolve_solve(3, SIZE_MAX / 4 + 2, real_rows, roots) == ICOSOLVE_ERROR_SIZE);
    assert(icosolve_solve_with(NULL, 2, 1, 3, real_rows, roots) == ICOSOLVE_ERROR_SIZE);
    assert(icosolve_real_roots_with(NULL, 2, 2, 1, real_rows, 0, &end, &end, roots) == ICOSOLVE_ERROR_SIZE);
    assert(icosolve_solve(0, 1, real_rows, roots) == ICOSOLVE_ERROR_DEGREE);
    assert(icosolve_solve(SIZE_MAX, 1, real_rows, roots) == ICOSOLVE_ERROR_DEGREE && says("limit"));
    assert(icosolve_real_roots(2, 1, real_rows, 1, 0, roots) == ICOSOLVE_ERROR_INTERVAL);
    assert(icosolve_real_roots(2, 1, real_rows, NAN, 0, roots) == ICOSOLVE_ERROR_INTERVAL);

    icosolve_solver *solver;
    assert(icosolve_open("", NULL) == ICOSOLVE_ERROR_POINTER);
    assert(icosolve_open("speed=9", &solver) == ICOSOLVE_ERROR_OPTION && !solver && says("'speed=9'"));
    assert(icosolve_open("threads=many", &solver) == ICOSOLVE_ERROR_OPTION && says("threads=4"));
    assert(icosolve_open("tolerance=1", &solver) == ICOSOLVE_ERROR_OPTION && says("1e-15"));
    assert(icosolve_open("adapter=none-such", &solver) == ICOSOLVE_ERROR_NO_ADAPTER);
    icosolve_close(NULL);
}

static void tell_each_rows_status(void) {
    /* The third has its root at -1e600, and the last gets an empty interval. */
    const double rows[] = {0, 0, 2, -1, 1e-300, 1e300, 1, NAN, 2, -1};
    const double lows[] = {-INFINITY, 0, -INFINITY, 0, 2};
    const double highs[] = {1, 1, 1, 1, 1};
    assert(icosolve_solve(1, 4, rows, roots) == 3);
    assert(icosolve_status(0) == ICOSOLVE_ROW_ALL_ZERO);
    assert(icosolve_status(1) == ICOSOLVE_ROW_SOLVED);
    assert(icosolve_status(2) == ICOSOLVE_ROW_OUT_OF_RANGE);
    assert(icosolve_status(3) == ICOSOLVE_ROW_NOT_FINITE);
    assert(icosolve_status(4) == ICOSOLVE_ERROR_SIZE && says("3 invalid"));
    assert(icosolve_real_roots_with(NULL, 1, 5, ICOSOLVE_REAL, rows, 5, lows, highs, roots) > 0);
    assert(icosolve_status(4) == ICOSOLVE_ROW_EMPTY_INTERVAL);
    assert(icosolve_solve(0, 1, rows, roots) == ICOSOLVE_ERROR_DEGREE);
    assert(icosolve_status(0) == ICOSOLVE_ERROR_DEGREE);
    assert(icosolve_solve(2, 1, real_rows, roots) == 0);
    assert(icosolve_status(0) == ICOSOLVE_ROW_SOLVED);
}

static void solve_in_other_bases(void) {
    /* 3(1 - t)^2 - 6t(1 - t), and T2 - T1 = 2x^2 - x - 1 with term 0 last. */
    const double bezier[] = {3, -3, 0};
    const double series[] = {1, -1, 0};
    const double ends[] = {0, 1};
    icosolve_solver *solver;
    assert(icosolve_open("basis=bernstein", &solver) == 0);
    assert(icosolve_real_roots_with(solver, 2, 1, ICOSOLVE_REAL, bezier, 1, ends, ends + 1, roots) == 0);
    assert(roots_are(2, (double[]){1.0 / 3, 1}));
    icosolve_close(solver);
    assert(icosolve_open("order=descending basis=chebyshev", &solver) == 0);
    assert(icosolve_solve_with(solver, 2, 1, ICOSOLVE_REAL, series, roots) == 0);
    assert(roots_are(4, (double[]){-0.5, 0, 1, 0}));
    icosolve_close(solver);
    assert(icosolve_open("basis=hermite", &solver) == ICOSOLVE_ERROR_OPTION && says("legendre"));
}

static void count_stable_roots(void) {
    int64_t counts[6];
    assert(icosolve_count(NULL, 2, 2, ICOSOLVE_REAL, real_rows, ICOSOLVE_UNIT_CIRCLE, counts) == 0);
    assert(memcmp(counts, (int64_t[]){0, 1, 1, 0, 0, 2}, sizeof counts) == 0);
    assert(icosolve_count(NULL, 2, 1, ICOSOLVE_COMPLEX, complex_row, ICOSOLVE_IMAGINARY_AXIS, counts) == 0);
    assert(counts[0] == 0 && counts[1] == 1 && counts[2] == 1);
    assert(icosolve_count(NULL, 1, 2, ICOSOLVE_REAL, (double[]){1, 1, 0, 0}, ICOSOLVE_IMAGINARY_AXIS, counts) == 1);
    assert(memcmp(counts, (int64_t[]){1, 0, 0, -1, -1, -1}, sizeof counts) == 0);
    assert(icosolve_count(NULL, 2, 1, 1, real_rows, 0, counts) == ICOSOLVE_ERROR_OPTION && says("boundary is 0"));
    assert(icosolve_count(NULL, 2, 1, 1, real_rows, ICOSOLVE_UNIT_CIRCLE, NULL) == ICOSOLVE_ERROR_POINTER);
}

/* Two equal masses a radius apart magnify a source between them by 13/3, in five images. */
static void magnify_sources(void) {
    const double sources[] = {0, 0, NAN, 0};
    const double positions[] = {-0.5, 0, 0.5, 0, 0, 0, 0, 0};
    const double masses[] = {0.5, 0.5, 1, 0};
    double totals[2], images[10], sizes[5];
    assert(icosolve_lens_magnification(NULL, 2, sources, 1, 2, positions, masses, totals) == 1);
    assert(fabs(totals[0] - 13.0 / 3) < 5e-8 && isnan(totals[1]) && says("1 direct, 0 rescued, 1 invalid"));
    assert(icosolve_status(0) == ICOSOLVE_ROW_SOLVED && icosolve_status(1) == ICOSOLVE_ROW_NOT_FINITE);
    assert(icosolve_lens_images(NULL, 1, sources, 1, 2, positions, masses, images, sizes) == 0);
    assert(fabs(images[0] + sqrt(1.25)) < 1e-8 && fabs(sizes[0] + 0.8) < 1e-8);

    /* The second lens is a lone mass, which magnifies a source one radius away by 3 / sqrt(5). */
    icosolve_solver *solver;
    assert(icosolve_open("tolerance=1e-14", &solver) == 0);
    assert(icosolve_lens_magnification(solver, 2, (double[]){0, 0, 0, 1}, 2, 2, positions, masses, totals) == 0);
    assert(fabs(totals[0] - 13.0 / 3) < 5e-14 && fabs(totals[1] - 3 / sqrt(5)) < 2e-14);
    icosolve_close(solver);

    assert(icosolve_lens_magnification(NULL, 0, NULL, 1, 2, NULL, NULL, NULL) == 0);
    assert(icosolve_lens_magnification(NULL, 1, sources, 1, 4, positions, masses, totals) == ICOSOLVE_ERROR_SIZE);
    assert(icosolve_lens_magnification(NULL, 1, sources, 2, 2, positions, masses, totals) == ICOSOLVE_ERROR_SIZE);
    assert(icosolve_lens_magnification(NULL, 1, sources, 1, 2, positions, positions, totals) == ICOSOLVE_ERROR_OPTION);
    assert(says("masses must be zero or positive"));
    assert(icosolve_lens_images(NULL, 1, sources, 1, 2, positions, masses, NULL, sizes) == ICOSOLVE_ERROR_POINTER);
    assert(icosolve_lens_images(NULL, 1, sources, 1, 2, positions, masses, images, images) == ICOSOLVE_ERROR_POINTER);
}

int main(void) {
    assert(strcmp(icosolve_version(), ICOSOLVE_VERSION) == 0);
    assert(icosolve_status(0) == ICOSOLVE_ERROR_SIZE);
    icosolve_solver *solver;
    assert(icosolve_open("threads=2 tolerance=1e-14", &solver) == 0);
    solve_every_way(solver);
    assert(allocations > 0);
    allocations = 0;
    solve_every_way(solver);
    assert(allocations == 0);
    icosolve_close(solver);

    assert(icosolve_solve(1, 2, (double[]){2, -1, 0, 0}, roots) == 1 && roots_are(4, (double[]){0.5, 0, NAN, NAN}));
    assert(says("1 direct, 0 rescued, 1 invalid; the first is at index 1: every coefficient is zero"));
    refuse_every_mistake();

    /* One row takes a path of its own, which must replace what earlier calls left, and be replaced in turn. */
    assert(icosolve_solve(2, 1, NULL, roots) < 0 && icosolve_solve(2, 1, real_rows, roots) == 0);
    assert(says("1 direct, 0 rescued, 0 invalid") && icosolve_status(0) == 0 && icosolve_status(1) < 0);
    assert(icosolve_real_roots(1, 1, (double[]){0, 0}, 0, 1, roots) == 1 && says("1 invalid") && icosolve_status(0) > 0);
    tell_each_rows_status();
    count_stable_roots();
    solve_in_other_bases();
    magnify_sources();
    return 0;
}
