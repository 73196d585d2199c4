/** Runs a classic actor as the behavior of a member. */
@NullMarked
package io.pekkocic.internal.classic;

import org.jspecify.annotations.NullMarked;
