/** What an actor has under way in its context, kept with its checkpoints: timers, asks, watches. */
@NullMarked
package io.pekkocic.internal.actor.pending;

import org.jspecify.annotations.NullMarked;
