/** Decides where members start, and what a failure undoes. */
@NullMarked
package io.pekkocic.internal.rollback;

import org.jspecify.annotations.NullMarked;
