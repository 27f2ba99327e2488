#include "fraction/fraction.h"
