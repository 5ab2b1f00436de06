#include <cstdint>
#include <nlohmann/json.hpp>

#include "carillon/fit/mode_fits.hpp"
#include "carillon/plan/naming.hpp"
#include "carillon/version.hpp"
#include "carillon/writers/result_sheets.hpp"

namespace carillon {
namespace {

using Json = nlohmann::ordered_json;

constexpr int format_version = 1;

std::string serialised(const Json& json, int indent = -1) {
  return json.dump(indent, ' ', false, Json::error_handler_t::replace);
}

Json conventions_json(const Plan& plan) {
  Json json{{"fit",
             "sum of (re[k] + i im[k]) T_k(x), where x is linear in u = (p - edges[0])^power - "
             "(edges[1] - p)^power and runs from -1 to 1 as the parameter p crosses `range`"},
            {"left_out_error", "the worst miss at a row by the fit to all the other rows"},
            {"error", "an estimate, not a bound, of the worst absolute error within `range`"}};
  for (const Convention& convention : modes_sheet(plan, {}).conventions) {
    json.emplace(convention.name, convention.text);
  }
  return json;
}

Json value_json(const Parameter& parameter, double value) {
  if (parameter.type == ParameterType::choice) {
    return parameter.choices.at(static_cast<std::size_t>(value));
  }
  return parameter.type == ParameterType::integer ? Json(static_cast<std::int64_t>(value))
                                                  : Json(value);
}

void add_curve(Json& json, const CurveFit& curve) {
  json["range"] = {curve.from, curve.to};
  json["left_out_error"] = curve.left_out_error;
  json["error"] = curve.error;
  json["edges"] = {curve.lower_edge, curve.upper_edge};
  json["power"] = curve.power;
  for (const Complex& coefficient : curve.coefficients) {
    json["re"].push_back(coefficient.real());
    json["im"].push_back(coefficient.imag());
  }
}

Json fit_json(const ModeFit& fit, const Description& description, std::size_t fitted) {
  Json fixed = Json::object();
  for (std::size_t k = 0; k < description.parameters.size(); ++k) {
    if (k != fitted) {
      fixed[description.parameters[k].name] =
          value_json(description.parameters[k], completed(description, fit.fixed).at(k));
    }
  }
  Json json{{"l", fit.label.l},
            {"m", fit.label.m},
            {"n", fit.label.n},
            {"family", fit.label.family},
            {"kind", kind_name(fit.label.kind)},
            {"quantity", fit.quantity == FittedQuantity::omega ? "omega" : "shift"},
            {"fixed", fixed},
            {"status", fit.curve ? "fitted" : "failed"},
            {"message", fit.message},
            {"points", fit.points}};
  if (fit.curve) {
    add_curve(json, *fit.curve);
  }
  return json;
}

}  // namespace

std::string fits_json(const Plan& plan, std::span<const ModeFit> fits) {
  const Description& description = plan.theory->description();
  const std::size_t fitted = plan.fit.value().parameter;
  const std::string head = serialised({{"format", "carillon.fits"},
                                       {"format_version", format_version},
                                       {"carillon_version", version()},
                                       {"theory", description.name},
                                       {"parameter", description.parameters.at(fitted).name},
                                       {"conventions", conventions_json(plan)}},
                                      2);
  // One fit to a line, as the rows of the JSON output are.
  std::string text = head.substr(0, head.rfind('\n')) + ",\n  \"fits\": [";
  for (const ModeFit& fit : fits) {
    text += &fit == fits.data() ? "\n    " : ",\n    ";
    text += serialised(fit_json(fit, description, fitted));
  }
  return text + "\n  ]\n}\n";
}

}  // namespace carillon
