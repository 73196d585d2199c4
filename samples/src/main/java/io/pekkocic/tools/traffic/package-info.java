/** Counts the bytes that pass between two cluster nodes, with and without checkpointing. */
@NullMarked
package io.pekkocic.tools.traffic;

import org.jspecify.annotations.NullMarked;
