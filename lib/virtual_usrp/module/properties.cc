// SPDX-License-Identifier: GPL-3.0-or-later
#include "device.h"

#include <uhd/exception.hpp>
#include <uhd/types/ranges.hpp>
#include <uhd/types/sensors.hpp>
#include <uhd/usrp/mboard_eeprom.hpp>
#include <uhd/usrp/subdev_spec.hpp>

#include <algorithm>
#include <cmath>
#include <thread>

namespace gr::epicast
{

namespace
{

using Names = std::vector<std::string>;
using Tree = uhd::property_tree;
using uhd::fs_path;
using uhd::meta_range_t;
using uhd::sensor_value_t;
using uhd::time_spec_t;
using wire::Kind;

constexpr double fastest_clock_hz = 61.44e6;
constexpr int largest_decimation = 512;
/// A GPSDO names a second in a sentence that comes this long after the second's pulse.
constexpr double sentence_delay_s = 0.2;

/// What the callbacks share. They keep it alive, and it does not refer to the tree.
struct Board {
    std::shared_ptr<Link> link;
    std::string lacks;
    bool is_x3xx = false;
    double clock_hz = 0;
    bool gps_pulse = false;
};

/// One direction's settings; every change is passed on whole.
struct Chain {
    std::shared_ptr<Link> link;
    bool receives = false;
    double clock_hz = 0;
    double bandwidth_hz = 0;
    double rate = 0;
    double lo_hz = 0;
    double dsp_hz = 0;
    double gain_db = 0;

    void tell() const
    {
        const double hz = receives ? lo_hz - dsp_hz : lo_hz + dsp_hz;
        link->command({receives ? Kind::set_receiver : Kind::set_transmitter, 0,
                       std::llround(rate), std::llround(hz),
                       std::llround(100 * gain_db)});
        const double reach = std::min(bandwidth_hz, clock_hz) / 2;
        link->command({receives ? Kind::set_receive_filter : Kind::set_transmit_filter, 0,
                       std::llround(lo_hz - hz - reach),
                       std::llround(lo_hz - hz + reach)});
    }
};

/// As a B2xx chooses: the rate times the highest power of two that fits, but not twice.
double automatic_clock_hz(double rate)
{
    const double factor = std::exp2(std::floor(std::log2(fastest_clock_hz / rate)));
    return rate * (factor <= 2 ? 1 : std::min<double>(factor, largest_decimation));
}

uhd::property<std::string>&
add_choice(Tree& tree, const fs_path& path, const Names& names)
{
    tree.create<Names>(path / "options").set(names);
    return tree.create<std::string>(path / "value")
        .set_coercer([names, what = path.leaf()](const std::string& name) {
            if (std::find(names.begin(), names.end(), name) == names.end())
                throw uhd::value_error("this device has no " + what + " " + name);
            return name;
        })
        .set(names.front());
}

/// A number that is silently moved to the nearest one in its range, as on hardware.
uhd::property<double>&
add_number(Tree& tree, const fs_path& path, const meta_range_t& range)
{
    tree.create<meta_range_t>(path / "range").set(range);
    return tree.create<double>(path / "value").set_coercer([range](double value) {
        return range.clip(value, true);
    });
}

void add_lock(Tree& tree, const fs_path& path, bool locked)
{
    tree.create<sensor_value_t>(path).set({path.leaf(), locked, "locked", "unlocked"});
}

/// Like UHD's, this sensor waits for the GPSDO's next sentence.
sensor_value_t next_gps_sentence(Link& link)
{
    const auto second = [&] {
        return (link.read_clock().gps - sentence_delay_s).get_full_secs();
    };
    const auto deadline = seconds_from_now(60);
    const auto last = second();
    for (; Wall::now() < deadline;
         std::this_thread::sleep_for(std::chrono::milliseconds(2)))
        if (const auto latest = second(); latest != last)
            return {"GPS epoch time", static_cast<int>(latest), "seconds"};
    throw uhd::value_error("no sentence from the GPSDO");
}

void add_references(Tree& tree, const std::shared_ptr<Board>& board)
{
    Names sources{"internal", "external"};
    add_lock(tree, "sensors/ref_locked", board->lacks != "reference");
    if (board->lacks != "gpsdo") {
        sources.emplace_back("gpsdo");
        add_lock(tree, "sensors/gps_locked", board->lacks != "gps");
        tree.create<sensor_value_t>("sensors/gps_time").set_publisher([board] {
            return next_gps_sentence(*board->link);
        });
    }
    add_choice(tree, "clock_source", sources);
    add_choice(tree, "time_source", sources)
        .add_coerced_subscriber([board](const std::string& source) {
            board->gps_pulse = source == "gpsdo";
            board->link->command({Kind::select_pps, 0, 0, source == "internal" ? 0 : 1});
        });
}

void add_time(Tree& tree, const std::shared_ptr<Board>& board)
{
    const auto setter = [board](Kind kind) {
        return [board, kind](const time_spec_t& time) {
            Link& link = *board->link;
            link.command({kind, 0, link.to_wire(time), machine_time(link.air_rate()),
                          board->gps_pulse});
        };
    };
    tree.create<time_spec_t>("time/now")
        .set_publisher([board] { return board->link->read_clock().now; })
        .add_coerced_subscriber(setter(Kind::set_time_now));
    tree.create<time_spec_t>("time/pps")
        .set_publisher([board] { return board->link->read_clock().last_pps; })
        .add_coerced_subscriber(setter(Kind::set_time_pps));
    tree.create<time_spec_t>("time/cmd");
}

void add_chain(Tree& tree, const Board& board, const std::string& way)
{
    const bool receives = way == "rx";
    const auto chain =
        std::make_shared<Chain>(Chain{board.link, receives, board.clock_hz});
    const auto add = [&](const fs_path& path, const meta_range_t& range,
                         double Chain::*member, double initial) {
        add_number(tree, path, range)
            .add_coerced_subscriber([chain, member](double value) {
                (*chain).*member = value;
                chain->tell();
            })
            .set(initial);
    };

    meta_range_t rates;
    for (int decimation = largest_decimation; decimation > 0; --decimation)
        rates.push_back(board.clock_hz / decimation);
    add(way + "_dsps/0/rate", rates, &Chain::rate, 1e6);
    add(way + "_dsps/0/freq", {-board.clock_hz / 2, board.clock_hz / 2}, &Chain::dsp_hz,
        0);
    tree.create<uhd::usrp::subdev_spec_t>(way + "_subdev_spec").set({"A:0"});
    tree.create<int>(way + "_codecs/A/gains");

    const fs_path front = "dboards/A/" + way + "_frontends/0";
    tree.create<std::string>(front / "name").set("virtual " + way);
    add(front / "freq", {70e6, 6e9}, &Chain::lo_hz, 100e6);
    const meta_range_t b2xx_gains{0, receives ? 76 : 89.75, receives ? 1 : 0.25};
    add(front / "gains/PGA", board.is_x3xx ? meta_range_t{0, 31.5, 0.5} : b2xx_gains,
        &Chain::gain_db, 0);
    const double widest_hz = board.is_x3xx ? 160e6 : 56e6;
    add(front / "bandwidth", {board.is_x3xx ? widest_hz : 200e3, widest_hz},
        &Chain::bandwidth_hz, widest_hz);
    add_choice(tree, front / "antenna",
               receives ? Names{"RX2", "TX/RX"} : Names{"TX/RX"});
    add_lock(tree, front / "sensors/lo_locked", board.lacks != "lo");
}

} // namespace

uhd::property_tree::sptr make_properties(const std::shared_ptr<Link>& link,
                                         const uhd::device_addr_t& arguments)
{
    const bool is_x3xx = arguments.get("model", "") == "x3xx";
    const double clock_hz = is_x3xx ? 200e6 : automatic_clock_hz(link->air_rate());
    const auto board =
        std::make_shared<Board>(Board{link, arguments.get("lacks", ""), is_x3xx,
                                      arguments.cast("master_clock_rate", clock_hz)});

    auto root = Tree::make();
    root->create<std::string>("/name").set("Epicast virtual USRP");
    const auto tree = root->subtree("/mboards/0");
    tree->create<std::string>("name").set(is_x3xx ? "X3xx, virtual" : "B2xx, virtual");
    uhd::usrp::mboard_eeprom_t eeprom;
    eeprom["serial"] = arguments.get("serial", std::to_string(link->position()));
    tree->create<uhd::usrp::mboard_eeprom_t>("eeprom").set(eeprom);
    tree->create<double>("tick_rate").set_publisher([board] { return board->clock_hz; });
    add_references(*tree, board);
    add_time(*tree, board);
    add_chain(*tree, *board, "rx");
    add_chain(*tree, *board, "tx");
    return root;
}

} // namespace gr::epicast
