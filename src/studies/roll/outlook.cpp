#include "studies/roll/outlook.hpp"

#include <algorithm>
#include <numeric>
#include <set>
#include <utility>

#include "data/case/limit_blocks.hpp"
#include "data/case/size.hpp"
#include "studies/roll/coarse_case.hpp"
#include "studies/roll/foresight.hpp"

namespace ucsolve {
namespace {

using Quantity = LimitTerm::Quantity;
using Thing = LimitTerm::Thing;

// Among plans that cost much the same, it takes the one nearest to the window's part of the load.
// This is what a MWh off that costs, as a share of the usual price.
constexpr double pull_to_even = 0.02;

// Periods that follow each other, dispatched in a few slices by their net load.
struct Span {
  int first = 0;
  int end = 0;
  std::vector<std::vector<int>> slices;
  std::vector<CoarseDispatch> dispatches;
};

// The window is one span. Those after it grow, and none crosses the edge of an open block.
std::vector<Span> spans_of(const Case& whole, int first, int end) {
  std::set<int> cuts{first, end, whole.periods};
  const double longest = std::max<double>(end - first, (whole.periods - end) / 12.0);
  double length = end - first;
  for (int t = 2 * end - first; t < whole.periods; t += static_cast<int>(std::ceil(length))) {
    cuts.insert(t);
    length = std::min(1.4 * length, longest);
  }
  for (const Limit& limit : whole.limits) {
    if (const std::optional<int> last = end_of_open_block(limit, whole, end))
      cuts.insert({std::max(first, end - end % block_length(limit, whole)), *last});
  }
  std::vector<Span> spans;
  for (auto cut = cuts.begin(); *cut < whole.periods; ++cut)
    spans.push_back({*cut, *std::next(cut)});
  return spans;
}

std::vector<std::vector<int>> slices_of(const Span& span, const std::vector<double>& net_load) {
  std::vector<int> order(span.end - span.first);
  std::iota(order.begin(), order.end(), span.first);
  std::stable_sort(order.begin(), order.end(),
                   [&](int a, int b) { return net_load[a] > net_load[b]; });
  std::vector<std::vector<int>> slices;
  auto from = order.begin();
  for (const double share : {0.08, 0.25, 0.5, 0.75, 1.0}) {
    const auto to = order.begin() + std::lround(std::ceil(share * (span.end - span.first)));
    if (to > from) slices.emplace_back(from, to);
    from = to;
  }
  return slices;
}

// The LP has no lines, reserves or spill, no levels within a span, and no starts, which count as
// none beside more.
bool is_in_lp(const Limit& limit) {
  bool any = false;
  for (const LimitTerm& term : limit.terms) {
    if (term.thing == Thing::line || term.quantity == Quantity::level ||
        term.quantity == Quantity::reserve || term.quantity == Quantity::spill ||
        term.quantity == Quantity::curves || term.counts_next || !term.mode.empty())
      return false;
    any = any || term.quantity != Quantity::starts;
  }
  return any;
}

// Summed over the periods, for a weight of 1.
Expr quantity_in(const CoarseDispatch& dispatch, const LimitTerm& term, int k, double period_h) {
  const double per_mwh = term.quantity == Quantity::energy ? 1 : 1 / period_h;
  if (term.thing == Thing::renewable) return per_mwh * dispatch.renewables[k];
  if (term.thing == Thing::link) return per_mwh * dispatch.links[k];
  if (term.thing == Thing::storage) {
    const CoarseDispatch::OfStore& store = dispatch.stores[k];
    if (term.quantity == Quantity::charge) return per_mwh * store.charge;
    return per_mwh * (term.quantity == Quantity::discharge ? store.discharge
                                                           : store.discharge - store.charge);
  }
  if (term.quantity == Quantity::starts) return 0;
  if (term.quantity == Quantity::fuel) return dispatch.units[k].fuel;
  return per_mwh *
         (term.quantity == Quantity::on ? dispatch.units[k].hours_on : dispatch.units[k].energy);
}

// About how much of a term's quantity goes with one MWh. A start goes with a run of `run_h`.
double quantity_per_mwh(const Case& whole, const LimitTerm& term, int k, double run_h) {
  const double period_h = whole.period_minutes / 60;
  if (term.quantity == Quantity::energy || term.quantity == Quantity::level) return 1;
  if (term.thing != Thing::unit || term.quantity == Quantity::power ||
      term.quantity == Quantity::reserve)
    return 1 / period_h;
  const Unit& unit = whole.units[k];
  if (unit.max_mw <= 0) return 0;
  if (term.quantity == Quantity::on) return 1 / (period_h * unit.max_mw);
  if (term.quantity == Quantity::starts) return 1 / (run_h * unit.max_mw);
  const double at_start = unit.startup_cost.empty() ? 0 : unit.startup_cost.back().fuel;
  const bool has_curve = !unit.fuel.empty() && unit.fuel.back().mw > 0;
  return at_start / (run_h * unit.max_mw) +
         (has_curve ? unit.fuel.back().fuel_per_h / unit.fuel.back().mw : 0);
}

class OutlookLp {
 public:
  OutlookLp(const Windows& windows, const Seam& seam, int end)
      : windows_(windows),
        whole_(windows.whole()),
        seam_(seam),
        end_(end),
        coarse_(whole_),
        things_(things_of_terms(whole_)),
        spans_(spans_of(whole_, seam.period, end)) {
    for (Span& span : spans_) {
      span.slices = slices_of(span, coarse_.net_load());
      const double days = std::max(1.0, (span.end - span.first) * whole_.period_minutes / 1440);
      for (const std::vector<int>& slice : span.slices)
        cost_ += span.dispatches.emplace_back(coarse_.dispatch(model_, slice, days)).cost;
    }
    for (int l = 0; l < std::ssize(whole_.limits); ++l) budgets_.push_back(add_limit(l));
    for (size_t s = 0; s < whole_.storage.size(); ++s) stores_.push_back(add_store(s));
    model_.minimise((1 / coarse_.usual_price()) * cost_);
  }

  Outlook solve(const StopSignal& stop) const {
    Outlook outlook{.usual_price = coarse_.usual_price()};
    for (const Budget& budget : budgets_) outlook.budgets.push_back(budget.outlook);
    Lp lp(model_);
    if (lp.solve(stop) != Outcome::solved) return outlook;
    const Values values = lp.values();
    const std::vector<double> duals = lp.row_duals();
    for (size_t l = 0; l < budgets_.size(); ++l) {
      std::optional<BudgetOutlook>& budget = outlook.budgets[l];
      if (!budget || budgets_[l].row < 0) continue;
      double size = 0;
      for (const auto& [in_window, sum] : budgets_[l].sums) {
        const double value = sum.value(values);
        budget->in_window += in_window ? value : 0;
        budget->in_all += value;
        size += std::abs(value);
      }
      if (size > 0) budget->part_of_use = std::abs(budget->in_window) / size;
      budget->price = std::abs(duals[budgets_[l].row]) * budget->usual_price;
    }
    for (const Store& store : stores_)
      outlook.stores.push_back({store.opening.value(values), store.closing.value(values),
                                -duals[store.row] * coarse_.usual_price()});
    return outlook;
  }

 private:
  struct Budget {
    std::optional<BudgetOutlook> outlook;
    std::vector<std::pair<bool, Expr>> sums;  // By span of the open block: is it in the window?
    int row = -1;
  };
  struct Store {
    Expr opening;
    Expr closing;
    int row = 0;  // The balance of the span after the window.
  };

  // Adds a row that may be missed at a price, and returns it.
  int add_soft(Expr body, const Interval& bounds, double price) {
    const Expr over = model_.continuous(0, no_limit);
    const Expr under = model_.continuous(0, no_limit);
    cost_.add(price, over + under);
    Constraint row = equal(std::move(body) + under - over, 0);
    row.lower += bounds.least;
    row.upper += bounds.most;
    model_.add_as_row(std::move(row));
    return model_.vectors().rows() - 1;
  }

  // The window's part of [first, last), where period t weighs `room(t)`, times its net load if so
  // asked.
  template <class Room>
  double part_of_window(int first, int last, bool by_load, const Room& room) const {
    const std::vector<double>& net = coarse_.net_load();
    const double peak = *std::max_element(net.begin() + first, net.begin() + last);
    double inside = 0;
    double all = 0;
    for (int t = first; t < last; ++t) {
      const double weight = room(t) * (by_load && peak > 0 ? std::max(net[t], 0.05 * peak) : 1);
      inside += t < end_ ? weight : 0;
      all += weight;
    }
    return all > 0 ? inside / all : 1;
  }

  double measure_per_mwh(int l) const {
    const double run_h = (end_ - seam_.period) * whole_.period_minutes / 60;
    double most = 0;
    for (size_t k = 0; k < things_[l].size(); ++k) {
      const LimitTerm& term = whole_.limits[l].terms[k];
      const double weight = term.weight.empty() ? 1 : largest(term.weight);
      most = std::max(most, weight * quantity_per_mwh(whole_, term, things_[l][k], run_h));
    }
    return most > 0 ? most : 1;
  }

  Expr sum_in(int l, const CoarseDispatch& dispatch, PeriodSet periods) const {
    Expr sum;
    for (size_t k = 0; k < things_[l].size(); ++k) {
      const LimitTerm& term = whole_.limits[l].terms[k];
      sum.add(mean_over(periods, [&](int t) { return weight_at(term, t); }),
              quantity_in(dispatch, term, things_[l][k], whole_.period_minutes / 60));
    }
    return sum;
  }

  // Each period brings an even part of what is left of its block's bounds.
  int add_limit_row(int l, const Expr& sum, PeriodSet periods, double per_mwh) {
    const Limit& limit = whole_.limits[l];
    const int length = block_length(limit, whole_);
    const auto bound = [&](const std::vector<double>& bounds, double absent) {
      if (bounds.empty()) return absent;
      return static_cast<double>(periods.size()) / per_mwh * mean_over(periods, [&](int t) {
               const int first = t - t % length;
               return (bounds[t / length] - (first < seam_.period ? seam_.used[l] : 0)) /
                      (std::min(first + length, whole_.periods) - std::max(first, seam_.period));
             });
    };
    const Interval bounds{bound(limit.min, -no_limit), bound(limit.max, no_limit)};
    if (bounds.least == -no_limit && bounds.most == no_limit) return -1;
    double price = 10 * coarse_.high_price();
    if (!limit.excess_cost.empty())
      price = std::min(price, per_mwh * mean_over(periods, [&](int t) {
                                return limit.excess_cost[t / length];
                              }));
    return add_soft((1 / per_mwh) * sum, bounds, price);
  }

  Budget add_limit(int l) {
    const Limit& limit = whole_.limits[l];
    const int length = block_length(limit, whole_);
    const int first = std::max(seam_.period, end_ - end_ % length);
    const int last = end_of_open_block(limit, whole_, end_).value_or(first);
    const double per_mwh = measure_per_mwh(l);
    Budget budget;
    double part = 0;
    if (last > first) {
      part = part_of_window(first, last, is_in_lp(limit), [&](int t) {
        const Interval reach = windows_.limits().reach(l, t, t + 1);
        const double room = reach.most - reach.least;
        return std::isfinite(room) ? room : most_room;
      });
      budget.outlook = {.part_of_use = part,
                        .part_of_room = part,
                        .usual_price = coarse_.usual_price() / per_mwh};
    }
    if (!is_in_lp(limit)) return budget;
    Expr open;
    Expr uneven;
    for (const Span& span : spans_) {
      Expr sum;
      for (size_t k = 0; k < span.slices.size(); ++k) {
        sum += sum_in(l, span.dispatches[k], span.slices[k]);
        if (length == 1) add_limit_row(l, std::exchange(sum, {}), span.slices[k], per_mwh);
      }
      if (span.first >= first && span.end <= last) {
        open += sum;
        uneven.add(((span.first < end_ ? 1 : 0) - part) / per_mwh, sum);
        budget.sums.emplace_back(span.first < end_, std::move(sum));
      } else if (length > 1) {
        add_limit_row(l, sum, periods_in(span.first, span.end), per_mwh);
      }
    }
    if (last == first) return budget;
    budget.row = add_limit_row(l, open, periods_in(first, last), per_mwh);
    add_soft(std::move(uneven), {}, pull_to_even * coarse_.usual_price());
    return budget;
  }

  Store add_store(size_t s) {
    const Storage& store = whole_.storage[s];
    const double period_h = whole_.period_minutes / 60;
    const std::vector<Interval> keep = levels_to_keep(store, period_h);
    const Expr last = model_.continuous(keep.back().least, keep.back().most);
    cost_.add(-store.final_value_per_mwh, last);
    Store rows{.opening = store.cyclic ? last : Expr(seam_.levels[s])};
    if (store.cyclic) {
      const double middle = (keep.back().least + keep.back().most) / 2;
      add_soft(last, {middle, middle}, pull_to_even * coarse_.usual_price());
    }
    const double part = part_of_window(seam_.period, whole_.periods, true, [](int) { return 1.0; });
    Expr before = rows.opening;
    Expr uneven;
    for (const Span& span : spans_) {
      const Interval& bounds = keep[span.end - 1];
      const Expr level =
          span.end == whole_.periods ? last : model_.continuous(bounds.least, bounds.most);
      double kept = 1;
      for (int t = span.first; t < span.end; ++t) {
        kept *= 1 - store.by_period[t].loss_per_period;
        cost_.add(period_h * store.by_period[t].level_cost_per_mwh / 2, before + level);
      }
      Expr balance = level - kept * before;
      for (const CoarseDispatch& dispatch : span.dispatches) {
        const CoarseDispatch::OfStore& sums = dispatch.stores[s];
        balance.add(-std::sqrt(kept), sums.stored);
        uneven.add((span.first < end_ ? 1 : 0) - part, sums.discharge - sums.charge);
      }
      const int row = add_soft(std::move(balance), {},
                               10 * coarse_.high_price() + std::abs(store.final_value_per_mwh));
      if (span.first == end_) rows = {rows.opening, before, row};
      before = level;
    }
    add_soft(std::move(uneven), {}, pull_to_even * coarse_.usual_price());
    return rows;
  }

  static std::vector<int> periods_in(int first, int end) {
    std::vector<int> periods(end - first);
    std::iota(periods.begin(), periods.end(), first);
    return periods;
  }

  static constexpr double most_room = 1e30;

  const Windows& windows_;
  const Case& whole_;
  const Seam& seam_;
  int end_;
  CoarseCase coarse_;
  std::vector<std::vector<int>> things_;
  std::vector<Span> spans_;
  Model model_;
  Expr cost_;
  std::vector<Budget> budgets_;
  std::vector<Store> stores_;
};

}  // namespace

std::optional<int> end_of_open_block(const Limit& limit, const Case& whole, int end) {
  const int length = block_length(limit, whole);
  if (end == whole.periods || end % length == 0) return {};
  return std::min(end - end % length + length, whole.periods);
}

Outlook look_ahead(const Windows& windows, const Seam& seam, int end, const StopSignal& stop) {
  return OutlookLp(windows, seam, end).solve(stop);
}

}  // namespace ucsolve
