#include "carillon/run/cluster.hpp"

#include <algorithm>
#include <chrono>
#include <thread>
#include <utility>

#include "carillon/run/threads.hpp"
#include "dealing/cores.hpp"
#include "dealing/transport.hpp"

namespace carillon {
namespace {

constexpr int leader = 0;

Transport::Message receive(Transport& transport) {
  constexpr std::chrono::microseconds longest_pause{2000};
  for (std::chrono::microseconds pause{20};; pause = std::min(2 * pause, longest_pause)) {
    if (std::optional<Transport::Message> message = transport.try_receive()) {
      return std::move(*message);
    }
    std::this_thread::sleep_for(pause);
  }
}

}  // namespace

Cluster::Cluster(std::unique_ptr<Transport> transport)
    : transport_(std::move(transport)), present_(leads() ? transport_->size() - 1 : 1) {}

Cluster::~Cluster() {
  if (leads()) {
    serve([](std::string_view) { return std::string(); });
  } else {
    leave();
  }
}

bool Cluster::leads() const { return transport_->rank() == leader; }

int Cluster::default_threads() const {
  return thread_count(share_of_cores(transport_->local_size(), transport_->local_cores()));
}

void Cluster::serve(const std::function<std::string(std::string_view)>& answer) {
  const std::scoped_lock lock(mutex_);
  while (present_ > 0) {
    const Transport::Message question = receive(*transport_);
    if (question.bytes.empty()) {
      --present_;
    } else {
      transport_->send(question.sender, answer(question.bytes));
    }
  }
}

std::string Cluster::ask(std::string_view question) {
  const std::scoped_lock lock(mutex_);
  if (present_ == 0) {
    return {};
  }
  transport_->send(leader, question);
  return receive(*transport_).bytes;
}

void Cluster::leave() {
  const std::scoped_lock lock(mutex_);
  if (std::exchange(present_, 0) > 0) {
    transport_->send(leader, {});
  }
}

}  // namespace carillon
