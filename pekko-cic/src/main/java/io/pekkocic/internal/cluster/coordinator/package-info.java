/**
 * The coordinator's decisions: which nodes commit together, which keeps each shard, and what each
 * record says. It has no thread, clock or Pekko, and sees no member's bytes.
 */
@NullMarked
package io.pekkocic.internal.cluster.coordinator;

import org.jspecify.annotations.NullMarked;
