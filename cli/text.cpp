#include "text.hpp"

#include <fmt/format.h>

#include "ucsolve/result.hpp"

namespace ucsolve {
namespace {

std::string money_or_dash(const std::optional<double>& dollars) {
  return dollars ? money(*dollars) : "-";
}
std::string percent_or_dash(const std::optional<double>& gap) {
  return gap ? fmt::format("{:.4f}%", 100 * *gap) : "-";
}

std::string_view explanation(const Result& result) {
  if (result.status == Status::optimal)
    return "the schedule is checked, and within the gap asked for";
  if (result.status == Status::infeasible) return "no schedule meets every rule";
  const bool timed_out = result.stopped_by == StoppedBy::time;
  if (result.status == Status::feasible) {
    return timed_out ? "the schedule is checked; the time limit came before the gap"
                     : "the schedule is checked; the run was interrupted before the gap";
  }
  return timed_out ? "the time limit came before any schedule"
                   : "the run was interrupted before any schedule";
}

}  // namespace

std::string money(double dollars) {
  std::string text = fmt::format("{:.2f}", dollars);
  const auto first_digit = text.front() == '-' ? 1 : 0;
  for (auto at = std::ssize(text) - 6; at > first_digit; at -= 3)
    text.insert(text.begin() + at, ',');
  return text;
}

std::string progress_header() {
  return fmt::format("{:>9} {:>18} {:>18} {:>10}\n", "time", "cost", "bound", "gap");
}

std::string progress_line(const Progress& progress) {
  return fmt::format("{:>7.2f} s {:>18} {:>18} {:>10}\n", progress.seconds,
                     money_or_dash(progress.cost), money_or_dash(progress.bound),
                     percent_or_dash(progress.gap));
}

std::string summary(const Case& input, const Result& result) {
  std::string text =
      fmt::format("case    {} ({} units, {} periods)\nstatus  {}: {}\n", printable(input.name),
                  input.units.size(), input.periods, name_of(result.status), explanation(result));
  if (result.cost) text += fmt::format("cost    {}\n", money(*result.cost));
  if (result.bound) text += fmt::format("bound   {}\n", money(*result.bound));
  if (result.gap) text += fmt::format("gap     {}\n", percent_or_dash(result.gap));
  return text + fmt::format("time    {:.2f} s\n", result.seconds);
}

std::string printable(const std::string& text) {
  std::string shown;
  for (const char letter : text) {
    const auto code = static_cast<unsigned char>(letter);
    shown += (code < 0x20 && letter != '\n') || code == 0x7F ? fmt::format("\\x{:02x}", code)
                                                             : std::string(1, letter);
  }
  return shown;
}

}  // namespace ucsolve
