// OpenBLAS comes in three builds under one name, and the one that is loaded need not be the one
// that was linked. The solver spreads its work through oneTBB and wants each call to run on the
// calling thread alone, so that workers do not fight and results do not depend on their number.
//
//   pthreads  One setting serves the whole process.
//   OpenMP    Each thread has a setting of its own.
//   serial    Its buffers have no lock, so only one thread may be in it.
#pragma once

#include <memory>

namespace carillon {

/// False with the serial build.
[[nodiscard]] bool blas_allows_threads();

/// Sets OpenBLAS up for the calling thread. With the serial build, oneTBB gets no workers from
/// then on.
void use_single_threaded_blas();

/// The same for every thread that works in the calling thread's oneTBB arena while this lives.
class SingleThreadedBlas {
 public:
  SingleThreadedBlas();
  SingleThreadedBlas(const SingleThreadedBlas&) = delete;
  SingleThreadedBlas& operator=(const SingleThreadedBlas&) = delete;
  ~SingleThreadedBlas();

 private:
  class Doorkeeper;
  std::unique_ptr<Doorkeeper> doorkeeper_;
};

}  // namespace carillon
