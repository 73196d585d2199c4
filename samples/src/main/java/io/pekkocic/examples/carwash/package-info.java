/**
 * A car wash in classic actors, with senders, a stash, timers and {@code become}. Every receipt's
 * number is given out once, to a driver who is waiting for it.
 */
@NullMarked
package io.pekkocic.examples.carwash;

import org.jspecify.annotations.NullMarked;
