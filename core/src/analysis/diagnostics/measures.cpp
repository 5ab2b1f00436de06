#include <algorithm>
#include <map>

#include "carillon/diagnostics/diagnostics.hpp"

namespace carillon {

std::optional<double> Diagnostics::residual_ratio() const {
  if (ladder.empty()) {
    return std::nullopt;
  }
  return ladder.back().residuals.back() / ladder.back().residuals.front();
}

std::optional<int> Diagnostics::rank_deficit() const {
  return ladder.empty() ? std::nullopt : ladder.back().rank_deficit;
}

std::optional<double> Diagnostics::resolution_change() const {
  if (ladder.size() < 2) {
    return std::nullopt;
  }
  return std::abs(ladder.back().omegas.back() - ladder[ladder.size() - 2].omegas.back());
}

CoefficientDecay coefficient_decay(const Expansion& expansion) {
  double largest = 0;
  for (const RadialSeries& series : expansion.series) {
    for (const Complex coefficient : series.coefficients) {
      largest = std::max(largest, std::abs(coefficient));
    }
  }
  CoefficientDecay decay;
  std::map<int, double> by_multipole;
  for (const RadialSeries& series : expansion.series) {
    decay.by_degree.resize(std::max(decay.by_degree.size(), series.coefficients.size()));
    for (std::size_t n = 0; n < series.coefficients.size(); ++n) {
      const double size = std::abs(series.coefficients[n]) / largest;
      decay.by_degree[n] = std::max(decay.by_degree[n], size);
      by_multipole[series.l] = std::max(by_multipole[series.l], size);
    }
  }
  for (const auto& [l, size] : by_multipole) {
    decay.multipoles.push_back(l);
    decay.by_multipole.push_back(size);
  }
  return decay;
}

}  // namespace carillon
