// Seeded results with every member filled, and a comparison that does not go through the encoder.
#pragma once

#include <fmt/format.h>

#include <bit>
#include <cstdint>
#include <random>
#include <string>

#include "carillon/results/results.hpp"

namespace carillon::testing {

/// Any bit pattern, so NaNs and subnormal numbers too.
inline double any_double(std::mt19937_64& random) { return std::bit_cast<double>(random()); }
inline Complex any_complex(std::mt19937_64& random) {
  return {any_double(random), any_double(random)};
}
inline int any_int(std::mt19937_64& random) { return static_cast<int>(random()); }

inline ModeResult random_row(std::mt19937_64& random) {
  ModeResult row{.status = static_cast<Status>(random() % 3),
                 .omega = any_complex(random),
                 .error = any_double(random)};
  for (auto k = random() % 20; k > 0; --k) {
    row.message += random() % 8 == 0 ? "\xF3ROW" : std::string(1, static_cast<char>(random()));
  }
  if (random() % 2 == 0) {
    row.shift = Shift{any_complex(random), any_double(random)};
  }
  row.expansion.scale = any_complex(random);
  for (auto k = random() % 3; k > 0; --k) {
    row.expansion.series.push_back({any_int(random), any_int(random), {}});
    for (auto n = random() % 4; n > 0; --n) {
      row.expansion.series.back().coefficients.push_back(any_complex(random));
    }
  }
  for (auto k = random() % 3; k > 0; --k) {
    row.solves.push_back({{any_int(random), any_int(random)},
                          any_int(random),
                          any_int(random),
                          {any_complex(random), any_complex(random)},
                          {any_double(random)},
                          random() % 2 == 0 ? std::optional(any_int(random)) : std::nullopt});
  }
  if (random() % 2 == 0) {
    row.contour = Contour{any_complex(random), any_double(random), any_complex(random)};
  }
  if (random() % 2 == 0) {
    row.im_error = any_double(random);
  }
  row.interpolated = random() % 2 == 0;
  return row;
}

/// Every bit of every member, as text.
inline std::string spelled_out(const ModeResult& row) {
  const auto real = [](double x) { return fmt::format("{:x} ", std::bit_cast<std::uint64_t>(x)); };
  const auto complex = [&](Complex z) { return real(z.real()) + real(z.imag()); };
  std::string text = fmt::format("{} [{}] ", static_cast<int>(row.status), row.message);
  text += complex(row.omega) + real(row.error) + complex(row.expansion.scale);
  text += row.im_error ? "im " + real(*row.im_error) : "";
  text += row.interpolated ? "interpolated " : "";
  if (row.shift) {
    text += "shift " + complex(row.shift->value) + real(row.shift->error);
  }
  if (row.contour) {
    text += "contour " + complex(row.contour->scale) + real(row.contour->thickness) +
            complex(row.contour->stretch);
  }
  for (const RadialSeries& series : row.expansion.series) {
    text += fmt::format("series {} {} ", series.field, series.l);
    for (const Complex& coefficient : series.coefficients) {
      text += complex(coefficient);
    }
  }
  for (const SolveRecord& solve : row.solves) {
    text += fmt::format("solve {} {} {} {} ", solve.resolution.radial_degree,
                        solve.resolution.angular_width, solve.unknowns, solve.rows);
    text += solve.rank_deficit ? fmt::format("deficit {} ", *solve.rank_deficit) : "";
    for (const Complex& omega : solve.omegas) {
      text += complex(omega);
    }
    for (const double residual : solve.residuals) {
      text += "residual " + real(residual);
    }
  }
  return text;
}

}  // namespace carillon::testing
