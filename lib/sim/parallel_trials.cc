// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/trials.h"

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <thread>

namespace gr::epicast
{
namespace
{

/// Workers that run ahead of the reader, but only by a bounded number of trials.
class TrialPool
{
public:
    TrialPool(const Experiment& experiment, const Trials& trials, unsigned threads)
        : d_experiment(experiment), d_trials(trials),
          d_ready(threads *
                  std::clamp<std::size_t>(4096 / experiment.plan.nodes(), 1, 64))
    {
        try {
            while (d_workers.size() < threads)
                d_workers.emplace_back([this] { work(); });
        } catch (const std::system_error&) {
            if (d_workers.empty()) // fewer threads than asked for give the same results
                throw;
        }
    }

    TrialPool(const TrialPool&) = delete;
    TrialPool& operator=(const TrialPool&) = delete;

    ~TrialPool()
    {
        {
            const std::lock_guard lock(d_mutex);
            d_cancelled = true;
            d_closed = true;
        }
        d_room.notify_all();
        for (std::thread& worker : d_workers)
            worker.join();
    }

    RunResult next()
    {
        std::unique_lock lock(d_mutex);
        Place& place = d_ready[d_read % d_ready.size()];
        // A signal handler can set the caller's flag, but cannot wake this thread.
        do {
            if (d_trials.stop != nullptr && d_trials.stop->load())
                d_cancelled = true;
        } while (!d_filled.wait_for(lock, std::chrono::milliseconds(20),
                                    [&] { return place.result || place.error; }));
        if (place.error)
            std::rethrow_exception(place.error);
        RunResult result = std::move(*place.result);
        place = {};
        ++d_read;
        d_room.notify_one();
        return result;
    }

private:
    struct Place {
        std::optional<RunResult> result;
        std::exception_ptr error;
    };

    void work()
    {
        std::unique_lock lock(d_mutex);
        while (true) {
            d_room.wait(lock,
                        [&] { return d_closed || d_begun < d_read + d_ready.size(); });
            if (d_closed || d_begun == d_trials.count)
                return;
            const std::uint64_t index = d_begun++;
            lock.unlock();
            Place place = run(d_trials.first + index);
            lock.lock();
            d_ready[index % d_ready.size()] = std::move(place);
            if (index == d_read)
                d_filled.notify_one();
        }
    }

    Place run(std::uint64_t trial) const
    {
        try {
            return {run_trial(d_experiment, trial_seed(d_trials.seed, trial),
                              {{}, &d_cancelled}),
                    {}};
        } catch (...) {
            return {{}, std::current_exception()};
        }
    }

    const Experiment& d_experiment;
    const Trials& d_trials;
    std::mutex d_mutex;
    std::condition_variable d_room;
    std::condition_variable d_filled;
    std::vector<Place> d_ready;
    std::uint64_t d_begun = 0;
    std::uint64_t d_read = 0;
    bool d_closed = false;
    std::atomic<bool> d_cancelled{false};
    std::vector<std::thread> d_workers;
};

} // namespace

void run_trials(const Experiment& experiment,
                const Trials& trials,
                const TrialSink& deliver)
{
    const unsigned wanted =
        trials.threads != 0 ? trials.threads : std::thread::hardware_concurrency();
    const auto threads =
        static_cast<unsigned>(std::min<std::uint64_t>(wanted, trials.count));
    std::optional<TrialPool> pool;
    if (threads > 1)
        pool.emplace(experiment, trials, threads);

    const RunOptions options{{}, trials.stop};
    for (std::uint64_t index = 0; index < trials.count; ++index) {
        const std::uint64_t trial = trials.first + index;
        const std::uint64_t seed = trial_seed(trials.seed, trial);
        const RunResult result =
            pool ? pool->next() : run_trial(experiment, seed, options);
        deliver(trial, seed, result);
        // A run that is cut short after an uninformed halt keeps that outcome.
        const bool cut_short =
            result.outcome == Outcome::interrupted ||
            (result.outcome == Outcome::uninformed_halt && options.stopped());
        if (cut_short)
            return;
    }
}

} // namespace gr::epicast
