#include "carillon/writers/result_sheets.hpp"

#include <algorithm>
#include <sstream>

#include "carillon/plugin/description_check.hpp"
#include "carillon/writers/units.hpp"
#include "plan/reading.hpp"
#include "support/near.hpp"
#include "writers/columns.hpp"

using namespace carillon;
using namespace carillon::testing;

namespace {

const std::string region = "[spectrum]\nm = 1\nre_omega = [0, 1]\nim_omega = [-1, 1]\n";

std::string csv(const Sheet& sheet) {
  std::ostringstream out;
  write_csv(out, sheet);
  return out.str();
}

}  // namespace

TEST_CASE("each result stands under its own label, and a failed one has no value") {
  const Plan plan = plan_of(opening + "[parameters]\nshape = ['round', 'flat']\nturn = 0.5\n" +
                            "[shift]\nparameter = 'load'");
  const Shift shift{{3, -4}, 0.25};
  const std::vector<ModeResult> results = {{Status::converged, {1, -0.1}, 1e-9, "", shift},
                                           {Status::inaccurate, {2, -0.2}, 1e-3, "coarse", shift},
                                           {Status::failed, {3, -0.3}, 1e-9, "lost", shift},
                                           {Status::converged, {4, -0.4}, 1e-9}};
  const Sheet sheet = modes_sheet(plan, results);
  CHECK(
      csv(sheet) ==
      "theory,l,m,n,family,turn,load,order,shape,re_omega,im_omega,error,"
      "re_shift,im_shift,shift_error,kind,im_error,interpolated,status,message\n"
      "declared_only,2,2,0,even,0.5,0.0,1,round,1.0,-0.1,1e-09,3.0,-4.0,0.25,quasinormal,1e-09,"
      "0,converged,\n"
      "declared_only,2,2,0,even,0.5,0.0,1,flat,2.0,-0.2,0.001,3.0,-4.0,0.25,quasinormal,0.001,"
      "0,inaccurate,coarse\n"
      "declared_only,2,2,0,odd,0.5,0.0,1,round,,,,,,,quasinormal,,0,failed,lost\n"
      "declared_only,2,2,0,odd,0.5,0.0,1,flat,4.0,-0.4,1e-09,,,,quasinormal,1e-09,0,converged,\n");
  CHECK(contains(sheet.conventions.back().text, "zeta = load^2"));
}

TEST_CASE(
    "a spectrum says which roots grow, and tells an empty search from a short or failed one") {
  const Plan plan = plan_of(opening + region + "[parameters]\nturn = [0.1, 0.2, 0.3, 0.4]");
  const std::vector<SpectrumResult> results = {
      {Status::converged,
       "",
       {{Status::converged, {0, 0.5}, 1e-9, "soft", 1},
        {Status::converged, {0.25, 1e-10}, 1e-9, "odd", 2},
        {Status::converged, {0.5, -1e-10}, 1e-9, "even", 3, ModeKind::bound, 1e-12}}},
      {Status::converged},
      {Status::failed, "no hole"},
      {.status = Status::converged, .left_out = {"a cut", "a corner"}}};
  const Sheet sheet = spectrum_sheet(plan, results);
  CHECK(csv(sheet) ==
        "theory,m,turn,load,order,shape,re_omega,im_omega,error,"
        "stability,leading_l,leading_family,kind,im_error,left_out,status,message\n"
        "declared_only,1,0.1,0.0,1,round,0.0,0.5,1e-09,unstable,1,soft,quasinormal,1e-09,,"
        "converged,\n"
        "declared_only,1,0.1,0.0,1,round,0.25,1e-10,1e-09,undecided,2,odd,quasinormal,1e-09,,"
        "converged,\n"
        "declared_only,1,0.1,0.0,1,round,0.5,-1e-10,1e-09,damped,3,even,bound,1e-12,,converged,\n"
        "declared_only,1,0.3,0.0,1,round,,,,,,,,,,failed,no hole\n"
        "declared_only,1,0.4,0.0,1,round,,,,,,,,,\"a cut; a corner\",partial,\n");
  CHECK(sheet.notes == std::vector<std::string>{
                           "The black hole is unstable at turn = 0.1: 1 mode grows in time.",
                           "No mode lies in the rectangle at turn = 0.2.",
                           "Nothing was found in the part that was searched at turn = 0.4.",
                           "Left out at turn = 0.4: a cut.", "Left out at turn = 0.4: a corner."});
}

TEST_CASE("a column that release 1 lacks gives way to a parameter of its name") {
  Sheet sheet{.columns = {"kind", "im_error"}};
  declare_kind(sheet, true, false);
  CHECK(sheet.columns == std::vector<std::string>{"kind", "im_error", "kind_", "im_error_"});
  CHECK(sheet.unshown == std::vector<std::string>{"im_error_"});
}

TEST_CASE("a background has one column for each quantity") {
  const Plan plan = plan_of(opening + "[parameters]\nload = [1, 2]");
  const std::vector<BackgroundResult> results = {{Status::converged, {50.25, 0.125}, 1e-9, 1e-11},
                                                 {Status::failed, {1, 2}, 0, 0, "the branch ends"}};
  CHECK(csv(background_sheet(plan, results)) ==
        "theory,turn,load,order,shape,girth,warmth,error,residual,status,message\n"
        "declared_only,0.0,1.0,1,round,50.25,0.125,1e-09,1e-11,converged,\n"
        "declared_only,0.0,2.0,1,round,,,,,failed,the branch ends\n");
}

TEST_CASE("no plugin can declare a parameter under the name of a column that release 1 has") {
  const Plan plan =
      plan_of(opening + region + "[shift]\nparameter = 'load'\n[units]\nsolar_masses = 1");
  for (const Sheet& sheet :
       {modes_sheet(plan, {}), spectrum_sheet(plan, {}), background_sheet(plan, {})}) {
    for (const std::string& name : sheet.columns) {
      CAPTURE(name);
      Description description = plan.theory->description();
      description.parameters.push_back({.name = name});
      const bool is_later = std::ranges::count(sheet.unshown, name) > 0;
      CHECK(contains(description_fault(description), "already taken") != is_later);
    }
  }
}

TEST_CASE("the Schwarzschild fundamental of one solar mass rings at 12.07 kHz for 55.4 us") {
  const Complex omega(0.373671684, -0.088962316);
  const Ringdown here = in_physical_units(omega, 1e-9, {.solar_masses = 1});
  CHECK(here.frequency_hz.value == near(12074, 0.5));
  CHECK(here.damping_time_s.value().value == near(55.37e-6, 0.005e-6));
  CHECK(here.quality_factor.value().value == near(2.1002, 0.00005));

  const Ringdown far = in_physical_units(omega, 1e-9, {.solar_masses = 5, .redshift = 1});
  CHECK(far.frequency_hz.value == near(1207.4, 0.05));
  CHECK(far.damping_time_s.value().value == near(553.7e-6, 0.05e-6));
}

TEST_CASE("the errors in physical units cover every omega within its error") {
  const Complex omega(0.5, -0.02);
  const double error = 0.005;
  const Ringdown centre = in_physical_units(omega, error, {.solar_masses = 30});
  for (int k = 0; k < 12; ++k) {
    const Ringdown moved =
        in_physical_units(omega + std::polar(error, 0.1 + 0.5 * k), 0, {.solar_masses = 30});
    for (const auto& [a, b] : {std::pair{centre.frequency_hz, moved.frequency_hz},
                               {centre.damping_time_s.value(), moved.damping_time_s.value()},
                               {centre.quality_factor.value(), moved.quality_factor.value()}}) {
      CHECK(b.value == near(a.value, a.error));
    }
  }
  CHECK_FALSE(in_physical_units({0.5, -1e-10}, 1e-9, {.solar_masses = 30}).damping_time_s);
}
