#include <cstdio>

#include "carillon/plugin/loader.hpp"
#include "carillon/solve/solve.hpp"

// The argument is the path of gr_kerr.so.
int main(int /*argc*/, char** argv) {
  const carillon::LoadedPlugin plugin = carillon::load_plugin(argv[1]);
  const carillon::ModeResult mode =
      carillon::solve_mode(*plugin.theory, {.label = {.l = 2, .m = 2, .n = 0, .family = "polar"}},
                           /*point=*/{0.3}, {.tolerance = 1e-8});
  std::printf("%.12f %.12f\n", mode.omega.real(), mode.omega.imag());
  return mode.status == carillon::Status::converged ? 0 : 1;
}
