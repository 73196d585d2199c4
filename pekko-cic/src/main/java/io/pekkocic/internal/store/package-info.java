/** Opens a group's store, loads its line, commits the next ones and fences other writers off. */
@NullMarked
package io.pekkocic.internal.store;

import org.jspecify.annotations.NullMarked;
