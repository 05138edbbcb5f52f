/* Times GSL for compare.py: `gsl ROWS_FILE ROOTS_FILE` prints the seconds. The files are as in peers.rs. */

#include <gsl/gsl_errno.h>
#include <gsl/gsl_poly.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + 1e-9 * time.tv_nsec;
}

int main(int count, char **arguments) {
    FILE *input = count == 3 ? fopen(arguments[1], "rb") : NULL;
    FILE *output = input ? fopen(arguments[2], "wb") : NULL;
    if (!output) {
        fputs("usage: gsl ROWS_FILE ROOTS_FILE\n", stderr);
        return 2;
    }
    fseek(input, 0, SEEK_END);
    size_t length = ftell(input) / sizeof(double[6]);
    rewind(input);
    double(*rows)[6] = malloc(length * sizeof *rows), (*roots)[10] = malloc(length * sizeof *roots);
    if (!rows || !roots || fread(rows, sizeof *rows, length, input) != length) return 1;
    /* NaN marks a row that fails, and writing it keeps page faults out of the timing. */
    memset(roots, 0xff, length * sizeof *roots);

    gsl_set_error_handler_off();
    gsl_poly_complex_workspace *workspace = gsl_poly_complex_workspace_alloc(6);
    double start = now();
    for (size_t row = 0; row < length; row++) gsl_poly_complex_solve(rows[row], 6, workspace, roots[row]);
    printf("%.9f\n", now() - start);
    return fwrite(roots, sizeof *roots, length, output) != length || fclose(output);
}
