// HTML and SVG for the report. Everything that a user wrote goes through `escaped`.
#pragma once

#include <string>
#include <vector>

namespace ucsolve {

std::string escaped(std::string_view text);

/// Cut to so many letters, with an ellipsis.
std::string shortened(const std::string& text, size_t letters);

/// Ten colours that people with any colour vision can tell apart; they repeat.
std::string_view colour(size_t index);

struct LegendEntry {
  std::string colour;
  std::string label;
};
std::string legend(const std::vector<LegendEntry>& entries);

/// A table whose rows each have a label, a bar from 0 to 1, and figures. All its text is escaped.
struct BarRow {
  std::string label;
  double share = 0;
  std::vector<std::string> figures;
};
std::string bar_table(const std::vector<std::string>& header, const std::vector<BarRow>& rows);

struct Axis {
  double least = 0;
  double most = 1;
  std::string title;
  /// The ticks are `first_tick`, then every `step`. With a step of 0 they are chosen.
  double step = 0;
  double first_tick = 0;
};

/// A plot with two axes. Points are in the axes' units.
class Chart {
 public:
  using Points = std::vector<std::pair<double, double>>;

  Chart(Axis x, Axis y, int height = 280);

  void area(const Points& upper, const Points& lower, std::string_view fill,
            const std::string& tip);
  void line(const Points& points, std::string_view stroke, bool dashed = false);
  std::string str(const std::string& description) const;

 private:
  double x_of(double x) const;
  double y_of(double y) const;
  std::string path_of(const Points& points) const;

  Axis x_;
  Axis y_;
  int height_;
  std::string body_;
};

/// The width of every picture, and the margins within which its horizontal axis runs.
inline constexpr int picture_width = 960;
inline constexpr int left_margin = 130;
inline constexpr int right_margin = 20;

/// Grid lines from `top` to `bottom`, with their labels and the axis's title below.
std::string horizontal_axis(const Axis& axis, double top, double bottom);
std::string picture(int height, const std::string& description, const std::string& body);

}  // namespace ucsolve
