#include <fmt/format.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "carillon/diagnostics/diagnostics.hpp"
#include "carillon/solve/solve.hpp"
#include "continuation/mode_problem.hpp"
#include "diagnostics/ladder.hpp"
#include "newton/mode_step.hpp"
#include "solve/mode_setting.hpp"
#include "solve/walk.hpp"

namespace carillon {
namespace {

/// The accuracy of the hole, as a share of the tolerance.
constexpr double hole_share = 0.01;

ResidualMap map_residual(const ModeSystem& system, const ModeResult& mode,
                         const DiagnosticsRequest& request) {
  ResidualMap map;
  for (int k = 0; k < request.map_points; ++k) {
    const double offset = request.map_width * (k / std::max(request.map_points - 1.0, 1.0) - 0.5);
    map.re_omega.push_back(mode.omega.real() + offset);
    map.im_omega.push_back(mode.omega.imag() + offset);
  }
  // The stored series hold on a ray only, so the coefficients are found again on the contour.
  Vector v = system.layout().pack(as_series(mode.expansion), system.contour()).normalized();
  ModeStepper(system, v, LinearSolver::iterative).relax(system.at(mode.omega), v);
  v.normalize();
  const std::size_t side = map.re_omega.size();
  map.residuals.resize(side * side);
  tbb::parallel_for(std::size_t{0}, side * side, [&](std::size_t k) {
    map.residuals[k] = system.at({map.re_omega[k % side], map.im_omega[k / side]}).apply(v).norm();
  });
  return map;
}

// The norm is the integral of |u|^2 / sqrt(1 - z^2) over z and chi, in which T_0 counts twice.
double parity_dominance(const std::vector<Field>& fields, const Expansion& expansion) {
  double polar = 0;
  double axial = 0;
  for (const RadialSeries& series : expansion.series) {
    double& power = fields.at(series.field).parity == Parity::polar ? polar : axial;
    for (std::size_t n = 0; n < series.coefficients.size(); ++n) {
      power += (n == 0 ? 2 : 1) * std::norm(series.coefficients[n]);
    }
  }
  return std::sqrt(polar / axial);
}

/// The one family that differs from `name` in parity, and neither in its lowest l nor in being
/// computed by default. Empty if there is none, or more than one.
std::string partner_of(const Description& description, const std::vector<Field>& fields,
                       const std::string& name) {
  const auto own = std::ranges::find(description.families, name, &Family::name);
  const auto own_field = std::ranges::find(fields, name, &Field::family);
  if (own == description.families.end() || own_field == fields.end()) {
    return {};
  }
  std::vector<std::string> partners;
  for (const Family& family : description.families) {
    const auto field = std::ranges::find(fields, family.name, &Field::family);
    if (field != fields.end() && field->parity != own_field->parity &&
        family.lowest_l == own->lowest_l && family.by_default == own->by_default) {
      partners.push_back(family.name);
    }
  }
  return partners.size() == 1 ? partners.front() : "";
}

class Examiner {
 public:
  Examiner(const Theory& theory, const ModeSetting& setting, const ParameterValues& point,
           const ModeResult& mode)
      : theory_(theory),
        problem_(setting.problem),
        point_(point),
        mode_(mode),
        contour_(setting.contour),
        resolution_(setting.resolution),
        hole_(setting.hole(theory, point, hole_share * problem_.options.tolerance)) {
    // The paper gives every multipole the same degree.
    problem_.tapered = false;
  }

  [[nodiscard]] const std::vector<Field>& fields() const {
    return hole_.model->field_set().fields();
  }
  [[nodiscard]] Resolution resolution() const { return resolution_; }

  [[nodiscard]] ModeSystem system(Resolution resolution) const {
    return problem_.system(hole_, resolution, contour_, mode_.omega);
  }

  [[nodiscard]] std::optional<Splitting> splitting(const ModeLookup& lookup) const {
    ModeLabel other = problem_.label;
    other.family = partner_of(theory_.description(), fields(), other.family);
    if (other.family.empty()) {
      return std::nullopt;
    }
    const ModeResult partner =
        lookup ? lookup(other) : solve_mode(theory_, {other}, point_, problem_.options);
    if (partner.status == Status::failed) {
      throw std::runtime_error(
          fmt::format("the {} mode failed ({})", other.family, partner.message));
    }
    return Splitting{other.family, std::abs(partner.omega - mode_.omega),
                     partner.error + mode_.error};
  }

  /// The cold solves are not continued, so nothing but this keeps them to the mode.
  [[nodiscard]] bool found_the_mode(const SolveRecord& solve) const {
    return std::abs(solve.omegas.back() - mode_.omega) <= label_radius(hole_) + mode_.error;
  }

 private:
  const Theory& theory_;
  ModeProblem problem_;
  const ParameterValues& point_;
  const ModeResult& mode_;
  Contour contour_;
  Resolution resolution_;
  Hole hole_;
};

}  // namespace

Diagnostics diagnose(const Theory& theory, const ModeLabel& label, const ParameterValues& point,
                     const ModeResult& mode, const SolverOptions& options,
                     const DiagnosticsRequest& request, const ModeLookup& lookup) {
  Diagnostics result;
  const auto remark = [&](const std::string& text) {
    result.message += (result.message.empty() ? "" : "; ") + text;
  };
  const auto attempt = [&](const std::string& what, const auto& measure) {
    try {
      measure();
    } catch (...) {
      remark(fmt::format("no {}: {}", what, current_reason()));
    }
  };
  attempt("diagnostics", [&] {
    if (label.kind == ModeKind::bound) {
      throw std::invalid_argument("they are the paper's, which has no bound states");
    }
    const Examiner examiner(theory, {theory, label, point, options, mode}, point, mode);
    result.parity_dominance = parity_dominance(examiner.fields(), mode.expansion);
    attempt("splitting", [&] { result.splitting = examiner.splitting(lookup); });
    attempt("map", [&] {
      result.map = map_residual(examiner.system(examiner.resolution()), mode, request);
    });
    for (const Resolution resolution : ladder_resolutions(request, examiner.resolution())) {
      attempt(fmt::format("solve at degree {}", resolution.radial_degree), [&] {
        result.ladder.push_back(solve_from_cold(examiner.system(resolution), mode.omega, request));
      });
    }
    if (!result.ladder.empty() && !examiner.found_the_mode(result.ladder.back())) {
      remark("the finest cold solve ends far from this mode, so its figures are not the mode's");
    }
  });
  return result;
}

}  // namespace carillon
