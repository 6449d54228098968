/* Its contents have moved to these. */
#pragma once

#include "app/widgets/exporting.h"
#include "app/widgets/helpers.h"
