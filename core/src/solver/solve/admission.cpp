#include "solve/admission.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <new>
#include <stdexcept>

#include "algebra/blas_threads.hpp"
#include "carillon/plan/naming.hpp"
#include "continuation/path.hpp"
#include "shift/effective.hpp"
#include "solve/refusals.hpp"
#include "solve/walk.hpp"

namespace carillon {
namespace {

/// Keeps the first of several refusals, under the key that the input file has for it.
class FirstRefusal {
 public:
  void add(std::string_view key, const std::string& refusal) {
    if (text_.empty() && !refusal.empty()) {
      text_ = key.empty() ? refusal : fmt::format("{}: {}", key, refusal);
    }
  }

  void add_bounded(std::string_view key, std::optional<int> value, int lowest, int highest) {
    if (value) {
      add(key, bounds_refusal(*value, fmt::format("{}", *value), lowest, highest));
    }
  }

  void add_real(std::string_view key, std::optional<double> value,
                std::string (*rule)(double, std::string_view)) {
    if (value) {
      add(key, rule(*value, fmt::format("{}", *value)));
    }
  }

  [[nodiscard]] bool found() const { return !text_.empty(); }
  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  std::string text_;
};

/// `label` is the one with the most unknowns, and has been accepted.
std::string options_refusal(const Theory& theory, const ParameterValues& point,
                            const ModeLabel& label, const SolverOptions& options) {
  FirstRefusal first;
  first.add_real("tolerance", options.tolerance, tolerance_refusal);
  first.add_real("radial_scale", options.radial_scale, positive_refusal);
  first.add_real("effort", options.effort, positive_refusal);
  first.add_real("contour_angle", options.contour_angle, angle_refusal);
  const auto add_powers = [&](std::string_view key, const std::vector<int>& powers) {
    for (const int power : powers) {
      first.add_bounded(key, power, -limits::extra_power, limits::extra_power);
    }
    first.add(key, power_count_refusal(theory, point, powers.size()));
  };
  add_powers("extra_horizon_powers", options.extra_horizon_powers);
  add_powers("extra_infinity_powers", options.extra_infinity_powers);
  first.add_bounded("radial_degree", options.radial_degree, limits::lowest_radial_degree,
                    limits::radial_degree);
  first.add_bounded("angular_width", options.angular_width, 0, limits::angular_width);
  if (!first.found()) {
    first.add("radial_degree", size_refusal(theory, point, {&label, 1}, options));
  }
  return first.text();
}

std::string mode_refusal(const Theory& theory, const ModeRequest& mode,
                         const ParameterValues& point, const SolverOptions& options,
                         const std::optional<ShiftRequest>& shift) {
  const Description& description = theory.description();
  const ModeLabel& label = mode.label;
  const auto family = std::ranges::find(description.families, label.family, &Family::name);
  if (family == description.families.end()) {
    return name_refusal(label.family, family_names(description), "family", "families");
  }
  if (std::string refusal = l_refusal(description, *family, label.l); !refusal.empty()) {
    return refusal;
  }
  FirstRefusal first;
  first.add("", m_refusal(label.l, label.m));
  first.add("", n_refusal(label.n));
  if (mode.guess) {
    first.add("guess", guess_refusal(*mode.guess, label.kind));
  }
  if (shift) {
    first.add("", shift_refusal(description, shift->parameter));
    first.add("", shifted_kind_refusal(label.kind));
    first.add_real("shift.tolerance", shift->tolerance, tolerance_refusal);
  }
  return first.found() ? first.text() : options_refusal(theory, point, label, options);
}

std::string spectrum_refusal(const Theory& theory, const SpectrumRequest& request,
                             const ParameterValues& point, const SolverOptions& options) {
  const Description& description = theory.description();
  FirstRefusal first;
  first.add("", point_refusal(theory, point));
  if (!first.found() && effective_step(theory, point)) {
    return "this theory holds only to first order in its couplings, and at a finite one its "
           "equations have roots that are not physical; `carillon run` gives each mode to that "
           "order";
  }
  first.add_bounded("m", request.m, -limits::l, limits::l);
  first.add("re_omega", interval_refusal(request.lowest.real(), request.highest.real()));
  first.add("im_omega", interval_refusal(request.lowest.imag(), request.highest.imag()));
  for (const std::string& family : request.families) {
    first.add("", name_refusal(family, family_names(description), "family", "families"));
  }
  if (!first.found()) {
    first.add_bounded("highest_l", request.highest_l, least_highest_l(description, request),
                      limits::l);
  }
  if (first.found()) {
    return first.text();
  }
  const ModeLabel widest{request.highest_l.value_or(std::abs(request.m)), request.m, 0, {}};
  return options_refusal(theory, point, widest, options);
}

/// `request_refusal` is asked once, at the first point that the theory takes.
template <class Result>
Track admit(const Theory& theory, const Track& track,
            const std::function<std::string(const ParameterValues&)>& request_refusal,
            const std::function<void(std::size_t, Result)>& sink) {
  if (track.indices.size() != track.points.size()) {
    throw std::invalid_argument("a track needs one index for each of its points");
  }
  const Description& description = theory.description();
  std::optional<std::string> of_request;
  Track admitted;
  for (std::size_t k = 0; k < track.points.size(); ++k) {
    const ParameterValues point = completed(description, track.points[k]);
    std::string refusal = point_refusal(theory, point);
    if (refusal.empty()) {
      if (!of_request) {
        of_request = request_refusal(point);
      }
      refusal = *of_request;
    }
    // One continuation would give this point the other's couplings.
    if (refusal.empty() && !admitted.points.empty() &&
        at_rest(description, point) != at_rest(description, admitted.points.front())) {
      refusal =
          "the points of a track may differ in the first real parameter only; cut the grid with "
          "split_into_tracks";
    }
    if (refusal.empty()) {
      admitted.indices.push_back(track.indices[k]);
      admitted.points.push_back(point);
    } else {
      Result failed;
      failed.message = std::move(refusal);
      sink(track.indices[k], std::move(failed));
    }
  }
  return admitted;
}

template <class Result>
std::function<void(std::size_t, Result)> cautioning(
    const Theory& theory, const Track& track,
    const std::function<void(std::size_t, Result)>& sink) {
  std::map<std::size_t, std::size_t> positions;
  for (std::size_t k = 0; k < track.indices.size(); ++k) {
    positions.emplace(track.indices[k], k);
  }
  return [&, positions = std::move(positions)](std::size_t index, Result result) {
    add_caution(result.message, theory, track.points[positions.at(index)]);
    sink(index, std::move(result));
  };
}

std::string caution_at(const Theory& theory, const ParameterValues& point) {
  try {
    return theory.caution(point);
  } catch (const std::exception& error) {
    return fmt::format("the plugin failed to say whether this point is trustworthy ({})",
                       error.what());
  } catch (...) {
    return "the plugin failed to say whether this point is trustworthy";
  }
}

}  // namespace

std::string point_refusal(const Theory& theory, const ParameterValues& point) {
  const Description& description = theory.description();
  if (point.size() != description.parameters.size()) {
    std::vector<std::string> names;
    names.reserve(description.parameters.size());
    for (const Parameter& parameter : description.parameters) {
      names.push_back(parameter.name);
    }
    return fmt::format("there are {} values; give one for each of the {} parameters of {}: {}",
                       point.size(), names.size(), description.name, fmt::join(names, ", "));
  }
  FirstRefusal first;
  for (std::size_t k = 0; k < point.size(); ++k) {
    const Parameter& parameter = description.parameters[k];
    first.add(parameter.name, range_refusal(parameter, point[k], fmt::format("{}", point[k])));
  }
  return first.found() ? first.text() : objection_refusal(theory, point);
}

Track admitted_points(const Theory& theory, const ModeRequest& mode, const Track& track,
                      const SolverOptions& options, const std::optional<ShiftRequest>& shift,
                      const ModeSink& sink) {
  const auto refusal = [&](const ParameterValues& point) {
    return mode_refusal(theory, mode, point, options, shift);
  };
  return admit<ModeResult>(theory, track, refusal, sink);
}

Track admitted_points(const Theory& theory, const Track& track, const SolverOptions& options,
                      const BackgroundSink& sink) {
  const auto refusal = [&](const ParameterValues& /*point*/) {
    FirstRefusal first;
    first.add_real("tolerance", options.tolerance, tolerance_refusal);
    return first.text();
  };
  return admit<BackgroundResult>(theory, track, refusal, sink);
}

ModeSink with_cautions(const Theory& theory, const Track& track, const ModeSink& sink) {
  return cautioning<ModeResult>(theory, track, sink);
}

BackgroundSink with_cautions(const Theory& theory, const Track& track, const BackgroundSink& sink) {
  return cautioning<BackgroundResult>(theory, track, sink);
}

SpectrumResult admitted_search(
    const Theory& theory, const SpectrumRequest& request, const ParameterValues& point,
    const SolverOptions& options,
    const std::function<SpectrumResult(const SpectrumRequest&)>& search) {
  SpectrumResult result;
  result.message = spectrum_refusal(theory, request, point, options);
  if (!result.message.empty()) {
    return result;
  }
  const Complex a = request.lowest;
  const Complex b = request.highest;
  SpectrumRequest ordered = request;
  ordered.lowest = {std::min(a.real(), b.real()), std::min(a.imag(), b.imag())};
  ordered.highest = {std::max(a.real(), b.real()), std::max(a.imag(), b.imag())};
  try {
    const SingleThreadedBlas blas;
    result = search(ordered);
  } catch (...) {
    result.message = current_reason();
  }
  add_caution(result.message, theory, point);
  return result;
}

void add_caution(std::string& message, const Theory& theory, const ParameterValues& point) {
  const std::string caution = caution_at(theory, point);
  if (message.find(caution) == std::string::npos) {
    message += (message.empty() ? "" : "; ") + caution;
  }
}

bool is_for_memory(const std::string& message) {
  try {
    throw std::bad_alloc();
  } catch (const std::bad_alloc&) {
    return message.find(current_reason()) != std::string::npos;
  }
}

}  // namespace carillon
