// python_oracle S L M N SPIN [CHI...]: Leaver's frequency and separation constant of a mode of
// Kerr, then its spheroidal harmonic at each chi. One complex number a line.
#include <cstdio>
#include <string>

#include "support/leaver.hpp"

int main(int count, char** arguments) {
  if (count < 6) {
    std::fputs("usage: python_oracle S L M N SPIN [CHI...]\n", stderr);
    return 2;
  }
  const auto print = [](std::complex<double> z) {
    std::printf("%.17g%+.17gj\n", z.real(), z.imag());
  };
  const carillon::test::TeukolskyMode mode(std::stoi(arguments[1]), std::stoi(arguments[2]),
                                           std::stoi(arguments[3]), std::stoi(arguments[4]),
                                           std::stod(arguments[5]));
  print(mode.omega());
  print(mode.separation_constant());
  for (int k = 6; k < count; ++k) {
    print(mode.angular(std::stod(arguments[k])));
  }
}
