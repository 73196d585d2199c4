/**
 * Moves a group's line, stores it and rolls members back, off the message path.
 *
 * <p>One keeper thread owns the state here. Members reach it through {@code Group}, which posts to
 * that thread, and it reaches them through an {@code KeeperRequest} and a nudge.
 */
@NullMarked
package io.pekkocic.internal.group;

import org.jspecify.annotations.NullMarked;
