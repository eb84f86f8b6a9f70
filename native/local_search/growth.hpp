// Fresh allocations to start from.
#pragma once

#include "local_search/context.hpp"

namespace fairconn::search {

// A random connected allocation that is roughly balanced. Empty if there is no allocation at all.
Owners grown_allocation(Context& context);

}  // namespace fairconn::search
