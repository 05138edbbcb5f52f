// Times the C interface on complex rows, a few to a call: `small_calls ROWS_A_CALL DEGREE ROWS_FILE ROOTS_FILE`
// prints the seconds. The files hold raw doubles, with the highest power first.

#include <icosolve.h>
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
    FILE *input = count == 5 ? fopen(arguments[3], "rb") : NULL;
    if (input == NULL) {
        fputs("usage: small_calls ROWS_A_CALL DEGREE ROWS_FILE ROOTS_FILE\n", stderr);
        return 2;
    }
    const size_t step = strtoul(arguments[1], NULL, 10), degree = strtoul(arguments[2], NULL, 10);
    const size_t row_bytes = 2 * (degree + 1) * sizeof(double), roots_bytes = 2 * degree * sizeof(double);
    fseek(input, 0, SEEK_END);
    const size_t length = (size_t)ftell(input) / row_bytes;
    rewind(input);
    double *rows = malloc(length * row_bytes), *roots = malloc(length * roots_bytes);
    if (rows == NULL || roots == NULL || fread(rows, row_bytes, length, input) != length) return 1;
    // The peer's result is touched before its clock starts too.
    memset(roots, 0xff, length * roots_bytes);

    const double start = now();
    for (size_t first = 0; first < length; first += step) {
        const size_t some = length - first < step ? length - first : step;
        if (icosolve_solve_complex(degree, some, rows + first * 2 * (degree + 1), roots + first * 2 * degree) != 0) {
            fprintf(stderr, "%s\n", icosolve_message());
            return 1;
        }
    }
    printf("%.9f\n", now() - start);
    FILE *output = fopen(arguments[4], "wb");
    return output == NULL || fwrite(roots, roots_bytes, length, output) != length || fclose(output) != 0;
}
