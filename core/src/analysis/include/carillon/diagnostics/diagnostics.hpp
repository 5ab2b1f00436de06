// The diagnostics of the METRICS paper (Chung, Wagle and Yunes, arXiv:2312.08435), for a solved
// mode.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "carillon/interface/theory.hpp"
#include "carillon/plan/plan.hpp"
#include "carillon/results/results.hpp"
#include "carillon/solve/requests.hpp"

namespace carillon {

/// The largest coefficient of each degree and of each multipole, relative to the largest of all.
struct CoefficientDecay {
  std::vector<double> by_degree;
  std::vector<int> multipoles;
  std::vector<double> by_multipole;
};

/// The residual over a square of complex omega, with the coefficients held at the mode's.
struct ResidualMap {
  std::vector<double> re_omega;
  std::vector<double> im_omega;
  /// At (re_omega[j], im_omega[i]), entry i * re_omega.size() + j.
  std::vector<double> residuals;
};

/// |omega - omega'|, where omega' has the same l, m and n in the family of the other parity.
struct Splitting {
  std::string family;
  double value = 0;
  double error = 0;
};

struct Diagnostics {
  /// What could not be measured, and why; empty if all was.
  std::string message;
  /// Newton's method from the paper's cold start, at each resolution from coarse to fine.
  std::vector<SolveRecord> ladder;
  ResidualMap map;
  std::optional<Splitting> splitting;
  /// The norm of the polar fields' coefficients over that of the axial ones. It may be infinite.
  std::optional<double> parity_dominance;

  /// These three are of the finest rung: its last residual over its first, its rank deficit, and
  /// how far its frequency is from that of the rung before.
  [[nodiscard]] std::optional<double> residual_ratio() const;
  [[nodiscard]] std::optional<int> rank_deficit() const;
  [[nodiscard]] std::optional<double> resolution_change() const;
};

[[nodiscard]] CoefficientDecay coefficient_decay(const Expansion& expansion);

/// Finds a mode at the point under study: among a run's rows, or by solving for it.
using ModeLookup = std::function<ModeResult(const ModeLabel&)>;

/// `mode` must hold its expansion. Nothing is thrown: what fails is left out, and named in the
/// message. Without `lookup`, the other family is solved for.
[[nodiscard]] Diagnostics diagnose(const Theory& theory, const ModeLabel& label,
                                   const ParameterValues& point, const ModeResult& mode,
                                   const SolverOptions& options, const DiagnosticsRequest& request,
                                   const ModeLookup& lookup = {});

}  // namespace carillon
