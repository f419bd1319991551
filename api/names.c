#include "api/names.h"

#include "api/api.h"
#include "api/site/summary.h"

const aer_name api_formats[] = {{"json", API_JSON}, {"rows", API_ROWS}, {"csv", API_CSV}, {0}};

const aer_name api_threshold_states[] = {
    {"clear", API_CLEAR}, {"undecided", API_UNDECIDED}, {"exceeded", API_EXCEEDED}, {0}};
