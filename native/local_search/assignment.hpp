// The assignment problem.
#pragma once

#include "local_search/context.hpp"

namespace fairconn::search {

// The row matched to each column, at the least total of costs[row * size + column].
std::vector<int> cheapest_assignment(const std::vector<double>& costs, int size, Context& context);

}  // namespace fairconn::search
