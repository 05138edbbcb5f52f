// Threads that call at once, with no set-up or with one shared solver, get the bits of one large call.
#include <icosolve.h>

#include <cassert>
#include <complex>
#include <thread>
#include <vector>

using Numbers = std::vector<std::complex<double>>;

static double *parts(Numbers &numbers, size_t first) { return reinterpret_cast<double *>(&numbers[first]); }

// Its destructor runs after the library's own data for the thread are gone.
struct CallsAtExit {
    ~CallsAtExit() {
        const double row[] = {2, -1};
        double root[2];
        assert(icosolve_solve(1, 1, row, root) == 0 && root[0] == 0.5 && icosolve_message());
    }
};

// The argument holds the shared solver's options.
int main(int, char **arguments) {
    // Row k is x^5 - (k + 1)i.
    const size_t count = 20000;
    Numbers rows(6 * count), whole(5 * count), shared(5 * count);
    for (size_t k = 0; k < count; k++) rows[6 * k] = 1, rows[6 * k + 5] = {0, -1.0 - k};
    assert(icosolve_solve_complex(5, count, parts(rows, 0), parts(whole, 0)) == 0);

    icosolve_solver *solver;
    assert(icosolve_open(arguments[1], &solver) == 0);
    std::vector<std::thread> threads;
    for (size_t part = 0; part < 4; part++) {
        threads.emplace_back([&, first = part * count / 4] {
            thread_local CallsAtExit at_exit;
            Numbers own(5);
            for (size_t k = first; k < first + count / 4; k++) {
                assert(icosolve_solve_complex(5, 1, parts(rows, 6 * k), parts(own, 0)) == 0);
                assert(std::equal(own.begin(), own.end(), &whole[5 * k]));
            }
            double *roots = parts(shared, 5 * first);
            assert(icosolve_solve_with(solver, 5, count / 4, ICOSOLVE_COMPLEX, parts(rows, 6 * first), roots) == 0);
        });
    }
    for (auto &thread : threads) thread.join();
    icosolve_close(solver);
    for (size_t k = 0; k < 5 * count; k++)
        for (auto root : {whole[k], shared[k]}) assert(std::abs(std::pow(root, 5) / rows[k / 5 * 6 + 5] + 1.0) < 6e-12);
}
