/** Writes a value as the graph of objects that it is, and builds the same graph again. */
@NullMarked
package io.pekkocic.internal.codec.graph;

import org.jspecify.annotations.NullMarked;
