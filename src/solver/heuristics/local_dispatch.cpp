#include "solver/heuristics/local_dispatch.hpp"

#include <algorithm>
#include <deque>
#include <map>

#include "solver/heuristics/movers.hpp"
#include "solver/model/products.hpp"
#include "solver/model/reserve_pool.hpp"
#include "solver/search/sub_mip.hpp"
#include "solver/simplex/working_lp.hpp"

namespace ucsolve {
namespace {

class LocalDispatch {
 public:
  LocalDispatch(const PriceList& prices, const Leeway& leeway, Plan& plan, Values& values)
      : prices_(prices),
        system_(*prices.system),
        problem_(system_.problem()),
        first_(leeway.first),
        end_(leeway.end),
        first_seen_(std::max(0, first_ - 1)),
        end_seen_(leeway.keeps_next ? end_ + 1 : end_),
        frees_regimes_(leeway.frees_regimes && !problem_.stores.empty()),
        plan_(plan),
        values_(values),
        moving_(end_ - first_),
        resting_(end_ - first_, Series(problem_.sites(), 0)) {
    for (int t = first_seen_; t < end_seen_; ++t) pools_.emplace_back(system_, model_, t);
    for (int t = first_; t < end_; ++t) admit_movers(leeway, t);
    for (int g = 0; g < problem_.size(); ++g) add_unit(g);
    for (int s = 0; s < std::ssize(problem_.stores); ++s) add_own_store(s, leeway.moves_stores);
  }

  void add_rows(const SystemByPeriod& index, const std::vector<Debt>& debts, double typical_price) {
    slack_cost_ = 100 * typical_price + 10 * index.dearest;
    for (ReservePool& pool : pools_) pool.close(bodies_);
    before_.resize(model_.vectors().columns(), 0);
    for (int t = first_; t < end_; ++t) {
      for (const int column : index.columns[t]) add_system_column(column);
      for (const EnergyRow& row : system_.energy_rows[t]) {
        Expr& body = bodies_[row.row] += system_.weigh(row, resting_[t - first_]);
        for (const auto& [site, mw] : moving_[t - first_]) body.add(system_.factor(row, site), mw);
      }
    }
    for (int t = first_seen_; t < end_seen_; ++t) {
      if (t >= first_ && t < end_) {
        for (const int row : index.rows[t])
          add_row(row, body_of(row), system_.vectors.row_lower[row]);
        continue;
      }
      for (const std::vector<int>& rows : system_.requirement_rows) {
        if (rows[t] != none) add_row(rows[t], body_of(rows[t]), system_.vectors.row_lower[rows[t]]);
      }
    }
    for (const Debt& debt : debts) add_debt(index, debt, typical_price);
  }

  LocalOutcome solve(const StopSignal& stop) {
    LocalOutcome outcome{.moved_all = moved_all_};
    if (frees_regimes_ && !fix_integers(model_, stop)) return outcome;
    WorkingLp lp(model_, {}, stop);
    if (lp.solve_exactly() != Outcome::solved) return outcome;
    const Values& values = lp.values();
    outcome.balanced = std::all_of(slacks_.begin(), slacks_.end(),
                                   [&](const Expr& slack) { return slack.value(values) < 1e-8; });
    for (size_t column = 0; column < values.size(); ++column)
      outcome.loss += model_.vectors().cost[column] * (values[column] - before_[column]);
    for (const auto& [place, row] : rows_)
      outcome.loss -= prices_.duals[row] *
                      (model_.vectors().row_lower[place] - model_.rows().dot(place, before_));
    for (const ReservePool& pool : pools_) outcome.loss += pool.best_earnings(prices_.duals);
    const Series duals = lp.row_duals();
    for (const auto& [place, row] : rows_) outcome.duals.emplace_back(row, duals[place]);
    if (!outcome.balanced) return outcome;
    for (const auto& [place, amount] : outputs_) *place = amount.value(values);
    for (const auto& [row, amount] : payments_)
      outcome.paid.emplace_back(row, amount.value(values));
    return outcome;
  }

 private:
  void admit_movers(const Leeway& leeway, int t) {
    const auto [candidates, movers] = choose_movers(prices_, leeway, plan_, values_, t);
    moved_all_ = moved_all_ && movers == candidates.size();
    for (size_t rank = 0; rank < candidates.size(); ++rank) {
      const auto& [distance, unit, injection] = candidates[rank];
      if (injection) {
        inject(t, injection->site,
               rank < movers ? add_system_column(injection->column) : values_[injection->column]);
      } else if (rank < movers) {
        std::vector<bool>& moves = moves_[unit];
        moves.resize(end_ - first_, false);
        moves[t - first_] = true;
      }
    }
  }

  void inject(int t, int site, const Expr& mw) {
    if (mw.is_constant()) {
      resting_[t - first_][site] += mw.constant;
    } else {
      moving_[t - first_].emplace_back(site, mw);
    }
  }

  // `now` is its value in the plan as it is.
  Expr add_column(double lower, double upper, double now) {
    Expr column = model_.continuous(lower, upper);
    before_.resize(model_.vectors().columns(), now);
    return column;
  }

  Expr add_system_column(int column) {
    const Vectors& vectors = system_.vectors;
    Expr own =
        add_column(vectors.column_lower[column], vectors.column_upper[column], values_[column]);
    model_.minimise(vectors.cost[column] * own);
    outputs_.emplace_back(&values_[column], own);
    return columns_[column] = own;
  }

  // The output in each period from the one before the first that is seen, to the one after the
  // last.
  std::vector<Expr> add_output(int g, const std::vector<bool>& moves) {
    const Plant& plant = problem_.plants[g];
    Trajectory& trajectory = plan_.plants[g];
    const auto design_at = [&](int t) -> const Design& {
      return plant.in(trajectory.on[t]).design;
    };
    const int from = first_seen_ - 1;
    std::vector<Range> ranges;
    for (int t = from; t <= end_seen_; ++t) {
      const double mw = t >= 0 && t < problem_.periods ? trajectory.power[t] : 0;
      const bool is_free = t >= first_ && t < end_ && moves[t - first_];
      ranges.push_back(is_free ? range_of(plant, trajectory.on, t) : Range{mw, mw, mw});
    }
    // Narrow bounds leave out most segments and most ramp rows.
    narrow_by_ramps(plant, trajectory.on, from, ranges);
    const auto runs_into = [&](int t) {
      return t > 0 && t < problem_.periods && trajectory.on[t - 1] && trajectory.on[t];
    };
    std::vector<Expr> output;
    for (int t = from; t <= end_seen_; ++t) {
      const int k = t - from;
      const auto [low, high, ceiling] = ranges[k];
      const bool is_free = t >= first_ && t < end_ && moves[t - first_] && high > low + 1e-9;
      Expr& mw = output.emplace_back(is_free                          ? low
                                     : t >= 0 && t < problem_.periods ? trajectory.power[t]
                                                                      : 0);
      for (int segment = 0; is_free && segment < design_at(t).at(t).segments(); ++segment) {
        const Bid& bid = design_at(t).at(t);
        const double begins = std::max(bid.corner_mw[segment], low);
        const double width = std::min(bid.corner_mw[segment + 1], high) - begins;
        if (width <= 0) continue;
        const Expr used =
            add_column(0, width, std::clamp(trajectory.power[t] - begins, 0.0, width));
        model_.minimise(bid.segment_slope(segment) * used);
        mw += used;
      }
      if (is_free) outputs_.emplace_back(&trajectory.power[t], mw);
      if (k > 0 && runs_into(t))
        model_.add({mw - output[k - 1], -design_at(t).ramp_down_at(t), design_at(t).ramp_up_at(t)});
    }
    return output;
  }

  Expr add_headroom(int g, int t, const Expr& before, const Expr& now, const Expr& after) {
    const Plant& plant = problem_.plants[g];
    const Commitment& on = plan_.plants[g].on;
    const Design& design = plant.in(on[t]).design;
    double ceiling = range_of(plant, on, t).ceiling;
    std::vector<Expr> ceilings;
    if (t > 0 && on[t - 1]) ceilings.push_back(before + design.ramp_up_at(t));
    if (design.reserve_uses_ramp_down && t + 1 < problem_.periods && on[t + 1])
      ceilings.push_back(after + plant.in(on[t + 1]).design.ramp_down_at(t + 1));
    for (const Expr& other : ceilings) ceiling = std::min(ceiling, model_.most(other));
    std::erase_if(ceilings, [&](const Expr& other) { return -model_.most(-1 * other) >= ceiling; });
    if (ceilings.empty()) return ceiling - now;
    if (ceilings.size() == 1 && model_.most(ceilings[0]) <= ceiling) return ceilings[0] - now;
    const Expr available =
        add_column(0, ceiling, plan_.plants[g].power[t] + headroom(plant, plan_.plants[g], t));
    for (const Expr& other : ceilings) model_.add(available <= other);
    return available - now;
  }

  void add_unit(int g) {
    const Plant& plant = problem_.plants[g];
    const Trajectory& trajectory = plan_.plants[g];
    const auto moves = moves_.find(g);
    const std::vector<Expr> output =
        moves == moves_.end() ? std::vector<Expr>() : add_output(g, moves->second);
    for (int t = first_seen_; t < end_seen_; ++t) {
      const int k = t - first_seen_ + 1;
      const Expr mw = output.empty() ? trajectory.power[t] : output[k];
      const Design& design = plant.in(trajectory.on[t]).design;
      if (t >= first_ && t < end_) add_products(g, t, mw);
      for (const Room from : {Room::up, Room::down, Room::offline}) {
        if ((from == Room::offline) == (trajectory.on[t] != 0) ||
            plant.design.offers_of(from).empty())
          continue;
        const double now = room_of(plant, trajectory, from, t);
        Expr room = now;
        if (!output.empty() && from == Room::up && problem_.wants_reserve(plant.design, t))
          room = add_headroom(g, t, output[k - 1], mw, output[k + 1]);
        if (!output.empty() && from == Room::down) room = mw - design.at(t).min_mw;
        pools_[t - first_seen_].add(design, from, room, now);
      }
    }
  }

  // All but its reserves.
  void add_products(int g, int t, const Expr& mw) {
    const Plant& plant = problem_.plants[g];
    const Trajectory& trajectory = plan_.plants[g];
    const Expr energy = trajectory.on[t] ? mw : curve_output(plant, trajectory.on, t);
    inject(t, plant.design.site, energy);
    if (plant.design.terms.empty() && system_.capacity_rows[t] == none) return;
    Expr fuel = plant.design.counts(Product::fuel) ? fuel_in(plant, trajectory, t) : 0;
    if (plant.design.counts(Product::fuel) && !mw.is_constant()) {
      const Design& design = plant.in(trajectory.on[t]).design;
      const double running = design.fuel.period_cost(trajectory.power[t]);
      fuel += add_running_fuel(model_, design, mw, 1) - running;
      before_.resize(model_.vectors().columns(), running);
    }
    system_.each_entry(plant.design, t, [&](const Entry& entry) {
      Expr& body = bodies_[entry.row];
      if (entry.mode != none && entry.mode != plant.mode_of(trajectory.on[t])) return;
      if (entry.product == Product::energy ||
          (entry.product == Product::curve && !trajectory.on[t]))
        body.add(entry.factor, energy);
      if (entry.product == Product::fuel) body.add(entry.factor, fuel);
      if (entry.product == Product::on && trajectory.on[t]) body += entry.factor;
      if (entry.product == Product::start && starts_in(plant, trajectory.on, t))
        body += entry.factor;
    });
  }

  void add_own_store(int s, bool moves) {
    const Store& store = problem_.stores[s];
    StorageSchedule& own = plan_.storage[s];
    const StoreColumns columns = moves ? add_moving_store(s) : resting_store(store, own);
    for (int t = first_, k = 0; t < end_; ++t, ++k) {
      inject(t, store.site, columns.amount(Product::energy, k));
      for (const Entry& entry : system_.entries_of(s, t))
        bodies_[entry.row].add(entry.factor, columns.amount(entry.product, k));
    }
  }

  StoreColumns resting_store(const Store& store, const StorageSchedule& own) const {
    const auto part = [&](const Series& series) {
      return std::vector<Expr>(series.begin() + first_, series.begin() + end_);
    };
    return {part(own.charge), part(own.discharge), part(own.level), part(own.spill),
            store.opening_level(own)};
  }

  // It ends at the plan's level.
  StoreColumns add_moving_store(int s) {
    const Store& store = problem_.stores[s];
    StorageSchedule& own = plan_.storage[s];
    StoreColumns columns =
        add_store(model_, problem_, s, frees_regimes_ ? Regimes::exact : Regimes::relaxed, first_,
                  end_, first_ > 0 ? own.level[first_ - 1] : 0);
    before_.resize(model_.vectors().columns(), 0);
    for (const Expr::Term& term : columns.opening.terms)
      before_[term.column] = store.opening_level(own);
    if (end_ < problem_.periods) model_.add(equal(columns.level.back(), own.level[end_ - 1]));
    for (int t = first_, k = 0; t < end_; ++t, ++k) {
      if (!frees_regimes_) keep_regime(store.data.by_period[t], own, t, columns, k);
      for (const auto& [place, amount] : {std::pair(&own.charge[t], columns.charge[k]),
                                          std::pair(&own.discharge[t], columns.discharge[k]),
                                          std::pair(&own.level[t], columns.level[k]),
                                          std::pair(&own.spill[t], columns.spill[k])}) {
        outputs_.emplace_back(place, amount);
        for (const Expr::Term& term : amount.terms) before_[term.column] = *place;
      }
    }
    return columns;
  }

  void keep_regime(const StoragePeriod& limits, const StorageSchedule& own, int t,
                   const StoreColumns& columns, int k) {
    const auto [charges, discharges] = regime_of(limits, own, t);
    if (!limits.simultaneous) model_.add((charges ? columns.discharge : columns.charge)[k] <= 0);
    for (const auto& [regime, is_on] :
         {std::pair(columns.charging[k], charges), std::pair(columns.discharging[k], discharges)}) {
      if (!regime.is_constant()) model_.add(equal(regime, is_on ? 1 : 0));
    }
  }

  Expr body_of(int row) {
    Expr body = std::move(bodies_[row]);
    for (const auto& [column, coefficient] : system_.rows[row].terms) {
      const auto own = columns_.find(column);
      body.add(coefficient, own == columns_.end() ? values_[column] : own->second);
    }
    return body;
  }

  // With slack at a prohibitive price, so that the LP always has a solution.
  void add_row(int row, Expr body, double needed) {
    const bool is_equation = system_.is_equation(row);
    if (!is_equation && -model_.most(-1 * body) >= needed - 1e-9) return;
    for (const double sign : {1, -1}) {
      if (sign < 0 && !is_equation) break;
      slacks_.push_back(add_column(0, no_limit, 0));
      model_.minimise((slack_cost_ + 10 * std::abs(prices_.duals[row])) * slacks_.back());
      body.add(sign, slacks_.back());
    }
    rows_.emplace_back(model_.rows().size(), row);
    model_.add_as_row({std::move(body), needed, is_equation ? needed : no_limit});
  }

  // Any but the last window may give less or more than is due, at a price a little off the row's.
  void add_debt(const SystemByPeriod& index, const Debt& debt, double typical_price) {
    for (const Expr::Term& term : system_.rows[debt.row].terms) {
      if (debt.is_last && index.is_excess[term.column] && !columns_.contains(term.column))
        add_system_column(term.column);
    }
    Expr paid = body_of(debt.row);
    paid -= paid.value(before_);
    payments_.emplace_back(debt.row, paid);
    if (debt.is_last) return add_row(debt.row, std::move(paid), debt.due);
    if (paid.is_constant()) return;
    const double dual = prices_.duals[debt.row];
    const double spread = 0.1 * std::abs(dual) + 0.02 * typical_price;
    const Expr less = add_column(0, no_limit, 0);
    const Expr more = add_column(0, no_limit, 0);
    const double reward =
        system_.is_equation(debt.row) ? dual - spread : std::max(0.0, dual - spread);
    model_.minimise((dual + spread) * less - reward * more);
    rows_.emplace_back(model_.rows().size(), debt.row);
    model_.add_as_row({std::move(paid) + less - more, debt.due, debt.due});
  }

  const PriceList& prices_;
  const System& system_;
  const Problem& problem_;
  int first_;
  int end_;
  // A move also changes the reserve of the periods beside it.
  int first_seen_;
  int end_seen_;
  bool frees_regimes_;
  Plan& plan_;
  Values& values_;

  Model model_;
  Values before_;
  std::map<int, std::vector<bool>> moves_;  // By unit and period.
  bool moved_all_ = true;
  // These two are by period.
  std::vector<std::vector<std::pair<int, Expr>>> moving_;
  Table resting_;
  std::deque<ReservePool> pools_;  // From the first period that is seen.
  std::vector<std::pair<int, Expr>> payments_;
  std::map<int, Expr> bodies_;
  std::map<int, Expr> columns_;
  std::vector<std::pair<int, int>> rows_;  // The model's, and the system's.
  std::vector<Expr> slacks_;
  double slack_cost_ = 0;
  std::vector<std::pair<double*, Expr>> outputs_;
};

}  // namespace

SystemByPeriod::SystemByPeriod(const System& system)
    : columns(system.problem().periods),
      rows(system.problem().periods),
      is_excess(system.vectors.columns(), false) {
  for (const Expr::Term& term : system.excess.terms) is_excess[term.column] = true;
  std::vector<bool> is_injection(system.vectors.columns(), false);
  for (int t = 0; t < system.problem().periods; ++t) {
    for (const Injection& injection : system.injections[t]) is_injection[injection.column] = true;
  }
  for (int column = 0; column < system.vectors.columns(); ++column) {
    dearest = std::max(dearest, std::abs(system.vectors.cost[column]));
    if (!is_injection[column]) columns[system.column_labels[column].period].push_back(column);
  }
  for (int row = 0; row < system.vectors.rows(); ++row) {
    if (!system.is_long(row)) rows[system.row_labels[row].period].push_back(row);
  }
}

LocalOutcome dispatch_locally(const PriceList& prices, const SystemByPeriod& index,
                              double typical_price, const Leeway& leeway, Plan& plan,
                              Values& values, const StopSignal& stop) {
  LocalDispatch dispatch(prices, leeway, plan, values);
  dispatch.add_rows(index, leeway.debts, typical_price);
  return dispatch.solve(stop);
}

}  // namespace ucsolve
