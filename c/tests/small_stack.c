/* Every route, on a thread with as many KiB of stack as the argument says. */
#define _POSIX_C_SOURCE 200112L
#include <assert.h>
#include <icosolve.h>
#include <pthread.h>
#include <stdlib.h>

enum { ROWS = 40, HIGHEST = 30 };
static double rows[ROWS * (HIGHEST + 1)], roots[2 * ROWS * HIGHEST], radii[ROWS * HIGHEST];

/* Ordinary rows, and then ones with a multiple root, with a cluster and with extreme terms. */
static void fill(size_t degree) {
    for (size_t k = 0; k < ROWS * (degree + 1); k++) rows[k] = rand() / (double)RAND_MAX - 0.5;
    for (size_t row = 0; row < 2; row++) {
        double *terms = rows + row * (degree + 1);
        terms[0] = 1;
        for (size_t k = 1; k <= degree; k++) terms[k] = terms[k - 1] * (degree + 1 - k) / k * (row ? 1.1 : 1);
    }
    rows[2 * (degree + 1)] = 1e-250;
}

static void *solve_every_way(void *unused) {
    for (size_t degree = 1; degree <= HIGHEST; degree++) {
        fill(degree);
        assert(icosolve_solve(degree, ROWS, rows, roots) == 0);
        assert(icosolve_real_roots(degree, ROWS, rows, -2, 2, roots) == 0);
        assert(icosolve_enclose(NULL, degree, ROWS, ICOSOLVE_REAL, rows, 1e-15, 0, NULL, roots, radii) == 0);
    }
    /* Sources that are far from a lens, near it and right behind a mass take every step of its proof between them. */
    const double sources[] = {30, 40, 0.1, 0.1, 0, 0}, positions[] = {0, 0, 1, 0, 0, 1}, masses[] = {1, 0.5, 0.25};
    for (size_t bodies = 1; bodies <= ICOSOLVE_MAX_MASSES; bodies++)
        assert(icosolve_lens_magnification(NULL, 3, sources, 1, bodies, positions, masses, roots) == 0);
    return unused;
}

int main(int count, char **arguments) {
    pthread_attr_t attributes;
    pthread_t thread;
    assert(count == 2 && pthread_attr_init(&attributes) == 0);
    assert(pthread_attr_setstacksize(&attributes, 1024 * (size_t)atoi(arguments[1])) == 0);
    assert(pthread_create(&thread, &attributes, solve_every_way, NULL) == 0);
    return pthread_join(thread, NULL);
}
