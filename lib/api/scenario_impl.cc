// SPDX-License-Identifier: GPL-3.0-or-later
#include "api/scenario_impl.h"

#include "api/scenario_state.h"
#include "results/json.h"
#include "scenario/parts.h"
#include "scenario/resolve.h"

namespace gr::epicast
{

class scenario_impl : public scenario
{
public:
    explicit scenario_impl(Settings settings) : d_settings(std::move(settings)) {}

    const Settings& settings() const { return d_settings; }

    std::string level() const override { return level_names.of(d_settings.level); }

    std::string get(const std::string& name) const override
    {
        Settings copy = d_settings;
        const Keys keys(copy);
        const Key& key = keys.find(name);
        const auto in_force = value_text(value_of(values_in_force(d_settings), key.name));
        return in_force.empty() ? value_text(key.get()) : in_force;
    }

    Bytes message() const override { return d_settings.message.bytes; }

    std::size_t slot_samples() const override
    {
        return layout_of(d_settings).slot_samples();
    }

    std::vector<std::string> warnings() const override { return d_settings.warnings; }

    std::string to_json() const override
    {
        return scenario_json(values_in_force(d_settings));
    }

    sptr for_trial(std::uint64_t trial) const override
    {
        return scenario_of(epicast::for_trial(d_settings, trial));
    }

private:
    Settings d_settings;
};

scenario::~scenario() = default;

scenario::sptr scenario::make(const std::string& level,
                              const std::string& file,
                              const std::map<std::string, std::string>& overrides)
{
    Assignments assignments;
    Settings scratch;
    const Keys keys(scratch);
    for (const auto& [name, text] : overrides)
        if (const Key& key = keys.find(name); !text.empty())
            assignments.push_back({key.name, text});
    return scenario_of(resolve_settings(level_named(level), file, assignments));
}

const Settings& settings_of(const scenario::sptr& scenario)
{
    if (!scenario)
        throw input_error("a scenario is required");
    return static_cast<const scenario_impl&>(*scenario).settings();
}

std::shared_ptr<const Settings> shared_settings(const scenario::sptr& scenario)
{
    return {scenario, &settings_of(scenario)};
}

ScenarioState state_of(const scenario::sptr& scenario)
{
    Settings settings = settings_of(scenario);
    const Keys keys(settings);
    ScenarioState state{scenario->level(), {}, settings.trial};
    for (const std::string& name : settings.given)
        state.given[name] = value_text(keys.find(name).get());
    return state;
}

scenario::sptr scenario_from(const ScenarioState& state)
{
    Assignments given;
    for (const auto& [name, text] : state.given)
        given.push_back({name, text});
    return scenario_of(
        for_trial(resolve_settings(level_named(state.level), "", given), state.trial));
}

scenario::sptr scenario_of(Settings settings)
{
    return std::make_shared<scenario_impl>(std::move(settings));
}

} // namespace gr::epicast
