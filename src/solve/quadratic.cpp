// Each round solves the case on tangents, which gives a true bound, and prices its schedule on the
// curves. Where the two differ too much, tangents are added around the outputs found. That is done
// with the commitment fixed, where a round is an LP, before the commitment is searched again.
#include "solve/quadratic.hpp"

#include <algorithm>
#include <cmath>

#include "case/curve.hpp"
#include "case/layout.hpp"
#include "case/scenarios.hpp"
#include "case/tangents.hpp"
#include "case/unit_facts.hpp"
#include "scenarios/apart.hpp"
#include "threads/stopwatch.hpp"
#include "ucsolve/check.hpp"

namespace ucsolve {
namespace {

// How the gap is shared between a round's search and the error of its tangents.
constexpr double search_share = 0.7;
constexpr double tangent_share = 0.25;
// What a gap of 0 comes to, as a share of the cost.
constexpr double least_gap = 1e-9;
// How far a tangent's slope may be from the curve's: in $/MWh, and as a share of the highest price.
constexpr double price_error = 1e-4;
constexpr double relative_price_error = 2e-6;

// The output that earns a unit most at a price, if that lies between its limits.
std::optional<double> best_output(const Unit& unit, int t, double price) {
  const UnitPeriod period = period_of(unit, t);
  double mw = period.min_mw;
  for (size_t k = 1; k < period.cost.size(); ++k) {
    const double rise = slope(period.cost[k - 1], period.cost[k]);
    mw = std::max(mw, std::min(period.cost[k].mw, (price - rise) / 2 / unit.exact_quadratic_cost));
  }
  return mw > period.min_mw && mw < period.max_mw ? std::optional(mw) : std::nullopt;
}

class OuterApproximation {
 public:
  OuterApproximation(const Case& input, const Options& options,
                     const std::function<Result(const Case&, const Options&)>& solve_linear)
      : input_(input),
        options_(options),
        solve_linear_(solve_linear),
        tangents_(input, tangent_share * options.gap) {}

  Result run() {
    const bool is_priced = options_.prices != Pricing::none;
    deadline_ = (is_priced ? 0.8 : 1) * options_.time_limit_s;
    search();
    deadline_ = options_.time_limit_s;
    if (is_priced && best_.schedule && stopped_by_ != StoppedBy::interrupt) find_prices();
    return conclude();
  }

 private:
  struct Output {
    size_t unit;
    int t;
    double mw;
    double quadratic;
  };

  void search() {
    const bool commits = !std::ranges::all_of(input_.units, &Unit::must_run);
    while (true) {
      const Result round = solve_freely();
      if (!round.schedule || round.status != Status::optimal) return;
      is_exact_ = error_of(round) <= noise();
      if (is_closed()) return;
      if (!refine(round, allowed_error()) && !refine(round, noise())) return;
      for (bool again = commits; again && !is_closed() && may_go_on();) {
        const Result dispatch = solve_fixed(*round.schedule, Pricing::none);
        again = dispatch.schedule && error_of(dispatch) > allowed_error() &&
                refine(dispatch, allowed_error());
      }
      if (is_closed() || !may_go_on()) return;
    }
  }

  // Prices that time does not allow to be made accurate are left out.
  void find_prices() {
    const Schedule commitment = *best_.schedule;
    const bool of_hull = options_.prices == Pricing::convex_hull;
    while (stopwatch_.seconds() < deadline_) {
      Result round = of_hull ? solve_for_hull() : solve_fixed(commitment, options_.prices);
      if (!round.prices || !round.schedule) return;
      if (refine_for_prices(round, *round.prices)) continue;
      prices_ = std::move(round.prices);
      return;
    }
  }

  Result solve_freely() {
    Options own = options_;
    own.gap = search_share * options_.gap;
    own.prices = Pricing::none;
    if (best_.schedule) own.start = best_.schedule;
    // Until a schedule has been priced on the curves, the most that it can cost is shown.
    own.on_progress = [&, error = tangents_.worst_error()](const Progress& now) {
      note(now.cost.value_or(no_limit) + error, now.bound.value_or(-no_limit));
    };
    Result round = solve_round(tangents_.linear_case(), own);
    if (!best_.schedule) best_ = round;
    stopped_by_ = round.stopped_by;
    if (!round.trouble.empty()) trouble_ = round.trouble;
    stages_ = round.stages;
    bound_ = std::max(bound_, round.bound.value_or(-no_limit));
    if (round.search) {
      SearchCounts& all = counts_ ? *counts_ : counts_.emplace();
      all.nodes += round.search->nodes;
      for (const auto& [family, cuts] : round.search->cuts) all.cuts[family] += cuts;
    }
    note(cost(), bound_);
    return round;
  }

  Result solve_fixed(const Schedule& schedule, Pricing prices) {
    Case fixed = tangents_.linear_case();
    for (size_t g = 0; g < fixed.units.size(); ++g) {
      if (fixed.units[g].fast_start && !fixed.scenarios.empty()) continue;
      fixed.units[g].commitment.clear();
      for (const int on : schedule.units[g].on) fixed.units[g].commitment.emplace_back(on != 0);
    }
    const Formulation formulation =
        fixed.scenarios.empty() ? Formulation::tight : Formulation::automatic;
    return solve_round(
        fixed, {.gap = search_share * options_.gap, .formulation = formulation, .prices = prices});
  }

  Result solve_for_hull() {
    return solve_round(tangents_.linear_case(),
                       {.gap = 1, .prices = Pricing::convex_hull, .start = best_.schedule});
  }

  // Keeps the schedule if it is the best so far. Its cost is returned as that on the curves.
  Result solve_round(const Case& linear, Options own) {
    const double began = stopwatch_.seconds();
    own.time_limit_s = std::max(0.0, deadline_ - began);
    own.threads = options_.threads;
    own.interrupted = options_.interrupted;
    Result round = solve_linear_(linear, own);
    if (!round.schedule) return round;
    if (!first_schedule_seconds_)
      first_schedule_seconds_ = began + round.first_schedule_seconds.value_or(0);
    price_on_curves(round);
    if (round.cost < cost()) best_ = round;
    note(cost(), bound_);
    return round;
  }

  // In a case with scenarios, the quadratic cost of each output is weighed by its probability.
  std::vector<Output> outputs_of(const Result& round) const {
    std::vector<Output> outputs;
    const std::vector<double> weights =
        input_.scenarios.empty() ? std::vector{1.0} : probabilities(input_);
    for (size_t s = 0; s < weights.size(); ++s) {
      const Schedule& schedule =
          (input_.scenarios.empty() ? round : round.scenarios[s]).schedule.value();
      for (size_t g = 0; g < input_.units.size(); ++g) {
        const double quadratic = weights[s] * input_.units[g].exact_quadratic_cost;
        for (int t = 0; t < input_.periods && quadratic > 0; ++t) {
          if (schedule.units[g].on[t] != 0)
            outputs.push_back({g, t, schedule.units[g].power[t], quadratic});
        }
      }
    }
    return outputs;
  }

  void price_on_curves(Result& round) const {
    if (input_.scenarios.empty()) {
      round.cost = check(input_, round.schedule.value()).cost;
      return;
    }
    for (int s = 0; s < std::ssize(round.scenarios); ++s) {
      Result& scenario = round.scenarios[s];
      scenario.cost = check(scenario_case(input_, s), scenario.schedule.value()).cost;
    }
    sum_up(input_, round);
  }

  double distance(const Output& at) const { return tangents_.distance(at.unit, at.t, at.mw); }
  double cost_of(const Output& at, double mw) const {
    return at.quadratic * mw * mw * input_.period_minutes / 60;
  }

  // By how much the tangents are under the schedule's cost.
  double error_of(const Result& round) const {
    double error = 0;
    for (const Output& at : outputs_of(round)) error += cost_of(at, distance(at));
    return error;
  }

  // Divides the space around each output that has more than its share of the error allowed.
  bool refine(const Result& round, double allowed) {
    const Tangents before = tangents_;
    const std::vector<Output> outputs = outputs_of(round);
    bool added = false;
    for (const Output& at : outputs) {
      const double away = before.distance(at.unit, at.t, at.mw);
      if (cost_of(at, away) * static_cast<double>(outputs.size()) > allowed)
        added = tangents_.divide(at.unit, at.t, at.mw, away) || added;
    }
    return added;
  }

  // The prices are exact for curves whose slopes are off by 2 x quadratic x distance.
  bool refine_for_prices(const Result& round, const MarketPrices& prices) {
    double highest = 0;
    for (const std::vector<double>& series : prices.bus) {
      for (const double price : series) highest = std::max(highest, std::abs(price));
    }
    const double allowed = std::min(price_error, relative_price_error * highest);
    bool added = false;
    for (const Output& at : outputs_of(round)) {
      if (2 * at.quadratic * distance(at) > allowed)
        added = tangents_.divide(at.unit, at.t, at.mw) || added;
    }
    if (prices.kind != Pricing::convex_hull) return added;
    // These prices rest on what each unit would choose to do, whether or not it is on.
    const Layout layout(input_);
    for (size_t g = 0; g < input_.units.size(); ++g) {
      const Unit& unit = input_.units[g];
      for (int t = 0; t < input_.periods && unit.exact_quadratic_cost > 0; ++t) {
        const std::optional<double> mw = best_output(unit, t, prices.bus[layout.bus(unit.bus)][t]);
        if (!mw) continue;
        const double width = allowed / unit.exact_quadratic_cost;
        for (const double side : {*mw - width / 4, *mw + width / 4})
          added = tangents_.divide(g, t, side, width) || added;
      }
    }
    return added;
  }

  double cost() const { return best_.cost.value_or(no_limit); }
  double allowed_error() const {
    return std::max(tangent_share * options_.gap * std::abs(cost()), noise());
  }

  // Costs may cancel, so the quadratic part counts by itself.
  double noise() const {
    double gross = std::abs(cost());
    for (const Output& at : outputs_of(best_)) gross += cost_of(at, at.mw);
    return least_gap * gross;
  }

  bool is_closed() const {
    return is_exact_ || cost() - bound_ <= std::max(options_.gap * std::abs(cost()), noise());
  }

  bool may_go_on() {
    if (stopwatch_.seconds() >= deadline_) stopped_by_ = StoppedBy::time;
    if (options_.interrupted && options_.interrupted()) stopped_by_ = StoppedBy::interrupt;
    return stopped_by_ == StoppedBy::gap;
  }

  void note(double new_cost, double new_bound) {
    static const Progress nothing;
    const Progress& last = history_.empty() ? nothing : history_.back();
    new_cost = std::min(new_cost, last.cost.value_or(no_limit));
    new_bound = std::min(new_cost, std::max(new_bound, last.bound.value_or(-no_limit)));
    Progress now{stopwatch_.seconds()};
    if (std::isfinite(new_cost)) now.cost = new_cost;
    if (std::isfinite(new_bound)) now.bound = new_bound;
    if (now.cost == last.cost && now.bound == last.bound) return;
    if (now.cost && now.bound && new_cost != 0)
      now.gap = (new_cost - new_bound) / std::abs(new_cost);
    // As in any result, a bound alone is kept at growing intervals.
    const size_t size = history_.size();
    if (size > 1 && history_[size - 2].cost == now.cost &&
        now.seconds < 1.05 * history_[size - 2].seconds)
      history_.pop_back();
    history_.push_back(now);
    if (options_.on_progress) options_.on_progress(now);
  }

  Result conclude() {
    Result result = best_;
    result.seconds = stopwatch_.seconds();
    if (!result.schedule) return result;
    const bool closed = is_closed();
    result.status = closed ? Status::optimal : Status::feasible;
    result.stopped_by = closed                          ? StoppedBy::gap
                        : stopped_by_ == StoppedBy::gap ? StoppedBy::trouble
                                                        : stopped_by_;
    for (Result& scenario : result.scenarios) {
      scenario.status = result.status;
      scenario.stopped_by = result.stopped_by;
    }
    result.trouble = result.stopped_by == StoppedBy::trouble ? trouble_ : "";
    result.stages = std::move(stages_);
    result.bound = result.gap = std::nullopt;
    if (std::isfinite(bound_)) result.bound = std::min(bound_, cost());
    if (result.bound && cost() != 0) result.gap = (cost() - *result.bound) / std::abs(cost());
    if (closed) result.gap = std::min(options_.gap, result.gap.value_or(0));
    result.first_schedule_seconds = first_schedule_seconds_;
    result.prices = std::move(prices_);
    result.search = std::move(counts_);
    result.history = std::move(history_);
    return result;
  }

  Stopwatch stopwatch_;
  const Case& input_;
  const Options& options_;
  const std::function<Result(const Case&, const Options&)>& solve_linear_;
  Tangents tangents_;
  double deadline_ = no_limit;
  Result best_;
  double bound_ = -no_limit;
  bool is_exact_ = false;  // A round met its gap with a schedule that the tangents price truly.
  StoppedBy stopped_by_ = StoppedBy::gap;
  std::string trouble_ = "no further tangent brings the cost curves closer";
  std::vector<StageReport> stages_;
  std::optional<double> first_schedule_seconds_;
  std::optional<MarketPrices> prices_;
  std::optional<SearchCounts> counts_;
  std::vector<Progress> history_;
};

}  // namespace

Result solve_quadratic(const Case& input, const Options& options,
                       const std::function<Result(const Case&, const Options&)>& solve_linear) {
  return OuterApproximation(input, options, solve_linear).run();
}

}  // namespace ucsolve
