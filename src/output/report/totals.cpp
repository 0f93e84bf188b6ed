#include "output/report/totals.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include "data/case/layout.hpp"
#include "data/case/scenarios.hpp"
#include "data/case/validate.hpp"
#include "data/files/csv.hpp"
#include "output/report/books.hpp"
#include "solver/check/check.hpp"
#include "ucsolve/error.hpp"

namespace ucsolve {
namespace {

constexpr int duration_steps = 100;

void add_row(Totals& table, std::vector<std::string> labels) {
  table.labels.push_back(std::move(labels));
  table.values.emplace_back(table.columns.size(), 0);
}

void add(Series& row, const AssetAccount& own) {
  const std::array figures{own.mwh,   own.charged_mwh, own.curtailed_mwh, own.fuel,
                           own.co2_t, own.starts,      own.cost(),        own.revenue};
  std::ranges::transform(row, figures, row.begin(), std::plus());
}

// Fills the tables of one schedule. Without one, they stay blank.
class Totaller {
 public:
  Totaller(const Case& input, const Result& result)
      : input_(input),
        result_(result),
        schedule_(result.schedule ? &*result.schedule : nullptr),
        prices_(result.prices && fit_case(result.prices, input) ? &*result.prices : nullptr),
        calendar_(input),
        layout_(input) {}

  std::vector<Totals> run() const {
    std::vector<Totals> tables = loss_totals(input_, calendar_, losses());
    std::vector<Totals> own = assets();
    const auto sum = [](const Series& values) {
      return std::accumulate(values.begin(), values.end(), 0.0);
    };
    double penalties = 0;
    for (const Penalty& penalty : result_.penalties) penalties += penalty.cost;
    Totals& all = tables.front();
    all.columns.insert(all.columns.begin(), {"cost", "penalty_cost", "co2_t", "curtailed_mwh"});
    all.values[0].insert(all.values[0].begin(), {result_.cost.value_or(schedule_ ? NAN : 0),
                                                 penalties, sum(column_of(own[0], "co2_t")),
                                                 sum(column_of(own[0], "curtailed_mwh"))});
    own.push_back(price_duration());
    own.push_back(congestion());
    tables.insert(tables.begin() + 1, own.begin(), own.end());
    return tables;
  }

 private:
  std::vector<Loss> losses() const {
    std::vector<Loss> all;
    for (int t = 0; schedule_ && t < input_.periods; ++t) {
      const Table& shortage = schedule_->shortage;
      if (std::ranges::none_of(shortage, [&](const Series& mw) { return mw[t] > 0; })) continue;
      Loss& loss = all.emplace_back(Loss{t});
      for (const Series& mw : shortage) loss.mw.push_back(mw[t]);
    }
    return all;
  }

  // By kind, by month and kind, and by asset.
  std::vector<Totals> assets() const {
    const std::vector<std::string> columns =
        split_at("energy_mwh charged_mwh curtailed_mwh fuel co2_t starts cost revenue");
    Totals by_kind{"totals_by_kind", {"kind"}, columns};
    Totals by_month{"totals_by_month", {"month", "kind"}, columns};
    Totals by_unit{"totals_by_unit", {"name", "kind"}, columns};
    std::vector<size_t> kind_of;
    const auto add_assets = [&](const auto& things, AssetAccount::Of of) {
      for (const auto& thing : things) {
        const std::vector<std::string> kind{kind_label(thing.kind, of)};
        kind_of.push_back(std::ranges::find(by_kind.labels, kind) - by_kind.labels.begin());
        if (kind_of.back() == by_kind.labels.size()) add_row(by_kind, kind);
        add_row(by_unit, {thing.name, kind[0]});
      }
    };
    add_assets(input_.units, AssetAccount::Of::unit);
    add_assets(input_.renewables, AssetAccount::Of::renewable);
    add_assets(input_.storage, AssetAccount::Of::store);
    for (const std::string& month : calendar_.months) {
      for (const std::vector<std::string>& kind : by_kind.labels)
        add_row(by_month, {month, kind[0]});
    }
    if (!schedule_) return {by_kind, by_month, by_unit};
    const auto accounts = make_accounts(input_, *schedule_, result_.prices, calendar_.month);
    for (size_t asset = 0; asset < accounts.size(); ++asset) {
      for (size_t month = 0; month < accounts[asset].size(); ++month) {
        add(by_kind.values[kind_of[asset]], accounts[asset][month]);
        add(by_month.values[month * by_kind.values.size() + kind_of[asset]],
            accounts[asset][month]);
        add(by_unit.values[asset], accounts[asset][month]);
      }
    }
    return {by_kind, by_month, by_unit};
  }

  // The buses' prices, weighed by their loads; or evenly where there is no load.
  double mean_price(int t) const {
    if (input_.buses.empty()) return prices_->bus[0][t];
    double paid = 0;
    double load = 0;
    for (size_t bus = 0; bus < input_.buses.size(); ++bus) {
      const double mw = std::max(1e-12, input_.buses[bus].load_mw[t]);
      paid += mw * prices_->bus[bus][t];
      load += mw;
    }
    return paid / load;
  }

  Totals price_duration() const {
    Series prices(input_.periods, schedule_ ? NAN : 0);
    for (int t = 0; prices_ && t < input_.periods; ++t) prices[t] = mean_price(t);
    if (prices_) std::ranges::sort(prices, std::greater());
    Totals table{"price_duration", {"percent_of_time"}, {"price"}};
    for (int step = 0; step <= duration_steps; ++step) {
      add_row(table, {std::to_string(step)});
      table.values.back()[0] =
          prices[std::min(input_.periods - 1, step * input_.periods / duration_steps)];
    }
    return table;
  }

  Totals congestion() const {
    Totals table{"congestion", {"name", "from", "to"}, {"hours_at_limit", "congestion_rent"}};
    const double hours = input_.period_minutes / 60;
    for (size_t k = 0; k < input_.lines.size(); ++k) {
      const Line& line = input_.lines[k];
      add_row(table, {line.name, line.from, line.to});
      const auto [from, to] = layout_.ends[k];
      for (int t = 0; k < result_.flows.size() &&
                      t < std::min<std::ptrdiff_t>(input_.periods, std::ssize(result_.flows[k]));
           ++t) {
        const double flow = result_.flows[k][t];
        if (std::abs(flow) >= (1 - 1e-5) * limit_of(line, t, flow < 0 ? -1 : 1, false))
          table.values.back()[0] += hours;
        table.values.back()[1] +=
            prices_ ? hours * flow * (prices_->bus[to][t] - prices_->bus[from][t]) : NAN;
      }
    }
    for (size_t k = 0; k < input_.links.size(); ++k) {
      const Link& link = input_.links[k];
      add_row(table, {link.name, link.from, link.to});
      if (!schedule_) continue;
      const LinkAccount account = link_account(input_, layout_, link, schedule_->links[k], prices_);
      table.values.back() = {hours * account.periods_full, account.rent};
    }
    return table;
  }

  const Case& input_;
  const Result& result_;
  const Schedule* schedule_;
  const MarketPrices* prices_;
  Calendar calendar_;
  Layout layout_;
};

}  // namespace

bool belongs_to(const Case& input, const Result& result) {
  const auto fits = [&](const Result& part) {
    return !part.schedule || has_shape(input, *part.schedule);
  };
  if (input.scenarios.empty()) return fits(result) && result.scenarios.empty();
  if (result.scenarios.empty()) return !result.schedule;
  return result.scenarios.size() == input.scenarios.size() &&
         std::all_of(result.scenarios.begin(), result.scenarios.end(), fits);
}

std::vector<Totals> blank_totals(const Case& input) { return Totaller(input, {}).run(); }

std::vector<Totals> totals_of(const Case& input, const Result& result) {
  validate(input);
  if (!belongs_to(input, result)) throw InputError("The result does not belong to the case.");
  if (!result.schedule) return {};
  if (input.scenarios.empty()) return Totaller(input, result).run();
  std::vector<Totals> mean = blank_totals(input);
  const std::vector<double> chances = probabilities(input);
  for (int s = 0; s < std::ssize(chances); ++s) {
    const std::vector<Totals> own = Totaller(scenario_case(input, s), result.scenarios[s]).run();
    for (size_t k = 0; k < mean.size(); ++k) {
      for (size_t row = 0; row < mean[k].values.size(); ++row) {
        Series& sums = mean[k].values[row];
        for (size_t column = 0; column < sums.size(); ++column)
          sums[column] += chances[s] * own[k].values[row][column];
      }
    }
  }
  return mean;
}

const Totals* table_named(const std::vector<Totals>& tables, std::string_view name) {
  const auto found = std::ranges::find(tables, name, &Totals::name);
  return found == tables.end() ? nullptr : &*found;
}

std::vector<double> column_of(const Totals& table, std::string_view column) {
  const size_t at = std::ranges::find(table.columns, column) - table.columns.begin();
  Series figures;
  figures.reserve(table.values.size());
  for (const Series& row : table.values) figures.push_back(at < row.size() ? row[at] : NAN);
  return figures;
}

std::string csv_of(const Totals& table) {
  CsvWriter csv;
  for (const std::string& key : table.keys) csv.text(key);
  for (const std::string& column : table.columns) csv.text(column);
  for (size_t k = 0; k < table.columns.size() && !table.standard_errors.empty(); ++k)
    csv.text(table.columns[k] + "_standard_error");
  csv.end_row();
  for (size_t row = 0; row < table.values.size(); ++row) {
    for (const std::string& label : table.labels[row]) csv.text(label);
    for (const Table* figures : {&table.values, &table.standard_errors}) {
      for (const double value : figures->empty() ? Series() : (*figures)[row])
        csv.number(std::round(value * 1e6) / 1e6 + 0.0);
    }
    csv.end_row();
  }
  return csv.str();
}

}  // namespace ucsolve
