/**
 * The keeper of one node's part of a group: it routes mail, writes its own members, and undoes what
 * depends on lost work. It has no thread, clock or Pekko.
 */
@NullMarked
package io.pekkocic.internal.cluster.node;

import org.jspecify.annotations.NullMarked;
