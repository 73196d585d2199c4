/** Sharded entities as members. This package needs pekko-cluster-sharding-typed. */
@NullMarked
package io.pekkocic.cluster;

import org.jspecify.annotations.NullMarked;
