#include "local_search/assignment.hpp"

namespace fairconn::search {

// Shortest augmenting paths, with a price on each column.
std::vector<int> cheapest_assignment(const std::vector<double>& costs, int size, Context& context) {
  std::vector<int> row_at(size, -1), previous(size), columns(size);
  std::vector<double> price(size), distance(size);
  for (int newcomer = 0; newcomer < size; ++newcomer) {
    for (int column = 0; column < size; ++column) columns[column] = column;
    std::fill(distance.begin(), distance.end(), kInfinity);
    int open = size, reached = -1;  // the first `open` of `columns` have no final distance yet
    for (int row = newcomer; row >= 0; row = row_at[reached]) {
      context.spend(2 * open);
      const double* cost = &costs[static_cast<std::size_t>(row) * size];
      const double base = reached < 0 ? 0 : distance[reached] - cost[reached] - price[reached];
      int nearest = 0;
      double least = kInfinity;
      for (int place = 0; place < open; ++place) {
        const int column = columns[place];
        const double through = base + cost[column] + price[column];
        if (through < distance[column]) {
          distance[column] = through;
          previous[column] = reached;
        }
        if (distance[column] < least || (distance[column] == least && row_at[column] < 0)) {
          least = distance[column];
          nearest = place;
        }
      }
      reached = columns[nearest];
      std::swap(columns[nearest], columns[--open]);
    }
    for (int place = open; place < size; ++place) {
      price[columns[place]] += distance[reached] - distance[columns[place]];
    }
    for (int column = reached; column >= 0; column = previous[column]) {
      row_at[column] = previous[column] < 0 ? newcomer : row_at[previous[column]];
    }
  }
  return row_at;
}

}  // namespace fairconn::search
