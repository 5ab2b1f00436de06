// A cluster of three ranks within one process.
#pragma once

#include <deque>
#include <functional>
#include <mutex>
#include <thread>

#include "carillon/run/cluster.hpp"
#include "carillon/run/run_modes.hpp"
#include "dealing/transport.hpp"

namespace carillon::testing {

struct Mailboxes {
  std::mutex mutex;
  std::vector<std::deque<Transport::Message>> of_rank{3};
};

/// Threads in the place of processes.
class MemoryTransport final : public Transport {
 public:
  MemoryTransport(Mailboxes& boxes, int rank) : boxes_(boxes), rank_(rank) {}

  [[nodiscard]] int rank() const override { return rank_; }
  [[nodiscard]] int size() const override { return 3; }
  [[nodiscard]] int local_size() const override { return 3; }
  [[nodiscard]] int local_cores() const override { return 3; }

  void send(int receiver, std::string_view bytes) override {
    const std::scoped_lock lock(boxes_.mutex);
    boxes_.of_rank[receiver].push_back({rank_, std::string(bytes)});
  }

  [[nodiscard]] std::optional<Message> try_receive() override {
    const std::scoped_lock lock(boxes_.mutex);
    std::deque<Message>& box = boxes_.of_rank[rank_];
    if (box.empty()) {
      return std::nullopt;
    }
    Message message = std::move(box.front());
    box.pop_front();
    return message;
  }

 private:
  Mailboxes& boxes_;
  int rank_;
};

using Rank = std::function<void(const RunOptions&)>;

/// Calls `lead` as rank 0, while two other ranks call `follow`.
inline void with_two_workers(const Rank& follow, const Rank& lead) {
  Mailboxes boxes;
  const auto work = [&](int rank) {
    Cluster cluster(std::make_unique<MemoryTransport>(boxes, rank));
    (rank == 0 ? lead : follow)({.threads = 1, .cluster = &cluster});
  };
  const std::jthread first(work, 1);
  const std::jthread second(work, 2);
  work(0);
}

}  // namespace carillon::testing
