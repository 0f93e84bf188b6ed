// The trajectories known for a set of interchangeable plants, and how they may be crossed.
//
// Where all of a block's trajectories pass through the same state, the part before can be joined to
// the part after from any other. So the master problem weighs each stretch between such junctions
// by itself. That makes its columns short, and the number of rounds nearly independent of the
// horizon.
#pragma once

#include <memory>

#include "problem/groups.hpp"
#include "decomposition/prices.hpp"

namespace ucsolve {

struct Column {
  Trajectory trajectory;
  Series reserve;  ///< All that it can hold.
  Series cost;     ///< By period, with the starts and stops.
};

Column make_column(const Plant& plant, const Trajectory& trajectory);

/// Cost minus revenue.
double value_of(const Plant& plant, const Column& column, const Prices& prices);

/// How many rounds ago a part of a column was last in the basis. A new one counts as 1.
using Idleness = std::int8_t;

struct Entry {
  std::shared_ptr<const Column> column;
  double weight = 0;           ///< The number of the block's plants that follow it.
  std::vector<Idleness> idle;  ///< By period.
};

/// Interchangeable plants under one restriction.
struct Block {
  Members members;
  Commitment rule;
  std::vector<Entry> entries;

  double count() const { return static_cast<double>(members.size()); }
};

/// One way through a stretch: that of an entry, and of any others equal to it there.
struct Alternative {
  int entry = 0;
  Idleness idle = 0;
  double weight = 0;
};

/// Periods between two junctions. The first alternative is that of the block's first entry.
struct Stretch {
  int first = 0;
  int end = 0;
  std::vector<Alternative> alternatives;
};

/// The stretches in which the block's entries differ.
std::vector<Stretch> find_stretches(const Plant& plant, const Block& block);

/// Rewrites the entries as whole trajectories whose weights give the stretches' weights, heaviest
/// first. Alternatives idle for more than `most_idle` rounds are forgotten.
void recombine(Block& block, std::vector<Stretch> stretches, int most_idle);

}  // namespace ucsolve
