#include "sweep/line.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <optional>
#include <set>
#include <utility>

#include "background/instability.hpp"
#include "sweep/blend.hpp"

namespace carillon {
namespace {

/// The fewest with which every gap can be tested at two degrees.
constexpr int first_nodes = 7;
/// A line that needs more is not smooth, and its nodes would fill the memory.
constexpr std::size_t most_solved = 400;
/// A new node helps the gaps on either side as well, though not if they miss by this factor.
constexpr double hopeless_miss = 30;
/// A row is no better than its nodes, but may be only this much worse than the two beside it.
constexpr double most_growth_at_floor = 4;

/// What a row that was not solved has in place of its solves.
SolveRecord record_without_steps(const SolveRecord& model, Complex omega) {
  return {.resolution = model.resolution,
          .unknowns = model.unknowns,
          .rows = model.rows,
          .omegas = {omega},
          .residuals = {std::numeric_limits<double>::quiet_NaN()}};
}

}  // namespace

Line::Line(std::vector<double> x, const LineOptions& options)
    : x_(std::move(x)), options_(options), open_(x_.size(), true) {
  for (const double at : x_) {
    angles_.push_back(std::acos(1 - 2 * ((at - x_.front()) / (x_.back() - x_.front()))));
  }
}

void Line::add(std::size_t row, const ModeResult& solved) {
  open_[row] = false;
  if (!given_up_) {
    ModeResult& kept = solved_[row] = solved;
    if (!options_.details) {
      kept.expansion = Expansion();
    }
  }
}

std::vector<std::size_t> Line::review(const Fill& fill) {
  if (!std::exchange(started_, true)) {
    return first_rows();
  }
  std::vector<Gap> gaps;
  for (auto node = solved_.begin(); node != solved_.end() && node->first + 1 < x_.size(); ++node) {
    Gap gap{node->first, std::next(node)->first};
    if (open_[gap.left + 1] && !try_to_fill(gap, fill)) {
      gaps.push_back(gap);
    }
  }
  given_up_ = given_up_ || solved_.size() + gaps.size() > most_solved;
  if (given_up_ || gaps.empty()) {
    solved_.clear();
    return open_rows();
  }
  return middles_of(std::move(gaps));
}

std::vector<std::size_t> Line::first_rows() const {
  const std::size_t last = x_.size() - 1;
  std::set<std::size_t> rows{0, last};
  for (int k = 1; k + 1 < first_nodes; ++k) {
    rows.insert(row_near(std::numbers::pi * k / (first_nodes - 1), 0, last));
  }
  return {rows.begin(), rows.end()};
}

std::vector<std::size_t> Line::open_rows() const {
  std::vector<std::size_t> rows;
  for (std::size_t row = 0; row < open_.size(); ++row) {
    if (open_[row]) {
      rows.push_back(row);
    }
  }
  return rows;
}

// The widest gaps come first, which keeps the nodes even.
std::vector<std::size_t> Line::middles_of(std::vector<Gap> gaps) const {
  std::ranges::stable_sort(gaps, {},
                           [&](const Gap& gap) { return angles_[gap.left] - angles_[gap.right]; });
  std::set<std::size_t> beside_a_new_node;
  std::vector<std::size_t> rows;
  for (const auto& [left, right, urgent] : gaps) {
    if (urgent || !(beside_a_new_node.contains(left) || beside_a_new_node.contains(right))) {
      rows.push_back(row_near((angles_[left] + angles_[right]) / 2, left, right));
      beside_a_new_node.insert({left, right});
    }
  }
  std::ranges::sort(rows);
  return rows;
}

std::size_t Line::row_near(double angle, std::size_t left, std::size_t right) const {
  const auto above = static_cast<std::size_t>(
      std::lower_bound(&angles_[left + 1], &angles_[right - 1], angle) - angles_.data());
  const bool below_is_nearer =
      above > left + 1 && angle - angles_[above - 1] < angles_[above] - angle;
  return below_is_nearer ? above - 1 : above;
}

bool Line::try_to_fill(Gap& gap, const Fill& fill) {
  const auto has_value = [](const auto& node) { return node->second.status != Status::failed; };
  auto first = solved_.find(gap.left);
  if (!has_value(first) || !has_value(std::next(first))) {
    return false;
  }
  std::size_t before = 0;
  for (;
       before < Interpolant::most_nodes && first != solved_.begin() && has_value(std::prev(first));
       ++before) {
    --first;
  }
  std::vector<Node> nodes;
  std::vector<const Expansion*> expansions;
  for (auto node = first;
       node != solved_.end() && has_value(node) && nodes.size() < before + Interpolant::most_nodes;
       ++node) {
    nodes.push_back({x_[node->first], node->second.omega, node->second.error});
    expansions.push_back(&node->second.expansion);
  }

  const std::optional<Interpolant> curve = Interpolant::after(nodes, before);
  if (!curve) {
    return false;
  }
  if (!is_good_enough(gap, *curve)) {
    gap.urgent = curve->own_error() > hopeless_miss * options_.goal;
    return false;
  }
  fill_gap(gap, *curve, std::span(expansions).subspan(curve->first(), curve->count()), fill);
  return true;
}

// Where the nodes' own errors are the larger part, more nodes would not help. The gap is then
// filled too, unless its rows would be inaccurate and might converge if they were solved.
bool Line::is_good_enough(const Gap& gap, const Interpolant& curve) const {
  double worst = 0;
  for (std::size_t row = gap.left + 1; row < gap.right; ++row) {
    const double error = curve.at(x_[row]).error;
    if (!std::isfinite(error)) {
      return false;
    }
    worst = std::max(worst, error);
  }
  const auto [least, most] = std::minmax(solved_.at(gap.left).error, solved_.at(gap.right).error);
  const bool is_at_floor = curve.own_error() <= most && worst <= most_growth_at_floor * most;
  return worst <= options_.goal ||
         (is_at_floor && (worst <= options_.tolerance || least > options_.tolerance));
}

// The far end is the model, since a contour that suits it keeps clear of more.
void Line::fill_gap(const Gap& gap, const Interpolant& curve,
                    std::span<const Expansion* const> expansions, const Fill& fill) {
  const ModeResult& model = solved_.at(gap.right);
  const std::string warning = instability_between(solved_.at(gap.left).message, model.message);
  std::optional<Blend> blend;
  if (options_.details) {
    blend.emplace(model.expansion, expansions, options_.l);
  }
  for (std::size_t row = gap.left + 1; row < gap.right; ++row) {
    const Node found = curve.at(x_[row]);
    ModeResult result{.status = Status::converged,
                      .omega = found.value,
                      .error = found.error,
                      .expansion = blend ? blend->at(curve.weights_at(x_[row])) : Expansion(),
                      .solves = {record_without_steps(model.solves.back(), found.value)},
                      .contour = model.contour,
                      .interpolated = true};
    if (result.error > options_.tolerance) {
      result.status = Status::inaccurate;
      result.message = fmt::format(
          "the error {:.1e} is above the tolerance {:.1e}, as are those of the solved rows on "
          "either side",
          result.error, options_.tolerance);
    }
    result.message += (result.message.empty() || warning.empty() ? "" : "; ") + warning;
    open_[row] = false;
    fill(row, std::move(result));
  }
}

}  // namespace carillon
