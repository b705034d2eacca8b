// SPDX-License-Identifier: GPL-3.0-or-later
#include "network/series_merger.h"
#include "network/superframe_node.h"
#include "results/json.h"
#include "scenario/parts.h"
#include "scenario/resolve.h"
#include "sim/trials.h"
#include "testing/qa.h"

#include <gnuradio/epicast/errors.h>
#include <rapidcheck.h>

namespace gr::epicast
{
namespace
{

Settings series_of(Assignments keys)
{
    keys.insert(keys.begin(), {{"network.nodes", "3"},
                               {"protocol.algorithm", "confirmed"},
                               {"superframe.count", "0"}});
    return resolve_settings(Level::loopback, "", keys);
}

/// SuperframeNodes joined by the slot model. Frames pass whole, and nodes may come and
/// go.
class SlotNetwork
{
public:
    explicit SlotNetwork(const Settings& settings)
        : d_settings(settings), d_nodes(settings.protocol.nodes),
          delivered(d_nodes.size())
    {
        for (NodeId id = 0; id < d_nodes.size(); ++id)
            restart(id);
    }

    void restart(NodeId id)
    {
        d_nodes[id] = std::make_unique<SuperframeNode>(
            d_settings, Plan(d_settings.protocol), id, max_plan_slots);
    }
    void kill(NodeId id) { d_nodes[id].reset(); }
    SuperframeNode& node(NodeId id) { return *d_nodes[id]; }

    void play(double superframes)
    {
        const auto slots =
            static_cast<double>(d_settings.protocol.superframes.slots.value());
        for (const std::int64_t end = d_now + std::llround(superframes * slots);
             d_now < end; ++d_now) {
            for (NodeId id = 0; id < d_nodes.size(); ++id)
                if (d_nodes[id])
                    advance(id);
            if (d_now >= 0)
                resolve(d_actions[d_now]);
            d_actions.erase(d_now);
        }
    }

private:
    void advance(NodeId id)
    {
        node(id).tick(d_now);
        do {
            const SuperframeNode::Output output = node(id).advance();
            for (const SuperframeNode::Action& action : output.actions)
                d_actions[action.event.slot].push_back(action);
            for (const NodeReport& report : output.reports) {
                if (const auto* held = std::get_if<MessageHeld>(&report);
                    held != nullptr && held->is_new)
                    delivered[id].push_back(held->message);
                if (const auto* warning = std::get_if<NodeWarning>(&report))
                    warnings.push_back(warning->text);
                if (merger)
                    merger->record(id, report);
            }
        } while (node(id).is_due());
    }

    void resolve(const std::vector<SuperframeNode::Action>& actions)
    {
        for (const auto& [listen, unused] : actions) {
            if (!listen.is_listen() || !d_nodes[listen.node])
                continue;
            Frame frame;
            Heard heard = Heard::silence;
            for (const auto& [send, sent] : actions) {
                if (send.is_send() && send.channel == listen.channel &&
                    d_nodes[send.node]) {
                    heard = heard == Heard::silence ? heard_as(sent.type) : Heard::noise;
                    frame = sent;
                }
            }
            if (alter)
                alter(listen, heard, frame);
            node(listen.node).report(listen.slot, heard, false, frame);
        }
    }

    const Settings& d_settings;
    std::vector<std::unique_ptr<SuperframeNode>> d_nodes;
    std::map<Slot, std::vector<SuperframeNode::Action>> d_actions;
    std::int64_t d_now = -1;

public:
    std::function<void(const Event&, Heard&, Frame&)> alter;
    std::optional<SeriesMerger> merger;
    std::vector<std::vector<Message>> delivered; ///< by node
    std::vector<std::string> warnings;
};

std::string letters_in(const std::vector<Message>& messages)
{
    std::string text;
    for (const Message& message : messages)
        text += static_cast<char>(message.bytes.at(0)) +
                std::to_string(message.sequence) + " ";
    return text;
}

} // namespace

QA_TEST(each_superframe_is_the_simulators_run_whatever_the_algorithm_and_length)
{
    CPPUNIT_ASSERT(rc::check([] {
        const std::string algorithm = *rc::gen::element<const char*>(
            "confirmed", "confirmed", "core", "multicast", "flood");
        const std::size_t length =
            algorithm == "confirmed" ? *rc::gen::element(1, 32, 257, 700) : 9;
        const Settings settings = series_of(
            {{"protocol.algorithm", algorithm},
             {"superframe.count", "3"},
             {"network.sources", "[2, 0]"},
             {"superframe.slots", *rc::gen::element<const char*>("unset", "90", "700")},
             {"protocol.lookahead", std::to_string(*rc::gen::element(0, 1, 7))},
             {"seed", std::to_string(*rc::gen::arbitrary<std::uint32_t>())},
             {"message.text", std::string(length, 'x')}});
        SlotNetwork network(settings);
        network.merger.emplace(settings, std::nullopt);
        for (const NodeId source : {0, 2})
            network.node(source).offer(settings.message.bytes, true);
        network.play(3.1);
        const std::vector<Result> results = network.merger->take_results();
        RC_ASSERT(results.size() == 3U && network.merger->complete());
        for (std::uint64_t index = 0; index < 3; ++index) {
            Result expected = results[index];
            expected.run = run_trial({Plan(settings.protocol).for_superframe(index), {}},
                                     settings.seed);
            RC_ASSERT(result_json(expected) == result_json(results[index]));
            RC_ASSERT(expected.run.source == (index == 1 ? 0U : 2U));
        }
    }));
}

QA_TEST(messages_arrive_once_and_in_order_whoever_is_deaf_when)
{
    CPPUNIT_ASSERT(rc::check([] {
        const Settings settings =
            series_of({{"network.sources", "[0, 1]"},
                       {"radio.message_bytes", "100"},
                       {"radio.payload_bytes", "32"},
                       {"seed", std::to_string(*rc::gen::arbitrary<std::uint32_t>())}});
        const auto deaf = *rc::gen::container<std::vector<unsigned>>(
            5, rc::gen::resize(100, rc::gen::inRange(0U, 8U)));
        SlotNetwork network(settings);
        network.alter = [&](const Event& listen, Heard& heard, Frame&) {
            const std::uint64_t index =
                settings.protocol.superframes.index_at(listen.slot);
            if (index < deaf.size() && (deaf[index] >> listen.node & 1U) != 0)
                heard = Heard::noise;
        };
        for (const char letter : std::string("abc"))
            network.node(0).offer(Bytes(letter == 'b' ? 100 : 1, letter));
        network.node(1).offer({'a'});
        network.play(12);
        for (std::vector<Message> messages : network.delivered) {
            std::stable_sort(
                messages.begin(), messages.end(),
                [](const Message& a, const Message& b) { return a.source < b.source; });
            RC_ASSERT(letters_in(messages) == "a0 b1 c2 a0 " &&
                      messages[1].bytes == Bytes(100, 'b'));
        }
    }));
}

QA_TEST(a_source_that_restarts_is_not_taken_for_a_repeat)
{
    const Settings settings = series_of({});
    SlotNetwork network(settings);
    network.node(0).offer({'a'});
    network.play(0.5);
    network.restart(0);
    network.node(0).offer({'a'});
    network.node(0).offer({'b'});
    network.play(3);
    CPPUNIT_ASSERT_EQUAL(std::string("a0 a1 b2 "), letters_in(network.delivered[2]));
}

QA_TEST(a_node_that_restarts_has_all_from_the_next_superframe_and_the_others_lose_none)
{
    const Settings settings =
        series_of({{"network.nodes", "4"}, {"protocol.lookahead", "4"}});
    SlotNetwork network(settings);
    for (const char letter : std::string("abcde"))
        network.node(0).offer({static_cast<std::uint8_t>(letter)});
    network.play(0.9);
    network.kill(3);
    network.play(1.3);
    network.restart(3);
    network.play(4);
    CPPUNIT_ASSERT_EQUAL(std::string("a0 b1 c2 d3 e4 "),
                         letters_in(network.delivered[1]));
    CPPUNIT_ASSERT_EQUAL(std::string("a0 d3 e4 "), letters_in(network.delivered[3]));
}

QA_TEST(a_standing_message_that_is_replaced_unconfirmed_gives_up_its_number)
{
    const Settings settings = series_of({});
    SlotNetwork network(settings);
    network.alter = [](const Event& listen, Heard& heard, Frame&) {
        heard = listen.node == 0 ? Heard::noise : heard;
    };
    network.node(0).offer({'s'}, true);
    network.play(1.5);
    network.alter = nullptr;
    network.node(0).offer({'a'});
    network.play(4);
    CPPUNIT_ASSERT_EQUAL(std::string("s0 a1 "), letters_in(network.delivered[1]));
}

QA_TEST(fragments_of_two_messages_are_never_mixed)
{
    const Settings settings = series_of({{"radio.message_bytes", "400"}});
    SlotNetwork network(settings);
    network.alter = [](const Event& listen, Heard&, Frame& frame) {
        if (listen.slot > 30 && listen.slot % 3 == 0) {
            ++frame.label.sequence;
            std::fill(frame.payload.begin(), frame.payload.end(), 'z');
        }
    };
    network.node(0).offer(Bytes(400, 'a'));
    network.play(1);
    CPPUNIT_ASSERT(network.delivered[1].at(0).bytes == Bytes(400, 'a'));
    CPPUNIT_ASSERT(network.warnings.at(0).find("superframe.slots") != std::string::npos);
}

QA_TEST(a_source_refuses_aloud_what_it_cannot_send)
{
    const Settings settings =
        series_of({{"message.queue_length", "2"}, {"network.sources", "[1]"}});
    SlotNetwork network(settings);
    QA_ASSERT_THROWS(network.node(0).offer({1}), input_error, "not a source");
    QA_ASSERT_THROWS(network.node(1).offer({}), input_error, "idle turn");
    QA_ASSERT_THROWS(network.node(1).offer(Bytes(33)), input_error,
                     "radio.message_bytes, is 32");
    network.node(1).offer({'a'});
    network.node(1).offer({'b'});
    QA_ASSERT_THROWS(network.node(1).offer({'c'}), input_error, "queue is full");
    network.play(1.1);
    network.node(1).offer({'d'});
    network.play(3);
    CPPUNIT_ASSERT_EQUAL(std::string("a0 b1 d2 "), letters_in(network.delivered[0]));
}

} // namespace gr::epicast
