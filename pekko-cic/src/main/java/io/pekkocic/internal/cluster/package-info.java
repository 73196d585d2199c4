/**
 * A group across a cluster, where its decisions meet Pekko. Sharding decides where each entity
 * runs, and membership where the coordinator does and which nodes are gone.
 */
@NullMarked
package io.pekkocic.internal.cluster;

import org.jspecify.annotations.NullMarked;
