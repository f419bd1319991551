/* How the mesh moves during one step. In a frame that follows it, a front is nearly steady, so the
 * step need not shrink with its width. */
#ifndef AER_FORWARD_NUMERICAL_ANCHORS_H
#define AER_FORWARD_NUMERICAL_ANCHORS_H

#include "forward/numerical/mesh.h"

enum { AER_MOST_ANCHORS = 24 };

/* A front's anchor is an edge at which v is held fixed, and its path is solved for. Other sharp
 * features ride the flow, whose speed is known. */
typedef struct {
  size_t count;
  size_t edge[AER_MOST_ANCHORS];
  double *share[AER_MOST_ANCHORS]; /* how much of that anchor's motion each edge takes */
  double *velocity;                /* of each edge, as forecast */
  double longest_step;             /* beyond which elements would change their width too much */
} aer_anchors;

/* Where the last step left its fronts, and how fast they then moved. */
typedef struct {
  size_t count;
  double x[AER_MOST_ANCHORS], speed[AER_MOST_ANCHORS];
} aer_tracks;

aer_anchors aer_anchors_choose(aer_job *job, const aer_setting *setting, const aer_mesh *mesh,
                               const aer_tracks *tracks);

#endif
