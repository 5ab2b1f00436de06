#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "carillon/plan/naming.hpp"
#include "carillon/writers/result_sheets.hpp"
#include "writers/columns.hpp"

namespace carillon {
namespace {

/// A row's point of the grid and its root. A search that found none, but fell short or left a part
/// out, has one row without a root, so that CSV can tell it from a search that rightly found none.
struct Place {
  std::size_t point = 0;
  const SpectrumRoot* root = nullptr;
};

bool has_value(const SpectrumRoot& root) { return root.status != Status::failed; }

const char* stability(const SpectrumRoot& root) {
  if (root.unstable()) {
    return "unstable";
  }
  return root.omega.imag() < -root.im_error.value_or(root.error) ? "damped" : "undecided";
}

Row spectrum_row(const Plan& plan, const Place& place, const SpectrumResult& search) {
  const Description& description = plan.theory->description();
  const SpectrumRoot* root = place.root;
  std::optional<ComplexEstimate> omega;
  if (root != nullptr && has_value(*root)) {
    omega = {root->omega, root->error, root->im_error};
  }

  Row row{description.name, std::int64_t{plan.spectrum.value().m}};
  fill_parameters(row, description, plan.grid.at(place.point));
  fill_complex(row, omega);
  if (omega) {
    row.insert(row.end(), {stability(*root), std::int64_t{root->leading_l}, root->leading_family});
  } else {
    row.resize(row.size() + 3);
  }
  fill_units(row, plan, omega);
  fill_kind(row, omega ? std::optional(root->kind) : std::nullopt, omega);
  row.emplace_back(fmt::format("{}", fmt::join(search.left_out, "; ")));
  if (root == nullptr && search.status == Status::converged) {
    row.insert(row.end(), {"partial", search.message});
  } else {
    fill_outcome(row, root == nullptr ? search.status : root->status, search.message);
  }
  return row;
}

/// Says in words what a reader could miss in the rows; empty if there is nothing to say.
std::string note_on(const SpectrumResult& search, const std::string& point) {
  if (search.status == Status::converged && search.roots.empty()) {
    return search.left_out.empty()
               ? fmt::format("No mode lies in the rectangle at {}.", point)
               : fmt::format("Nothing was found in the part that was searched at {}.", point);
  }
  const auto growing = std::ranges::count_if(
      search.roots, [](const SpectrumRoot& root) { return has_value(root) && root.unstable(); });
  if (growing == 0) {
    return {};
  }
  return fmt::format("The black hole is unstable at {}: {} in time.", point,
                     growing == 1 ? "1 mode grows" : fmt::format("{} modes grow", growing));
}

/// What every point leaves out is said once.
void add_omissions(Sheet& sheet, const Plan& plan, std::span<const SpectrumResult> results) {
  for (std::size_t point = 0; point < results.size(); ++point) {
    for (const std::string& part : results[point].left_out) {
      const bool everywhere = std::ranges::all_of(results, [&](const SpectrumResult& other) {
        return std::ranges::count(other.left_out, part) > 0;
      });
      if (!everywhere) {
        sheet.notes.push_back(
            fmt::format("Left out at {}: {}.",
                        point_name(plan.theory->description(), plan.grid.at(point)), part));
      } else if (point == 0) {
        sheet.notes.push_back(fmt::format("Left out: {}.", part));
      }
    }
  }
}

}  // namespace

Sheet spectrum_sheet(const Plan& plan, std::span<const SpectrumResult> results) {
  const Description& description = plan.theory->description();
  const SpectrumRequest& request = plan.spectrum.value();
  Sheet sheet{.kind = "spectrum", .theory = description.name, .columns = {"theory", "m"}};
  sheet.conventions.push_back(
      {"m", fmt::format("{}, searched over Re omega from {} to {} and Im omega from {} to {}",
                        request.m, request.lowest.real(), request.highest.real(),
                        request.lowest.imag(), request.highest.imag())});
  declare_parameters(sheet, description);
  declare_frequency(sheet);
  declare(sheet, {"stability", "leading_l", "leading_family"});
  sheet.conventions.push_back(
      {"leading_l", "like leading_family, the largest part of the eigenfunction, not a label"});
  declare_units(sheet, plan);
  const auto any_root = [&](const auto& holds) {
    return std::ranges::any_of(results, [&](const SpectrumResult& search) {
      return std::ranges::any_of(search.roots, holds);
    });
  };
  declare_kind(
      sheet, any_root([](const SpectrumRoot& root) { return root.kind != ModeKind::quasinormal; }),
      any_root([](const SpectrumRoot& root) { return root.im_error.has_value(); }));
  declare_added(sheet, "left_out", false);
  declare_outcome(sheet);

  std::vector<Place> places;
  for (std::size_t point = 0; point < results.size(); ++point) {
    const SpectrumResult& search = results[point];
    for (const SpectrumRoot& root : search.roots) {
      places.push_back({point, &root});
    }
    if (search.roots.empty() && (search.status != Status::converged || !search.left_out.empty())) {
      places.push_back({point});
    }
    std::string note = note_on(search, point_name(description, plan.grid.at(point)));
    if (!note.empty()) {
      sheet.notes.push_back(std::move(note));
    }
  }
  add_omissions(sheet, plan, results);
  sheet.size = places.size();
  sheet.row = [&plan, results, places = std::move(places)](std::size_t i) {
    return spectrum_row(plan, places[i], results[places[i].point]);
  };
  return sheet;
}

}  // namespace carillon
