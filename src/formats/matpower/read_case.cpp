// MATPOWER's case format, version 2, under the rules of its DC optimal power flow.
#include <fmt/format.h>

#include <algorithm>
#include <numbers>
#include <set>

#include "case/curve.hpp"
#include "case/layout.hpp"
#include "formats/matpower/syntax.hpp"
#include "formats/matpower/side_tables.hpp"
#include "formats/readers.hpp"

namespace ucsolve {
namespace {

using matpower::Field;
using matpower::Row;

enum BusColumn { bus_number = 1, bus_type = 2, demand = 3, shunt = 5 };
enum GenColumn { gen_bus = 1, gen_status = 8, most_output = 9, least_output = 10, ramp_30 = 19 };
enum BranchColumn {
  from_bus = 1,
  to_bus = 2,
  reactance = 4,
  rate_a = 6,
  rate_b,
  rate_c,
  tap,
  shift,
  branch_status,
  least_angle,
  most_angle
};
enum CostColumn { cost_model = 1, start_cost, stop_cost, cost_count, first_cost_datum };

constexpr int polynomial_segments = 32;

std::string name_of_bus(double number) { return fmt::format("{}", number); }

// The highest of the segments' lines, so that the end segments go on past the points.
Curve highest_of_lines(const Curve& points, double from, double to) {
  std::set<double> corners{from, to};
  const auto at = [&](size_t k, double mw) {
    return points[k].cost_per_h + slope(points[k], points[k + 1]) * (mw - points[k].mw);
  };
  const bool convex = !first_concave_point(points);
  for (size_t a = 0; a + 2 < points.size(); ++a) {
    for (size_t b = a + 1; b + 1 < (convex ? a + 3 : points.size()); ++b) {
      const double mw = convex ? points[b].mw
                               : (at(b, 0) - at(a, 0)) / (slope(points[a], points[a + 1]) -
                                                          slope(points[b], points[b + 1]));
      if (mw > from + 1e-7 && mw < to - 1e-7) corners.insert(mw);
    }
  }
  Curve curve;
  for (const double mw : corners) {
    double cost = -no_limit;
    for (size_t k = 0; k + 1 < points.size(); ++k) cost = std::max(cost, at(k, mw));
    if (curve.empty() || mw > curve.back().mw + 1e-9) curve.push_back({mw, cost});
  }
  return lower_envelope(curve);
}

class Reader {
 public:
  Reader(std::string_view text, Findings& findings)
      : findings_(findings), fields_(matpower::parse(text, findings)) {}

  Case run(const SideTables& tables, std::vector<std::string>& table_warnings) {
    screen_fields();
    if (!findings_.faults.empty()) return {};
    input_.base_mva = rows("baseMVA").front()[1];
    commits_ = !tables.load_profile.empty() || !tables.unit_table.empty();
    read_buses(tables.load_profile, table_warnings);
    std::vector<Unit*> unit_of_gen;
    input_.units.reserve(rows("gen").size());
    for (size_t g = 0; g < rows("gen").size(); ++g) unit_of_gen.push_back(read_gen(g));
    if (!tables.unit_table.empty())
      matpower::apply_unit_table(tables.unit_table, unit_of_gen, table_warnings);
    for (size_t b = 0; b < rows("branch").size(); ++b) read_branch(rows("branch")[b], b);
    if (chord_error_ > 0) {
      findings_.warnings.push_back(fmt::format(
          "polynomial costs are replaced by {} chords each, which adds at most {:.3g} $/h.",
          polynomial_segments, chord_error_));
    }
    return std::move(input_);
  }

 private:
  const std::vector<Row>& rows(const std::string& name) { return fields_[name].rows; }
  void fault(int line, const std::string& text) {
    findings_.faults.push_back(fmt::format("line {}: {}.", line, text));
  }

  void screen_fields() {
    const std::set<std::string_view> harmless{
        "version",  "baseMVA",  "bus",     "gen",     "branch", "gencost", "areas",
        "bus_name", "gen_name", "gentype", "genfuel", "f",      "et",      "success"};
    const std::set<std::string_view> binding{
        "dcline", "dclinecost", "A",  "l",  "u",  "N",        "fparm",    "H",
        "Cw",     "z0",         "zl", "zu", "if", "reserves", "softlims", "userfcn"};
    for (const auto& [name, field] : fields_) {
      if (name == "version" && field.text != "2")
        fault(field.line, "only version '2' of MATPOWER's format can be read");
      if (harmless.contains(name) || field.rows.empty()) continue;
      if (binding.contains(std::string_view(name).substr(0, name.find('.')))) {
        fault(
            field.line,
            fmt::format("the field {} changes the problem in a way that cannot be honoured", name));
      } else {
        findings_.warnings.push_back(
            fmt::format("line {}: the field {} is not known and is ignored.", field.line, name));
      }
    }
    for (const auto& [name, columns] : std::map<std::string, size_t>{
             {"baseMVA", 1}, {"bus", 5}, {"gen", 10}, {"branch", 11}, {"gencost", 5}}) {
      if (!fields_.contains(name) || (rows(name).empty() && name != "branch"))
        findings_.faults.push_back(fmt::format("the field {} is missing or empty.", name));
      for (const Row& row : rows(name)) {
        const size_t needed =
            name == "gencost" ? columns : std::max(columns, rows(name).front().values.size());
        if (row.values.size() < columns || (name != "gencost" && row.values.size() != needed)) {
          fault(row.line, fmt::format("this row of {} has {} values, but needs {}", name,
                                      row.values.size(), needed));
        }
      }
    }
    if (rows("gencost").size() < rows("gen").size() && !rows("gencost").empty())
      fault(fields_["gencost"].line, "gencost has fewer rows than gen");
  }

  void read_buses(const std::filesystem::path& profile, std::vector<std::string>& table_warnings) {
    double total = 0;
    for (const Row& row : rows("bus")) total += row[bus_type] == 4 ? 0 : row[demand];
    const std::vector<double> factors =
        profile.empty() ? std::vector<double>{1}
                        : matpower::read_load_profile(profile, total, table_warnings);
    input_.periods = static_cast<int>(factors.size());
    for (const Row& row : rows("bus")) {
      if (row[bus_type] == 4) {
        isolated_.insert(row[bus_number]);
        continue;
      }
      bus_at_[row[bus_number]] = input_.buses.size();
      Bus& bus =
          input_.buses.emplace_back(Bus{name_of_bus(row[bus_number]), {}, row[bus_type] == 3});
      for (const double factor : factors) bus.load_mw.push_back(factor * row[demand] + row[shunt]);
    }
  }

  // Empty after a fault.
  Curve read_cost(const Row& row, double from, double to) {
    const double count = row[cost_count];
    const bool piecewise = row[cost_model] == 1;
    const double needed = int{cost_count} + count * (piecewise ? 2 : 1);
    if ((!piecewise && row[cost_model] != 2) || count < (piecewise ? 2 : 1) ||
        count > most_segments || needed > static_cast<double>(row.values.size())) {
      fault(row.line,
            "a cost must be of model 1 with N points, at least two, or of model 2 with N "
            "coefficients");
      return {};
    }
    std::vector<double> data(row.values.begin() + cost_count,
                             row.values.begin() + static_cast<int>(needed));
    if (piecewise) {
      Curve points;
      for (size_t k = 0; k + 1 < data.size(); k += 2) points.push_back({data[k], data[k + 1]});
      if (std::adjacent_find(points.begin(), points.end(),
                             [](auto& a, auto& b) { return a.mw >= b.mw; }) != points.end()) {
        fault(row.line, "the outputs of a cost's points must rise");
        return {};
      }
      if (first_concave_point(points))
        findings_.warnings.push_back(
            fmt::format("line {}: the cost is not convex; the highest of its segments' lines is "
                        "used, as in MATPOWER.",
                        row.line));
      return highest_of_lines(points, from, to);
    }
    std::reverse(data.begin(), data.end());
    while (data.size() > 1 && data.back() == 0) data.pop_back();
    if (data.size() > 3 || (data.size() == 3 && data[2] < 0)) {
      fault(row.line, "a polynomial cost must be linear, or quadratic and convex");
      return {};
    }
    if (data.size() == 3)
      chord_error_ += data[2] * std::pow((to - from) / polynomial_segments / 2, 2);
    return chords(from, to, data.size() == 3 ? polynomial_segments : 1, data);
  }

  // Output below 0 is a dispatchable load: a flexible load for each segment of its cost, and a
  // fixed load for what it must take.
  void add_loads(const std::string& name, double bus, const Curve& curve) {
    for (double& mw : input_.buses[bus_at_[bus]].load_mw) mw -= std::min(0.0, curve.back().mw);
    for (size_t k = 0; k + 1 < curve.size() && curve[k].mw < 0; ++k) {
      input_.flexible_loads.push_back({curve.size() == 2 ? name : fmt::format("{}-{}", name, k + 1),
                                       constant(std::min(0.0, curve[k + 1].mw) - curve[k].mw),
                                       constant(slope(curve[k], curve[k + 1])), name_of_bus(bus)});
    }
  }

  Unit* read_gen(size_t g) {
    const Row& row = rows("gen")[g];
    const Row& cost = rows("gencost")[g];
    const double from = row[least_output];
    const double to = row[most_output];
    if (row[gen_status] <= 0 || isolated_.contains(row[gen_bus])) return nullptr;
    if (!bus_at_.contains(row[gen_bus]) || from > to || !std::isfinite(from + to)) {
      fault(row.line,
            "a generator needs a bus of the bus matrix, and a finite Pmin that is at most its "
            "finite Pmax");
      return nullptr;
    }
    Curve curve = read_cost(cost, from, to);
    if (curve.empty()) return nullptr;
    Unit unit{.name = fmt::format("g{}", g + 1),
              .min_mw = std::max(0.0, from),
              .max_mw = std::max(0.0, to),
              .must_run = !commits_ || from < 0,
              .bus = name_of_bus(row[gen_bus])};
    if (from < 0) {
      add_loads(unit.name, row[gen_bus], curve);
      const CostPoint idle{0, cost_at(curve, std::min(0.0, to))};
      if (to <= 0 && idle.cost_per_h == 0) return nullptr;
      std::erase_if(curve, [](const CostPoint& point) { return point.mw <= 0; });
      curve.insert(curve.begin(), idle);
    }
    unit.cost = std::move(curve);
    if (commits_) {
      unit.startup_cost = {{0, cost[start_cost]}};
      unit.shutdown_cost = cost[stop_cost];
      unit.ramp_up_mw_per_h = unit.ramp_down_mw_per_h =
          row[ramp_30] > 0 ? 2 * row[ramp_30] : no_limit;
    }
    return &input_.units.emplace_back(std::move(unit));
  }

  void read_branch(const Row& row, size_t b) {
    if (row[branch_status] == 0 || isolated_.contains(row[from_bus]) ||
        isolated_.contains(row[to_bus]))
      return;
    Line line{.name = fmt::format("l{}", b + 1),
              .from = name_of_bus(row[from_bus]),
              .to = name_of_bus(row[to_bus]),
              .reactance_pu = row[reactance] * (row[tap] == 0 ? 1 : row[tap]),
              .phase_shift_deg = row[shift]};
    const auto rating = [&](int column) {
      return row[column] == 0 ? unlimited_mw : std::min(row[column], unlimited_mw);
    };
    double forward = rating(rate_a);
    double reverse = forward;
    // A limit on the angle is one on the flow.
    const auto limit_angle = [&](double degrees, bool is_most) {
      const double mw =
          input_.base_mva * (degrees - row[shift]) * std::numbers::pi / 180 / line.reactance_pu;
      if (is_most == (line.reactance_pu > 0)) forward = std::min(forward, mw);
      if (is_most != (line.reactance_pu > 0)) reverse = std::min(reverse, -mw);
    };
    if ((row[least_angle] != 0 || row[most_angle] != 0) && line.reactance_pu != 0) {
      if (row[least_angle] > -360) limit_angle(row[least_angle], false);
      if (row[most_angle] < 360) limit_angle(row[most_angle], true);
    }
    const double emergency = rating(row[rate_c] != 0 ? rate_c : row[rate_b] != 0 ? rate_b : rate_a);
    if (std::min({forward, reverse, emergency}) < unlimited_mw) line.limit_mw = constant(forward);
    if (reverse != forward) line.reverse_limit_mw = constant(reverse);
    if (emergency != forward || emergency != reverse) line.emergency_limit_mw = constant(emergency);
    input_.lines.push_back(std::move(line));
  }

  std::vector<double> constant(double value) const {
    return std::vector<double>(input_.periods, value);
  }

  Findings& findings_;
  std::map<std::string, Field> fields_;
  Case input_;
  bool commits_ = false;
  std::map<double, size_t> bus_at_;
  std::set<double> isolated_;
  double chord_error_ = 0;
};

}  // namespace

bool is_matpower(std::string_view text) {
  const size_t first = text.find_first_not_of(" \t\r\n");
  if (first == std::string_view::npos || text[first] == '{' || text[first] == '[') return false;
  return text.find(".bus") != std::string_view::npos ||
         text.find("baseMVA") != std::string_view::npos;
}

Case read_matpower(std::string_view text, const SideTables& tables, Findings& findings,
                   std::vector<std::string>& table_warnings) {
  return Reader(text, findings).run(tables, table_warnings);
}

}  // namespace ucsolve
