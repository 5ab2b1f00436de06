#include "solve/walk.hpp"

#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <limits>
#include <numeric>

#include "algebra/blas_threads.hpp"
#include "solve/mode_setting.hpp"

namespace carillon {

std::vector<std::size_t> visiting_order(const Description& description, const Track& track) {
  std::vector<std::size_t> order(track.points.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t k) {
    const double rotation = rotation_of(description, track.points[k]);
    return std::pair(rotation < 0, std::abs(rotation));
  });
  return order;
}

Leg with_plain_start(const Theory& theory, Leg leg) {
  leg.plain_start = [&theory, start = leg.start] {
    return hole_on_contour(theory, start, {}, std::numeric_limits<double>::infinity());
  };
  return leg;
}

std::string current_reason() {
  try {
    throw;
  } catch (const std::bad_alloc&) {
    return "there is not enough memory";
  } catch (const std::exception& error) {
    return error.what();
  } catch (...) {
    return "the plugin threw something that is not a std::exception";
  }
}

void run_stages(const std::vector<std::size_t>& order,
                const std::function<Finish(std::size_t)>& arrive, const std::stop_token& stop) {
  const SingleThreadedBlas blas;
  // A thread that waits inside one solve must not pick up another, or the first row would be late
  // and memory would grow with the nesting.
  using tbb::this_task_arena::isolate;
  auto next = order.begin();
  const auto first = [&](tbb::flow_control& flow) -> Finish {
    if (next == order.end() || stop.stop_requested()) {
      flow.stop();
      return {};
    }
    return isolate([&] { return arrive(*next++); });
  };
  const auto second = [](const Finish& finish) { return isolate(finish); };
  const auto third = [&](const Report& report) {
    if (report) {
      report();
    }
  };
  tbb::parallel_pipeline(
      2 * static_cast<std::size_t>(tbb::this_task_arena::max_concurrency()),
      tbb::make_filter<void, Finish>(tbb::filter_mode::serial_in_order, first) &
          tbb::make_filter<Finish, Report>(tbb::filter_mode::parallel, second) &
          tbb::make_filter<Report, void>(tbb::filter_mode::serial_out_of_order, third));
}

}  // namespace carillon
