// paper_oracle SPIN [R...]: Leaver's frequency of Kerr's (2, 2, 0) mode, then the Teukolsky
// function on the equator at each radius. One complex number a line.
#include <cstdio>
#include <string>

#include "support/leaver.hpp"

int main(int count, char** arguments) {
  if (count < 2) {
    std::fputs("usage: paper_oracle SPIN [R...]\n", stderr);
    return 2;
  }
  const auto print = [](std::complex<double> z) {
    std::printf("%.17g%+.17gj\n", z.real(), z.imag());
  };
  const carillon::test::TeukolskyMode mode(-2, 2, 2, 0, std::stod(arguments[1]));
  print(mode.omega());
  for (int k = 2; k < count; ++k) {
    print(mode.radial(std::stod(arguments[k])) * mode.angular(0));
  }
}
