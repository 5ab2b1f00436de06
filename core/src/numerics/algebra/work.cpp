#include "algebra/work.hpp"

namespace carillon {
namespace {

/// An integer, so that a difference does not depend on what the thread did before.
thread_local std::uint64_t total = 0;

}  // namespace

void add_work(double operations) { total += static_cast<std::uint64_t>(operations); }

WorkMeter::WorkMeter() : start_(total) {}

double WorkMeter::spent() const { return static_cast<double>(total - start_); }

UncountedWork::UncountedWork() : start_(total) {}

UncountedWork::~UncountedWork() { total = start_; }

}  // namespace carillon
