#include "report/markup.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "case/wording.hpp"

namespace ucsolve {
namespace {

constexpr int top_margin = 26;
constexpr int bottom_margin = 40;

struct Tick {
  double value;
  std::string label;
};

// Every 1, 2 or 5 times a power of ten, so that there are about five.
double round_step(double range) {
  const double power = std::pow(10.0, std::floor(std::log10(range / 6)));
  return power * (range / power <= 7 ? 1 : range / power <= 14 ? 2 : range / power <= 35 ? 5 : 10);
}

std::vector<Tick> ticks_of(const Axis& axis) {
  const double step = axis.step > 0 ? axis.step : round_step(axis.most - axis.least);
  const double first = axis.step > 0 ? axis.first_tick : step * std::ceil(axis.least / step - 1e-9);
  const int decimals =
      step < 1 && step > 1e-9 ? static_cast<int>(std::ceil(-std::log10(step) - 1e-9)) : 0;
  std::vector<Tick> ticks;
  for (int k = 0; k < 40 && first + k * step <= axis.most + 1e-9 * step; ++k)
    ticks.push_back({first + k * step, grouped(first + k * step, decimals)});
  return ticks;
}

double across(const Axis& axis, double x) {
  return std::lerp(left_margin, picture_width - right_margin,
                   (x - axis.least) / (axis.most - axis.least));
}

}  // namespace

std::string escaped(std::string_view text) {
  std::string safe;
  for (const char letter : text) {
    const bool is_control = static_cast<unsigned char>(letter) < 0x20 && letter != '\n';
    if (std::string_view("&<>\"'").find(letter) != std::string_view::npos) {
      safe += fmt::format("&#{};", static_cast<int>(letter));
    } else {
      safe += is_control ? ' ' : letter;
    }
  }
  return safe;
}

std::string shortened(const std::string& text, size_t letters) {
  // A letter of three bytes or more is most often twice as wide.
  size_t width = 0;
  for (size_t at = 0; at < text.size(); ++at) {
    const auto byte = static_cast<unsigned char>(text[at]);
    if ((width += byte >= 0xE0 ? 2 : (byte & 0xC0) == 0x80 ? 0 : 1) > letters)
      return text.substr(0, at) + "…";
  }
  return text;
}

std::string_view colour(size_t index) {
  constexpr std::array colours{"#33487f", "#4c8fc4", "#9fd0e8", "#8a7560", "#d9c27a",
                               "#e6953c", "#c9552f", "#9c3f6b", "#c79ac9", "#8d939b"};
  return colours[index % colours.size()];
}

std::string legend(const std::vector<LegendEntry>& entries) {
  std::string html = "<ul class=legend>";
  for (const auto& [fill, label] : entries)
    html += fmt::format(R"(<li><i style="background:{}"></i><bdi>{}</bdi></li>)", fill,
                        escaped(shortened(label, 70)));
  return html + "</ul>\n";
}

std::string bar_table(const std::vector<std::string>& header, const std::vector<BarRow>& rows) {
  std::string html = fmt::format("<table><thead><tr><th>{}<th>", escaped(header.front()));
  for (size_t k = 1; k < header.size(); ++k) html += "<th class=figure>" + escaped(header[k]);
  html += "<tbody>";
  for (const BarRow& row : rows) {
    html += fmt::format(R"(<tr><td>{}<td class=bar><div{} style="width:{:.1f}%"></div>)",
                        escaped(row.label), row.share > 1 + 1e-6 ? " class=over" : "",
                        100 * std::clamp(row.share, 0.0, 1.0));
    for (const std::string& figure : row.figures) html += "<td class=figure>" + escaped(figure);
    html += "\n";
  }
  return html + "</table>\n";
}

std::string horizontal_axis(const Axis& axis, double top, double bottom) {
  std::string svg;
  for (const auto& [value, label] : ticks_of(axis)) {
    svg += fmt::format(
        R"(<path class="grid" d="M{0:.1f} {1}V{2}"/><text x="{0:.1f}" y="{3}" text-anchor="middle">{4}</text>)",
        across(axis, value), top, bottom, bottom + 16, label);
  }
  return svg + fmt::format(R"(<text x="{}" y="{}" text-anchor="middle">{}</text>)",
                           (left_margin + picture_width - right_margin) / 2, bottom + 34,
                           escaped(axis.title));
}

std::string picture(int height, const std::string& description, const std::string& body) {
  return fmt::format("<svg viewBox=\"0 0 {} {}\" role=\"img\" aria-label=\"{}\">{}</svg>\n",
                     picture_width, height, escaped(description), body);
}

Chart::Chart(Axis x, Axis y, int height) : x_(std::move(x)), y_(std::move(y)), height_(height) {
  if (!(x_.most > x_.least)) x_.most = x_.least + 1;
  const double room =
      std::max(0.04 * (y_.most - y_.least), 1e-6 * std::max(1e3, std::abs(y_.most)));
  y_.most += room;
  if (y_.least != 0) y_.least -= room;
}

double Chart::x_of(double x) const { return across(x_, x); }

double Chart::y_of(double y) const {
  return std::lerp(height_ - bottom_margin, top_margin,
                   std::clamp((y - y_.least) / (y_.most - y_.least), 0.0, 1.0));
}

std::string Chart::path_of(const Points& points) const {
  std::string path;
  for (const auto& [x, y] : points)
    path += fmt::format("{}{:.1f} {:.1f}", path.empty() ? "M" : " ", x_of(x), y_of(y));
  return path;
}

void Chart::area(const Points& upper, const Points& lower, std::string_view fill,
                 const std::string& tip) {
  Points outline = upper;
  outline.insert(outline.end(), lower.rbegin(), lower.rend());
  body_ += fmt::format("<path fill=\"{}\" d=\"{}Z\"><title>{}</title></path>\n", fill,
                       path_of(outline), escaped(tip));
}

void Chart::line(const Points& points, std::string_view stroke, bool dashed) {
  body_ += fmt::format("<path class=\"line\" stroke=\"{}\"{} d=\"{}\"/>\n", stroke,
                       dashed ? R"( stroke-dasharray="5 4")" : "", path_of(points));
}

std::string Chart::str(const std::string& description) const {
  std::string svg = horizontal_axis(x_, top_margin, height_ - bottom_margin);
  for (const auto& [value, label] : ticks_of(y_)) {
    svg += fmt::format(
        R"(<path class="grid" d="M{0} {1:.1f}H{2}"/><text x="{3}" y="{4:.1f}" text-anchor="end">{5}</text>)",
        left_margin, y_of(value), picture_width - right_margin, left_margin - 8, y_of(value) + 4,
        label);
  }
  svg += fmt::format(R"(<text x="{}" y="14" text-anchor="end">{}</text>)", left_margin - 8,
                     escaped(y_.title));
  return picture(height_, description, svg + body_);
}

}  // namespace ucsolve
