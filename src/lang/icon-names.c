#include "lang/icon-names.h"

#include <stddef.h>

const char *const *
imm_icon_list_names (void)
{
  static const char *const names[] = {
    "amplifier", "antenna", "ball",          "battery",  "bell",      "bin",
    "bird",      "boat",    "bolt",          "box",      "branch",    "bulb",
    "bus",       "car",     "car_top",       "cart",     "chart",     "check",
    "clock",     "cloud",   "coin",          "computer", "cross",     "curve",
    "deal",      "dice",    "disk",          "door",     "drop",      "equals",
    "factory",   "fish",    "flag",          "flame",    "flower",    "fork",
    "fox",       "gear",    "grid",          "heart",    "hourglass", "house",
    "integral",  "leaf",    "lock",          "meter",    "network",   "packet",
    "parcel",    "people",  "person",        "phone",    "plane",     "play",
    "plus",      "queue",   "rabbit",        "rush",     "server",    "shop",
    "signpost",  "source",  "stack",         "star",     "station",   "sun",
    "switch",    "table",   "tag",           "tally",    "tank",      "thermometer",
    "threshold", "times",   "traffic_light", "train",    "tree",      "truck",
    "warning",   "wave",    "wrench",        NULL,
  };

  return names;
}
