// Times GSL's closed forms, and Ferrari's on top of them: `gsl DEGREE ROWS_FILE ROOTS_FILE` prints the seconds, for a
// degree from 2 to 4. The files are as in peers.rs, with real rows.

#include <complex.h>
#include <gsl/gsl_poly.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + 1e-9 * time.tv_nsec;
}

static void quadratic(const double *row, gsl_complex *roots) {
    gsl_poly_complex_solve_quadratic(row[2], row[1], row[0], roots, roots + 1);
}

static void cubic(const double *row, gsl_complex *roots) {
    const double scale = 1 / row[3];
    gsl_poly_complex_solve_cubic(row[2] * scale, row[1] * scale, row[0] * scale, roots, roots + 1, roots + 2);
}

// The roots of y^4 + p y^2 + r.
static void biquadratic(double p, double r, gsl_complex *roots) {
    gsl_complex squares[2];
    gsl_poly_complex_solve_quadratic(1, p, r, squares, squares + 1);
    for (int k = 0; k < 2; k++) {
        const double complex root = csqrt(CMPLX(GSL_REAL(squares[k]), GSL_IMAG(squares[k])));
        GSL_SET_COMPLEX(&roots[2 * k], creal(root), cimag(root));
        GSL_SET_COMPLEX(&roots[2 * k + 1], -creal(root), -cimag(root));
    }
}

// Shifts to y^4 + p y^2 + q y + r, and splits that by the resolvent's largest root, which is the safest to divide by.
static void quartic(const double *row, gsl_complex *roots) {
    const double scale = 1 / row[4];
    const double shift = row[3] * scale / 4;
    const double square = shift * shift;
    const double p = row[2] * scale - 6 * square;
    const double q = row[1] * scale - 2 * shift * (p + 2 * square);
    const double r = row[0] * scale - shift * q - square * (p + square);

    double resolvent[3];
    const int count = gsl_poly_solve_cubic(p, p * p / 4 - r, -q * q / 8, resolvent, resolvent + 1, resolvent + 2);
    const double largest = resolvent[count - 1];
    if (largest > 0) {
        const double slope = sqrt(2 * largest);
        const double offset = q / (2 * slope);
        gsl_poly_complex_solve_quadratic(1, slope, p / 2 + largest - offset, roots, roots + 1);
        gsl_poly_complex_solve_quadratic(1, -slope, p / 2 + largest + offset, roots + 2, roots + 3);
    } else {
        biquadratic(p, r, roots);
    }
    for (int k = 0; k < 4; k++) GSL_SET_COMPLEX(&roots[k], GSL_REAL(roots[k]) - shift, GSL_IMAG(roots[k]));
}

int main(int count, char **arguments) {
    const size_t degree = count == 4 ? strtoul(arguments[1], NULL, 10) : 0;
    FILE *input = degree >= 2 && degree <= 4 ? fopen(arguments[2], "rb") : NULL;
    FILE *output = input ? fopen(arguments[3], "wb") : NULL;
    if (!output) {
        fputs("usage: gsl 2|3|4 ROWS_FILE ROOTS_FILE\n", stderr);
        return 2;
    }
    const size_t row_bytes = (degree + 1) * sizeof(double);
    const size_t roots_bytes = degree * sizeof(gsl_complex);
    fseek(input, 0, SEEK_END);
    const size_t length = ftell(input) / row_bytes;
    rewind(input);
    double *rows = malloc(length * row_bytes);
    gsl_complex *roots = malloc(length * roots_bytes);
    if (!rows || !roots || fread(rows, row_bytes, length, input) != length) return 1;
    // NaN marks a row that fails, and writing it keeps page faults out of the timing.
    memset(roots, 0xff, length * roots_bytes);

    const double start = now();
    for (size_t index = 0; index < length; index++) {
        const double *row = rows + index * (degree + 1);
        if (degree == 2) quadratic(row, roots + index * degree);
        if (degree == 3) cubic(row, roots + index * degree);
        if (degree == 4) quartic(row, roots + index * degree);
    }
    printf("%.9f\n", now() - start);
    return fwrite(roots, roots_bytes, length, output) != length || fclose(output);
}
