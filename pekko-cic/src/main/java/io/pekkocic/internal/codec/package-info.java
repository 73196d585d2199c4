/** Turns users' state and messages into bytes and back, and proves that they do come back. */
@NullMarked
package io.pekkocic.internal.codec;

import org.jspecify.annotations.NullMarked;
