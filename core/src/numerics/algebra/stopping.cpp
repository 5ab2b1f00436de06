#include "algebra/stopping.hpp"

#include <oneapi/tbb/task_scheduler_observer.h>

#include <atomic>
#include <utility>

namespace carillon {
namespace {

struct Signal {
  std::stop_token stop;
  /// A worker may still hold the signal when its scope has ended.
  std::atomic<bool> in_force{true};
};

thread_local std::shared_ptr<const Signal> own_signal;

}  // namespace

void heed_stop() {
  if (own_signal && own_signal->stop.stop_requested() && own_signal->in_force) {
    throw Stopped();
  }
}

class StopScope::Herald final : public tbb::task_scheduler_observer {
 public:
  explicit Herald(std::stop_token stop) {
    signal_->stop = std::move(stop);
    own_signal = signal_;
    observe(true);
  }
  Herald(const Herald&) = delete;
  Herald& operator=(const Herald&) = delete;
  ~Herald() override {
    observe(false);
    signal_->in_force = false;
  }

  void on_scheduler_entry(bool /*is_worker*/) override { own_signal = signal_; }
  void on_scheduler_exit(bool /*is_worker*/) override { own_signal.reset(); }

 private:
  std::shared_ptr<Signal> signal_ = std::make_shared<Signal>();
};

StopScope::StopScope(std::stop_token stop)
    : herald_(stop.stop_possible() ? std::make_unique<Herald>(std::move(stop)) : nullptr) {}

StopScope::~StopScope() = default;

}  // namespace carillon
