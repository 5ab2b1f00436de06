// A count of the arithmetic that the calling thread has asked for. It stands in for a clock, so
// that a decision to give up is the same on every machine and with any number of threads.
#pragma once

#include <cstdint>

namespace carillon {

/// In floating-point operations, at the speed of a matrix product.
void add_work(double operations);

/// Measures from its construction. Only the thread that made it may read it.
class WorkMeter {
 public:
  WorkMeter();
  [[nodiscard]] double spent() const;

 private:
  std::uint64_t start_;
};

/// Takes back, at its end, what the calling thread has added since its construction.
class UncountedWork {
 public:
  UncountedWork();
  UncountedWork(const UncountedWork&) = delete;
  UncountedWork& operator=(const UncountedWork&) = delete;
  ~UncountedWork();

 private:
  std::uint64_t start_;
};

}  // namespace carillon
