/** What the nodes of a cluster say to each other, and how it gets there whole. No Pekko. */
@NullMarked
package io.pekkocic.internal.cluster.wire;

import org.jspecify.annotations.NullMarked;
