#include "dealing/remote_dealer.hpp"

#include <stdexcept>

#include "store/bytes.hpp"

namespace carillon {
namespace {

enum class Topic { job, row, failure };

std::string question_about(Topic topic, std::uint64_t key, std::uint64_t row = 0,
                           const std::string& text = {}) {
  return to_bytes(topic, key, row, text);
}

std::string reason_of(const std::exception_ptr& error) {
  try {
    std::rethrow_exception(error);
  } catch (const std::exception& exception) {
    return exception.what();
  } catch (...) {
    return "an unknown error";
  }
}

std::string answer_or_throw(Dealer& dealer, std::uint64_t key, std::string_view question) {
  Topic topic{};
  std::uint64_t asker_key = 0;
  std::uint64_t row = 0;
  std::string text;
  from_bytes(question, topic, asker_key, row, text);
  if (asker_key != key) {
    throw InputError(
        "the MPI processes have different input files, plugins or releases. Give them "
        "all the same, or set CARILLON_MPI=0 if each process has a job of its own.");
  }
  if (topic == Topic::job) {
    // A job with no points tells the asker to try again, and no answer that it may go.
    const Job job = dealer.next_job(Asker::server).value_or(Job());
    return job.points.empty() && !dealer.expects_jobs() ? std::string()
                                                        : to_bytes(job.pass, job.points, job.share);
  }
  if (topic == Topic::row) {
    dealer.accept(row, text);
    return dealer.stopped() ? "" : "go on";
  }
  throw std::runtime_error("another MPI process failed: " + text);
}

}  // namespace

std::optional<Job> RemoteDealer::next_job(Asker /*asker*/) {
  const std::string answer = stopped() ? "" : cluster_.ask(question_about(Topic::job, key_));
  if (answer.empty()) {
    dismissed_ = true;
    return std::nullopt;
  }
  Job job;
  from_bytes(answer, job.pass, job.points, job.share);
  return job.points.empty() ? std::nullopt : std::optional(std::move(job));
}

void RemoteDealer::accept(std::size_t row, const std::string& encoded) {
  if (cluster_.ask(question_about(Topic::row, key_, row, encoded)).empty()) {
    stop();
  }
}

void RemoteDealer::fail(std::exception_ptr error) {
  stop();
  static_cast<void>(cluster_.ask(question_about(Topic::failure, key_, 0, reason_of(error))));
}

std::string answer_remote_dealer(Dealer& dealer, std::uint64_t key, std::string_view question) {
  try {
    return answer_or_throw(dealer, key, question);
  } catch (...) {
    dealer.fail(std::current_exception());
    return {};
  }
}

}  // namespace carillon
