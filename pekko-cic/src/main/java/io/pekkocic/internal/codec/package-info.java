/**
 * Turns users' state and messages into bytes and back, or refuses those that would not come back.
 */
@NullMarked
package io.pekkocic.internal.codec;

import org.jspecify.annotations.NullMarked;
