/** The stored format, and the snapshot store that keeps it. */
@NullMarked
package io.pekkocic.internal.store;

import org.jspecify.annotations.NullMarked;
