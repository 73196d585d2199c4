/**
 * Recovers a group of actors to a state that they really were in. Start at {@link Checkpointed}.
 */
@NullMarked
package io.pekkocic;

import org.jspecify.annotations.NullMarked;
