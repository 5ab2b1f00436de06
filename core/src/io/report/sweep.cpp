#include "report/sweep.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <map>
#include <set>

#include "carillon/plan/naming.hpp"

namespace carillon {
namespace {

constexpr std::size_t most_pages = 4;

std::string named_values(const Description& description, const std::vector<std::size_t>& which,
                         const ParameterValues& point) {
  std::vector<std::string> parts;
  for (const std::size_t k : which) {
    const Parameter& parameter = description.parameters[k];
    parts.push_back(parameter.name + " = " +
                    value_name(parameter, completed(description, point)[k]));
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

void add_curve(plot::Chart& chart, plot::Series& doubtful, const std::string& subject,
               const SweepLine& line,
               const std::function<std::optional<Sample>(std::size_t)>& sampler) {
  const char* separator = subject.empty() || line.name.empty() ? "" : ", ";
  plot::Series curve{.name = subject + separator + line.name};
  for (const std::size_t point : line.points) {
    const std::optional<Sample> sample = sampler(point);
    curve.points.push_back(sample ? sample->point : plot::Point{NAN, NAN});
    if (sample && !sample->converged) {
      doubtful.points.push_back(sample->point);
    }
  }
  chart.series.push_back(std::move(curve));
}

}  // namespace

Sweep find_sweep(const Plan& plan) {
  const Description& description = plan.theory->description();
  Sweep sweep;
  std::vector<std::size_t> varying;
  std::vector<std::size_t> constant;
  std::size_t most_values = 1;
  for (std::size_t k = 0; k < description.parameters.size(); ++k) {
    std::set<double> values;
    for (const ParameterValues& point : plan.grid) {
      values.insert(completed(description, point)[k]);
    }
    (values.size() > 1 ? varying : constant).push_back(k);
    if (description.parameters[k].type == ParameterType::real && values.size() > most_values) {
      most_values = values.size();
      sweep.parameter = k;
    }
  }
  std::erase(varying, sweep.parameter);
  if (!constant.empty() && !plan.grid.empty()) {
    sweep.fixed = fmt::format("At {}.", named_values(description, constant, plan.grid.front()));
  }

  std::map<std::string, std::size_t> line_of;
  for (std::size_t point = 0; point < plan.grid.size(); ++point) {
    const std::string name = named_values(description, varying, plan.grid[point]);
    const auto [entry, is_new] = line_of.emplace(name, sweep.lines.size());
    if (is_new) {
      sweep.lines.push_back({name, {}});
    }
    sweep.lines[entry->second].points.push_back(point);
  }
  if (const std::optional<std::size_t> swept = sweep.parameter) {
    for (SweepLine& line : sweep.lines) {
      std::ranges::sort(line.points, {}, [&](std::size_t i) { return plan.grid[i][*swept]; });
    }
  }
  return sweep;
}

std::vector<plot::Figure> sweep_figures(const plot::Figure& frame, const Sweep& sweep,
                                        const std::vector<std::string>& subjects,
                                        const Sampler& sampler) {
  const std::size_t curves = subjects.size() * sweep.lines.size();
  std::vector<plot::Figure> figures;
  for (std::size_t first = 0; first < curves && figures.size() < most_pages;
       first += plot::distinct_series) {
    const std::size_t end = std::min(curves, first + plot::distinct_series);
    plot::Figure& figure = figures.emplace_back(frame);
    figure.name += first == 0 ? "" : fmt::format("-{}", figures.size());
    figure.caption += " " + sweep.fixed;
    if (curves > plot::distinct_series) {
      figure.caption += fmt::format(" Curves {} to {} of {}.", first + 1, end, curves);
    }
    auto& chart = std::get<plot::Chart>(figure.content);
    plot::Series doubtful{.name = "not converged", .mark = plot::Mark::warning};
    for (std::size_t curve = first; curve < end; ++curve) {
      const std::size_t subject = curve / sweep.lines.size();
      add_curve(chart, doubtful, subjects[subject], sweep.lines[curve % sweep.lines.size()],
                [&](std::size_t point) { return sampler(subject, point); });
    }
    chart.series.push_back(std::move(doubtful));
  }
  return figures;
}

void append(std::vector<plot::Figure>& figures, std::vector<plot::Figure> more) {
  std::ranges::move(more, std::back_inserter(figures));
}

}  // namespace carillon
