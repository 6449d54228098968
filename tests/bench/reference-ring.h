/* The ring of queues as one would write it in C for that purpose alone, with a binary heap. */
#pragma once

#include "base/random.h"
#include "base/time.h"

/* Each station draws from its own stream. Gives the number of jobs completed up to `until`. */
guint64 reference_ring_run (ImmRandom *streams, guint n_stations, guint jobs_each, ImmTime until);
