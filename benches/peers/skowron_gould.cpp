// Times Skowron and Gould's solver as VBMicrolensing ships and calls it, with each row started from the
// roots of the row before: `skowron_gould DEGREE ROWS_FILE ROOTS_FILE` prints the seconds. The files are
// as in peers.rs, with complex rows.

#include <algorithm>
#include <chrono>
#include <filesystem>
#include <fstream>

// One unit, so that the compiler may inline as freely as it does inside the library.
#include "VBMicrolensingLibrary.cpp"

int main(int count, char **arguments) {
    if (count != 4) {
        fputs("usage: skowron_gould DEGREE ROWS_FILE ROOTS_FILE\n", stderr);
        return 2;
    }
    const int degree = atoi(arguments[1]);
    std::vector<complex> rows(std::filesystem::file_size(arguments[2]) / sizeof(complex));
    std::ifstream(arguments[2], std::ios::binary).read(reinterpret_cast<char *>(rows.data()), rows.size() * sizeof(complex));
    const size_t length = rows.size() / (degree + 1);
    std::vector<complex> roots(length * degree, complex(NAN)), latest(degree);

    VBMicrolensing solver;
    const auto start = std::chrono::steady_clock::now();
    for (size_t index = 0; index < length; index++) {
        complex *row = &rows[index * (degree + 1)];
        // A leading zero would give NaN, and NaN would stay in every later row's start.
        int true_degree = degree;
        while (true_degree > 0 && row[true_degree].re == 0 && row[true_degree].im == 0) true_degree--;
        solver.cmplx_roots_gen(latest.data(), row, true_degree, true, true);
        std::copy_n(latest.begin(), true_degree, &roots[index * degree]);
    }
    printf("%.9f\n", std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    return !std::ofstream(arguments[3], std::ios::binary).write(reinterpret_cast<char *>(roots.data()), roots.size() * sizeof(complex));
}
