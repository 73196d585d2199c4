/** Looks inside users' behaviors: for their state, their stashes, and how to make them again. */
@NullMarked
package io.pekkocic.internal.actor.shape;

import org.jspecify.annotations.NullMarked;
