/** The dining philosophers: state in behavior functions, message adapters, timers and a stash. */
@NullMarked
package io.pekkocic.examples.philosophers;

import org.jspecify.annotations.NullMarked;
