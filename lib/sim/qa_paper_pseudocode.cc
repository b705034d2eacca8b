// SPDX-License-Identifier: GPL-3.0-or-later
// The product against a transcription of the paper. Steps are short and the jamming lies
// near the thresholds, so that every rule goes both ways.
#include "sim/qa_paper_pseudocode.h"

#include "sim/trials.h"
#include "testing/qa.h"

#include <map>

using namespace gr::epicast;

namespace
{

constexpr unsigned trials = 600;
using Distributions = std::map<std::string, std::vector<double>>;
using Figure = void (paper::Network::*)();

/// The run of a node that never halts may be ended early, so its cost is left out.
void add_node(Distributions& to,
              const std::string& node,
              long informed,
              long helper,
              long halted,
              long cost)
{
    to[node + " informed"].push_back(informed);
    to[node + " helper"].push_back(helper);
    to[node + " halted"].push_back(halted);
    to[node + " cost"].push_back(halted == 0 ? 0 : cost);
}

Distributions of_paper(Figure figure, const paper::Parameters& parameters)
{
    Distributions found;
    for (unsigned seed = 0; seed < trials; ++seed) {
        paper::Network network(parameters, seed);
        (network.*figure)();
        for (const long id : {0L, parameters.n - 1}) {
            const paper::Node& u = network.nodes[id];
            add_node(found, std::to_string(id), u.informed_at, u.helper_at, u.halted_at,
                     u.cost);
        }
    }
    return found;
}

Distributions
of_product(const Algorithm* algorithm, Profile profile, const paper::Parameters& is)
{
    ProtocolSettings settings{NodeId(is.n), {}, algorithm, profile, is.a, is.b, is.alpha};
    if (is.C != 0)
        settings.channels = is.C;
    settings.quiet_span = 0;
    settings.budget_bound = is.T;
    settings.max_slots = is.max_slots;

    Distributions found;
    run_trials(
        {Plan(settings), {&strategies::fixed, is.T, is.jammed_share}}, {1, 0, trials, 1},
        [&](std::uint64_t, std::uint64_t, const RunResult& run) {
            for (const long id : {0L, is.n - 1}) {
                const NodeResult& u = run.nodes[id];
                add_node(found, std::to_string(id), u.informed_at.value_or(0),
                         u.helper_at.value_or(0), u.halted_at.value_or(0), u.cost());
            }
        });
    return found;
}

/// The quantities that a two-sample Kolmogorov-Smirnov test tells apart, each at p <
/// 1e-3.
std::string differences(const Distributions& first, Distributions second)
{
    std::string names;
    for (auto [name, ours] : first) {
        std::vector<double>& theirs = second.at(name);
        std::sort(ours.begin(), ours.end());
        std::sort(theirs.begin(), theirs.end());
        const auto rank = [](const std::vector<double>& sorted, double x) {
            return std::upper_bound(sorted.begin(), sorted.end(), x) - sorted.begin();
        };
        std::ptrdiff_t distance = 0;
        for (const std::vector<double>* sample : {&ours, &theirs})
            for (const double x : *sample)
                distance = std::max(distance, std::abs(rank(ours, x) - rank(theirs, x)));
        if (distance > 1.95 * std::sqrt(2 * trials))
            names += name + "; ";
    }
    return names;
}

/// `mistaken` has one number of the figure wrong, and shows that the test would notice.
void expect_agreement(const Algorithm* algorithm,
                      Profile profile,
                      Figure figure,
                      const paper::Parameters& parameters,
                      double paper::Parameters::*number,
                      double mistaken)
{
    const Distributions product = of_product(algorithm, profile, parameters);
    CPPUNIT_ASSERT_EQUAL(std::string(),
                         differences(product, of_paper(figure, parameters)));

    paper::Parameters wrong = parameters;
    wrong.*number = mistaken;
    CPPUNIT_ASSERT(!differences(product, of_paper(figure, wrong)).empty());
}

constexpr auto halting_share = &paper::Parameters::halting_share;

} // namespace

QA_TEST(multicast_core_is_figure_1)
{
    expect_agreement(algorithms::core(), Profile::paper, &paper::Network::multicast_core,
                     {4, 0, 4000, 0.5, 20'000, 100}, halting_share, 0.6);
}

QA_TEST(multicast_is_figure_2)
{
    expect_agreement(algorithms::multicast(), Profile::paper, &paper::Network::multicast,
                     {4, 0, 4000, 0.5, 20'000, 0.01}, halting_share, 0.6);
}

QA_TEST(multicast_on_c_channels_is_figure_5)
{
    expect_agreement(algorithms::multicast(), Profile::paper, &paper::Network::multicast,
                     {8, 2, 2500, 0.5, 10'000, 0.004}, halting_share, 0.6);
}

// Four nodes test the helpers' window. A pair has no collisions, and so reaches the halt.
QA_TEST(multicast_adv_is_figure_4_and_on_c_channels_figure_6)
{
    const auto figure = &paper::Network::multicast_adv;
    for (const long channels : {0, 2}) {
        expect_agreement(algorithms::adv(), Profile::paper, figure,
                         {4, channels, 30, 0.5, 5000, 1, 0.01},
                         &paper::Parameters::silence_from, 0.4);
        expect_agreement(algorithms::adv(), Profile::paper, figure,
                         {2, channels, 30, 0.5, 100'000, 1, 0.001},
                         &paper::Parameters::wait, 6);
    }
}

// The constants of docs/algorithms.md, less the rule that is not the paper's.
QA_TEST(the_practical_adv_is_the_same_figures_with_other_numbers)
{
    for (const long channels : {0, 2})
        expect_agreement(algorithms::adv(), Profile::practical,
                         &paper::Network::multicast_adv,
                         {4, channels, 2000, 0.25, 20'000, 1, 4, 0.25, 0.5, 1, 0.45, 2.2,
                          0.4, 0.15, 2},
                         &paper::Parameters::messages_from, 0.9);
}
