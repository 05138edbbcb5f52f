// Times the three plain C functions, a few rows to a call, and prints the seconds:
//
//     small_calls real|complex ROWS_A_CALL DEGREE ROWS_FILE ROOTS_FILE [LOW HIGH]
//
// With LOW and HIGH it finds the real roots between them. The files hold raw doubles, as the functions take and give.

#include <icosolve.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

int main(int count, char **arguments) {
    FILE *input = count == 6 || count == 8 ? fopen(arguments[4], "rb") : NULL;
    if (input == NULL) {
        fputs("usage: small_calls real|complex ROWS_A_CALL DEGREE ROWS_FILE ROOTS_FILE [LOW HIGH]\n", stderr);
        return 2;
    }
    const bool is_complex = strcmp(arguments[1], "complex") == 0;
    const size_t step = strtoul(arguments[2], NULL, 10);
    const size_t degree = strtoul(arguments[3], NULL, 10);
    const bool has_interval = count == 8;
    const double low = has_interval ? atof(arguments[6]) : 0;
    const double high = has_interval ? atof(arguments[7]) : 0;

    const size_t row_doubles = (is_complex ? 2 : 1) * (degree + 1);
    const size_t roots_doubles = (has_interval ? 1 : 2) * degree;
    const size_t row_bytes = row_doubles * sizeof(double);
    const size_t roots_bytes = roots_doubles * sizeof(double);
    fseek(input, 0, SEEK_END);
    const size_t length = (size_t)ftell(input) / row_bytes;
    rewind(input);
    double *rows = malloc(length * row_bytes);
    double *roots = malloc(length * roots_bytes);
    if (rows == NULL || roots == NULL || fread(rows, row_bytes, length, input) != length) return 1;
    // The peer's result is touched before its clock starts too.
    memset(roots, 0xff, length * roots_bytes);

    // A process's first call sets icosolve up, which is no part of a row's cost.
    const double quintic[] = {1, 0, 0, 0, -1, -1};
    double quintic_roots[10];
    if (icosolve_solve(5, 1, quintic, quintic_roots) != 0) return 1;

    const double start = now();
    for (size_t first = 0; first < length; first += step) {
        const size_t some = length - first < step ? length - first : step;
        const double *from = rows + first * row_doubles;
        double *to = roots + first * roots_doubles;
        const ptrdiff_t bad_rows = has_interval ? icosolve_real_roots(degree, some, from, low, high, to)
                                   : is_complex ? icosolve_solve_complex(degree, some, from, to)
                                                : icosolve_solve(degree, some, from, to);
        if (bad_rows != 0) {
            fprintf(stderr, "%s\n", icosolve_message());
            return 1;
        }
    }
    printf("%.9f\n", now() - start);
    FILE *output = fopen(arguments[5], "wb");
    return output == NULL || fwrite(roots, roots_bytes, length, output) != length || fclose(output) != 0;
}
