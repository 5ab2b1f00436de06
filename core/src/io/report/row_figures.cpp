#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "carillon/plan/naming.hpp"
#include "report/meridian.hpp"
#include "report/mode_figures.hpp"

namespace carillon {
namespace {

const ModeLabel& label_of(const Plan& plan, const RowStudy& row) {
  return plan.modes.at(row.index / plan.grid.size()).label;
}

std::string row_name(const Plan& plan, const RowStudy& row) {
  return fmt::format(
      "{}, {}{}", short_name(label_of(plan, row)),
      point_name(plan.theory->description(), plan.grid[row.index % plan.grid.size()]),
      row.mode.status == Status::converged ? "" : " (not converged)");
}

/// A figure of one row, filed under the row's number.
plot::Figure row_figure(const Plan& plan, const RowStudy& row, plot::Figure figure) {
  figure.name += fmt::format("-row{}", row.index);
  figure.title += " of " + row_name(plan, row);
  return figure;
}

plot::Chart newton_chart(const std::vector<SolveRecord>& ladder) {
  plot::Chart chart{.x = {.label = "Newton step", .counts = true}, .y = {"residual", true}};
  const std::size_t stride = 1 + (ladder.size() - 1) / 6;
  for (std::size_t k = (ladder.size() - 1) % stride; k < ladder.size(); k += stride) {
    const Resolution& resolution = ladder[k].resolution;
    plot::Series& series = chart.series.emplace_back(plot::Series{
        fmt::format("degree {}, width {}", resolution.radial_degree, resolution.angular_width)});
    for (const double residual : ladder[k].residuals) {
      series.points.push_back({static_cast<double>(series.points.size()), residual});
    }
  }
  return chart;
}

plot::Chart ladder_chart(const std::vector<SolveRecord>& ladder, Complex omega) {
  plot::Series distance{"distance from the row's value"};
  plot::Series change{"change to the next resolution"};
  for (std::size_t k = 0; k < ladder.size(); ++k) {
    const auto degree = static_cast<double>(ladder[k].resolution.radial_degree);
    const Complex here = ladder[k].omegas.back();
    distance.points.push_back({degree, std::abs(here - omega)});
    if (k + 1 < ladder.size()) {
      change.points.push_back({degree, std::abs(ladder[k + 1].omegas.back() - here)});
    }
  }
  return {{.label = "Chebyshev degree", .counts = true}, {"|Δ Mω|", true}, {distance, change}};
}

plot::Image map_image(const ResidualMap& map, Complex omega) {
  plot::Image image{.x_label = "Re Mω",
                    .y_label = "Im Mω",
                    .colour_label = "residual",
                    .x = {map.re_omega.front(), map.re_omega.back()},
                    .y = {map.im_omega.front(), map.im_omega.back()},
                    .columns = map.re_omega.size(),
                    .values = map.residuals,
                    .shading = plot::Shading::logarithmic,
                    .cross = plot::Point{omega.real(), omega.imag()}};
  // The root itself lies many decades below its neighbours, and would leave them all one colour.
  const double floor = 1e-3 * std::ranges::max(map.residuals);
  for (double& value : image.values) {
    value = std::max(value, floor);
  }
  return image;
}

/// The largest size at each radius, away from the axis, where coordinate components may diverge.
std::vector<double> envelope(const Reconstruction& sample, const SampledField& field) {
  std::vector<double> sizes(sample.r.size());
  for (std::size_t k = 0; k < field.values.size(); ++k) {
    if (std::abs(sample.chi[k % sample.chi.size()]) < 0.98) {
      double& size = sizes[k / sample.chi.size()];
      size = std::max(size, std::abs(field.values[k]));
    }
  }
  return sizes;
}

/// Otherwise the picture would be of noise, scaled up to look like a wave.
bool rises_above_error(const std::vector<double>& sizes, const SampledField& field) {
  std::size_t clear = 0;
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    clear += sizes[i] > 20 * field.errors[i] ? 1 : 0;
  }
  return 10 * clear >= 8 * sizes.size();
}

}  // namespace

Figures decay_figures(const Plan& plan, std::span<const RowStudy> featured) {
  plot::Chart radial{{.label = "Chebyshev degree", .counts = true}, {"largest coefficient", true}};
  plot::Chart angular{{.label = "multipole l", .counts = true}, {"largest coefficient", true}};
  for (const RowStudy& row : featured) {
    const CoefficientDecay decay = coefficient_decay(row.mode.expansion);
    auto& by_degree = radial.series.emplace_back(plot::Series{row_name(plan, row)}).points;
    for (const double size : decay.by_degree) {
      by_degree.push_back({static_cast<double>(by_degree.size()), size});
    }
    auto& by_multipole = angular.series.emplace_back(plot::Series{row_name(plan, row)}).points;
    for (std::size_t k = 0; k < decay.multipoles.size(); ++k) {
      by_multipole.push_back({static_cast<double>(decay.multipoles[k]), decay.by_multipole[k]});
    }
  }
  const std::string caption = "Relative to the largest of all. A resolved mode falls steadily.";
  return {{"decay-radial", "Decay of the coefficients with degree", caption, radial},
          {"decay-angular", "Decay of the coefficients with multipole", caption, angular}};
}

Figures diagnostic_row_figures(const Plan& plan, const RowStudy& row) {
  Figures figures;
  const auto add = [&](plot::Figure figure) {
    figures.push_back(row_figure(plan, row, std::move(figure)));
  };
  if (row.diagnostics && !row.diagnostics->ladder.empty()) {
    add({"newton", "Newton's method", "From a cold start, at each resolution.",
         newton_chart(row.diagnostics->ladder)});
    add({"resolution", "Change with resolution", "The number of multipoles grows with the degree.",
         ladder_chart(row.diagnostics->ladder, row.mode.omega)});
  }
  if (row.diagnostics && row.diagnostics->map.re_omega.size() > 1) {
    add({"residual-map", "Map of the residual",
         "The coefficients are held at those of the mode, which the cross marks. The colours end "
         "three decades below the largest value.",
         std::vector{map_image(row.diagnostics->map, row.mode.omega)}});
  }
  return figures;
}

Figures field_figures(const Plan& plan, const RowStudy& row) {
  if (!row.picture) {
    return {};
  }
  const Reconstruction& sample = row.picture->sample;
  const bool has_observables = std::ranges::any_of(sample.fields, &SampledField::observable);
  const double far_side = label_of(plan, row).m % 2 == 0 ? 1 : -1;
  std::vector<plot::Image> images;
  plot::Chart profiles{{"height above the horizon / M", true},
                       {"largest modulus over latitude", true}};
  for (const SampledField& field : sample.fields) {
    const std::vector<double> sizes = envelope(sample, field);
    if (field.observable != has_observables || !rises_above_error(sizes, field)) {
      continue;
    }
    std::vector<double> shape(field.values.size());
    for (std::size_t k = 0; k < shape.size(); ++k) {
      shape[k] = std::clamp(field.values[k].real() / sizes[k / sample.chi.size()], -1.0, 1.0);
    }
    plot::Image& image = images.emplace_back(
        meridian_image(shape, row.picture->horizon_radius, picture_extent(row.mode), far_side));
    image.title = field.name;
    image.colour_label = "real part / envelope";
    image.shading = plot::Shading::diverging;

    plot::Series profile{.name = field.name, .mark = plot::Mark::line};
    for (std::size_t i = 0; i < sizes.size(); ++i) {
      profile.points.push_back({sample.r[i] - row.picture->horizon_radius, sizes[i]});
    }
    if (profiles.series.size() < plot::distinct_series) {
      profiles.series.push_back(std::move(profile));
    }
  }
  return {row_figure(plan, row,
                     {"fields", "Fields",
                      "At t = 0, in the plane of φ = 0 (right) and φ = π (left). A mode grows "
                      "without bound at both ends, so each radius is divided by its envelope. "
                      "Fields that do not rise above their error are left out.",
                      images}),
          row_figure(plan, row,
                     {"envelopes", "Envelopes",
                      fmt::format("By which the pictures are divided. The relative error of the "
                                  "reconstruction is about {:.0e}.",
                                  row.picture->error),
                      profiles})};
}

double picture_extent(const ModeResult& mode) {
  return std::clamp(12 / std::abs(mode.omega), 6.0, 40.0);
}

}  // namespace carillon
