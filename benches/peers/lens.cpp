// Times VBMicrolensing's point-source magnification in a compiled loop: `lens SOURCES_FILE TOTALS_FILE LENS...` prints
// the seconds. LENS is a separation and a mass ratio, or a method (0, 1 or 2) and then x, y and mass for each of three
// masses. The files hold raw doubles.

#include <chrono>
#include <filesystem>
#include <fstream>

// One unit, so that the compiler may inline as freely as it does inside the library.
#include "VBMicrolensingLibrary.cpp"

int main(int count, char **arguments) {
    if (count != 5 && count != 13) {
        fputs("usage: lens SOURCES_FILE TOTALS_FILE (S Q | METHOD X Y MASS X Y MASS X Y MASS)\n", stderr);
        return 2;
    }
    std::vector<double> lens, totals(std::filesystem::file_size(arguments[1]) / sizeof(complex), NAN);
    for (int k = 3; k < count; k++) lens.push_back(atof(arguments[k]));
    std::vector<complex> sources(totals.size());
    std::ifstream(arguments[1], std::ios::binary).read(reinterpret_cast<char *>(sources.data()), sources.size() * sizeof(complex));

    VBMicrolensing solver;
    if (count == 13) {
        solver.SetMethod(static_cast<VBMicrolensing::Method>(static_cast<int>(lens[0])));
        solver.SetLensGeometry(3, &lens[1]);
    }
    const auto start = std::chrono::steady_clock::now();
    for (size_t index = 0; index < sources.size(); index++) {
        const complex y = sources[index];
        totals[index] = count == 13 ? solver.MultiMag0(y.re, y.im) : solver.BinaryMag0(lens[0], lens[1], y.re, y.im);
    }
    printf("%.9f\n", std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    return !std::ofstream(arguments[2], std::ios::binary).write(reinterpret_cast<char *>(totals.data()), totals.size() * sizeof(double));
}
