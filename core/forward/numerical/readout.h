#ifndef AER_FORWARD_NUMERICAL_READOUT_H
#define AER_FORWARD_NUMERICAL_READOUT_H

#include "forward/numerical/mesh.h"

/* Fills the slice's values and its front, the steepest one if there are several. Returns the
 * largest difference from the values that it held. */
double aer_mesh_read(const aer_scaled *scaled, const aer_mesh *mesh, aer_slice *slice);

#endif
