/* Variances and percentiles of values that can enter and leave. */
#ifndef ALGT_STATISTICS_H
#define ALGT_STATISTICS_H

#include "aggregate/sample.h"
#include "aggregate/total.h"

typedef struct {
  algt_total sum, squares;
} algt_moments;

typedef enum { ALGT_OF_POPULATION, ALGT_OF_SAMPLE } algt_variance_kind;

void algt_moments_update(algt_ctx *cx, algt_moments *moments, const algt_rat *x,
                         algt_direction way);
void algt_moments_clear(const algt_host *host, algt_moments *moments);

/* Returns false if there are too few values to have one. */
bool algt_variance(algt_ctx *cx, algt_rat *variance, algt_moments *moments,
                   algt_variance_kind kind);

bool algt_is_percentage(algt_ctx *cx, algt_rat x);

/* Interpolates between the two values nearest to that percentage of the way from the least to the
** greatest. The sample is not empty. */
algt_blob algt_percentile(algt_ctx *cx, algt_sample *sample, algt_rat percentage);

#endif
