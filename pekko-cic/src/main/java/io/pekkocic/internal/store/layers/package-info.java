/** A line's members as a stack of sorted layers: writing, merging, finding and sweeping them. */
@NullMarked
package io.pekkocic.internal.store.layers;

import org.jspecify.annotations.NullMarked;
