// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/trials.h"

#include "base/random.h"

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <gnuradio/epicast/errors.h>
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
    TrialPool(const TrialJob& job, const Trials& trials, NodeId nodes, unsigned threads)
        : d_job(job), d_trials(trials),
          d_ready(threads * std::clamp<std::size_t>(4096 / nodes, 1, 64))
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

    std::function<bool()> next()
    {
        std::unique_lock lock(d_mutex);
        Entry& entry = d_ready[d_read % d_ready.size()];
        // A signal handler can set the caller's flag, but cannot wake this thread.
        do {
            if (d_trials.stop != nullptr && d_trials.stop->load())
                d_cancelled = true;
        } while (!d_filled.wait_for(lock, std::chrono::milliseconds(20),
                                    [&] { return entry.deliver || entry.error; }));
        if (entry.error)
            std::rethrow_exception(entry.error);
        auto deliver = std::move(entry.deliver);
        entry = {};
        ++d_read;
        d_room.notify_one();
        return deliver;
    }

private:
    struct Entry {
        std::function<bool()> deliver;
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
            Entry entry = run(d_trials.first + index);
            lock.lock();
            d_ready[index % d_ready.size()] = std::move(entry);
            if (index == d_read)
                d_filled.notify_one();
        }
    }

    Entry run(std::uint64_t trial) const
    {
        try {
            return {d_job(trial, &d_cancelled), {}};
        } catch (...) {
            return {{}, std::current_exception()};
        }
    }

    const TrialJob& d_job;
    const Trials& d_trials;
    std::mutex d_mutex;
    std::condition_variable d_room;
    std::condition_variable d_filled;
    std::vector<Entry> d_ready;
    std::uint64_t d_begun = 0;
    std::uint64_t d_read = 0;
    bool d_closed = false;
    std::atomic<bool> d_cancelled{false};
    std::vector<std::thread> d_workers;
};

} // namespace

RunResult
run_trial(const Experiment& experiment, std::uint64_t seed, const RunOptions& options)
{
    const Plan& plan = experiment.plan;
    const auto jammer = make_jammer(experiment.jammer, plan, seed);
    const auto* schedule = dynamic_cast<const Schedule*>(jammer.get());
    seed = superframe_seed(seed, plan.superframe());
    if (experiment.engine == Engine::reference || !schedule ||
        !plan.traits().has_fast_engines || plan.settings().broadcast.fragments > 1)
        return run_reference(plan, *jammer, seed, options);
    if (experiment.engine == Engine::exact)
        return run_windowed(plan, *schedule, seed, options);
    if (options.sink)
        throw input_error(
            "the statistical engine has no events to trace: use the exact engine");
    return run_statistical(plan, *schedule, seed, options);
}

std::uint64_t trial_seed(std::uint64_t seed, std::uint64_t trial)
{
    return trial == 0 ? seed : mix(mix(seed, 0), trial) >> 11U;
}

void run_in_order(const Trials& trials, NodeId nodes, const TrialJob& job)
{
    const unsigned wanted =
        trials.threads != 0 ? trials.threads : std::thread::hardware_concurrency();
    const auto threads =
        static_cast<unsigned>(std::min<std::uint64_t>(wanted, trials.count));
    std::optional<TrialPool> pool;
    if (threads > 1)
        pool.emplace(job, trials, nodes, threads);

    for (std::uint64_t index = 0; index < trials.count; ++index) {
        const auto deliver = pool ? pool->next() : job(trials.first + index, trials.stop);
        if (!deliver())
            return;
    }
}

bool was_stopped(const RunResult& result, const std::atomic<bool>* stop)
{
    // A run that is cut short after an uninformed halt keeps that outcome.
    return result.outcome == Outcome::interrupted ||
           (result.outcome == Outcome::uninformed_halt && stop != nullptr && *stop);
}

void run_trials(const Experiment& experiment,
                const Trials& trials,
                const TrialSink& deliver)
{
    const std::uint64_t count = experiment.plan.settings().superframes.count;
    const std::uint64_t each = count == 0 ? never : count;
    Trials broadcasts = trials;
    broadcasts.first = 0;
    broadcasts.count = static_cast<std::uint64_t>(
        std::min<UInt128>(UInt128{trials.count} * each, never));
    run_in_order(broadcasts, experiment.plan.nodes(),
                 [&](std::uint64_t index, const std::atomic<bool>* stop) {
                     const std::uint64_t trial = trials.first + index / each;
                     const std::uint64_t seed = trial_seed(trials.seed, trial);
                     const RunOptions options{{}, stop};
                     return [&, trial, seed,
                             result =
                                 each == 1
                                     ? run_trial(experiment, seed, options)
                                     : run_trial(experiment.for_superframe(index % each),
                                                 seed, options)] {
                         deliver(trial, seed, result);
                         return !was_stopped(result, trials.stop);
                     };
                 });
}

} // namespace gr::epicast
