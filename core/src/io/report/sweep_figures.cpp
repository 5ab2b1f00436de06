#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "report/mode_figures.hpp"
#include "report/sweep.hpp"

namespace carillon {
namespace {

/// The largest error of a converged row; an inaccurate one is marked instead.
double noise_of(std::span<const ModeResult> rows,
                const std::function<double(const ModeResult&)>& error) {
  double noise = 0;
  for (const ModeResult& row : rows) {
    noise = std::max(noise, row.status == Status::converged ? error(row) : 0);
  }
  return noise;
}

/// Charts of a run's rows, one curve for each mode on each line of the sweep.
class RowCharts {
 public:
  RowCharts(const Plan& plan, std::span<const ModeResult> rows)
      : plan_(&plan), rows_(rows), sweep_(find_sweep(plan)) {
    for (const ModeRequest& mode : plan.modes) {
      modes_.push_back(short_name(mode.label));
    }
  }

  void add(plot::Figure frame, const std::function<plot::Point(std::size_t row)>& place) {
    frame.caption += " Modes are (l, m, n).";
    append(figures_, sweep_figures(frame, sweep_, modes_, [&](std::size_t mode, std::size_t point) {
             const std::size_t row = mode * plan_->grid.size() + point;
             const Status status = rows_[row].status;
             return status == Status::failed
                        ? std::nullopt
                        : std::optional(Sample{place(row), status == Status::converged});
           }));
  }

  /// Against the swept parameter, if there is one, with a level line if `guide` has a name.
  void add_swept(plot::Figure frame, const plot::Axis& y,
                 const std::function<double(std::size_t row)>& value,
                 const std::pair<std::string, double>& guide = {}) {
    if (!sweep_.parameter) {
      return;
    }
    const std::size_t swept = *sweep_.parameter;
    plot::Chart chart;
    chart.y = y;
    chart.x.label = plan_->theory->description().parameters[swept].name;
    if (!guide.first.empty()) {
      const std::vector<std::size_t>& points = sweep_.lines.front().points;
      chart.series.push_back({guide.first,
                              {{plan_->grid[points.front()][swept], guide.second},
                               {plan_->grid[points.back()][swept], guide.second}},
                              plot::Mark::guide});
    }
    frame.content = chart;
    add(std::move(frame), [&](std::size_t row) {
      return plot::Point{plan_->grid[row % plan_->grid.size()][swept], value(row)};
    });
  }

  [[nodiscard]] Figures figures() && { return std::move(figures_); }

 private:
  const Plan* plan_;
  std::span<const ModeResult> rows_;
  Sweep sweep_;
  std::vector<std::string> modes_;
  Figures figures_;
};

}  // namespace

Figures frequency_figures(const Plan& plan, std::span<const ModeResult> rows) {
  RowCharts charts(plan, rows);
  const double noise = noise_of(rows, &ModeResult::error);
  const auto axis = [](const char* label, double error) {
    return plot::Axis{.label = label, .noise = error};
  };
  charts.add({"tracks", "The complex plane", "Straight lines join the computed points.",
              plot::Chart{axis("Re Mω", noise), axis("Im Mω", noise)}},
             [&](std::size_t row) {
               return plot::Point{rows[row].omega.real(), rows[row].omega.imag()};
             });
  charts.add_swept({"frequency", "Frequency", "The real part of Mω."}, axis("Re Mω", noise),
                   [&](std::size_t row) { return rows[row].omega.real(); });
  charts.add_swept({"damping", "Damping rate", "It is negative for a mode that grows."},
                   axis("−Im Mω", noise), [&](std::size_t row) { return -rows[row].omega.imag(); });
  if (plan.shift) {
    const std::string& name = plan.theory->description().parameters[plan.shift->parameter].name;
    const std::string caption = fmt::format("At leading order in {}.", name);
    const auto shift = [&](std::size_t row) {
      return rows[row].shift.value_or(Shift{{NAN, NAN}}).value;
    };
    const double shift_noise =
        noise_of(rows, [](const ModeResult& row) { return row.shift.value_or(Shift{}).error; });
    charts.add_swept({"shift-real", "Shift of the real part", caption},
                     axis("Re d(Mω)/dζ", shift_noise),
                     [&](std::size_t row) { return shift(row).real(); });
    charts.add_swept({"shift-imaginary", "Shift of the imaginary part", caption},
                     axis("Im d(Mω)/dζ", shift_noise),
                     [&](std::size_t row) { return shift(row).imag(); });
  }
  return std::move(charts).figures();
}

Figures error_figures(const Plan& plan, std::span<const ModeResult> rows) {
  RowCharts charts(plan, rows);
  charts.add_swept({"error", "Error", "The solver's own estimate."}, {"error of Mω", true},
                   [&](std::size_t row) { return rows[row].error; },
                   {"tolerance", plan.solver.tolerance});
  return std::move(charts).figures();
}

Figures diagnostic_sweep_figures(const Plan& plan, std::span<const ModeResult> rows,
                                 std::span<const DiagnosticsSummary> summaries) {
  RowCharts charts(plan, rows);
  charts.add_swept({"residual-ratio", "Residual ratio",
                    "The last residual of Newton's method over that of its cold start."},
                   {"residual ratio", true},
                   [&](std::size_t row) { return summaries[row].residual_ratio.value_or(NAN); });
  charts.add_swept({"splitting", "Splitting",
                    "The distance to the like mode of the other parity, where it is more than "
                    "the sum of their errors."},
                   {"|Mω − Mω′|", true}, [&](std::size_t row) {
                     const Splitting found = summaries[row].splitting.value_or(Splitting{});
                     return found.value > found.error ? found.value : NAN;
                   });
  charts.add_swept({"parity-dominance", "Parity dominance",
                    "The size of the polar fields over that of the axial ones."},
                   {"parity dominance", true},
                   [&](std::size_t row) { return summaries[row].parity_dominance.value_or(NAN); });
  return std::move(charts).figures();
}

}  // namespace carillon
