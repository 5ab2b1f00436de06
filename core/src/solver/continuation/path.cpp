#include "continuation/path.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "carillon/solve/solve.hpp"

namespace carillon {

ParameterValues Leg::at(double t) const {
  ParameterValues values = start;
  for (std::size_t k = 0; k < values.size(); ++k) {
    values[k] += t * direction[k];
  }
  return values;
}

double Leg::speed() const {
  if (solve) {
    return length;
  }
  return std::abs(std::ranges::max(direction, {}, [](double change) { return std::abs(change); }));
}

std::string Leg::describe(double t) const {
  std::string text;
  const ParameterValues values = at(t);
  for (std::size_t k = 0; k < values.size(); ++k) {
    if (direction[k] != 0) {
      text += fmt::format("{}{} = {:.6g}", text.empty() ? "" : ", ",
                          description->parameters[k].name, values[k]);
    }
  }
  return text;
}

std::optional<std::size_t> rotation_parameter(const Description& description) {
  const auto found =
      std::ranges::find(description.parameters, ParameterType::real, &Parameter::type);
  if (found == description.parameters.end()) {
    return std::nullopt;
  }
  return found - description.parameters.begin();
}

ParameterValues origin_of(const Description& description, ParameterValues point) {
  for (std::size_t k = 0; k < description.parameters.size(); ++k) {
    if (description.parameters[k].type == ParameterType::real) {
      point.at(k) = description.parameters[k].origin;
    }
  }
  return point;
}

ParameterValues at_rest(const Description& description, ParameterValues point) {
  if (const auto rotation = rotation_parameter(description)) {
    point.at(*rotation) = description.parameters[*rotation].origin;
  }
  return point;
}

double rotation_of(const Description& description, const ParameterValues& point) {
  const auto rotation = rotation_parameter(description);
  return rotation ? point.at(*rotation) - description.parameters[*rotation].origin : 0;
}

std::optional<Leg> coupling_leg(const Theory& theory, const ParameterValues& point) {
  const Description& description = theory.description();
  const ParameterValues end = at_rest(description, point);
  Leg leg{&description, nullptr, origin_of(description, point), end};
  if (leg.start == end) {
    return std::nullopt;
  }
  for (std::size_t k = 0; k < end.size(); ++k) {
    leg.direction[k] -= leg.start[k];
  }
  leg.model = theory.model(end);
  return leg;
}

std::optional<Leg> rotation_leg(const Theory& theory, const ParameterValues& point) {
  const Description& description = theory.description();
  const auto rotation = rotation_parameter(description);
  if (!rotation || rotation_of(description, point) == 0) {
    return std::nullopt;
  }
  Leg leg{&description, theory.model(point), at_rest(description, point),
          ParameterValues(point.size())};
  leg.direction[*rotation] = std::copysign(1.0, rotation_of(description, point));
  return leg;
}

std::vector<Track> split_into_tracks(const Description& description,
                                     const std::vector<ParameterValues>& grid) {
  std::vector<Track> tracks;
  std::map<ParameterValues, std::size_t> track_through;
  for (std::size_t index = 0; index < grid.size(); ++index) {
    const auto [found, is_new] =
        track_through.try_emplace(at_rest(description, grid[index]), tracks.size());
    if (is_new) {
      tracks.emplace_back();
    }
    tracks[found->second].indices.push_back(index);
    tracks[found->second].points.push_back(grid[index]);
  }
  return tracks;
}

}  // namespace carillon
