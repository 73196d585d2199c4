/** A member's children: which it has, how it spawns them, and how it has them again. */
@NullMarked
package io.pekkocic.internal.actor.children;

import org.jspecify.annotations.NullMarked;
