// The solver's own callers are refused and cautioned as an input file is.
#include <cmath>

#include "carillon/solve/solve.hpp"
#include "plan/reading.hpp"

namespace carillon::testing {
namespace {

const ParameterValues usual{0, 0, 1, 0};
const ModeRequest fundamental{{2, 2, 0, "even"}};

const Theory& theory() {
  static const Plan plan = plan_of(opening);
  return *plan.theory;
}

/// The result failed, in the words with which the reader refuses those overrides.
void check_same_words(const auto& result, const std::vector<std::string>& overrides) {
  const std::string reader = refusal_of(opening, overrides);
  CAPTURE(reader);
  CAPTURE(result.message);
  CHECK(result.status == Status::failed);
  CHECK_FALSE(result.message.empty());
  CHECK(reader.ends_with(result.message));
}

std::vector<BackgroundResult> backgrounds(const Track& track, const SolverOptions& options = {}) {
  std::vector<BackgroundResult> results(track.points.size());
  solve_backgrounds(theory(), track, options, [&](std::size_t k, BackgroundResult result) {
    results.at(k) = std::move(result);
  });
  return results;
}

const SpectrumRequest rectangle{.m = 2, .lowest = {0.3, -0.2}, .highest = {0.5, 0}};

std::vector<std::string> with_rectangle(const std::string& last) {
  return {"spectrum.m=2", "spectrum.re_omega=[0.3, 0.5]", "spectrum.im_omega=[-0.2, 0.0]", last};
}

Warnings warnings_for(Purpose purpose, const std::string& sections) {
  ReadOptions options = read_options(with_rectangle("parameters.turn=0"));
  options.purpose = purpose;
  return parse_plan(opening + sections, "in.toml", options).warnings;
}

}  // namespace

TEST_CASE("every entry point refuses a point as the reader does") {
  const std::vector<std::pair<ParameterValues, std::vector<std::string>>> cases{
      {{1.5, 0, 1, 0}, {"parameters.turn=1.5"}},
      {{0, -2, 1, 0}, {"parameters.load=-2"}},
      {{NAN, 0, 1, 0}, {"parameters.turn=nan"}},
      {{0, 0, 2.5, 0}, {"parameters.order=2.5"}},
      {{0.6, 60, 1, 0}, {"parameters.turn=0.6", "parameters.load=60"}}};
  for (const auto& [point, overrides] : cases) {
    check_same_words(solve_mode(theory(), fundamental, point, {}), overrides);
    check_same_words(backgrounds({{0}, {point}}).at(0), overrides);
    check_same_words(find_spectrum(theory(), rectangle, point, {}), overrides);
  }
  CHECK(contains(solve_mode(theory(), fundamental, {0.1}, {}).message, "turn, load, order, shape"));
  CHECK(contains(solve_mode(theory(), fundamental, {0, 0, 1, 2}, {}).message, "round, flat"));
}

TEST_CASE("a label, a setting or a shift is refused as the reader does") {
  const auto labelled = [](const ModeLabel& label) {
    return solve_mode(theory(), {label}, usual, {});
  };
  check_same_words(labelled({1, 1, 0, "even"}), {"modes.l=1", "modes.m=1"});
  check_same_words(labelled({41, 2, 0, "even"}), {"modes.l=41"});
  check_same_words(labelled({2, -3, 0, "even"}), {"modes.m=-3"});
  check_same_words(labelled({2, 2, -1, "even"}), {"modes.n=-1"});
  check_same_words(labelled({2, 2, 21, "even"}), {"modes.n=21"});
  check_same_words(labelled({2, 2, 0, "evan"}), {"modes.family='evan'"});
  check_same_words(solve_mode(theory(), {fundamental.label, Complex(-0.3, -0.1)}, usual, {}),
                   {"modes.guess=[-0.3, -0.1]"});

  const auto set = [](const SolverOptions& options) {
    return solve_mode(theory(), fundamental, usual, options);
  };
  check_same_words(set({.tolerance = 0}), {"solver.tolerance=0"});
  check_same_words(backgrounds({{0}, {usual}}, {.tolerance = 2}).at(0), {"solver.tolerance=2"});
  check_same_words(set({.radial_degree = 161}), {"solver.radial_degree=161"});
  check_same_words(set({.angular_width = -1}), {"solver.angular_width=-1"});
  check_same_words(set({.radial_scale = -1}), {"solver.radial_scale=-1"});
  check_same_words(set({.contour_angle = 90}), {"solver.contour_angle=90"});
  check_same_words(set({.extra_horizon_powers = {11}}), {"solver.extra_horizon_powers=11"});
  check_same_words(set({.extra_infinity_powers = {1, 1}}), {"solver.extra_infinity_powers=[1, 1]"});
  check_same_words(set({.radial_degree = 160, .angular_width = 80}),
                   {"solver.radial_degree=160", "solver.angular_width=80"});
  check_same_words(solve_mode(theory(), fundamental, usual, {}, ShiftRequest{0}),
                   {"shift.parameter='turn'"});
}

TEST_CASE("a spectrum's request is refused as the reader does") {
  const auto check = [](const std::string& setting, void (*change)(SpectrumRequest&)) {
    SpectrumRequest request = rectangle;
    change(request);
    check_same_words(find_spectrum(theory(), request, usual, {}), with_rectangle(setting));
  };
  check("spectrum.m=41", [](SpectrumRequest& r) { r.m = 41; });
  check("spectrum.highest_l=1", [](SpectrumRequest& r) { r.highest_l = 1; });
  check("spectrum.family='evan'", [](SpectrumRequest& r) { r.families = {"evan"}; });
  check("spectrum.re_omega=[0.3, 250.0]", [](SpectrumRequest& r) { r.highest.real(250); });
  check("spectrum.im_omega=[0.0, 0.0]", [](SpectrumRequest& r) { r.lowest.imag(0); });
}

TEST_CASE("a refused point leaves the others of its track to the solver, which adds the caution") {
  const ParameterValues laden{0.1, 60, 1, 0};
  const auto results = backgrounds({{0, 1, 2}, {{0.6, 60, 1, 0}, laden, {0.1, 59, 1, 0}}});
  CHECK(contains(results[0].message, "cannot turn so fast"));
  CHECK(contains(results[2].message, "split_into_tracks"));
  const std::string both = "there is no \"hole\", only a declaration; the load is no longer small";
  CHECK(results[1].message == both);
  CHECK(solve_mode(theory(), fundamental, laden, {}).message == both);
  CHECK(find_spectrum(theory(), rectangle, laden, {}).message == both);
}

TEST_CASE("the reader warns of just those keys of [solver] that will not be followed") {
  const std::string solver =
      "[solver]\ntolerance = 1e-6\ncontour_angle = 20\nparity_split = false\nradial_degree = 20\n"
      "linear_solver = 'iterative'\n";
  const std::string shift = "[shift]\nparameter = 'load'\n";
  CHECK(warnings_for(Purpose::modes, solver).empty());

  const Warnings of_shift = warnings_for(Purpose::modes, solver + shift);
  REQUIRE(of_shift.size() == 2);
  CHECK(of_shift[0].starts_with("in.toml:8: solver.parity_split: this key applies to omega"));
  CHECK(of_shift[1].starts_with("in.toml:9: solver.radial_degree: this key applies to omega"));

  const Warnings of_spectrum = warnings_for(Purpose::spectrum, solver + shift);
  REQUIRE(of_spectrum.size() == 1);
  CHECK(of_spectrum[0].starts_with("in.toml:8: solver.parity_split: `spectrum` ignores"));
  CHECK(warnings_for(Purpose::background, solver).size() == 3);
}

}  // namespace carillon::testing
