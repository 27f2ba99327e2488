#include "natural/natural.h"
