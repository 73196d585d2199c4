/** Tells whether a copy of a value behaves as the value does, and says why when it does not. */
@NullMarked
package io.pekkocic.internal.codec.fidelity;

import org.jspecify.annotations.NullMarked;
