// Everything that a theory's author needs. field_theory.hpp opens with a whole plugin.
#pragma once

#include "carillon/interface/plugin.hpp"
#include "carillon/sdk/action.hpp"
#include "carillon/sdk/field_theory.hpp"
#include "carillon/sdk/offer.hpp"
#include "carillon/sdk/stock.hpp"
